"""Reading a number as a learner types it."""

import math
import re

from kls_tui.errors import InputError

LESSON_CHARACTERS = "0123456789+-.,/e"
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?")


def read_number(reply: str) -> float:
    """Read 2.5, 2,5, −3, 5/2 or 37%."""
    text = reply.strip().replace("−", "-").replace(",", ".")
    top, slash, bottom = text.removesuffix("%").partition("/")
    try:
        value = float(top) / (float(bottom) if slash else 1)
    except (ValueError, ZeroDivisionError):
        value = math.nan
    if not math.isfinite(value):
        raise InputError("Type a number, such as 12, -2.5 or 3/4.")
    return value / 100 if text.endswith("%") else value


def lesson_number(entry: str) -> float | None:
    """Lessons print 2,000 for two thousand, so there it means that. None if it is no number."""
    text = entry.strip()
    try:
        value = read_number(text.replace(",", "") if _THOUSANDS.fullmatch(text) else text)
    except InputError:
        return None
    if abs(value) >= 1e100:
        return None
    return int(value) if value.is_integer() else value

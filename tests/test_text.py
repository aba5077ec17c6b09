import math

import pytest

from kls_tui.text import number, printable, signed, to_ascii


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (7.5147e-5, "7.5e-05"),
        (0.15321, "0.1532"),
        (259045.0, "259045"),
        (9999.7, "10000"),
        (-0.0, "0"),
        (1e300, "1e+300"),
        (math.inf, "undefined"),
    ],
)
def test_numbers_stay_readable(value, text):
    assert number(value) == text


def test_gains_carry_their_sign():
    assert [signed(gain) for gain in (24, 0, -5)] == ["+24", "0", "-5"]


def test_control_characters_are_spelled_out():
    assert printable("é\x1b[2J\n") == "é\\x1b[2J\\n"


def test_ascii_keeps_the_width():
    assert to_ascii("│é→北│") == "|e>??|"

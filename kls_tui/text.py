"""Numbers and users' text, made fit to show."""

import math
import unicodedata

# One ASCII character for each symbol, so that columns stay aligned.
_ASCII_TWINS = {
    "-": "─━╌═−–—╴╶╸╺▔",
    "|": "│┃║╎┊▏▎▕▊",
    "+": "┌┐└┘├┤┬┴┼╭╮╯╰┏┓┗┛┣┫┳┻╋┡┩╇╔╗╚╝±",
    "#": "█▓▇▆▅▉▋▌▐■▀",
    "=": "▄▃▒",
    "_": "▁▂",
    ".": "·░…⋅",
    "*": "●•★◆×",
    "o": "○◇◦□",
    "@": "◉",
    ">": "▶►▸→≥»",
    "<": "◀◄◂←≤«",
    "^": "▲▴↑",
    "v": "▼▾↓✓√",
    "x": "✗",
    "/": "╱",
    "\\": "╲",
    "~": "≈↔",
    "'": "‘’",
    '"': "“”",
    "D": "Δ",
    "S": "Σ",
    "p": "π",
}
_TO_ASCII = {symbol: twin for twin, symbols in _ASCII_TWINS.items() for symbol in symbols}
_BRAILLE_BLANK, _BRAILLE_LAST = "\u2800", "\u28ff"


def number(value: float, digits: int = 4) -> str:
    """Format a cost briefly. Whole numbers stay whole, and small ones keep their digits."""
    if not math.isfinite(value):
        return "undefined"
    if abs(value) < 1e9 and (value == int(value) or abs(value) >= 10**digits - 0.5):
        return str(round(value))
    if not 1e-3 <= abs(value) < 1e9:
        mantissa, exponent = f"{value:.{max(digits - 3, 1)}e}".split("e")
        return f"{mantissa.rstrip('0').rstrip('.')}e{exponent}"
    return f"{value:.{digits}g}"


def signed(value: float, digits: int = 4) -> str:
    """Format a gain: as `number` does, with a plus sign when it is positive."""
    return ("+" if 0 < value < math.inf else "") + number(value, digits)


def counted(count: int, noun: str, plural: str = "") -> str:
    """Return "1 move" or "1,200 moves"."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def printable(text: str, keep: str = "") -> str:
    """Spell out control characters, other than those in `keep`, so no terminal obeys them."""
    if text.isprintable():
        return text
    return "".join(
        char if char.isprintable() or char in keep or char == "\xa0" else ascii(char)[1:-1]
        for char in text
    )


def to_ascii(text: str) -> str:
    """Replace each character outside ASCII by a look-alike of the same width."""
    return text if text.isascii() else "".join(map(_ascii_twin, text))


def _ascii_twin(char: str) -> str:
    if char.isascii():
        return char
    if char in _TO_ASCII:
        return _TO_ASCII[char]
    if _BRAILLE_BLANK <= char <= _BRAILLE_LAST:
        return " " if char == _BRAILLE_BLANK else "."
    if "\u2580" <= char <= "\u259f":  # block elements
        return "#"
    if unicodedata.combining(char):
        return ""
    if unicodedata.east_asian_width(char) in "WF":
        return "??"
    base = unicodedata.normalize("NFKD", char)[0]
    return base if base.isascii() else "?"

"""Filters over everything that the app draws, for terminals that can show less."""

from rich.segment import Segment
from rich.style import Style
from textual.color import Color
from textual.filter import LineFilter

from kls_tui.text import to_ascii

REVERSE = Style(reverse=True)


class AsciiFilter(LineFilter):
    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [Segment(to_ascii(text), style, control) for text, style, control in segments]


class HighlightFilter(LineFilter):
    """Cursors and selections are background colours. Under NO_COLOR they become reverse video."""

    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [
            Segment(text, style + REVERSE, control)
            if style and style.bgcolor and not style.bgcolor.is_default
            else Segment(text, style, control)
            for text, style, control in segments
        ]

"""A one-line text field."""

from textual.suggester import Suggester
from textual.widgets import Input

from kls_tui.text import printable


class Entry(Input):
    """Its cursor does not blink, so it costs nothing at rest, and it holds no control codes."""

    def __init__(
        self, value: str, placeholder: str, suggester: Suggester | None, id: str | None = None
    ) -> None:
        super().__init__(value, placeholder, suggester=suggester, id=id, compact=True)
        self.cursor_blink = False

    def validate_value(self, value: str) -> str:
        return printable(value.replace("\t", " ").replace("\n", " "))

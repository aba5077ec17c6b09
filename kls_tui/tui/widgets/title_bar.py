"""The top line of a screen."""

from textual.content import Content
from textual.widget import Widget

from kls_tui.text import printable


class TitleBar(Widget):
    """A bold title, a plainer detail after it, and a status at the right. All are plain text."""

    DEFAULT_CSS = "TitleBar { dock: top; height: 1; padding: 0 1; background: $panel; }"

    def __init__(self, title: str = "", detail: str = "", status: str = "") -> None:
        super().__init__()
        self._texts = title, detail, status

    def show(self, title: str, detail: str = "", status: str = "") -> None:
        if (title, detail, status) != self._texts:
            self._texts = title, detail, status
            self.refresh()

    def render(self) -> Content:
        title, detail, status = map(printable, self._texts)
        right = Content(f"  {status}" if status else "")
        left = Content.assemble((title, "bold $primary"), f"  {detail}" if detail else "")
        room = max(self.size.width - right.cell_length, 1)
        return left.truncate(room, ellipsis=True, pad=True) + right

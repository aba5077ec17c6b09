"""The keys that work now, as many as fit on one line."""

from textual import events
from textual.binding import Binding
from textual.content import Content
from textual.reactive import reactive
from textual.widget import Widget

OPENING_KEYS = ("enter", "space", "right")
SPARE_KEYS = ("plus", "right_square_bracket", "home")
"""These come after a screen's own keys, and so show only where there is room to spare."""
# These end the line on every screen, whatever else has to go.
CLOSING_KEYS = ("question_mark", "escape", "q", "ctrl+c")
GAP = 2


def key_order(key: str) -> int:
    return -1 if key in OPENING_KEYS else 1 + SPARE_KEYS.index(key) if key in SPARE_KEYS else 0


class KeyFooter(Widget):
    """Shows the active bindings that have `show` set; the last ones go first when room is short.

    A screen calls `refresh_bindings()` when its `check_action` would answer differently.
    """

    ALLOW_SELECT = False
    DEFAULT_CSS = "KeyFooter { dock: bottom; height: 1; padding: 0 1; background: $panel; }"

    wording: reactive[dict[str, str]] = reactive(dict)
    """What some actions are called for now, in place of their descriptions."""

    def __init__(self) -> None:
        super().__init__()
        self._hints: list[tuple[str, Content]] = []

    def on_mount(self) -> None:
        self.screen.bindings_updated_signal.subscribe(self, lambda _: self.refresh())

    def render(self) -> Content:
        active = {key: one.binding for key, one in self.screen.active_bindings.items()}
        shown = {key: active[key] for key in sorted(active, key=key_order) if active[key].show}
        if "q" in shown:
            shown.pop("ctrl+c", None)
        closing = [self._hint(shown.pop(key)) for key in CLOSING_KEYS if key in shown]
        room = self.size.width + GAP - sum(hint.cell_length + GAP for _, hint in closing)
        self._hints = []
        for binding in {binding.action: binding for binding in shown.values()}.values():
            key, hint = self._hint(binding)
            room -= hint.cell_length + GAP
            if room >= 0:
                self._hints.append((key, hint))
        self._hints += closing
        return Content(" " * GAP).join(hint for _, hint in self._hints)

    def on_click(self, event: events.Click) -> None:
        right = self.gutter.left
        for key, hint in self._hints:
            right += hint.cell_length + GAP
            if event.x < right - 1:
                self.app.simulate_key(key)
                return

    def _hint(self, binding: Binding) -> tuple[str, Content]:
        label = self.app.get_key_display(binding)
        does = self.wording.get(binding.action, binding.description)
        return binding.key, Content.assemble((label, "bold $accent"), " ", does)

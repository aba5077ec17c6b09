"""A lesson, a page at a time: its words on the left, its live run on the right."""

from collections.abc import Callable
from functools import partial
from typing import Any, ClassVar, TypeVar

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical
from textual.content import Content
from textual.widgets import Static

from kls_tui.charts.curves import load_plotter
from kls_tui.engine.records.base import Record
from kls_tui.errors import InputError
from kls_tui.tui.background import ShouldStop
from kls_tui.tui.lesson.column import Column
from kls_tui.tui.lesson.sheet import Sheet
from kls_tui.tui.lesson.stack import PanelStack
from kls_tui.tui.lesson.visit import Visit, lab_request
from kls_tui.tui.panels.panel import Panel
from kls_tui.tui.screens.playing import TRAVEL_ACTIONS, PlayingScreen
from kls_tui.tui.widgets.entry import Entry
from kls_tui.tui.widgets.footer import KeyFooter
from kls_tui.tui.widgets.timeline import Timeline
from kls_tui.tui.widgets.title_bar import TitleBar
from kls_tui.tutor.activities.base import Note
from kls_tui.tutor.activities.experiment import Experiment
from kls_tui.tutor.activities.play import Play
from kls_tui.tutor.activities.targets import Flip
from kls_tui.tutor.facts.recipe import should_stop
from kls_tui.tutor.lesson import Lesson, Page
from kls_tui.tutor.narration import describe
from kls_tui.tutor.pages import OpenPage, open_page
from kls_tui.tutor.scope import Scope
from kls_tui.tutor.templates import escape

T = TypeVar("T")
WAIT_BEFORE_SAYING_SO, WAIT_BEFORE_LOOKING_AHEAD = 0.2, 1.0
SECONDS_TO_WATCH, SECONDS_TO_REVEAL = 15, 4
MOST_DOTS = 20


def _stoppably(work: Callable[[], T], stop: ShouldStop) -> T:
    should_stop.set(stop)
    return work()


class LessonScreen(PlayingScreen):
    AUTO_FOCUS = ""
    DEFAULT_CSS = """
    LessonScreen #page { height: 1fr; align-horizontal: center; }
    LessonScreen Column { width: 38%; min-width: 38; max-width: 64; }
    LessonScreen.narrow Column { min-width: 32; }
    LessonScreen.words-only Column { width: 100%; max-width: 76; }
    LessonScreen #stage { width: 1fr; max-width: 130; }
    LessonScreen #narration { height: 2; padding: 0 1; color: $text-muted; text-style: italic; }
    LessonScreen.roomy Column { padding: 1 1 0 2; }
    LessonScreen.roomy.words-only Column { max-width: 78; }
    LessonScreen.words-only #stage { display: none; }
    """
    # Keys with two meanings are bound twice; `check_action` enables one at a time.
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(
            "enter", "judge", "answer", key_display="enter", tooltip="answer, or make the move"
        ),
        Binding("enter", "go_on", "continue", key_display="enter", tooltip="on to the next page"),
        Binding("right", "choose(1)", "choose", key_display="←→", tooltip="choose; digits too"),
        Binding("left", "choose(-1)", show=False),
        Binding("right", "step(1)", "step", key_display="←→", tooltip="one step back or forward"),
        Binding("left", "step(-1)", show=False),
        Binding("space", "flip", "flip", tooltip="flip the chosen bit"),
        Binding("space", "play", "play", tooltip="play or pause"),
        Binding("h", "hint", "hint", tooltip="a hint; again, the worked answer"),
        Binding("u", "undo", "undo", tooltip="take back a move"),
        Binding("e", "edit", "edit", tooltip="edit the text; Esc leaves it"),
        Binding("l", "door", "lab", tooltip="carry on in the lab"),
        Binding("n", "turn(1)", "page", key_display="n p", tooltip="next or previous page"),
        Binding("p", "turn(-1)", show=False),
        Binding("tab", "next_panel", "panel", tooltip="the next panel"),
        Binding("down", "vertical(1)", "choose, or scroll", key_display="↑↓", show=False),
        Binding("up", "vertical(-1)", show=False),
        Binding("pagedown", "leaf(1)", "scroll the text", key_display="pgup pgdn", show=False),
        Binding("pageup", "leaf(-1)", show=False),
    ]

    def __init__(self, lesson: Lesson) -> None:
        super().__init__()
        self.lesson = lesson
        self.index = 0
        self.visit: Visit | None = None
        """None while a page is being prepared, and on a page that has a fault."""
        self._scope = Scope(lesson)
        self._work, self._ahead = self.background(), self.background()
        self._stretch: tuple[Record, int, int] | None = None
        self._noted: set[bool] = set()
        self._column, self._stack = Column(), PanelStack()
        self._narration = Static(id="narration")

    @property
    def busy(self) -> bool:
        return self._work.busy

    def compose(self) -> ComposeResult:
        yield TitleBar()
        with Horizontal(id="page"):
            yield self._column
            with Vertical(id="stage"):
                yield self._stack
                yield Timeline(self.playback)
        yield self._narration
        yield KeyFooter()

    def on_mount(self) -> None:
        ids = [page.id for page in self.lesson.pages]
        resumed = self.tutor.progress.page_of(self.lesson.id)
        finished = resumed == ids[-1] and self.tutor.progress.status(self.lesson.id) == "finished"
        self._open(ids.index(resumed) if resumed in ids and not finished else 0)

    def on_resize(self) -> None:
        width, height = self.app.size
        self.set_class(width < 80, "narrow")
        self.set_class(width >= 110 and height >= 30, "roomy")

    # Pages.

    def _open(self, index: int) -> None:
        self.index, self.visit, self._stretch, self._noted = index, None, None, set()
        self.playback.pause()
        self.set_focus(None)
        page, count = self.lesson.pages[index], len(self.lesson.pages)
        self.tutor.progress.visit(self.lesson.id, page.id)
        dots = "  " + "●" * (index + 1) + "○" * (count - index - 1) if count <= MOST_DOTS else ""
        title = f"{self.lesson.number} {self.lesson.title}"
        self.query_one(TitleBar).show(title, status=f"page {index + 1} of {count}{dots}")
        self._start(partial(self._prepare, page), self._arrive)

    def _prepare(self, page: Page) -> OpenPage:
        opened = open_page(page, self._scope)
        if opened.scene:
            load_plotter()  # a slow import, which would otherwise hold up a key
        return opened

    def _start(self, work: Callable[[], T], done: Callable[[T], object]) -> None:
        self._ahead.cancel()
        self._work.start(partial(_stoppably, work), done, self._show_fault)
        self.set_timer(WAIT_BEFORE_SAYING_SO, self._say_if_busy)

    def _say_if_busy(self) -> None:
        if self.busy and self.visit:
            self._column.show_work(self.visit, busy=True)
            self.refresh_bindings()
            self._column.scroll_end(animate=False)
        elif self.busy:
            self._show_words("Running this page's searches...")

    def _show_fault(self, fault: InputError) -> None:
        self.visit = self._stretch = None
        self._show_words(f"This page has a fault. Press **n** to go on.\n\n{escape(str(fault))}")

    def _show_words(self, markdown: str, alone: bool = True) -> None:
        page = self.lesson.pages[self.index]
        solved = self.tutor.progress.solved(self.lesson.id, page.id)
        self.set_class(alone, "words-only")
        self._narration.display = not alone and bool(self.visit and self.visit.narrated)
        self.query_one(Timeline).display = bool(self.visit and not self.visit.by_hand)
        self._column.show_text(page.title + " ✓" * solved, markdown)
        self.refresh_bindings()

    def _arrive(self, page: OpenPage) -> None:
        self.visit = Visit(page)
        self._show_words(page.text, alone=page.scene is None)
        if page.activity:
            self.query_one(Entry).value = page.activity.entry
        elif self.index == len(self.lesson.pages) - 1:
            self.tutor.progress.finish(self.lesson.id)
        self._update()
        # Runs are remembered, so the next page's can be made while this one is read.
        for following in self.lesson.pages[self.index + 1 : self.index + 2]:
            work = partial(_stoppably, partial(self._prepare, following))
            self._ahead.start(
                work, lambda page: None, lambda fault: None, WAIT_BEFORE_LOOKING_AHEAD
            )

    def action_turn(self, pages: int) -> None:
        if self.index + pages == len(self.lesson.pages):
            self.tutor.progress.finish(self.lesson.id)
            super().action_back()
        elif self.index + pages >= 0:
            self._open(self.index + pages)

    def action_go_on(self) -> None:
        self.action_turn(1)

    def action_back(self) -> None:
        if self.focused:
            self.set_focus(None)
        elif self.busy and self.visit:
            self._work.cancel()
            self._update()
        else:
            super().action_back()

    def action_door(self) -> None:
        if self.visit and (door := self.visit.page.door):
            others = {"compare": self.tutor.open_compare, "practice": self.tutor.open_practice}
            others.get(door.screen, partial(self.tutor.open_lab, lab_request(door)))()

    # The run.

    def _update(self) -> None:
        if (visit := self.visit) is None:
            return
        self._column.show_work(visit)
        before, self._stretch = self._stretch, visit.stretch()
        if self._stretch and self._stretch != before:
            self._load(visit, self._stretch, arriving=before is None)
        self.show_position()
        self.refresh_bindings()

    def _load(self, visit: Visit, stretch: tuple[Record, int, int], arriving: bool) -> None:
        record, first, last = stretch
        autoplay = bool(visit.page.scene and visit.page.scene.autoplay)
        # An experiment opens on how its first value ends.
        at_end = isinstance(visit.activity, Experiment) and arriving and not autoplay
        self.query_one(Timeline).visible = first < last
        self.playback.load(len(record), record.chapters, last if at_end else first)
        self.playback.limit(first, last)
        self.playback.pace(SECONDS_TO_REVEAL if visit.activity else SECONDS_TO_WATCH)
        if not at_end and (autoplay or not arriving):
            self.playback.play()

    def show_position(self) -> None:
        if self.visit and self.visit.page.scene and self._stretch:
            view = self.visit.view(self._stretch[0], self.playback.position)
            self._stack.show(self.visit.page.scene.panels, view)
            told = describe(view.record, view.position, view.hidden) if self.visit.narrated else ""
            if Content(told) != self._narration.content:
                self._narration.update(Content(told), layout=False)

    def action_next_panel(self) -> None:
        self._stack.turn()

    # The activity.

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        visit = None if self.busy else self.visit
        activity = visit.activity if visit else None
        working = bool(visit and visit.working)
        choosing = bool(visit and visit.choosing and working)
        judging = bool(visit and visit.wants_judging)
        travels = self._stretch is not None and self._stretch[1] < self._stretch[2]
        return {
            **dict.fromkeys(TRAVEL_ACTIONS, travels),
            "step": travels and not choosing,
            "choose": choosing,
            "judge": judging,
            "go_on": not (judging or self.busy),
            "hint": working,
            "flip": working and isinstance(activity, Flip),
            "undo": isinstance(activity, Play),
            "edit": bool(visit and visit.free_text),
            "door": bool(visit and visit.page.door),
            "next_panel": self._stretch is not None and bool(self._stack.waiting),
        }.get(action, True)

    def _act(self, action: Callable[[], Any]) -> None:
        """Do something that the activity answers: aside, if that might start a run."""
        if not (self.visit and self.visit.activity):
            return
        if not self.visit.activity.quick:
            self._start(action, lambda _: self._acted())
            return
        try:
            action()
        except InputError as fault:
            self._show_fault(fault)
        self._acted()

    def _acted(self) -> None:
        if not (self.visit and (activity := self.visit.activity)):
            return
        self.visit.pointing |= activity.done
        self.visit.replacing = bool(activity.entry)
        self.query_one(Entry).value = activity.entry
        outcomes = {False: not activity.unaided, True: activity.done and not activity.shown}
        for right, happened in outcomes.items():
            if happened and right not in self._noted:
                self._noted.add(right)
                self.tutor.progress.answer(self.lesson.id, self.visit.page.page.id, right)
        self._update()
        if isinstance(activity, Play) and activity.choosing:
            self._stack.bring("pass")
        self._column.scroll_end(animate=False)

    def action_judge(self) -> None:
        if not (self.visit and (activity := self.visit.activity)):
            return
        if self.visit.free_text and not (isinstance(activity, Experiment) and activity.changed):
            self.action_edit()
        elif activity.options and not self.visit.pointing:
            activity.notes = [Note("remark", "Choose with the arrows, then press Enter.")]
            self._acted()
        else:
            self._act(activity.submit)

    def action_hint(self) -> None:
        if self.visit and self.visit.activity:
            self._act(self.visit.activity.help)

    def action_undo(self) -> None:
        if self.visit and isinstance(self.visit.activity, Play):
            self._act(self.visit.activity.undo)

    def action_flip(self) -> None:
        if self.visit and isinstance(self.visit.activity, Flip):
            self.visit.activity.flip()
            self._update()

    def action_choose(self, steps: int, vertically: bool = False) -> None:
        if self.visit:
            self.visit.move(steps, vertically)
            self._update()

    def action_vertical(self, steps: int) -> None:
        if self.visit and self.visit.choosing and not self.busy:
            self.action_choose(steps, vertically=True)
        else:
            self._column.scroll_relative(y=steps, animate=False)

    def action_leaf(self, pages: int) -> None:
        self._column.scroll_relative(y=pages * (self._column.size.height - 1), animate=False)

    def action_edit(self) -> None:
        if self.visit and self.visit.activity and not self.visit.activity.notes:
            self.visit.activity.notes = [Note("remark", "Enter runs it. Esc leaves the field.")]
            self._update()
        self.set_focus(self.query_one(Entry))

    def on_key(self, event: events.Key) -> None:
        free = self.visit and not (self.busy or self.focused)
        if free and self.visit and self.visit.type(event.key, event.character or ""):
            event.stop()
            self._update()

    def on_input_changed(self, event: Entry.Changed) -> None:
        if self.visit and self.visit.activity and self.visit.free_text and not self.busy:
            self.visit.activity.entry = event.input.value

    def on_input_submitted(self, event: Entry.Submitted) -> None:
        if self.visit and self.visit.activity and not self.busy:
            self.set_focus(None)
            self._act(partial(self.visit.activity.respond, event.value))

    def on_sheet_picked(self, event: Sheet.Picked) -> None:
        if self.visit and not self.busy and self.visit.point_at(event.index):
            self.action_judge()

    def on_panel_picked(self, event: Panel.Picked) -> None:
        activity = self.visit.activity if self.visit and not self.busy else None
        if self.visit and activity and not activity.options and self.visit.point_at(event.index):
            (self.action_flip if isinstance(activity, Flip) else self.action_judge)()

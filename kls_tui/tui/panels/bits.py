"""The current solution: its bits, grouped by variable, with their values."""

import math
from dataclasses import dataclass

from kls_tui.charts.canvas import Canvas, Span
from kls_tui.engine.moves.fields import BitSpace, IntegerSpace
from kls_tui.engine.records.base import Event
from kls_tui.engine.records.chain import ChainFrame
from kls_tui.engine.setup import Setup
from kls_tui.text import counted, number
from kls_tui.tui.panels.integers import draw_integers, integers_height
from kls_tui.tui.panels.labels import draw_labels
from kls_tui.tui.panels.notes import fact
from kls_tui.tui.panels.states import FREE, MOVED, State, focus, legend, states
from kls_tui.tui.panels.view import View

_LABEL_WIDTH = 7
_VALUE_WIDTH = 10
_GAP = 2


def draw_bits(view: View, width: int, height: int) -> Canvas:
    canvas, space = Canvas(width, height), view.record.space
    if isinstance(space, BitSpace) and height >= 3 and _is_short(space, width):
        _draw_short(canvas, view, space)
        return canvas
    top = int(height >= 3)
    if top:
        canvas.write_items(0, 0, _standing(view))
    if isinstance(space, BitSpace):
        _draw_fields(canvas, view, space, top)
    elif isinstance(space, IntegerSpace):
        draw_integers(canvas, view, space, top)
    else:
        draw_labels(canvas, view, top)
    return canvas


def bits_height(setup: Setup, width: int) -> int:
    space = setup.space
    if isinstance(space, IntegerSpace):
        return integers_height(space, width) + 2
    if not isinstance(space, BitSpace):
        return min(4 + 5 * space.size // max(width, 1), 14)
    if _is_short(space, width):
        return 5
    marked = _Grid(space, width, pitch=1, marks=True)
    return 2 + (marked.rows if marked.rows <= 6 else min(_Grid(space, width).rows, 15))


def _standing(view: View) -> list[list[Span]]:
    frame, setup = view.frame, view.record.setup
    return [
        fact(setup.problem.quantity, view.shown(frame.cost), "now"),
        fact("best", view.shown(frame.best_cost), "kept"),
        [(counted(frame.evaluations, "evaluation"), "muted")],
        [("Gray code", "muted")] if isinstance(setup.space, BitSpace) and setup.gray else [],
    ]


def _is_short(space: BitSpace, width: int) -> bool:
    return space.problem.variables == 1 and _LABEL_WIDTH + 2 * space.size + 19 <= width


def _draw_short(canvas: Canvas, view: View, space: BitSpace) -> None:
    """Lay out a few bits as a table: where the pass started, where it is now, and the locks."""
    frame, shown = view.frame, states(view)
    pitch = 3 if _LABEL_WIDTH + 3 * space.size + 22 <= canvas.width else 2
    columns = [_LABEL_WIDTH + pitch * index for index in range(space.size)]
    solutions = [("now", frame.solution, frame.cost)]
    if canvas.height >= 4 and isinstance(frame, ChainFrame) and frame.current_pass is not None:
        solutions.insert(0, ("start", frame.current_pass.start, frame.current_pass.costs[0]))
    now_row = min(canvas.height - 2, 2)

    canvas.write(0, 0, "Gray" if space.gray else "bit", "muted")
    for index, column in enumerate(columns):
        label = str(index + 1) if pitch > 2 else str((index + 1) % 10)
        canvas.write(column - len(label) + 1, 0, label, "muted")
        canvas.targets[: now_row + 2, column - 1 : column + pitch - 1] = index
    for row, (name, solution, cost) in enumerate(solutions, start=now_row + 1 - len(solutions)):
        ink = "bold" if row == now_row else "muted"
        canvas.write(0, row, name, ink)
        for index, bit in enumerate(space.to_bits(solution).tolist()):
            own_ink = shown.get(index, FREE).ink if row == now_row else ink
            canvas.write(columns[index], row, str(bit), own_ink)
        value = number(float(space.points(solution)[0])).ljust(2)
        facts = [
            fact(space.problem.variable_name(0) + " =", value, ink),
            fact(space.problem.quantity, view.shown(cost), ink),
        ]
        canvas.write_items(columns[-1] + 3, row, facts)

    chosen = frame.event in (Event.CHOOSE, Event.ROLLBACK) and "prefix" not in view.hidden
    locking = isinstance(frame, ChainFrame) and frame.locked.any()
    canvas.write(0, now_row + 1, "keep" if chosen else "lock" if locking else "", "muted")
    for index, state in shown.items():
        mark = "■" if state is MOVED and locking else state.mark
        canvas.write(columns[index], now_row + 1, mark, state.colour)
    if view.cursor is not None and view.cursor < space.size:
        canvas.write(columns[view.cursor] - 1, now_row, "[", "now")
        canvas.write(columns[view.cursor] + 1, now_row, "]", "now")
    canvas.write_items(0, max(now_row + 2, min(canvas.height - 1, 5)), legend(shown, marks=False))


@dataclass(frozen=True)
class _Grid:
    """One way to lay out the variables: in columns, each a name, its bits and its value."""

    space: BitSpace
    width: int
    pitch: int = 1
    marks: bool = False
    """Whether a row of marks goes under each row of bits."""
    values: bool = True
    names: bool = True

    @property
    def name_width(self) -> int:
        problem = self.space.problem
        names = problem.variable_names or (problem.variable_name(problem.variables - 1),)
        return max(map(len, names)) + 1 if self.names else 0

    @property
    def fits(self) -> bool:
        return self.cell_width <= self.width

    @property
    def cell_width(self) -> int:
        return self.name_width + self.pitch * self.space.bits + _VALUE_WIDTH * self.values

    @property
    def bits_across(self) -> int:
        """All of a variable's bits, unless they must wrap."""
        spare = (self.width - self.cell_width) // self.pitch
        return max(self.space.bits + min(spare, 0), 1)

    @property
    def cell_height(self) -> int:
        return math.ceil(self.space.bits / self.bits_across) * (1 + self.marks)

    @property
    def across(self) -> int:
        return max((self.width + 1) // (self.cell_width + 1), 1)

    @property
    def rows(self) -> int:
        return math.ceil(self.space.problem.variables / self.across) * self.cell_height


def _choose_grid(space: BitSpace, width: int, rows: int) -> _Grid:
    """Return the roomiest layout that fits, or else one to scroll."""
    grids = [
        _Grid(space, width, pitch=2, marks=True),
        _Grid(space, width, marks=True),
        _Grid(space, width, pitch=2),
        _Grid(space, width),
        _Grid(space, width, values=False),
        _Grid(space, width, values=False, names=False),
    ]
    whole = [grid for grid in grids if grid.fits]
    scrolled = next((grid for grid in grids[3:] if grid.fits), grids[4])
    return next((grid for grid in whole if grid.rows <= rows), scrolled)


def _draw_fields(canvas: Canvas, view: View, space: BitSpace, top: int) -> None:
    shown, variables = states(view), space.problem.variables
    rows = canvas.height - top
    grid = _choose_grid(space, canvas.width, rows - (rows >= 8))
    first, count = 0, variables
    if grid.rows > rows:
        count = max((rows - 1) // grid.cell_height, 1) * grid.across
        first = focus(view, shown) // space.bits // count * count
        count = min(count, variables - first)
        note = f"variables {first + 1} to {first + count} of {variables}"
        canvas.write(0, max(canvas.height - 1, 1), note, "muted")
    elif grid.rows < rows:
        canvas.write_items(0, canvas.height - 1, legend(shown, grid.marks))

    text = space.text(view.frame.solution)
    values = space.points(view.frame.solution)
    stride = min((canvas.width + 1) // grid.across, grid.cell_width + _GAP)
    for place, variable in enumerate(range(first, first + count)):
        left, row = place % grid.across * stride, top + place // grid.across * grid.cell_height
        copy = variable >= space.fields
        if grid.names:
            canvas.write(left, row, space.problem.variable_name(variable), "muted")
        for offset in range(space.bits):
            index = offset if copy else variable * space.bits + offset
            line, across = divmod(offset, grid.bits_across)
            cell = left + grid.name_width + across * grid.pitch, row + line * (1 + grid.marks)
            if copy:
                canvas.write(*cell, text[index], "muted italic", index)
            else:
                _draw_bit(canvas, cell, text[index], index, shown.get(index, FREE), view, grid)
        if grid.values:
            value = f"= {space.problem.variable_name(0)}" if copy else _value(values[variable])
            column = left + grid.cell_width - _VALUE_WIDTH + 1
            canvas.write(column, row, value, "muted italic" if copy else "series3")


def _draw_bit(
    canvas: Canvas,
    cell: tuple[int, int],
    bit: str,
    index: int,
    state: State,
    view: View,
    grid: _Grid,
) -> None:
    pointed = index == view.cursor
    canvas.write(*cell, bit, "now reverse" if pointed else state.ink, index)
    if grid.marks and (pointed or state is not FREE):
        mark, ink = ("↑", "now") if pointed else (state.mark, state.colour)
        canvas.write(cell[0], cell[1] + 1, mark, ink, index)


def _value(value: float) -> str:
    text = number(float(value))
    return text if text.startswith("-") else " " + text

"""Which part of a landscape to show."""

from functools import lru_cache

import numpy as np

from kls_tui.charts.axis import Axis
from kls_tui.engine.arrays import Floats
from kls_tui.engine.problems.function import FunctionProblem

_SMOOTH_ZOOM, _MOST_ZOOM = 4, 64
_SNAPS = 8  # a window moves in steps of this part of itself, so that the picture holds still
_FILL = 0.75


def window(
    problem: FunctionProblem, variables: tuple[int, ...], focus: Floats, aspect: float = 1.0
) -> tuple[list[Axis], int]:
    """Return an axis for each of these variables, closing in on the focus, and the magnification.

    The first axis is `aspect` times as long as the others, as far as its bounds allow.
    """
    low, high = np.array(problem.bounds, dtype=float)[list(variables)].T
    shares = (focus[:, variables] - low) / (high - low)
    least, most = shares.min(axis=0), shares.max(axis=0)
    stretch = np.array([max(aspect, 1.0), 1.0][: len(variables)])
    zoom, limit = 1, _zoom_limit(problem)
    while zoom < limit and (most - least <= _FILL * stretch / (2 * zoom)).all():
        zoom *= 2
    spans = np.minimum(stretch / zoom, 1)
    centres = np.round((least + most) / 2 * zoom * _SNAPS) / (zoom * _SNAPS)
    starts = np.clip(centres - spans / 2, 0, 1 - spans)
    ends = np.column_stack([starts, starts + spans]) * (high - low)[:, None] + low[:, None]
    return [Axis.around(pair) for pair in ends], zoom


@lru_cache(maxsize=16)
def _zoom_limit(problem: FunctionProblem) -> int:
    """Close in only while a line through the optimum still crosses several valleys."""
    coarse = (
        1 << max(problem.bits - 10, 0) if problem.variables == 1 else 1 << max(problem.bits - 5, 0)
    )
    limit = _SMOOTH_ZOOM
    if problem.cheap and problem.optimum_at is not None:
        low, high = problem.bounds[0]
        points = np.tile(np.array(problem.optimum_at, dtype=float), (201, 1))
        while limit < _MOST_ZOOM:
            line = problem.optimum_at[0] + np.linspace(-1, 1, 201) * (high - low) / (4 * limit)
            points[:, 0] = line.clip(low, high)
            costs = problem.costs(points)
            if ((costs[1:-1] < costs[:-2]) & (costs[1:-1] < costs[2:])).sum() < 2:
                break
            limit *= 2
    return min(limit, coarse)

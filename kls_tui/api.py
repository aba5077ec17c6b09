"""Search a function of one's own from Python."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from kls_tui.engine.arrays import Floats
from kls_tui.engine.problems.function import DEFAULT_BITS, Bounds, FunctionProblem
from kls_tui.engine.run import Result
from kls_tui.engine.setup import Setup
from kls_tui.engine.solver import run_batch
from kls_tui.errors import InputError


def minimize(
    function: Callable[[Floats], Any],
    bounds: Sequence[Sequence[float]],
    algorithm: str = "kls",
    *,
    seed: int = 0,
    bits: int = DEFAULT_BITS,
    encoding: str | None = None,
    start: str | None = None,
    budget: int | None = None,
    parameters: Mapping[str, float] | None = None,
    maximize: bool = False,
    vectorized: bool = False,
) -> Result:
    """Run one search and return its solution, cost and evaluations.

    `function` takes one vector and returns a number; with `vectorized`, it takes points as the
    rows of an array and returns a number for each. `bounds` has a (low, high) pair for each
    variable. Bad arguments raise InputError; the function's own exceptions pass through.
    """

    def on_rows(points: Floats) -> Floats:
        points = points.copy()  # the function may change its argument
        values = function(points) if vectorized else [function(point) for point in points]
        return _numbers(values, len(points))

    problem = FunctionProblem(
        name=getattr(function, "__name__", "the function"),
        function=on_rows,
        bounds=_pairs(bounds),
        bits=bits,
        maximize=maximize,
    )
    return run_batch(Setup(problem, algorithm, encoding, start, budget, parameters or {}), [seed])[
        0
    ]


def _pairs(bounds: Sequence[Sequence[float]]) -> Bounds:
    try:
        return tuple((float(low), float(high)) for low, high in bounds)
    except (TypeError, ValueError):
        raise InputError(
            "bounds is a list with a (low, high) pair for each variable, such as [(-5, 5)] * 3."
        ) from None


def _numbers(values: Any, count: int) -> Floats:
    try:
        array = np.asarray(values)
        if array.size == count and array.dtype.kind in "biufc":
            return np.where(array.imag == 0, array.real, np.nan).astype(float).reshape(count)
        return np.array([float(value) for value in array.reshape(count).tolist()])
    except (TypeError, ValueError, OverflowError):
        raise InputError("The function must return one number for each point.") from None

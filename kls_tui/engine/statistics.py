"""What a set of runs shows, and how sure it is."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from kls_tui.engine.arrays import Floats

RESAMPLES = 2000
FEWEST_RUNS_TO_COMPARE = 5
"""With fewer, resampling claims more certainty than the runs hold."""
_DRAWS_AT_ONCE = 200_000


@dataclass(frozen=True)
class Summary:
    mean: float
    std: float
    """The sample standard deviation; 0 for one run."""
    min: float
    max: float


def summarize(values: Floats) -> Summary:
    """Summarise final costs. One undefined cost leaves the mean and the spread undefined."""
    low, high = float(values.min()), float(values.max())
    if not np.isfinite(values).all():
        return Summary(math.nan, math.nan, low, high)
    if low == high:  # summing equal values can round, and show a spread that is not there
        return Summary(low, 0.0, low, high)
    scale = _scale(values)
    scaled = values / scale
    return Summary(float(scaled.mean()) * scale, float(scaled.std(ddof=1)) * scale, low, high)


def mean_interval(values: Floats) -> tuple[float, float] | None:
    """Return the 95% percentile bootstrap interval of the mean, if the runs give one."""
    if len(values) < 2 or not np.isfinite(values).all():
        return None
    if values.min() == values.max():
        return float(values[0]), float(values[0])
    scale = _scale(values)
    low, high = _middle_95(_resampled_means(values / scale, stream=0))
    return low * scale, high * scale


def told_apart(first: Floats, second: Floats) -> bool:
    """Whether the 95% bootstrap interval of the difference of the means leaves out zero."""
    defined = [bool(np.isfinite(values).all()) for values in (first, second)]
    if not all(defined):
        return any(defined)
    if same(summarize(first).mean, summarize(second).mean):
        return False
    scale = max(_scale(first), _scale(second))
    low, high = _middle_95(
        _resampled_means(first / scale, stream=0) - _resampled_means(second / scale, stream=1)
    )
    return low > 0 or high < 0


def same(first: float, second: float) -> bool:
    """Whether two results differ by no more than rounding."""
    return math.isclose(first, second, rel_tol=1e-12)


def ranks(scores: Sequence[float]) -> list[int]:
    """Rank from the lowest score. Equal scores share a rank, and undefined ones come last."""
    ordered = [score if math.isfinite(score) else math.inf for score in scores]
    return [
        1 + sum(other < score and not same(other, score) for other in ordered) for score in ordered
    ]


def _scale(values: Floats) -> float:
    """A power of two to divide by, exactly, so that sums and squares stay within range."""
    return math.ldexp(1.0, math.frexp(float(np.abs(values).max()))[1] - 1)


def _resampled_means(values: Floats, stream: int) -> Floats:
    # A fixed stream gives the same runs the same interval; blocks keep memory level.
    random = np.random.default_rng(stream)
    block = max(1, _DRAWS_AT_ONCE // len(values))
    sizes = [min(block, RESAMPLES - done) for done in range(0, RESAMPLES, block)]
    return np.concatenate(
        [random.choice(values, (size, len(values))).mean(axis=1) for size in sizes]
    )


def _middle_95(values: Floats) -> tuple[float, float]:
    ordered = np.sort(values)
    tail = len(ordered) // 40
    return float(ordered[tail]), float(ordered[-1 - tail])

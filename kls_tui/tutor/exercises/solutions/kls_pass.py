"""Exercise 4: one pass of variable depth search.

Unlock every bit. While any is unlocked, flip the unlocked bit with the largest gain (the
leftmost if several tie), even uphill, and lock it. Then keep the best prefix of those flips
and undo the rest. Return all the indexes that you flipped, in order, and the string you keep.
You may reuse your last answer: from best_prefix import best_prefix

    >>> def cost(bits):
    ...     return (int(bits, 2) - 9) ** 2
    >>> kls_pass("0111", cost)
    ([3, 0, 1, 2], '1010')
"""

from collections.abc import Callable


def flip(bits: str, index: int) -> str:
    """Return a copy of `bits` with one bit changed."""
    return bits[:index] + ("1" if bits[index] == "0" else "0") + bits[index + 1 :]


def kls_pass(bits: str, cost: Callable[[str], float]) -> tuple[list[int], str]:
    """Return every index in the order flipped, and the string after the rollback."""
    unlocked = list(range(len(bits)))
    flips, kept = [], bits
    while unlocked:
        costs = [cost(flip(bits, index)) for index in unlocked]
        best = unlocked.pop(costs.index(min(costs)))  # the lowest cost is the largest gain
        bits = flip(bits, best)
        flips.append(best)
        if cost(bits) < cost(kept):  # the running total has reached a new peak
            kept = bits
    return flips, kept

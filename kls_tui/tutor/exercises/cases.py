"""The cases that each exercise is tried on, smallest first, with the engine's answers."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import accumulate, product, zip_longest
from random import Random
from typing import Any

from kls_tui.text import number, signed
from kls_tui.tutor.toys import Toy, all_strings, best_prefix, decode, flip, random_bits

Arguments = tuple[Any, ...]


@dataclass(frozen=True)
class Case(ABC):
    arguments: Arguments
    expected: Any

    @property
    def costs(self) -> dict[str, int]:
        """The table behind a last argument, `cost`, for exercises that take one."""
        return {}

    @property
    def cost_text(self) -> str:
        return ""

    @abstractmethod
    def difference(self, answer: object) -> str:
        """Explain the first step at which an answer goes wrong, or return "" if it is right."""


class DecodeCase(Case):
    def difference(self, answer: object) -> str:
        if not isinstance(answer, float | int):
            return "Return a number."
        if math.isclose(answer, self.expected, abs_tol=1e-9):
            return ""
        bits, low, high = self.arguments
        k, largest = int(bits, 2), 2 ** len(bits) - 1
        slips = {
            low + k * (high - low) / (largest + 1): f"You divided by {largest + 1}.",
            decode(bits[::-1], low, high): "You read the bits from right to left.",
            self.expected - low: "You left out the lower bound.",
            low + int(bits) * (high - low) / largest: "You read it in base 10: use int(bits, 2).",
        }
        slip = next((text for x, text in slips.items() if math.isclose(answer, x)), "")
        return (
            f"{bits!r} is k = {k}, and the largest k is {largest}. So low + k * (high - low)"
            f" / largest is {low} + {k} * {number(high - low)} / {largest}. {slip}"
        )


class PrefixCase(Case):
    def difference(self, answer: object) -> str:
        (gains,), k = self.arguments, self.expected
        totals = [0, *accumulate(gains)]
        if answer == k:
            return ""
        if answer not in range(len(totals)):
            slip = "That is the highest total. " if answer == totals[k] else ""
            return f"{slip}Return how many moves to keep: a whole number from 0 to {len(gains)}."
        total = totals[int(answer)]  # type: ignore[call-overload]
        verdict = (
            f"as does the smaller k = {k}, which wins the tie."
            if total == totals[k]
            else f"but k = {k} gains {signed(totals[k])}."
        )
        return (
            f"From k = 0 the totals are {', '.join(map(signed, totals))}."
            f" Your k = {answer:g} gains {signed(total)}, {verdict}"
        )


@dataclass(frozen=True)
class SearchCase(Case):
    """The answer is the indexes flipped and the final string."""

    toy: Toy
    whole_pass: bool

    @property
    def costs(self) -> dict[str, int]:
        return self.toy.costs

    @property
    def cost_text(self) -> str:
        if self.toy.formula:
            return f"{self.toy.formula}, where x = int(bits, 2)".replace("²", "**2")
        return ", ".join(f"{bits!r} costs {cost}" for bits, cost in self.costs.items())

    def difference(self, answer: object) -> str:
        match answer:
            case [list(flips), str(end)] if all(isinstance(one, float | int) for one in flips):
                return self._first_wrong_flip(flips) or self._wrong_end(end)
        return "Return two things: first a list of the indexes flipped, then a string of bits."

    def _first_wrong_flip(self, flips: list[float]) -> str:
        (bits,), (right_flips, _) = self.arguments, self.expected
        for done, (theirs, ours) in enumerate(zip_longest(flips, right_flips)):
            if theirs != ours:
                gains = self.toy.gains(bits)
                locked = right_flips[:done] if self.whole_pass else []
                listed = ["locked" if i in locked else signed(g) for i, g in enumerate(gains)]
                return (
                    f"Step {done + 1} is the first that differs. At {bits!r} the gains, from"
                    f" the left, are {', '.join(listed)}. You {_deed(theirs)}; the engine"
                    f" {_deed(ours)}. {self._rule(gains, locked, theirs, ours)}"
                )
            bits = flip(bits, ours)
        return ""

    def _rule(
        self, gains: list[int], locked: list[int], theirs: float | None, ours: int | None
    ) -> str:
        if theirs is None:
            if self.whole_pass:
                return "A pass flips every bit, even uphill: list the undone flips too."
            return "Go on while any gain is positive."
        if theirs not in range(len(gains)):
            return f"Indexes count from 0, so the last is {len(gains) - 1}."
        if theirs in locked:
            return "A bit flips only once in a pass."
        if ours is None:
            return "Stop when no gain is above zero."
        if gains[int(theirs)] == gains[ours]:
            return "A tie goes to the leftmost bit."
        return "Take the largest gain: the cost before minus the cost after."

    def _wrong_end(self, end: str) -> str:
        (start,), (flips, right_end) = self.arguments, self.expected
        if end == right_end:
            return ""
        if not self.whole_pass:
            return f"Your flips are right, but they lead to {right_end!r}."
        strings = list(accumulate(flips, flip, initial=start))
        totals = [self.costs[start] - self.costs[bits] for bits in strings]
        return (
            f"Your flips are right; the rollback differs. From k = 0 the pass visits"
            f" {', '.join(map(repr, strings))}, with running totals"
            f" {', '.join(map(signed, totals))}. The first peak is at"
            f" k = {strings.index(right_end)}, so it keeps {right_end!r}."
        )


def _deed(index: float | None) -> str:
    return "stopped" if index is None else f"flipped index {index:g}"


def _decode_cases() -> Iterator[Case]:
    random = Random(0)
    strings = [bits for size in (1, 2, 3, 4) for bits in all_strings(size)]
    for bits in [*strings, *(random_bits(random, size) for size in (8, 10, 17, 22))]:
        for low, high in (0, 2 ** len(bits) - 1), (0, 1), (-3, 3), (-5.12, 5.12):
            yield DecodeCase((bits, low, high), decode(bits, low, high))


def _prefix_cases() -> Iterator[Case]:
    random = Random(0)
    lists = [
        list(gains) for moves in (1, 2, 3, 4) for gains in product((1, -1, 0, 2), repeat=moves)
    ]
    lists += [[random.randint(-20, 20) for _ in range(moves)] for moves in range(5, 30)]
    for gains in lists:
        yield PrefixCase((gains,), best_prefix(gains))


def _starts() -> Iterator[tuple[Toy, str]]:
    """Every landscape of one or two bits, then bowls, and rugged tables with many ties."""
    yield from product(_every_ranking(1), all_strings(1))
    yield from product(_every_ranking(2), ["00"])  # any other start is a mirror image
    random = Random(0)
    for size in 2, 3, 4:
        bowl = Toy.bowl(size, 2 ** (size - 1) + 1)
        rugged = [Toy.rugged(random, size, highest) for highest in (3, 5, 9)]
        yield from product([bowl, *rugged], all_strings(size))
    for _ in range(20):
        yield Toy.bowl(7, random.randrange(2**7)), random_bits(random, 7)


def _every_ranking(size: int) -> Iterator[Toy]:
    """One table for each way to order the strings by cost, ties included."""
    strings = all_strings(size)
    for levels in range(1, len(strings) + 1):
        for costs in product(range(1, levels + 1), repeat=len(strings)):
            if len(set(costs)) == levels:
                yield Toy(dict(zip(strings, costs, strict=True)))


def _descent_cases() -> Iterator[Case]:
    """The engine's climber locks the bits that it flips, which changes none of these cases."""
    for toy, start in _starts():
        yield SearchCase((start,), toy.descend(start), toy, whole_pass=False)


def _pass_cases() -> Iterator[Case]:
    for toy, start in _starts():
        made = toy.first_pass(start)
        yield SearchCase((start,), (made.flips, made.kept), toy, whole_pass=True)


_MAKERS: dict[str, Callable[[], Iterator[Case]]] = {
    "decode": _decode_cases,
    "steepest_descent": _descent_cases,
    "best_prefix": _prefix_cases,
    "kls_pass": _pass_cases,
}


@cache
def cases_of(exercise: str) -> tuple[Case, ...]:
    return tuple(_MAKERS[exercise]())

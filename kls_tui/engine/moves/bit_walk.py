"""Annealing trials on a function's bits.

Each trial depends on the verdict before it, which NumPy cannot speed up directly. Many runs
share the cost of each call by stepping together; a few runs look ahead instead. Both ways
give exactly the verdicts of a plain loop.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from kls_tui.engine.algorithms.protocols import Trials, Walker
from kls_tui.engine.arrays import Floats, Ints
from kls_tui.engine.moves.fields import BitSpace

_FEW_RUNS = 8
_WINDOW = 96


class _Plan(NamedTuple):
    walker: Walker
    bits: Ints
    tolerances: Floats
    noise: Floats


class BitWalk:
    def __init__(self, space: BitSpace) -> None:
        self.space = space
        self.neighbourhood = space.size
        self._dtype = np.min_scalar_type(2**space.bits - 1)

    def try_moves(self, walkers: Sequence[Walker], tolerances: Sequence[Floats]) -> list[Trials]:
        plans = [self._plan(*each) for each in zip(walkers, tolerances, strict=True)]
        if self.space.problem.cheap and len(plans) <= _FEW_RUNS:
            return [self._look_ahead(plan) for plan in plans]
        # A run at the end of its budget has fewer trials, and steps with its like.
        lengths = [len(plan.bits) for plan in plans]
        groups = {
            length: iter(self._step_together([plan for plan in plans if len(plan.bits) == length]))
            for length in set(lengths)
        }
        return [next(groups[length]) for length in lengths]

    def _plan(self, walker: Walker, tolerances: Floats) -> _Plan:
        rng, count = walker.run.rng, len(tolerances)
        bits = (rng.random(count) * self.space.size).astype(np.intp)
        return _Plan(walker, bits, tolerances, self.space.noise(rng, count))

    def _flips(self, bits: Ints) -> Ints:
        """Return, for each bit, the row whose exclusive or with a solution flips it."""
        flips = np.zeros((*bits.shape, self.space.fields), self._dtype)
        flat = bits.ravel()
        places = np.arange(0, flips.size, self.space.fields) + self.space.field_of.take(flat)
        flips.ravel()[places] = self.space.masks.take(flat)
        return flips

    def _step_together(self, plans: Sequence[_Plan]) -> list[Trials]:
        solutions = np.array([plan.walker.solution for plan in plans], self._dtype)
        current = np.array([plan.walker.cost for plan in plans])
        flips = self._flips(np.column_stack([plan.bits for plan in plans]))
        tolerances = np.column_stack([plan.tolerances for plan in plans])
        costs = np.column_stack([plan.noise for plan in plans])
        accepted = np.empty(costs.shape, bool)
        space, problem = self.space, self.space.problem
        slow, noisy = not problem.cheap, problem.noisy
        # Seen as one item each, rows are copied several times quicker.
        trials, row = np.empty_like(solutions), np.dtype((np.void, solutions[0].nbytes))
        solution_rows, trial_rows = solutions.view(row).ravel(), trials.view(row).ravel()
        for step, (flip, tolerance, verdict) in enumerate(
            zip(flips, tolerances, accepted, strict=True)
        ):
            if slow:
                plans[0].walker.run.check_stop()
            np.bitwise_xor(solutions, flip, trials)
            cost = problem.costs(space.values(trials))
            costs[step] = cost = cost + costs[step] if noisy else cost
            np.less_equal(cost, current + tolerance, verdict)
            np.putmask(current, verdict, cost)
            np.putmask(solution_rows, verdict, trial_rows)
        outcomes = zip(plans, costs.T.copy(), accepted.T.copy(), solutions, strict=True)
        return [
            Trials(plan.bits[:, np.newaxis], cost, verdict, end.astype(np.int64))
            for plan, cost, verdict, end in outcomes
        ]

    def _look_ahead(self, plan: _Plan) -> Trials:
        """Guess the verdicts in a window, price the path that they give, and check them.

        All up to the first wrong guess is settled. The verdicts after it are the next guess.
        """
        solution, current = plan.walker.solution.astype(self._dtype), plan.walker.cost
        flips, count = self._flips(plan.bits), len(plan.bits)
        costs, accepted = np.empty(count), np.zeros(count, bool)
        steps, held = np.arange(1, _WINDOW + 1), np.empty(_WINDOW + 1)
        latest = np.zeros(_WINDOW + 1, np.intp)
        done = 0
        while done < count:
            window = slice(done, done + _WINDOW)
            flip, guess = flips[window], accepted[window]
            width = len(guess)
            made = flip * guess[:, np.newaxis]
            trials = np.bitwise_xor.accumulate(made) ^ made ^ flip ^ solution
            cost = np.add(self.space.costs(trials), plan.noise[window], costs[window])
            held[0], held[1 : width + 1] = current, cost
            np.maximum.accumulate(guess * steps[:width], out=latest[1 : width + 1])
            before = held.take(latest[:width])
            verdict = cost <= before + plan.tolerances[window]
            wrong = verdict != guess
            wrong[-1] = True
            last = int(wrong.argmax())
            guess[:] = verdict
            if verdict[last]:
                solution, current = trials[last], cost[last]
            else:
                solution, current = trials[last] ^ flip[last], before[last]
            done += last + 1
        return Trials(plan.bits[:, np.newaxis], costs, accepted, solution.astype(np.int64))

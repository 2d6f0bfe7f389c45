"""The search: differential evolution over the whole box, and then COBYLA from the best that it found.

Both work on the unit box. A search that is run again takes the same path, and finds its designs in the journal.
"""

import math
import warnings
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from scipy.optimize import NonlinearConstraint, differential_evolution, minimize
from scipy.stats import qmc

from hullkit._arrays import Array
from hullkit.report.sweeps.goal import BROKEN, Goal
from hullkit.report.sweeps.journal import Values
from hullkit.report.table import Row

_GLOBAL = 0.7  # the share of the designs that evolution may use


class Axis(NamedTuple):
    """A varied number. It is rounded to `digits` decimals, so that the best file reads well."""

    low: float
    high: float
    digits: int

    @classmethod
    def between(cls, low: float, high: float, whole: bool) -> "Axis":
        if whole:
            return cls(math.ceil(low), math.floor(high), 0)
        return cls(low, high, -math.floor(math.log10((high - low) / 5000)))

    def value(self, share: float) -> float:
        rounded = round(self.low + float(share) * (self.high - self.low), self.digits)
        return float(f"{min(max(rounded, self.low), self.high):.10g}") + 0.0

    def share(self, value: float) -> float:
        return (value - self.low) / ((self.high - self.low) or 1)


class _Spent(Exception):
    """No more designs may be tried."""


def population(count: int) -> int:
    return max(8, 5 * count)


class Search:
    """`rows_of` works out a batch of designs. `tried` holds them in their order."""

    def __init__(self, axes: Sequence[Axis], goal: Goal, rows_of: Callable[[list[Values]], list[Row]]) -> None:
        self._axes, self._goal, self._rows_of, self._most = axes, goal, rows_of, 0
        self.tried: dict[Values, Row] = {}

    def _rows(self, shares: Array) -> list[Row]:
        """Of points, one a column."""
        points = np.reshape(shares, (len(self._axes), -1)).T
        designs = [tuple(axis.value(share) for axis, share in zip(self._axes, point, strict=True)) for point in points]
        new = [values for values in dict.fromkeys(designs) if values not in self.tried]
        allowed = new[: max(self._most - len(self.tried), 0)]
        self.tried |= zip(allowed, self._rows_of(allowed), strict=True)
        if allowed != new:
            raise _Spent
        return [self.tried[values] for values in designs]

    def leader(self) -> tuple[Values, Row]:
        """The best design that meets every demand, or else the one that comes nearest."""
        return min(self.tried.items(), key=lambda item: (self._goal.shortfall(item[1]), self._goal.cost(item[1])))

    def _evolve(self, own: Values, seed: int) -> None:
        count, random = len(self._axes), np.random.default_rng(seed)
        first = qmc.LatinHypercube(count, seed=random).random(population(count))
        first[0] = np.clip([axis.share(value) for axis, value in zip(self._axes, own, strict=True)], 0, 1)

        def shortfalls(shares: Array) -> Array:
            found = np.array([self._goal.shortfall(row) for row in self._rows(shares)])
            return found[None] if np.ndim(shares) > 1 else found

        self._rows(first.T)  # as one batch: scipy would begin with a single design
        differential_evolution(
            lambda shares: np.array([self._goal.cost(row) for row in self._rows(shares)]),
            [(0, 1)] * count,
            constraints=NonlinearConstraint(shortfalls, -np.inf, 0),
            init=first,
            seed=random,
            recombination=0.9,
            maxiter=self._most,
            tol=1e-5,
            polish=False,
            vectorized=True,
            updating="deferred",
        )

    def _polish(self, step: float) -> None:
        values, row = self.leader()
        start = self._goal.cost(row)
        if math.isinf(start):
            return
        costs = np.array([self._goal.cost(row) for row in self.tried.values()])
        scale = float(np.ptp(costs[np.isfinite(costs)])) or 1.0
        minimize(
            lambda shares: min((self._goal.cost(self._rows(shares)[0]) - start) / scale, BROKEN),
            [axis.share(value) for axis, value in zip(self._axes, values, strict=True)],
            method="COBYLA",
            bounds=[(0, 1)] * len(values),
            constraints={"type": "ineq", "fun": self._slacks},
            options={"rhobeg": step, "tol": 2e-4, "maxiter": 40 * (len(values) + 2)},
        )

    def _slacks(self, shares: Array) -> Array:
        """A little less than they are, since COBYLA ends on either side of a limit."""
        return np.array(list(self._goal.slacks(self._rows(shares)[0]).values())) - 1e-4

    def run(self, own: Values, designs: int, seed: int) -> bool:
        """Starts from the file's `own` numbers. Returns whether it settled before the designs were spent."""
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="scipy")
            self._most = round(_GLOBAL * designs)
            with suppress(_Spent):
                self._evolve(own, seed)
            self._most, settled = designs, False
            with suppress(_Spent):
                for step in (0.05, 0.01):
                    self._polish(step)
                    settled = True
        return settled

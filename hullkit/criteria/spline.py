"""A cubic spline with quick areas and crossings. A search for the limiting KG asks for thousands of them."""

from functools import cached_property

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.optimize import brentq

from hullkit._arrays import Array


class Spline:
    """`terms` has a column for each interval: the coefficients of its cubic, highest power first."""

    def __init__(self, knots: Array, terms: Array) -> None:
        self.knots, self.terms = knots, terms

    @classmethod
    def through(cls, x: Array, y: Array) -> "Spline":
        return cls(x, CubicSpline(x, y).c)

    def _piece(self, x: float) -> tuple[int, float, list[float]]:
        i = min(max(int(self.knots.searchsorted(x)) - 1, 0), len(self.knots) - 2)
        return i, x - float(self.knots[i]), self.terms[:, i].tolist()

    def __call__(self, x: float) -> float:
        _, t, (a, b, c, d) = self._piece(x)
        return ((a * t + b) * t + c) * t + d

    @cached_property
    def _areas(self) -> Array:
        (a, b, c, d), t = self.terms, self.knots[1:] - self.knots[:-1]
        return np.cumsum((((a / 4 * t + b / 3) * t + c / 2) * t + d) * t)

    def integral(self, x: float) -> float:
        """From the first knot."""
        i, t, (a, b, c, d) = self._piece(x)
        return (float(self._areas[i - 1]) if i else 0.0) + (((a / 4 * t + b / 3) * t + c / 2) * t + d) * t

    def derivative(self) -> "Spline":
        return Spline(self.knots, self.terms[[0, 0, 1, 2]] * np.array([[0], [3], [2], [1]]))

    def crossings(self, level: float) -> list[tuple[float, bool]]:
        """Where it passes through the level, and whether it rises there."""
        above = np.append(self.terms[3], self(float(self.knots[-1]))) > level
        found = []
        for i in np.flatnonzero(above[1:] != above[:-1]).tolist():
            (a, b, c, d), width = self.terms[:, i].tolist(), float(self.knots[i + 1] - self.knots[i])
            cubic = a, b, c, d - level
            t = brentq(_cubic, 0, width, cubic, 1e-10) if cubic[3] * _cubic(width, *cubic) <= 0 else width
            found.append((float(self.knots[i]) + t, not above[i]))
        return found


def _cubic(t: float, a: float, b: float, c: float, d: float) -> float:
    return ((a * t + b) * t + c) * t + d

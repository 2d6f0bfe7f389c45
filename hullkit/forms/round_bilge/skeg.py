"""A skeg: the deadwood between the rising keel and the baseline."""

from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError
from hullkit.geometry.solids import Solid, bar

_CLEAR = 0.004  # of the draft: it starts where the keel has risen so far, as faces that touch cannot be cut in CAD
_THINNEST = 0.1  # its ends, as a share of its width


class Skeg(NamedTuple):
    """`end` is the x of its aft end. The methods take the hull's port shell, as [station, point, xyz]."""

    width: float
    end: float
    draft: float

    def _plan(self, grid: Array, count: int) -> tuple[Array, Array]:
        """Stations from its aft end to its start, and its half-breadths there."""
        x, _, z = grid[: int(grid[:, 0, 2].argmin()) + 1, 0].T
        start = float(np.interp(-_CLEAR * self.draft, -z, x))
        share = np.linspace(0, 1, count)
        foil = (1 - (1 - share) ** 7) * (1 - share**5)
        breadth = _THINNEST + (1 - _THINNEST) * foil / foil.max()
        return self.end + share * max(start - self.end, 0), self.width / 2 * breadth

    def added(self, grid: Array) -> tuple[float, float]:
        """The volume that it adds under water, and the moment of that about x = 0."""
        x, half = self._plan(grid, 41)
        aft = grid[: len(grid) * 2 // 3]
        wedge = np.array([np.interp(self.width / 4, column[:, 1], column[:, 2]) for column in aft]) - aft[:, 0, 2]
        height = np.interp(x, aft[:, 0, 0], aft[:, 0, 2]) + np.interp(x, aft[:, 0, 0], wedge) * 2 * half / self.width
        areas = 2 * half * np.minimum(height, self.draft)
        return float(np.trapezoid(areas, x)), float(np.trapezoid(areas * x, x))

    def solid(self, grid: Array, depth: float) -> Solid:
        x, half = self._plan(grid, 25)
        if x[-1] - x[0] < 2 * self.width:
            raise HullkitError(f"at x = {self.end:g} m the keel has hardly risen, so there is no room for a skeg")
        top = np.full(len(x), (float(np.interp(self.end, grid[:, 0, 0], grid[:, 0, 2])) + depth) / 2)
        return bar(np.array([(x, -half, 0 * x), (x, half, 0 * x), (x, half, top), (x, -half, top)]).transpose(2, 0, 1))

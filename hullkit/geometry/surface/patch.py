"""B-spline patches, and the closed bodies that they bound."""

from typing import NamedTuple

import numpy as np
from scipy.interpolate import BSpline, make_interp_spline

from hullkit._arrays import Array


class Patch(NamedTuple):
    """An untrimmed, non-rational tensor-product B-spline. Its knots are clamped, and d/du x d/dv points outwards."""

    u_knots: Array
    v_knots: Array
    points: Array  # the control net, as [u, v, xyz]

    @classmethod
    def through(cls, grid: Array, u: Array, v: Array, degrees: tuple[int, int] = (3, 3)) -> "Patch":
        """The patch that passes through grid[i, j] at (u[i], v[j])."""
        along = make_interp_spline(u, grid, min(degrees[0], len(u) - 1))
        across = make_interp_spline(v, along.c.swapaxes(0, 1), min(degrees[1], len(v) - 1))
        return cls(along.t, across.t, across.c.swapaxes(0, 1))

    @property
    def degrees(self) -> tuple[int, int]:
        return len(self.u_knots) - self.points.shape[0] - 1, len(self.v_knots) - self.points.shape[1] - 1

    def at(self, u: Array, v: Array) -> Array:
        """The points at every pair of u and v, as [u, v, xyz]."""
        rows = BSpline(self.u_knots, self.points, self.degrees[0])(u)
        return np.asarray(BSpline(self.v_knots, rows, self.degrees[1], axis=1)(v))

    def mirrored(self) -> "Patch":
        """Its image in the plane y = 0, which faces outwards too."""
        v_knots = self.v_knots[0] + self.v_knots[-1] - self.v_knots[::-1]
        return Patch(self.u_knots, v_knots, self.points[:, ::-1] * [1, -1, 1])


Body = tuple[Patch, ...]
"""The patches of one closed solid, both sides. They meet along their edges, and an edge may shrink to a point."""

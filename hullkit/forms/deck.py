"""Sheer and camber, which every form shares."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import between
from hullkit.geometry.solids import Solid, shell

_ACROSS = np.linspace(1, 0, 13)[1:]  # shares of the half-breadth, from next to the edge in to the middle


@dataclass(frozen=True)
class Deck:
    """The deck's edge is at `depth` halfway between the `ends`, and rises in parabolas by the sheer at each.

    Every beam is cut from one parabola, which rises by `camber` over the whole `beam`: a shorter one rises less.
    """

    ends: tuple[float, float]
    beam: float
    depth: float
    sheer_aft: float = 0.0
    sheer_fwd: float = 0.0
    camber: float = 0.0

    def __post_init__(self) -> None:
        between(0, 2 * self.depth, sheer_aft=self.sheer_aft, sheer_fwd=self.sheer_fwd)
        between(0, self.beam / 4, camber=self.camber)

    @property
    def flat(self) -> bool:
        return not (self.sheer_aft or self.sheer_fwd or self.camber)

    def edge(self, x: Array) -> Array:
        """The height of the deck at the side."""
        aft, forward = self.ends
        s = (2 * x - aft - forward) / (forward - aft)
        return self.depth + np.where(s < 0, self.sheer_aft, self.sheer_fwd) * s**2

    def beams(self, edge: Array) -> Array:
        """From just inside each point of the edge to the middle, as [station, point, xyz]."""
        points = edge[:, None] * np.column_stack([np.ones(len(_ACROSS)), _ACROSS, np.ones(len(_ACROSS))])
        points[..., 2] += self.camber * np.outer((2 * edge[:, 1] / self.beam) ** 2, 1 - _ACROSS**2)
        return points

    def crown(self, edge: Array) -> Array | None:
        """Points along the middle of the deck, unless it is flat."""
        return None if self.flat else self.beams(edge)[:, -1]

    def closing(self, grid: Array, rows: Sequence[int] = (), columns: Sequence[int] = ()) -> Solid:
        """Close a port shell that ends on the deck's edge, and has corners at these rows and columns."""
        if not self.camber:
            return shell(grid, rows, columns)
        return shell(np.concatenate([grid, self.beams(grid[:, -1])], axis=1), rows, (*columns, grid.shape[1] - 1))

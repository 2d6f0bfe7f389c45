"""When the deck edge and the openings meet the water."""

from functools import cached_property

import numpy as np

from hullkit._arrays import Array
from hullkit._roots import root
from hullkit.criteria.arrangement import Arrangement
from hullkit.geometry.hull import Hull
from hullkit.geometry.outline import deck_edges
from hullkit.statics.floating import Attitudes, Floating


def deck_points(hull: Hull, arrangement: Arrangement) -> Array:
    if arrangement.deck_edge:
        return np.array(arrangement.deck_edge)
    return np.concatenate([np.empty((0, 3)), *deck_edges(hull)])


def opening_points(hull: Hull, arrangement: Arrangement) -> tuple[list[str], Array]:
    """Their names and positions. Each point of an open boat's rim is one."""
    return [*arrangement.openings, *["rim"] * len(hull.rim)], np.vstack([*arrangement.openings.values(), hull.rim])


def immersion(floating: Floating, found: Attitudes, points: Array, side: int) -> tuple[float | None, int]:
    """The heel to one side at which the first of the points meets the water, and which point that is."""
    order = np.flatnonzero(side * found.heel >= 0)[::side]
    heights = found.heights(points)[order]
    wet = np.flatnonzero((heights <= 0).any(axis=1))
    if not len(wet):
        return None, 0
    if wet[0] == 0:
        return 0.0, int(heights[0].argmin())

    dry, under = found.heel[order[wet[0] - 1 : wet[0] + 1]].tolist()
    seen = {dry: heights[wet[0] - 1], under: heights[wet[0]]}

    def lowest(heel: float) -> float:
        if heel not in seen:
            seen[heel] = floating.near(heel, found).heights(points)[0]
        return float(seen[heel].min())

    heel = root(lowest, dry, under, xtol=1e-6)
    return abs(heel), int(seen[heel].argmin())


class Waterlines:
    """The solved positions as one `side` sees them: 1 is starboard. What lies between two of them is interpolated."""

    def __init__(self, hull: Hull, arrangement: Arrangement, found: Attitudes, side: int) -> None:
        self._hull, self._arrangement, self._found, self._side = hull, arrangement, found, side
        self._upright = len(found.heel) // 2

    def _heights(self, points: Array) -> Array:
        return self._found.heights(points)[:: self._side]

    def _first_wet(self, points: Array) -> float | None:
        heel, heights = self._found.heel[self._upright :], self._heights(points)[self._upright :]
        wet = np.flatnonzero((heights <= 0).any(axis=1))
        if not len(wet):
            return None
        if wet[0] == 0:
            return 0.0
        before, after = heights[wet[0] - 1 : wet[0] + 1, heights[wet[0]] <= 0]
        return float(heel[wet[0] - 1] + (heel[wet[0]] - heel[wet[0] - 1]) * (before / (before - after)).min())

    @cached_property
    def opening_angles(self) -> dict[str, float | None]:
        names, points = opening_points(self._hull, self._arrangement)
        return {name: self._first_wet(points[np.array(names) == name]) for name in dict.fromkeys(names)}

    @cached_property
    def _deck(self) -> Array:
        return deck_points(self._hull, self._arrangement)

    @cached_property
    def _freeboards(self) -> Array:
        return self._heights(self._deck).min(axis=1)

    @property
    def has_deck_edge(self) -> bool:
        return len(self._deck) > 0

    def freeboard(self, heel: float) -> float:
        """The least height of the deck edge over the water."""
        return float(np.interp(heel, self._found.heel, self._freeboards))

    @cached_property
    def freeboard_amidships(self) -> float:
        """Upright, on this side."""
        own = self._deck[self._side * (self._deck[:, 1] - self._hull.centreline) < 0]
        edge = own if len(own) else self._deck
        edge = edge[edge[:, 0].argsort()]
        return float(np.interp(self._hull.amidships, edge[:, 0], self._heights(edge)[self._upright]))

    @cached_property
    def half_freeboard_angle(self) -> float:
        """The heel that first takes half of the deck edge's height anywhere; 90 deg at most."""
        lowered = self._deck - np.outer(self._heights(self._deck)[self._upright] / 2, self._found.up[self._upright])
        angle = self._first_wet(lowered)
        return 90.0 if angle is None else min(angle, 90.0)

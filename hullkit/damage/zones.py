"""The rooms zone by zone, as sections, and how far in from the shell each lies."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np
from manifold3d import JoinType

from hullkit._arrays import Array
from hullkit.damage.layout import FILM, Room
from hullkit.geometry.booleans import solid_of
from hullkit.geometry.hull import Hull, mesh_of
from hullkit.geometry.mesh import Mesh, clip
from hullkit.geometry.origin import bare_hull
from hullkit.geometry.sections import Stations

SIDES = {"starboard": -1, "port": 1}  # the sign of y
Band = tuple[float, float]  # of heights
Group = tuple[int, int]  # the first and the last of some neighbouring zones
WHOLE: Band = (-np.inf, np.inf)
_STATIONS = 60  # along the hull, besides those at the zones' and the rooms' ends


def distinct(values: Sequence[float] | Array, gap: float) -> list[float]:
    """In order, without those that are within `gap` of the last."""
    kept: list[float] = []
    for value in sorted(map(float, values)):
        if not kept or value - kept[-1] > gap:
            kept.append(value)
    return kept


def partitions(boxes: Array, axis: int, gap: float) -> list[float]:
    """Where along an axis one box ends and another, abreast of it, goes on. An end on the shell is no partition."""
    low, high = boxes[:, 0], boxes[:, 1]
    shared = np.minimum(high[:, None], high) - np.maximum(low[:, None], low) > gap
    abreast = np.delete(shared, axis, axis=2).all(axis=2)
    starts = (abreast & (low[:, axis] < low[:, axis, None] - gap)).any(axis=1)
    stops = (abreast & (high[:, axis] > high[:, axis, None] + gap)).any(axis=1)
    return distinct([*low[starts, axis], *high[stops, axis]], gap)


def _sections(solid: Any, x: Array, film: float) -> Stations:
    """Of a solid that has x as its third axis. What is thinner than two films is left out."""
    station, start, end = [np.empty(0, int)], [np.empty((0, 2))], [np.empty((0, 2))]
    for i, at in enumerate(x.tolist()):
        section = solid.slice(at)
        thick = section.offset(-film, JoinType.Miter, 10).offset(film, JoinType.Miter, 10) ^ section
        for loop in thick.to_polygons():
            station.append(np.full(len(loop), i))
            start.append(loop)
            end.append(np.roll(loop, -1, axis=0))
    return Stations(x, np.concatenate(station), np.concatenate(start), np.concatenate(end))


def spans(cuts: Stations, band: Band) -> Array:
    """The least and the greatest y (rows) at each station, within a band. They are infinite where there is none."""
    (y0, z0), (y1, z1) = cuts.start.T, cuts.end.T
    within = (np.maximum(z0, z1) >= band[0]) & (np.minimum(z0, z1) <= band[1])
    slope = np.divide(y1 - y0, z1 - z0, out=np.zeros(len(y0)), where=z1 != z0)
    found = np.full((2, len(cuts.x)), [[np.inf], [-np.inf]])
    for y, z in ((y0, z0), (y1, z1)):
        clipped = (y + slope * (np.clip(z, *band) - z))[within]
        np.minimum.at(found[0], cuts.station[within], clipped)
        np.maximum.at(found[1], cuts.station[within], clipped)
    return found


class Zones:
    """`limits` are the x of the zones' ends. `cuts` holds each zone's rooms, by their numbers, and `shell` the hull's
    least and greatest y at the `draft`, at each of its `stations`. `levels` are the heights of its decks.
    """

    def __init__(self, hull: Hull, rooms: Sequence[Room], draft: float) -> None:
        self.hull, self.rooms, self.draft = bare_hull(hull), rooms, draft
        boxes, mesh = np.array([room.shape.bounds for room in rooms]), mesh_of(self.hull)
        aft, forward = float(boxes[:, 0, 0].min()), float(boxes[:, 1, 0].max())
        self.length, self.beam = forward - aft, float(np.ptp(clip(mesh, mesh.vertices[:, 2] - draft)[0].bounds[:, 1]))
        self.gap = gap = 1e-4 * self.length
        self.film = FILM * self.beam
        self.limits = distinct([aft, *partitions(boxes, 0, gap), forward], gap)
        inside_ends = np.r_[boxes[:, 0, 0] + 2 * gap, boxes[:, 1, 0] - 2 * gap, boxes[:, :, 0].mean(axis=1)]
        solids = [solid_of(Mesh(np.roll(room.shape.vertices, -1, axis=1), room.shape.faces)) for room in rooms]
        self.stations: list[Array] = []
        self.cuts: list[dict[int, Stations]] = []
        for start, stop in pairwise(self.limits):
            inset = min(2 * gap, (stop - start) / 2)
            even = np.linspace(start + inset, stop - inset, 3 + int(_STATIONS * (stop - start) / self.length))
            x = np.array(distinct([*even, *inside_ends[(inside_ends > even[0]) & (inside_ends < even[-1])]], gap))
            here = np.flatnonzero((boxes[:, 0, 0] < x[-1]) & (boxes[:, 1, 0] > x[0])).tolist()
            found = {number: _sections(solids[number], x, self.film) for number in here}
            self.stations.append(x)
            self.cuts.append({number: cuts for number, cuts in found.items() if len(cuts.station)})
        self.shell = [self._shell(x) for x in self.stations]
        self.levels = [self._levels(cuts) for cuts in self.cuts]
        self._spans, self.barrier = cache(self._spans), cache(self.barrier)  # type: ignore[method-assign]

    def _shell(self, x: Array) -> Array:
        """An overhang has no waterline, so there its own sides count."""
        cuts = Stations.of(mesh_of(self.hull).triangles, x)
        afloat = spans(cuts, (self.draft - self.gap / 100, self.draft))
        found = np.where(np.isfinite(afloat), afloat, spans(cuts, WHOLE))
        return np.where(np.isfinite(found), found, self.hull.centreline)

    def _levels(self, cuts: dict[int, Stations]) -> list[float]:
        boxes = [[own.start.min(axis=0), own.start.max(axis=0)] for own in cuts.values()]
        return partitions(np.array(boxes), 1, self.film) if boxes else []

    def __len__(self) -> int:
        return len(self.cuts)

    def groups(self, length: float) -> Iterator[Group]:
        """The neighbouring zones that a damage of this length can open, the fewest first."""
        for count in range(len(self)):
            for first in range(len(self) - count):
                if self.limits[first + count] - self.limits[first + 1] < length - self.gap:
                    yield first, first + count

    def levels_of(self, group: Group) -> list[float]:
        return distinct([z for zone in range(group[0], group[1] + 1) for z in self.levels[zone]], self.film)

    def _spans(self, zone: int, room: int, band: Band) -> Array:
        return spans(self.cuts[zone][room], (band[0] + self.film, band[1] - self.film))

    def spans(self, zone: int, room: int, band: Band) -> Array:
        """A room that only touches the band is not in it."""
        bottom, top = self.rooms[room].shape.bounds[:, 2].tolist()
        return self._spans(zone, room, self._on_room(band, bottom, top))

    def _on_room(self, band: Band, bottom: float, top: float) -> Band:
        """The same band, as far as a room of this height can tell."""
        return band[0] if band[0] > bottom + self.film else -np.inf, band[1] if band[1] < top - self.film else np.inf

    def _plan(self, room: int, group: Group, side: int, band: Band) -> Array:
        """Rows of x, and of how far out the room and the shell lie, at the stations where the room is in the band."""
        outer = int(side > 0)
        found = [
            [self.stations[zone], side * self.spans(zone, room, band)[outer], side * self.shell[zone][outer]]
            for zone in range(group[0], group[1] + 1)
            if room in self.cuts[zone]
        ]
        plan = np.concatenate(found, axis=1)
        return plan[:, np.isfinite(plan[1])]

    def barrier(self, room: int, group: Group, side: int, band: Band) -> tuple[float, float]:
        """How deep a damage can go and spare the room: the least distance, and the b of SOLAS II-1/7-1.

        That b is the mean distance to the best vertical plane that spares it, and at most twice the least.
        """
        x, own, shell = self._plan(room, group, side, band)
        if not len(x):
            return np.inf, np.inf
        least = float((shell - own).min())
        if least <= self.film:
            return 0.0, 0.0
        if len(x) == 1:
            return least, least
        x, length = x - x[0], float(np.ptp(x))
        slopes = np.linspace(-2, 2, 81)[:, None] * max(np.ptp(own), np.ptp(shell)) / length
        distances = shell - slopes * x - (own - slopes * x).max(axis=1, keepdims=True)
        means = np.trapezoid(distances, x) / length
        return least, max(float(np.minimum(means, 2 * distances.min(axis=1)).max()), 0.0)

    def barriers(self, group: Group, side: int, band: Band) -> dict[int, tuple[float, float]]:
        """`barrier` for each room that a damage to these zones and this band can reach."""
        zones_of: dict[int, list[int]] = {}
        for zone in range(group[0], group[1] + 1):
            for room in self.cuts[zone]:
                zones_of.setdefault(room, []).append(zone)
        found = {}
        for room, zones in zones_of.items():
            bottom, top = self.rooms[room].shape.bounds[:, 2].tolist()
            if band[0] < top - self.film and band[1] > bottom + self.film:
                found[room] = self.barrier(room, (zones[0], zones[-1]), side, self._on_room(band, bottom, top))
        return {room: depths for room, depths in found.items() if depths[0] < np.inf}

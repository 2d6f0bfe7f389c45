"""Finding the rudders, fins, keels and skegs in a hull's mesh.

A section ends where the hull's own bottom, carried on straight, would meet the centre plane. On a convex section that
is its keel. What reaches further is a blade if it is thin, and if it either joins the hull at a corner or goes deeper
than all the rest. So a ship's faired stern stays hull, and so do a bulb and a sonar dome.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.geometry.jit import compiled
from hullkit.geometry.sections import Stations

_COLUMNS, _COARSE, _FINE = 160, 48, 640
_RUNGS = np.array([0.6, 0.5, 0.4, 0.32, 0.25, 0.2, 0.16, 0.13, 0.1, 0.08, 0.06, 0.04, 0.02, 1e-4])  # of the breadth
_THIN, _KEEL = 0.08, 0.2  # of the beam: the thickest blade, and on average the thickest deep keel with its ballast
_SMALLEST = 0.004  # of length times draft
_DEEPER = 0.1  # of the draft: how far a faired keel must reach under the hull
_BOW = 0.15  # of the length: what hangs there is a bulb or a dome


class Blades(NamedTuple):
    """`outlines` are anticlockwise (x, z) polygons that hold them. `roots` is the area of hull that they cover."""

    outlines: list[Array]
    roots: float


@compiled
def _grid(station: Array, start: Array, end: Array, dz: float, layers: int) -> tuple[Array, Array]:
    """The breadth in the middle of each layer, and each section's depth. Every hull is looked at, so this is quick."""
    breadths, bottom = np.zeros((_COLUMNS, layers)), np.zeros(_COLUMNS)
    for i in range(len(station)):
        y0, y1, d0, d1 = start[i, 0], end[i, 0], -start[i, 1], -end[i, 1]
        bottom[station[i]] = max(bottom[station[i]], d0, d1)
        first, stop = math.ceil(min(d0, d1) / dz - 0.5), math.ceil(max(d0, d1) / dz - 0.5)
        for layer in range(max(first, 0), min(stop, layers)):
            y = y0 + ((layer + 0.5) * dz - d0) / (d1 - d0) * (y1 - y0)
            breadths[station[i], layer] += y if d1 < d0 else -y
    return breadths, bottom


def _closing(breadths: Array, along: Array, widest: Array) -> Array:
    """For each row of breadths, the nearest place `along` it where a chord of its narrowing would reach zero."""
    narrowing = np.minimum.accumulate(np.pad(breadths, ((0, 0), (0, 1))), axis=1)
    along = np.r_[along, 1.5 * along[-1] - 0.5 * along[-2]]
    rungs = np.maximum(widest[:, None] * _RUNGS, 1e-300)
    after = np.maximum((narrowing[:, None, :] >= rungs[:, :, None]).sum(axis=2), 1)
    wide, narrow = (np.take_along_axis(narrowing, i, axis=1) for i in (after - 1, after))
    share = np.clip((wide - rungs) / np.maximum(wide - narrow, 1e-300), 0, 1)
    reached = along[after - 1] + share * (along[after] - along[after - 1])
    return (reached[:, 1:] + np.diff(reached, axis=1) * _RUNGS[1:] / -np.diff(_RUNGS)).min(axis=1)


def _stretches(chosen: Array) -> Iterator[slice]:
    edges = np.flatnonzero(np.diff(np.r_[0, chosen, 0]))
    return (slice(start, stop) for start, stop in edges.reshape(-1, 2))


class _Profile:
    """The wet body as a grid of breadths, by station and depth."""

    def __init__(self, stations: Stations, layers: int) -> None:
        self.x, self.dx = stations.x, stations.x[1] - stations.x[0]
        self.dz = -float(stations.start[:, 1].min()) / layers
        self.depths = (np.arange(layers) + 0.5) * self.dz
        breadths, self.bottom = _grid(stations.station, stations.start, stations.end, self.dz, layers)
        self.beam = breadths.max()
        breadths[breadths < 1e-6 * self.beam] = 0
        self.waterline = breadths[:, 0]
        self.hull_depth = np.where(self.waterline > 0, _closing(breadths, self.depths, self.waterline), 0)
        self.under = np.where(self.depths > self.hull_depth[:, None] + self.dz, breadths, 0)
        self.hanging = (self.under > 0).sum(axis=1) * self.dz

    def _is_blade(self, columns: slice, smallest: float) -> bool:
        hanging, x, draft = self.hanging[columns], self.x[columns], self.hull_depth.max()
        area, length = hanging.sum() * self.dx, np.ptp(self.x)
        thickness = self.under[columns].sum() * self.dz / hanging.sum()
        if area < smallest * length * draft or np.average(x, weights=hanging) > self.x[-1] - _BOW * length:
            return False
        if np.average(hanging, weights=hanging) < thickness / 2:  # a vee or a pad
            return False
        if self.bottom[columns].max() > (1 + _DEEPER) * draft:
            return thickness < _KEEL * self.beam
        starts = np.searchsorted(self.depths, self.hull_depth[columns] + self.dz, "right")
        plates = [self._is_plate(blade[start:]) for blade, start in zip(self.under[columns], starts, strict=True)]
        under_a_hull = self.waterline[columns] > 2 * self.under[columns].max(axis=1)  # unlike a boss under its neck
        return np.average(plates & under_a_hull, weights=hanging) > 0.65

    def _is_plate(self, blade: Array) -> bool:
        """Whether breadths that run away from the hull are thin, and start at a corner: a fillet narrows at once."""
        solid = np.flatnonzero(blade > 0)
        if len(solid) < 2 or blade.max() > _THIN * self.beam:
            return False
        return blade[0] <= 1.4 * blade[(3 * solid[0] + solid[-1]) // 4 + 1]

    def blades(self, first: int) -> list[slice]:
        """The forward edge of a rudder that hangs behind the `first` station counts, however small it is."""
        return [
            columns
            for columns in _stretches(self.hanging > 1.5 * self.dz)
            if self._is_blade(columns, 0 if first and columns.start <= first < columns.stop else _SMALLEST)
        ]

    def stern(self) -> int:
        """The first station of the hull proper: not the first of all, if a rudder cuts the water behind it."""
        thin = self.waterline < _THIN * self.beam
        first = int(thin.argmin())
        afloat = list(_stretches(self.waterline[: first + 1] > 0))
        if len(afloat) > 1 and self.hull_depth[afloat[0]].max() > 0.15 * self.hull_depth.max():  # it stands clear
            return afloat[0].stop
        behind = self.waterline[:first]
        if np.count_nonzero(behind) > 1 and self.waterline[first] > 2.5 * behind.max():  # it hangs on a transom
            return first
        # The water ends on a blade whose forward part hangs under the hull.
        start = min((columns.start for columns in self.blades(0)), default=0)
        pierces = 0 < start <= first and self.hull_depth[start - 1] > self.hull_depth[start] + self.hanging[start] / 2
        return start if pierces else 0


def _outline(x: Array, z: Array, floor: float) -> Array:
    """All that lies under a line."""
    return np.vstack([(x[0], floor), (x[-1], floor), np.column_stack([x, z])[::-1]])


def _under_the_hull(profile: _Profile, start: int, stop: int, first: int) -> Array:
    """Along the hull's own keel, to the next station each way."""
    stations = np.arange(start - 1, stop + 1)
    keel = np.minimum(profile.bottom, profile.hull_depth + profile.dz)[np.clip(stations, first, _COLUMNS - 1)]
    return _outline(profile.x[0] + stations * profile.dx, -keel, -2 * profile.bottom.max())


def _behind_the_hull(triangles: Array, profile: _Profile, first: int) -> Array:
    """Up to a hair's breadth from the transom, and on under it to the first station."""
    length, floor, ahead = np.ptp(profile.x), -2 * profile.bottom.max(), profile.x[first]
    if profile.waterline[first] < 2 * profile.waterline[first - 1]:  # there is no transom
        return _outline(np.array([ahead - length, ahead]), np.full(2, length), floor)
    near = Stations.of(triangles, np.linspace(ahead - profile.dx, ahead, 200))
    breadths = near.breadths(-profile.depths[:1])[:, 0]
    transom = near.x[max(int(np.argmax(breadths > (breadths[0] + breadths[-1]) / 2)) - 1, 0)]
    keel = -profile.hull_depth[first] - profile.dz
    return _outline(np.array([ahead - length, transom, transom, ahead]), np.array([length, length, keel, keel]), floor)


def find_blades(triangles: Array) -> Blades:
    """From the wetted surface, with the water at z = 0."""
    aft, forward = triangles[:, :, 0].min(), triangles[:, :, 0].max()
    stations = Stations.of(triangles, aft + (forward - aft) * (np.arange(_COLUMNS) + 0.5) / _COLUMNS)
    glance = _Profile(stations, _COARSE)
    if not glance.stern() and not glance.blades(0):
        return Blades([], 0.0)
    profile = _Profile(stations, _FINE)
    first, outlines, roots = profile.stern(), [], 0.0
    for columns in profile.blades(first):
        start, stop = max(columns.start, first), columns.stop
        if start < stop:
            outlines.append(_under_the_hull(profile, start, stop, first))
            roots += sum(blade[np.argmax(blade > 0)] for blade in profile.under[start:stop]) * profile.dx
    if first:
        outlines.append(_behind_the_hull(triangles, profile, first))
    return Blades(outlines, roots)

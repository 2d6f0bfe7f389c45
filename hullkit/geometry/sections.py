"""Plane cuts through a mesh, as curves and as areas."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.geometry.jit import compiled
from hullkit.geometry.kernel import Vector, corner, towards
from hullkit.geometry.mesh import Mesh, chains, clip, edges_of, straddling, twin_edges, unit_normals


def cut(mesh: Mesh, normal: Array | tuple[float, float, float], level: float) -> list[Array]:
    """The curves along which a plane cuts the mesh, anticlockwise round the solid seen from the normal's side.

    Each piece is its own array of points; a closed one ends on its first point.
    """
    height = mesh.vertices @ np.asarray(normal, dtype=float) - level
    part, rim = clip(straddling(mesh, height), height)
    curves = [part.vertices[chain[::-1]] for chain in chains(rim)]
    return [curve for curve in curves if len(curve) > 3 or (curve[0] != curve[-1]).any()]


def creases(mesh: Mesh, angle: float) -> Array:
    """The edges across which the surface turns by more than `angle` degrees, as pairs of vertex numbers."""
    twins, normals = twin_edges(mesh.faces), unit_normals(mesh.triangles)
    first, second = normals[twins[:, 0] // 3], normals[twins[:, 1] // 3]
    sharp = ((first * second).sum(axis=1) < np.cos(np.radians(angle))) & first.any(axis=1) & second.any(axis=1)
    return edges_of(mesh.faces)[twins[sharp, 0]]


@compiled
def _crossing(p: Vector, q: Vector, x: float) -> Vector:
    """Both faces of an edge get the very same point, or their segments would overlap or leave a gap."""
    if p[0] < q[0]:
        p, q = q, p
    return towards(p, q, (x - p[0]) / (q[0] - p[0]))


@compiled
def _station_segments(triangles: Array, stations: Array) -> list[tuple[int, float, float, float, float]]:
    found = [(0, 0.0, 0.0, 0.0, 0.0)][:0]
    for i in range(len(triangles)):
        low = min(triangles[i, 0], triangles[i, 3], triangles[i, 6])
        high = max(triangles[i, 0], triangles[i, 3], triangles[i, 6])
        k, beyond = 0, len(stations)
        while k < beyond:
            middle = (k + beyond) // 2
            k, beyond = (middle + 1, beyond) if stations[middle] <= low else (k, middle)
        while k < len(stations) and stations[k] <= high:
            x = stations[k]
            p, q, r = corner(triangles, i, 0), corner(triangles, i, 1), corner(triangles, i, 2)
            if (p[0] < x) == (r[0] < x):
                p, q, r = q, r, p
            elif (p[0] < x) == (q[0] < x):
                p, q, r = r, p, q
            a, b = _crossing(p, q, x), _crossing(p, r, x)
            if p[0] < x:
                a, b = b, a
            found.append((k, a[1], a[2], b[1], b[2]))
            k += 1
    return found


@compiled
def _segment_table(triangles: Array, stations: Array) -> Array:
    found = _station_segments(triangles, stations)
    table = np.empty((len(found), 5))
    for i, (k, y0, z0, y1, z1) in enumerate(found):
        table[i, 0], table[i, 1], table[i, 2], table[i, 3], table[i, 4] = k, y0, z0, y1, z1
    return table


class Stations(NamedTuple):
    """Many transverse sections at once, as loose (y, z) segments that run anticlockwise round the solid."""

    x: Array
    station: Array  # of each segment
    start: Array
    end: Array

    @classmethod
    def of(cls, triangles: Array, x: Array) -> "Stations":
        order = np.argsort(x)
        table = _segment_table(np.ascontiguousarray(triangles).reshape(-1, 9), np.asarray(x, dtype=float)[order])
        return cls(x, order[table[:, 0].astype(np.int64)], table[:, 1:3], table[:, 3:5])

    def under(self, up: Array, level: float) -> "Stations":
        """The parts under the water, each section turned so that its waterline is z = 0."""
        slope = float(np.hypot(up[1], up[2]))
        turn = np.array([[up[2], -up[1]], [up[1], up[2]]]) / slope
        a, b = self.start @ turn.T, self.end @ turn.T
        water = (level - up[0] * self.x[self.station]) / slope
        a[:, 1] -= water
        b[:, 1] -= water
        wet = np.minimum(a[:, 1], b[:, 1]) < 0
        a, b = a[wet], b[wet]
        for dry, other in ((a, b), (b, a)):
            out = dry[:, 1] > 0
            dry[out] += (dry[out, 1] / (dry[out, 1] - other[out, 1]))[:, None] * (other[out] - dry[out])
        return Stations(self.x, self.station[wet], a, b)

    def with_y(self, change: Callable[[Array], Array]) -> "Stations":
        start, end = (np.column_stack([change(point[:, 0]), point[:, 1]]) for point in (self.start, self.end))
        return self._replace(start=start, end=end)

    def total(self, values: Array) -> Array:
        return np.bincount(self.station, weights=values, minlength=len(self.x))

    def areas(self) -> Array:
        """Exact for whole sections, and for those from `under`."""
        return self.total((self.start[:, 0] - self.end[:, 0]) * (self.start[:, 1] + self.end[:, 1]) / 2)

    def moments(self) -> Array:
        """The areas' first moments about z = 0."""
        z0, z1 = self.start[:, 1], self.end[:, 1]
        return self.total((self.start[:, 0] - self.end[:, 0]) * (z0 * z0 + z0 * z1 + z1 * z1) / 6)

    def depths(self) -> Array:
        """How far each section reaches under z = 0."""
        depth = np.zeros(len(self.x))
        np.maximum.at(depth, self.station, -np.minimum(self.start[:, 1], self.end[:, 1]))
        return depth

    def breadths(self, z: Array) -> Array:
        """The solid's whole thickness at each station (rows) and rising height z (columns)."""
        low, high = np.sort([self.start[:, 1], self.end[:, 1]], axis=0)
        first, stop = np.searchsorted(z, low, "right"), np.searchsorted(z, high, "right")
        counts: Array = np.subtract(stop, first)
        segment = np.repeat(np.arange(len(low)), counts)
        level = np.arange(len(segment)) + np.repeat(first - np.cumsum(counts) + counts, counts)
        a, b = self.start[segment], self.end[segment]
        rise = b[:, 1] - a[:, 1]
        y = a[:, 0] + (z[level] - a[:, 1]) / rise * (b[:, 0] - a[:, 0])
        cells = np.bincount(self.station[segment] * len(z) + level, np.sign(rise) * y, len(self.x) * len(z))
        return cells.reshape(len(self.x), len(z))


def merged_spans(low: Array, high: Array, gap: float) -> Array:
    """The union of intervals, as rows (low, high); intervals closer than `gap` are joined."""
    order = np.argsort(low)
    low, reach = low[order], np.maximum.accumulate(high[order])
    breaks = np.flatnonzero(low[1:] > reach[:-1] + gap)
    return np.column_stack([low[np.r_[0, breaks + 1]], np.take(reach, np.append(breaks, -1))])

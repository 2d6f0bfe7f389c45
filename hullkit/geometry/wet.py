"""The part of a mesh that lies under a surface of water, calm or with a long-crested wave, as loose triangles.

A wave is a row of slabs with a plane each. Only the triangles near the surface are cut into slabs, however long they
are, so a box of twelve feels the wave as well as a fine hull does.
"""

import math
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.geometry.jit import compiled
from hullkit.geometry.mesh import Mesh

# A corner has x, y and z, then its place along the wave in slabs, and its height above the mean level.
_ALONG, _HEIGHT, _CORNER = 3, 4, 5
_MOST_CORNERS = 8


class Profile(NamedTuple):
    """One period of a wave: its `heights` every `step`, from the horizontal distance `start`, the first again last."""

    heights: Array
    step: float
    start: float


CALM = Profile(np.zeros(2), math.inf, 0.0)


class Wet(NamedTuple):
    """In the mesh's axes. The segments of the `waterline` run clockwise, seen from above."""

    triangles: Array  # (n, 3, 3)
    waterline: Array  # (n, 2, 3)


def wet_part(mesh: Mesh, frame: Array, level: float, profile: Profile = CALM) -> Wet:
    """What lies under up . p = level + the profile at forward . p, where `frame` has the rows forward, port and up."""
    heights = profile.heights
    corners = np.empty((len(mesh.vertices), _CORNER))
    corners[:, :3] = mesh.vertices
    corners[:, _ALONG] = (mesh.vertices @ frame[0] - profile.start) / profile.step
    corners[:, _HEIGHT] = mesh.vertices @ frame[2] - level
    bend = float(np.abs(np.diff(heights, 2)).max(initial=0))
    return Wet(*_clipped(corners, mesh.faces, heights, bend, float(np.ptp(heights))))


@compiled
def _surface(heights: Array, slab: int, along: float) -> float:
    k = slab % (len(heights) - 1)
    return heights[k] + (along - slab) * (heights[k + 1] - heights[k])


@compiled
def _keep(polygon: Array, count: int, beyond: Array, kept: Array) -> tuple[int, int, int]:
    """Copy the part of a convex polygon where `beyond` is negative. Returns its corners' count, and which of them are
    the ends of the cut, or -1.
    """
    size, leaves, enters = 0, -1, -1
    for i in range(count):
        j = i + 1 if i + 1 < count else 0
        if beyond[i] < 0:
            for k in range(_CORNER):
                kept[size, k] = polygon[i, k]
            size += 1
        if (beyond[i] < 0) != (beyond[j] < 0) and size < _MOST_CORNERS - 1:
            share = beyond[i] / (beyond[i] - beyond[j])
            for k in range(_CORNER):
                kept[size, k] = polygon[i, k] + share * (polygon[j, k] - polygon[i, k])
            leaves, enters = (size, enters) if beyond[i] < 0 else (leaves, size)
            size += 1
    return size, leaves, enters


@compiled
def _wet_in_slab(polygon: Array, spare: Array, beyond: Array, heights: Array, slab: int) -> tuple[int, int, int]:
    """Cut the triangle in `polygon` to one slab and then to the water. What is left is in `spare`."""
    for i in range(3):
        beyond[i] = polygon[i, _ALONG] - (slab + 1)
    count = _keep(polygon, 3, beyond, spare)[0]
    for i in range(count):
        beyond[i] = slab - spare[i, _ALONG] - 1e-300  # a corner on a border belongs to the slab that starts there
    count = _keep(spare, count, beyond, polygon)[0]
    for i in range(count):
        beyond[i] = polygon[i, _HEIGHT] - _surface(heights, slab, polygon[i, _ALONG])
    return _keep(polygon, count, beyond, spare)


@compiled
def _sorted_out(corners: Array, faces: Array, heights: Array, bend: float, swing: float) -> tuple[Array, int, int]:
    """For each face, -1 if it is all wet, 0 if dry, or else the slabs that it spans; and the sums of both."""
    above = np.empty(len(corners))
    for i in range(len(corners)):
        along = corners[i, _ALONG]
        above[i] = corners[i, _HEIGHT] - _surface(heights, math.floor(along), along)
    spans, whole, pieces = np.zeros(len(faces), np.int64), 0, 0
    for i in range(len(faces)):
        p, q, r = faces[i, 0], faces[i, 1], faces[i, 2]
        first = min(corners[p, _ALONG], corners[q, _ALONG], corners[r, _ALONG])
        last = max(corners[p, _ALONG], corners[q, _ALONG], corners[r, _ALONG])
        bulge = min(bend * (last - first + 1) ** 2 / 2, swing)  # more than the wave can leave a flat triangle by
        if max(above[p], above[q], above[r]) < -bulge:
            spans[i] = -1
            whole += 1
        elif min(above[p], above[q], above[r]) < bulge:
            spans[i] = math.floor(last) - math.floor(first) + 1
            pieces += spans[i]
    return spans, whole, pieces


@compiled
def _clipped(corners: Array, faces: Array, heights: Array, bend: float, swing: float) -> tuple[Array, Array]:
    spans, whole, pieces = _sorted_out(corners, faces, heights, bend, swing)
    triangles, waterline = np.empty((whole + (_MOST_CORNERS - 2) * pieces, 3, 3)), np.empty((pieces, 2, 3))
    polygon, wet = np.empty((_MOST_CORNERS, _CORNER)), np.empty((_MOST_CORNERS, _CORNER))
    beyond = np.empty(_MOST_CORNERS)
    made = cuts = 0
    for i in range(len(faces)):
        if spans[i] < 0:
            for j in range(3):
                for k in range(3):
                    triangles[made, j, k] = corners[faces[i, j], k]
            made += 1
        if spans[i] <= 0:
            continue
        aftmost = min(corners[faces[i, 0], _ALONG], corners[faces[i, 1], _ALONG], corners[faces[i, 2], _ALONG])
        for slab in range(math.floor(aftmost), math.floor(aftmost) + spans[i]):
            for j in range(3):
                for k in range(_CORNER):
                    polygon[j, k] = corners[faces[i, j], k]
            count, leaves, enters = _wet_in_slab(polygon, wet, beyond, heights, slab)
            for j in range(2, count):
                for k in range(3):
                    triangles[made, 0, k] = wet[0, k]
                    triangles[made, 1, k] = wet[j - 1, k]
                    triangles[made, 2, k] = wet[j, k]
                made += 1
            if leaves >= 0 and enters >= 0:
                for k in range(3):
                    waterline[cuts, 0, k], waterline[cuts, 1, k] = wet[leaves, k], wet[enters, k]
                cuts += 1
    return triangles[:made], waterline[:cuts]

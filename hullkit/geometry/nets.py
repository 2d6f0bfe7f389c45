"""Patches through the grids of points that the forms and the parts are meshed from."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from hullkit._arrays import Array
from hullkit.geometry.mesh import areas, grid_faces
from hullkit.geometry.surface.patch import Body, Patch

_CORNER = np.radians(20)


def _has_area(net: Array, size: float) -> bool:
    triangles = net.reshape(-1, 3)[grid_faces(*net.shape[:2])]
    return bool(areas(triangles).sum() > 1e-10 * size**2)


def _parameters(grid: Array) -> Array:
    """The mean distance from row to row, summed. All the patches along a row share it, and so their edges."""
    return np.r_[0, np.cumsum(np.linalg.norm(np.diff(grid, axis=0), axis=2).mean(axis=1))]


def _blocks(grid: Array, rows: Sequence[int], columns: Sequence[int]) -> list[list[Patch]]:
    """Patches that face the same way as `grid_faces`, and meet at these rows and columns."""
    u, v = _parameters(grid), _parameters(grid.swapaxes(0, 1))

    def spans(breaks: Sequence[int], at: Array) -> list[slice]:
        ends = pairwise(sorted({0, *breaks, len(at) - 1}))
        return [slice(start, stop + 1) for start, stop in ends if at[stop] - at[start] > 1e-9 * at[-1]]

    return [
        [Patch.through(grid[along, up].swapaxes(0, 1), v[up], u[along]) for up in spans(columns, v)]
        for along in spans(rows, u)
    ]


def _across(knots: Array, edge: Array, turn: int) -> Patch:
    """Level lines from an edge to its mirror image."""
    net = np.stack([edge, edge * [1, -1, 1]], axis=1)
    return Patch(knots, np.array([0.0, 0.0, 1.0, 1.0]), net[:, ::turn])


def _closures(blocks: list[list[Patch]]) -> Iterator[Patch]:
    for patch in blocks[0]:
        yield _across(patch.u_knots, patch.points[:, 0], -1)
    for patch in blocks[-1]:
        yield _across(patch.u_knots, patch.points[:, -1], 1)
    for row in blocks:
        yield _across(row[0].v_knots, row[0].points[0], 1)
        yield _across(row[-1].v_knots, row[-1].points[-1], -1)


def shell_body(grid: Array, rows: Sequence[int] = (), columns: Sequence[int] = ()) -> Body:
    """A port shell, [station, point from the keel upwards, xyz], mirrored and closed level across."""
    size = float(np.ptp(grid, axis=(0, 1)).max())
    blocks = _blocks(grid, rows, columns)
    port = [patch for row in blocks for patch in row if patch.points[..., 1].max() > 1e-9 * size]
    patches = (*port, *(patch.mirrored() for patch in port), *_closures(blocks))
    return tuple(patch for patch in patches if _has_area(patch.points, size))


def flat(corners: Array) -> Patch:
    """Three or four corners, anticlockwise from outside."""
    knots = np.array([0.0, 0.0, 1.0, 1.0])
    return Patch(knots, knots, np.array([[corners[0], corners[-1]], [corners[1], corners[2]]]))


def bar_body(rings: Array) -> Body:
    """Four corners at each station, anticlockwise from ahead. It has a seam wherever an edge turns sharply."""
    steps = np.diff(rings, axis=0)
    steps /= np.linalg.norm(steps, axis=2, keepdims=True)
    sharp = ((steps[1:] * steps[:-1]).sum(axis=2) < np.cos(_CORNER)).any(axis=1)
    blocks = _blocks(rings[:, [0, 1, 2, 3, 0]], (np.flatnonzero(sharp) + 1).tolist(), (1, 2, 3))
    patches = (*(patch for row in blocks for patch in row), flat(rings[0, ::-1]), flat(rings[-1]))
    return tuple(patch for patch in patches if _has_area(patch.points, float(np.ptp(rings, axis=(0, 1)).max())))

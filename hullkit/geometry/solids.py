"""Closed meshes from grids of points, each with the patches that go through the same points."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.geometry.mesh import Mesh, both_sides, grid_faces, weld
from hullkit.geometry.origin import Bodies

if TYPE_CHECKING:
    from hullkit.geometry.surface.patch import Body


class Solid(NamedTuple):
    """The patches are fitted only when `bodies` is called."""

    mesh: Mesh
    bodies: Bodies


def _shell_bodies(grid: Array, rows: Sequence[int], columns: Sequence[int]) -> list["Body"]:
    from hullkit.geometry.nets import shell_body

    return [shell_body(grid, rows, columns)]


def _bar_bodies(rings: Array) -> list["Body"]:
    from hullkit.geometry.nets import bar_body

    return [bar_body(rings)]


def _all_bodies(sources: Sequence[Bodies]) -> list["Body"]:
    return [body for source in sources for body in source()]


def together(*sources: Bodies) -> Bodies:
    return partial(_all_bodies, sources)


def shell(grid: Array, rows: Sequence[int] = (), columns: Sequence[int] = ()) -> Solid:
    """Mirror and close a port shell, [station, point from the keel upwards, xyz], that has corners at these indices."""
    mesh = both_sides(Mesh(grid.reshape(-1, 3), grid_faces(*grid.shape[:2])))
    return Solid(mesh, partial(_shell_bodies, grid, rows, columns))


def bar(rings: Array) -> Solid:
    """Four corners at each station, from aft: low to starboard, low to port, high to port, high to starboard."""
    grid, last = rings[:, [0, 1, 2, 3, 0]], 5 * (len(rings) - 1)
    ends = np.array([(0, 2, 1), (0, 3, 2), (last, last + 1, last + 2), (last, last + 2, last + 3)])
    mesh = weld(grid.reshape(-1, 3), np.concatenate([grid_faces(len(rings), 5), ends]))
    return Solid(mesh, partial(_bar_bodies, rings))


def block(limits: Sequence[float], top: Sequence[float] | None = None) -> Solid:
    """A box (x from, to, y from, to, z from, to). `top` gives its top other limits of x and y."""
    *foot, low, high = limits
    head = foot if top is None else top
    rings = [
        [(foot[end], foot[2], low), (foot[end], foot[3], low), (head[end], head[3], high), (head[end], head[2], high)]
        for end in (0, 1)
    ]
    return bar(np.array(rings, dtype=float))

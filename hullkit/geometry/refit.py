"""Surfaces for a hull that has only a mesh."""

import numpy as np

from hullkit.errors import HullkitError
from hullkit.geometry.build import loft
from hullkit.geometry.hull import Hull, mesh_of
from hullkit.geometry.mesh import areas, groups, members
from hullkit.geometry.nets import flat
from hullkit.geometry.origin import origin_of
from hullkit.geometry.surface.patch import Body
from hullkit.geometry.tabulate import take_offsets

_FACETED = 200  # triangles: so few are flat plates, and no approximation to a curve


def _plates(hull: Hull) -> list[Body]:
    triangles = mesh_of(hull).triangles
    shells = groups(len(hull.vertices), np.concatenate([hull.faces[:, :2], hull.faces[:, 1:]]))[hull.faces[:, 0]]
    real = areas(triangles) > 1e-14 * hull.area
    return [tuple(map(flat, triangles[shell[real[shell]]])) for shell in members(shells)]


def refitted(hull: Hull) -> list[Body]:
    """The fair loft through the hull's sections; or, if it is made of a few flat plates, those."""
    if len(hull.faces) <= _FACETED:
        return _plates(hull)
    bodies = origin_of(loft(take_offsets(hull)[0])).bodies
    if bodies is None:
        raise HullkitError("no surface can be fitted to its sections")
    return list(bodies())

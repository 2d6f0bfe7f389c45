"""The allowance for ice: the 2008 IS Code, Part B, 6.3."""

import numpy as np

from hullkit._arrays import Array, point, spaced
from hullkit.criteria.windage import Profiles, lateral_shapes
from hullkit.geometry.hull import Hull, mesh_of, remembered
from hullkit.geometry.origin import parts_of
from hullkit.statics.hydrostatics import water_plane
from hullkit.statics.weights import Weight

_ON_DECKS, _ON_EACH_SIDE = 30.0, 7.5  # kg/m2
_RIGGING_AREA, _RIGGING_MOMENT = 1.05, 1.10
_GRID = 200, 60


@remembered
def _seen_from_above(hull: Hull) -> tuple[Array, float]:
    """The highest point of the hull and its parts over each cell of a grid, and the area of a cell."""
    import shapely

    shapes = [hull, *(part.shape for part in parts_of(hull) if part.role == "windage")]
    triangles = np.concatenate([mesh_of(shape).triangles for shape in shapes])
    low, high = triangles.min(axis=(0, 1)), triangles.max(axis=(0, 1))
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    upward = normals[:, 2] > 1e-6 * np.linalg.norm(normals, axis=1)
    triangles, normals = triangles[upward], normals[upward]
    centres = [spaced(np.array([low[k], high[k]]), 2 * count + 1)[1::2] for k, count in enumerate(_GRID)]
    xy = np.stack(np.meshgrid(*centres), axis=-1).reshape(-1, 2)
    cell, face = shapely.STRtree(shapely.polygons(triangles[:, :, :2])).query(shapely.points(xy), "intersects")
    corner, normal = triangles[face, 0], normals[face]
    heights = corner[:, 2] - ((xy[cell] - corner[:, :2]) * normal[:, :2]).sum(axis=1) / normal[:, 2]
    z = np.full(len(xy), -np.inf)
    np.maximum.at(z, cell, heights)
    return np.column_stack([xy, z])[np.isfinite(z)], float(np.prod((high - low)[:2] / _GRID))


def ice(hull: Hull, profiles: Profiles, draft: float, trim: float, share: float) -> list[Weight]:
    """The ice on all that faces the sky, and on both sides. The rigging's moment is taken about the keel."""
    frame, level = water_plane(hull, draft, trim)
    tops, cell = _seen_from_above(hull)
    tops = tops[tops @ frame[2] > level]
    above, under = lateral_shapes(hull, profiles, draft, trim)
    if not len(tops) or not above.area:
        return []
    keel = under.bounds[1]
    height = keel + (above.centroid.y - keel) * _RIGGING_MOMENT / _RIGGING_AREA
    centre = np.array([above.centroid.x, hull.centreline, level + height]) @ frame
    on_decks, on_sides = _ON_DECKS * cell * len(tops), 2 * _ON_EACH_SIDE * _RIGGING_AREA * above.area
    middle = tops.mean(axis=0)
    if abs(middle[1] - hull.centreline) < np.ptp(hull.bounds[:, 1]) / _GRID[1] / 10:  # less than the grid can tell
        middle[1] = hull.centreline
    along = float(hull.bounds[0, 0]), float(hull.bounds[1, 0])
    return [
        Weight(name=name, group="icing", mass=share * mass, cog=point(at, "cog"), extent=_around(at[0], *along))
        for name, mass, at in (("ice on decks", on_decks, middle), ("ice on sides and rigging", on_sides, centre))
    ]


def _around(lcg: float, aft: float, forward: float) -> tuple[float, float] | None:
    """As much of the hull's length as a trapezoid with this centre can cover."""
    if not aft < lcg < forward:
        return None
    return max(aft, forward - 3 * (forward - lcg)), min(forward, aft + 3 * (lcg - aft))

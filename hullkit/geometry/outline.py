"""Outlines: the silhouette and the deck edge."""

from typing import Any

import numpy as np

from hullkit._arrays import Array, spaced
from hullkit.geometry.hull import Hull, mesh_of, remembered
from hullkit.geometry.mesh import area_vectors, areas, chains, groups, open_edges, twin_edges
from hullkit.geometry.origin import bare_hull, parts_of
from hullkit.geometry.sections import Stations


@remembered
def silhouette(hull: Hull, axis: int) -> Any:
    """The hull's shadow along an axis, as a shapely geometry in the other two coordinates."""
    import manifold3d
    import shapely

    plane = [k for k in range(3) if k != axis]
    facing = area_vectors(mesh_of(hull).triangles)[:, axis] * (-1 if axis == 1 else 1) > 0
    loops = [hull.vertices[chain[:-1]][:, plane] for chain in chains(open_edges(hull.faces[facing]))]
    rings = manifold3d.CrossSection([np.ascontiguousarray(loop) for loop in loops]).to_polygons()
    polygons = [shapely.Polygon(ring) for ring in rings]
    solid, holes = ([p.buffer(0) for p in polygons if p.exterior.is_ccw == sense] for sense in (True, False))
    return shapely.union_all(solid).difference(shapely.union_all(holes))


@remembered
def whole_silhouette(hull: Hull, axis: int) -> Any:
    """The same, with the parts that only catch the wind."""
    import shapely

    shapes = [hull, *(part.shape for part in parts_of(hull) if part.role == "windage")]
    return shapely.union_all([silhouette(shape, axis) for shape in shapes])


def is_symmetric(hull: Hull) -> bool:
    """Folded over to port, the sections' two sides cancel if they are alike."""
    stations = Stations.of(mesh_of(hull).triangles - [0, hull.centreline, 0], spaced(hull.bounds[:, 0], 43)[1:-1])
    z = spaced(hull.bounds[:, 2], 23)[1:-1]
    return bool(np.abs(stations.with_y(np.abs).breadths(z)).sum() < 0.003 * stations.breadths(z).sum())


def deck_faces(hull: Hull) -> Array:
    """Which faces are deck: the large stretches that face up. The top of a bulb or a skeg is too small to count."""
    x, y = (hull.vertices[:, k][hull.faces] for k in (0, 1))
    plan = ((x[:, 1] - x[:, 0]) * (y[:, 2] - y[:, 0]) - (x[:, 2] - x[:, 0]) * (y[:, 1] - y[:, 0])) / 2
    upward = np.flatnonzero(plan > 0)
    upward = upward[plan[upward] > 0.7 * areas(hull.vertices[hull.faces[upward]])]
    deck = np.zeros(len(plan), bool)
    if len(upward):
        region = groups(len(upward), twin_edges(hull.faces[upward]) // 3)
        sizes = np.bincount(region, plan[upward])
        height = np.bincount(region, plan[upward] * hull.vertices[hull.faces[upward], 2].mean(axis=1)) / sizes
        high = height >= height[sizes.argmax()] - 1e-3 * np.ptp(hull.bounds[:, 2])
        deck[upward] = ((sizes >= 0.1 * sizes.sum()) | high)[region]
    return deck


@remembered
def deck_edges(hull: Hull) -> list[Array]:
    """The closed curves that bound the bare hull's deck, which is the one that freeboard is measured to."""
    hull = bare_hull(hull)
    return [hull.vertices[chain] for chain in chains(open_edges(hull.faces[deck_faces(hull)]))]

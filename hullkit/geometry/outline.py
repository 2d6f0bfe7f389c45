"""Outlines: the silhouette and the deck edge."""

from functools import lru_cache
from typing import Any

import numpy as np

from hullkit._arrays import Array, spaced
from hullkit.geometry.hull import Hull
from hullkit.geometry.mesh import area_vectors, chains, groups, open_edges, twin_edges, unit_normals
from hullkit.geometry.sections import Stations


@lru_cache(maxsize=4)
def silhouette(hull: Hull, axis: int) -> Any:
    """The hull's shadow along an axis, as a shapely geometry in the other two coordinates."""
    import manifold3d
    import shapely

    plane = [k for k in range(3) if k != axis]
    facing = area_vectors(hull._mesh.triangles)[:, axis] * (-1 if axis == 1 else 1) > 0
    loops = [hull.vertices[chain[:-1]][:, plane] for chain in chains(open_edges(hull.faces[facing]))]
    rings = manifold3d.CrossSection([np.ascontiguousarray(loop) for loop in loops]).to_polygons()
    polygons = [shapely.Polygon(ring) for ring in rings]
    solid, holes = ([p.buffer(0) for p in polygons if p.exterior.is_ccw == sense] for sense in (True, False))
    return shapely.union_all(solid).difference(shapely.union_all(holes))


def is_symmetric(hull: Hull) -> bool:
    """Folded over to port, the sections' two sides cancel if they are alike."""
    stations = Stations.of(hull._mesh.triangles - [0, hull.centreline, 0], spaced(hull.bounds[:, 0], 43)[1:-1])
    z = spaced(hull.bounds[:, 2], 23)[1:-1]
    return bool(np.abs(stations.with_y(np.abs).breadths(z)).sum() < 0.003 * stations.breadths(z).sum())


def deck_faces(hull: Hull) -> Array:
    """Which faces are deck: the large stretches that face up. The top of a bulb or a skeg is too small to count."""
    triangles = hull._mesh.triangles
    plan, normals = area_vectors(triangles)[:, 2], unit_normals(triangles)
    upward = normals[:, 2] > 0.7
    pairs = twin_edges(hull.faces) // 3
    region = groups(len(plan), pairs[upward[pairs].all(axis=1)])
    sizes = np.bincount(region, plan * upward)
    height = np.bincount(region, plan * upward * triangles[:, :, 2].mean(axis=1)) / np.maximum(sizes, 1e-300)
    high = height >= height[sizes.argmax()] - 1e-3 * np.ptp(hull.bounds[:, 2])
    return upward & ((sizes >= 0.1 * sizes.sum()) | high)[region]


@lru_cache(maxsize=4)
def deck_edges(hull: Hull) -> list[Array]:
    """The closed curves that bound the deck."""
    return [hull.vertices[chain] for chain in chains(open_edges(hull.faces[deck_faces(hull)]))]

"""Closing a grid of points into a mesh."""

from hullkit._arrays import Array
from hullkit.geometry.mesh import Mesh, both_sides, grid_faces


def skin(points: Array) -> Mesh:
    """Close a port shell given as [station, point from keel to deck edge, xyz] and mirror it."""
    return both_sides(Mesh(points.reshape(-1, 3), grid_faces(*points.shape[:2])))

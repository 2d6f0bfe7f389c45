"""Unions and intersections of closed meshes, through manifold3d."""

from typing import Any

import manifold3d
import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError
from hullkit.geometry.mesh import Mesh, compact


def _solid(mesh: Mesh) -> Any:
    vertices, faces = np.array(mesh.vertices, dtype=float, order="C"), np.array(mesh.faces, dtype=np.uint64, order="C")
    solid = manifold3d.Manifold(manifold3d.Mesh64(vertices, faces))
    if solid.is_empty():
        raise HullkitError("a part is not a proper solid, so it cannot be united with or cut by another")
    return solid


def _mesh(solid: Any) -> Mesh:
    mesh = solid.to_mesh64()
    return compact(np.array(mesh.vert_properties)[:, :3], np.array(mesh.tri_verts, dtype=np.int64))


def unite(*meshes: Mesh) -> Mesh:
    """The parts as one solid; where they overlap, the volume counts once."""
    if len(meshes) == 1:
        return meshes[0]
    return _mesh(manifold3d.Manifold.batch_boolean([_solid(mesh) for mesh in meshes], manifold3d.OpType.Add))


def intersect(first: Mesh, second: Mesh) -> Mesh:
    """What lies inside both. It may have no faces."""
    return _mesh(_solid(first) ^ _solid(second))


def subtract(first: Mesh, second: Mesh) -> Mesh:
    return _mesh(_solid(first) - _solid(second))


def cuboid(low: Array | tuple[float, ...], high: Array | tuple[float, ...]) -> Mesh:
    return _mesh(manifold3d.Manifold.cube(tuple(np.subtract(high, low))).translate(tuple(low)))


def triangulate(loops: list[Array]) -> Array:
    """Triangles over plane polygons (anticlockwise, holes clockwise), numbering their points in order."""
    return np.array(manifold3d.triangulate([np.ascontiguousarray(loop) for loop in loops]), dtype=np.int64)

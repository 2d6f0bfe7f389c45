"""Unions and intersections of closed meshes, through manifold3d."""

import atexit
from collections.abc import Sequence
from typing import Any
from weakref import WeakKeyDictionary

import manifold3d
import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError
from hullkit.geometry.hull import Hull, mesh_of
from hullkit.geometry.mesh import Mesh, compact

_SOLIDS = WeakKeyDictionary[Hull, Any]()
atexit.register(_SOLIDS.clear)  # manifold3d complains of solids that are left at exit


def solid_of(mesh: Mesh) -> Any:
    """A manifold3d solid, for work of several steps: `+` unites, `-` subtracts and `^` intersects."""
    vertices, faces = np.array(mesh.vertices, dtype=float, order="C"), np.array(mesh.faces, dtype=np.uint64, order="C")
    solid = manifold3d.Manifold(manifold3d.Mesh64(vertices, faces))
    if solid.is_empty():
        raise HullkitError("a part is not a proper solid, so it cannot be united with or cut by another")
    return solid


def hull_solid(hull: Hull) -> Any:
    """Kept for as long as the hull is, since each of its tanks and rooms is cut from it."""
    if hull not in _SOLIDS:
        _SOLIDS[hull] = solid_of(mesh_of(hull))
    return _SOLIDS[hull]


def mesh_from(solid: Any) -> Mesh:
    mesh = solid.to_mesh64()
    return compact(np.array(mesh.vert_properties)[:, :3], np.array(mesh.tri_verts, dtype=np.int64))


def unite(*meshes: Mesh) -> Mesh:
    """The parts as one solid; where they overlap, the volume counts once."""
    if len(meshes) == 1:
        return meshes[0]
    return mesh_from(solid_union([solid_of(mesh) for mesh in meshes]))


def repanelled(mesh: Mesh, longest: float, tolerance: float = 0.0) -> Mesh:
    """The same solid within `tolerance`, with its small faces merged and its long edges cut to about `longest`."""
    solid = solid_of(mesh)
    return mesh_from((solid.simplify(tolerance) if tolerance else solid).refine_to_length(longest))


class Pieces:
    """Solids that are asked several things, and so are converted once. They go by their numbers."""

    def __init__(self, meshes: Sequence[Mesh]) -> None:
        self._solids = [solid_of(mesh).as_original() for mesh in meshes]
        self._bounds = [mesh.bounds for mesh in meshes]

    def gap(self, first: int, second: int, reach: float) -> float:
        """The least distance between two, or `reach` if it is more."""
        one, other = self._bounds[first], self._bounds[second]
        if np.maximum(one[0] - other[1], other[0] - one[1]).max() >= reach:
            return reach
        return float(self._solids[first].min_gap(self._solids[second], reach))

    def union(self, numbers: Sequence[int]) -> tuple[Mesh, Array]:
        """These as one solid, and the number of the piece that each of its faces came from."""
        united = solid_union([self._solids[i] for i in numbers])
        mesh, number_of = united.to_mesh64(), {self._solids[i].original_id(): i for i in numbers}
        runs: Array = np.diff(np.array(mesh.run_index, dtype=np.int64) // 3)
        owners = np.repeat([number_of[source] for source in mesh.run_original_id], runs)
        return Mesh(np.array(mesh.vert_properties)[:, :3], np.array(mesh.tri_verts, dtype=np.int64)), owners


def intersect(first: Mesh, second: Mesh) -> Mesh:
    """What lies inside both. It may have no faces."""
    return mesh_from(solid_of(first) ^ solid_of(second))


def subtract(first: Mesh, second: Mesh) -> Mesh:
    return mesh_from(solid_of(first) - solid_of(second))


def cuboid(low: Array | tuple[float, ...], high: Array | tuple[float, ...]) -> Mesh:
    return mesh_from(solid_box(low, high))


def solid_box(low: Array | tuple[float, ...], high: Array | tuple[float, ...]) -> Any:
    """Its corners are these very numbers, so that boxes that meet leave no gap."""
    return manifold3d.Manifold.cube().warp_batch(lambda corners: np.where(corners > 0.5, high, low).astype(float))


def solid_union(solids: Sequence[Any]) -> Any:
    return manifold3d.Manifold.batch_boolean(list(solids), manifold3d.OpType.Add)


def triangulate(loops: list[Array]) -> Array:
    """Triangles over plane polygons (anticlockwise, holes clockwise), numbering their points in order."""
    return np.array(manifold3d.triangulate([np.ascontiguousarray(loop) for loop in loops]), dtype=np.int64)

"""Closing the seams between patches that were meshed apart."""

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError
from hullkit.geometry.mesh import Mesh, compact, edge_uses, edges_of, groups

ROUNDING = 2e-6  # of the hull's size: vertices this close are the same point, rounded differently
TOLERANCES = (ROUNDING, 1e-5, 3e-5, 1e-4, 3e-4, 1e-3)


def without_doubles(mesh: Mesh) -> Mesh:
    """Keep one of each set of faces that have the same three vertices."""
    corners = np.sort(mesh.faces, axis=1)
    order = np.lexsort(corners.T)
    first = np.r_[True, (corners[order[1:]] != corners[order[:-1]]).any(axis=1)]
    return Mesh(mesh.vertices, mesh.faces[np.sort(order[first])])


def free_edges(mesh: Mesh) -> Array:
    """The rows of `edges_of` that belong to one face alone."""
    return np.flatnonzero(edge_uses(mesh.faces) == 1)


def weld_near(mesh: Mesh, tolerance: float) -> Mesh:
    """Join the vertices of free edges that lie within `tolerance` times the size of each other."""
    from scipy.spatial import KDTree

    edges = edges_of(mesh.faces)[free_edges(mesh)]
    loose = np.unique(edges)
    if not len(loose):
        return mesh
    distance, other = KDTree(mesh.vertices[loose]).query(
        mesh.vertices[loose], 4, distance_upper_bound=tolerance * mesh.size
    )
    found = np.isfinite(distance)
    pairs = np.column_stack([loose[np.nonzero(found)[0]], loose[other[found]]])
    if tolerance > ROUNDING:  # a seam is narrow beside the edges along it; otherwise a fine rim would collapse
        shortest = np.full(len(mesh.vertices), np.inf)
        lengths = np.linalg.norm(mesh.vertices[edges[:, 0]] - mesh.vertices[edges[:, 1]], axis=1)
        np.minimum.at(shortest, edges.ravel(), np.repeat(lengths, 2))
        pairs = pairs[distance[found] < 0.4 * shortest[pairs].min(axis=1)]
    labels = groups(len(mesh.vertices), pairs)
    first = mesh.vertices[np.unique(labels, return_index=True)[1]]
    spread = np.column_stack([np.bincount(labels, offsets) for offsets in (mesh.vertices - first[labels]).T])
    return without_doubles(compact(first + spread / np.bincount(labels)[:, None], labels[mesh.faces]))


def _junctions(mesh: Mesh, reach: float) -> dict[int, list[int]]:
    """For each free edge, the loose vertices of other faces that lie along it, in order."""
    from scipy.spatial import KDTree

    rows = free_edges(mesh)
    edges = edges_of(mesh.faces)[rows]
    loose = np.unique(edges)
    if not len(loose):
        return {}
    a, along = mesh.vertices[edges[:, 0]], mesh.vertices[edges[:, 1]] - mesh.vertices[edges[:, 0]]
    length = np.maximum(np.linalg.norm(along, axis=1), 1e-300)
    tree = KDTree(mesh.vertices[loose])
    step = max(len(a) // 500, 1)  # a sample tells how many vertices lie near each edge
    if step * tree.query_ball_point((a + along / 2)[::step], length[::step] / 2, return_length=True).sum() > 2e7:
        raise HullkitError("the mesh is a tangle of loose triangles, with no seams to follow; export it again")
    near = tree.query_ball_point(a + along / 2, length / 2)
    edge = np.repeat(np.arange(len(edges)), [len(found) for found in near])
    vertex = loose[np.concatenate(near).astype(np.int64)]
    offset = mesh.vertices[vertex] - a[edge]
    share = (offset * along[edge]).sum(axis=1) / length[edge] / length[edge]
    gap = np.linalg.norm(offset - share[:, None] * along[edge], axis=1)
    fits = (gap < reach) & (gap < 0.4 * length[edge] * np.minimum(share, 1 - share))
    fits &= (mesh.faces[rows[edge] // 3] != vertex[:, None]).all(axis=1)
    closest = np.flatnonzero(fits)[np.argsort(gap[fits], kind="stable")]
    closest = closest[np.unique(vertex[closest], return_index=True)[1]]
    splits: dict[int, list[int]] = {}
    for i in closest[np.argsort(share[closest])]:
        splits.setdefault(int(rows[edge[i]]), []).append(int(vertex[i]))
    return splits


def split_junctions(mesh: Mesh, tolerance: float) -> Mesh:
    """Where a vertex lies along another face's free edge, split that face there, as a fan about its centre."""
    splits = _junctions(mesh, tolerance * mesh.size)
    if not splits:
        return mesh
    changed = sorted({row // 3 for row in splits})
    fans = []
    for centre, face in enumerate(changed, len(mesh.vertices)):
        ring = [v for k in range(3) for v in (mesh.faces[face, k], *splits.get(3 * face + k, ()))]
        fans += [(ring[i - 1], ring[i], centre) for i in range(len(ring))]
    vertices = np.concatenate([mesh.vertices, mesh.vertices[mesh.faces[changed]].mean(axis=1)])
    return Mesh(vertices, np.concatenate([np.delete(mesh.faces, changed, axis=0), fans]))


def weld_loose(mesh: Mesh) -> Mesh:
    """Join triangles that share no vertices at all. Splitting edges before that is done would only get in its way."""
    for tolerance in TOLERANCES[1:]:
        for _ in range(3):
            if len(free_edges(mesh)) > 0.02 * len(mesh.faces):
                mesh = weld_near(mesh, tolerance)
    return mesh


def stitch(mesh: Mesh) -> tuple[Mesh, float]:
    """Close the seams, narrowest first. Also returns the widest tolerance that closed any, in metres."""
    widest = 0.0
    for tolerance in TOLERANCES:
        for _ in range(3):
            before = len(free_edges(mesh))
            if not before:
                return mesh, widest
            trial = split_junctions(weld_near(mesh, tolerance), tolerance)
            if not len(trial.faces) or len(free_edges(trial)) >= before:
                break
            mesh, widest = trial, tolerance * mesh.size
    return mesh, widest

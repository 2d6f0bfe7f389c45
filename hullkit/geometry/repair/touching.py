"""Telling apart closed bodies that touch, where more than two faces share an edge."""

import numpy as np

from hullkit._arrays import Array
from hullkit.geometry.mesh import (
    Mesh,
    edge_keys,
    edge_uses,
    edges_of,
    groups,
    join,
    members,
    open_edges,
    part_of,
    twin_edges,
    volume_forms,
)

_MOST_BODIES = 5000
_MOST_SHARED_EDGES = 50_000


def _unmatched(mesh: Mesh) -> Array:
    """After each face, a number that stands for the edges so far that have been met one way only."""
    marks = np.random.default_rng(0).integers(0, 2**63, (2, len(mesh.vertices)), dtype=np.uint64)
    tail, head = edges_of(mesh.faces).T
    return np.cumsum(marks[0, tail] * marks[1, head] - marks[0, head] * marks[1, tail])[2::3]


def _in_file_order(mesh: Mesh) -> list[Array]:
    """Programs write one body after another, so a body ends where every edge so far has been met both ways."""
    return np.split(np.arange(len(mesh.faces)), np.flatnonzero(_unmatched(mesh)[:-1] == 0) + 1)


def _partners(mesh: Mesh, edges: Array, rows: Array) -> list[tuple[int, int]]:
    """Go round an edge, and pair each face that enters a body with the one that leaves it."""
    low, high = np.sort(edges[rows[0]])
    axis = mesh.vertices[high] - mesh.vertices[low]
    wings = np.cross(axis, mesh.vertices[mesh.faces[rows // 3, (rows + 2) % 3]] - mesh.vertices[low])
    angles = np.arctan2(np.cross(wings[0], wings) @ axis / np.linalg.norm(axis), wings @ wings[0])
    entering = edges[rows, 0] == high
    order = np.argsort((angles + 1e-4 * entering) % (2 * np.pi))  # face to face, one body ends before the next starts
    first = int(np.cumsum(np.where(entering[order], 1, -1)).argmin()) + 1
    pairs, inside = [], []
    for i in np.roll(order, -first):
        if entering[i]:
            inside.append(rows[i] // 3)
        else:
            pairs.append((inside.pop(), rows[i] // 3))
    return pairs


def _round_the_edges(mesh: Mesh) -> list[Array]:
    edges, shared = edges_of(mesh.faces), np.flatnonzero(edge_uses(mesh.faces) > 2)
    if len(shared) > _MOST_SHARED_EDGES:
        return []
    around = members(np.unique(edge_keys(edges[shared]), return_inverse=True)[1])
    pairs = [pair for rows in around for pair in _partners(mesh, edges, shared[rows])]
    return members(groups(len(mesh.faces), np.concatenate([twin_edges(mesh.faces) // 3, pairs])))


def _as_bodies(mesh: Mesh, parts: list[Array]) -> list[Mesh]:
    """The parts with their faces outwards, if each is a proper solid."""
    if len(parts) > _MOST_BODIES:
        return []
    bodies = []
    for part in parts:
        body = part_of(mesh, part)
        volume = volume_forms(body.triangles).sum()
        if (edge_uses(body.faces) != 2).any() or len(open_edges(body.faces)) or abs(volume) < 1e-9 * body.size**3:
            return []
        bodies.append(body if volume > 0 else Mesh(body.vertices, body.faces[:, ::-1]))
    return bodies


def touching_bodies(mesh: Mesh) -> list[Mesh]:
    """The bodies of a welded mesh in which some edges have over two faces; none if it is not made of closed bodies."""
    if len(open_edges(mesh.faces)):
        return []
    if volume_forms(mesh.triangles).sum() < 0:
        mesh = Mesh(mesh.vertices, mesh.faces[:, ::-1])
    return _as_bodies(mesh, _in_file_order(mesh)) or _as_bodies(mesh, _round_the_edges(mesh))


def with_bodies_apart(mesh: Mesh) -> Mesh:
    """An open mesh whose closed bodies, such as a keel block under an undecked hull, have vertices of their own."""
    seen, bodies, rest = {0: 0}, [], np.ones(len(mesh.faces), bool)
    for end, mark in enumerate(_unmatched(mesh).tolist(), 1):
        if end - seen.get(mark, end) >= 4 and (found := _as_bodies(mesh, [np.arange(seen[mark], end)])):
            bodies += found
            rest[seen[mark] : end] = False
            seen.clear()
        seen[mark] = end
    if not bodies or not rest.any():
        return mesh
    return join(part_of(mesh, rest), *bodies)

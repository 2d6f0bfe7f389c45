"""Array operations on triangle meshes, closed or not. They need numpy and numba alone, to keep start-up short."""

from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.geometry.jit import compiled


class Mesh(NamedTuple):
    vertices: Array
    faces: Array

    @property
    def triangles(self) -> Array:
        return self.vertices.take(self.faces, axis=0)

    @property
    def bounds(self) -> Array:
        return np.array([(column.min(), column.max()) for column in self.vertices.T]).T

    @property
    def size(self) -> float:
        """The diagonal of the bounding box."""
        return float(np.linalg.norm(np.ptp(self.bounds, axis=0)))


def area_vectors(triangles: Array) -> Array:
    """Each triangle's normal times its area."""
    return np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]) / 2


def areas(triangles: Array) -> Array:
    return np.linalg.norm(area_vectors(triangles), axis=1)


def unit_normals(triangles: Array) -> Array:
    vectors = area_vectors(triangles)
    return vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-300)


def volume_forms(triangles: Array) -> Array:
    """Each triangle's share of the volume by the x, y and z forms of the divergence theorem."""
    centres = triangles.mean(axis=1)
    return area_vectors(triangles) * (centres - centres.mean(axis=0))


def compact(vertices: Array, faces: Array) -> Mesh:
    """Drop the faces that name a vertex twice, and the vertices that no face names."""
    faces = faces[(faces[:, 0] != faces[:, 1]) & (faces[:, 1] != faces[:, 2]) & (faces[:, 2] != faces[:, 0])]
    used = np.zeros(len(vertices), bool)
    used[faces] = True
    return Mesh(vertices[used], (np.cumsum(used) - 1)[faces])


def part_of(mesh: Mesh, chosen: Array) -> Mesh:
    """The chosen faces with their own vertices, at a cost that does not grow with the rest of the mesh."""
    used, faces = np.unique(mesh.faces[chosen], return_inverse=True)
    return Mesh(mesh.vertices[used], faces.reshape(-1, 3))


def weld(vertices: Array, faces: Array) -> Mesh:
    """Join the vertices that are exactly equal."""
    order = np.lexsort(vertices.T)
    ranked = vertices.take(order, axis=0)
    differs = ranked[1:] != ranked[:-1]
    new = np.concatenate([[True], differs[:, 0] | differs[:, 1] | differs[:, 2]])
    index = np.empty(len(vertices), np.int64)
    index[order] = np.cumsum(new) - 1
    return compact(ranked[new] + 0.0, index[faces])


def from_triangles(triangles: Array) -> Mesh:
    points = triangles.reshape(-1, 3)
    return Mesh(points, np.arange(len(points)).reshape(-1, 3))


def join(*meshes: Mesh) -> Mesh:
    starts = np.cumsum([0, *(len(mesh.vertices) for mesh in meshes[:-1])])
    faces = [mesh.faces + start for mesh, start in zip(meshes, starts, strict=True)]
    return Mesh(np.concatenate([mesh.vertices for mesh in meshes]), np.concatenate(faces))


def mirrored(mesh: Mesh, y: float = 0.0) -> Mesh:
    return Mesh(mesh.vertices * [1, -1, 1] + [0, 2 * y, 0], mesh.faces[:, ::-1])


def edges_of(faces: Array) -> Array:
    """Directed edges; rows 3 f to 3 f + 2 belong to face f."""
    return np.stack([faces, faces[:, [1, 2, 0]]], axis=2).reshape(-1, 2)


def edge_keys(edges: Array) -> Array:
    """One integer an edge, the same in both directions."""
    return (np.minimum(edges[:, 0], edges[:, 1]) << 32) | np.maximum(edges[:, 0], edges[:, 1])


def open_edges(faces: Array) -> Array:
    """The directed edges that no opposite edge cancels. A closed, consistently wound mesh has none."""
    edges = edges_of(faces)
    keys, rising = edge_keys(edges), edges[:, 0] < edges[:, 1]
    if np.array_equal(np.sort(keys[rising]), np.sort(keys[~rising])):
        return edges[:0]
    unique, which = np.unique(keys, return_inverse=True)
    net = np.bincount(which, weights=np.where(rising, 1, -1)).astype(np.int64)
    pairs = np.column_stack([unique >> 32, unique & 0xFFFFFFFF])
    return np.repeat(np.where(net[:, None] > 0, pairs, pairs[:, ::-1]), np.abs(net), axis=0)


def edge_uses(faces: Array) -> Array:
    """For each row of `edges_of`, how many faces have that edge."""
    _, which, counts = np.unique(edge_keys(edges_of(faces)), return_inverse=True, return_counts=True)
    return counts[which]


def twin_edges(faces: Array) -> Array:
    """Pairs of rows of `edges_of`, for the edges that exactly two faces have."""
    keys = edge_keys(edges_of(faces))
    order = np.argsort(keys)
    same = np.concatenate([[False], keys[order[1:]] == keys[order[:-1]], [False]])
    first = np.flatnonzero(same[1:-1] & ~same[:-2] & ~same[2:])
    return np.column_stack([order[first], order[first + 1]])


@compiled
def _roots(parent: Array, pairs: Array) -> None:
    for i in range(len(pairs)):
        a, b = pairs[i, 0], pairs[i, 1]
        while parent[a] != a:
            parent[a] = parent[parent[a]]
            a = parent[a]
        while parent[b] != b:
            parent[b] = parent[parent[b]]
            b = parent[b]
        parent[max(a, b)] = min(a, b)
    for i in range(len(parent)):
        parent[i] = parent[parent[i]]


def groups(count: int, pairs: Array) -> Array:
    """Label `count` things 0, 1, ... so that the two of each pair share a label."""
    parent = np.arange(count, dtype=np.int64)
    _roots(parent, np.array(pairs, dtype=np.int64, order="C").reshape(-1, 2))
    return (np.cumsum(parent == np.arange(count)) - 1)[parent]


def members(labels: Array) -> list[Array]:
    """The indices that carry each label."""
    return np.split(np.argsort(labels, kind="stable"), np.cumsum(np.bincount(labels))[:-1])


def chains(edges: Array) -> list[list[int]]:
    """Link directed edges head to tail. A closed chain ends on its first vertex and passes no other twice."""
    onward: dict[int, list[int]] = {}
    for tail, head in edges.tolist():
        onward.setdefault(tail, []).append(head)
    heads = set(edges[:, 1].tolist())
    found = []
    for start in sorted(onward, key=heads.__contains__):
        path, seen = [start], {start: 0}
        while onward.get(path[-1]):
            vertex = onward[path[-1]].pop()
            if vertex in seen:
                at = seen[vertex]
                found.append([*path[at:], vertex])
                for passed in path[at + 1 :]:
                    del seen[passed]
                del path[at + 1 :]
            else:
                seen[vertex] = len(path)
                path.append(vertex)
        if len(path) > 1:
            found.append(path)
    return found


def grid_faces(rows: int, columns: int) -> Array:
    """Two triangles for each cell of a grid of vertices. Rows running forward and columns up face to port."""
    at = (np.arange(rows - 1)[:, None] * columns + np.arange(columns - 1)).reshape(-1, 1)
    return (at + np.array([0, 1, columns + 1, 0, columns + 1, columns])).reshape(-1, 3)


def _count(chosen: Array, faces: Array) -> Array:
    """How many of each face's vertices are chosen."""
    flags = chosen.view(np.int8)
    return flags[faces[:, 0]] + flags[faces[:, 1]] + flags[faces[:, 2]]


def straddling(mesh: Mesh, height: Array) -> Mesh:
    """The faces that have vertices on both sides of `height` = 0."""
    return Mesh(mesh.vertices, mesh.faces[_count(height < 0, mesh.faces) % 3 > 0])


def clip(mesh: Mesh, height: Array) -> tuple[Mesh, Array]:
    """The part where `height`, given at the vertices, is negative, and the directed edges along the cut."""
    count = _count(height < 0, mesh.faces)
    crossed = (count == 1) | (count == 2)
    tip = count[crossed] == 1
    alone = np.argmax((height[mesh.faces[crossed]] < 0) == tip[:, None], axis=1)
    p, q, r = np.take_along_axis(mesh.faces[crossed], (alone[:, None] + np.arange(3)) % 3, axis=1).T
    cut = np.concatenate([np.column_stack([p, q]), np.column_stack([p, r])])
    keys, which = np.unique(edge_keys(cut), return_inverse=True)
    low, high = keys >> 32, keys & 0xFFFFFFFF
    low, high = np.where(height[low] < 0, low, high), np.where(height[low] < 0, high, low)
    share = height[high] / (height[high] - height[low])
    points = mesh.vertices[high] + share[:, None] * (mesh.vertices[low] - mesh.vertices[high])
    a, b = np.split(np.where(share == 0, high, len(mesh.vertices) + np.arange(len(keys)))[which], 2)
    pieces = [np.column_stack([p, a, b])[tip], np.column_stack([a, q, r])[~tip], np.column_stack([a, r, b])[~tip]]
    faces = np.concatenate([mesh.faces[count == 3], *pieces])
    rim = np.where(tip[:, None], np.column_stack([a, b]), np.column_stack([b, a]))
    return Mesh(np.concatenate([mesh.vertices, points]), faces), rim[a != b]


def both_sides(port: Mesh) -> Mesh:
    """Close a port shell level across to the centre plane (bottom, transom, deck), and add its exact mirror image."""
    port = weld(*port)
    port = Mesh(port.vertices, port.faces[_count(port.vertices[:, 1] > 0, port.faces) > 0])
    a, b = open_edges(port.faces).T
    count = len(port.vertices)
    strips = [np.column_stack([b, a, a + count]), np.column_stack([b, a + count, b + count])]
    half = Mesh(np.concatenate([port.vertices, port.vertices * [1, 0, 1]]), np.concatenate([port.faces, *strips]))
    half = weld(*half)
    count, off_centre = len(half.vertices), half.vertices[:, 1] != 0
    twin = np.where(off_centre, count + np.cumsum(off_centre) - 1, np.arange(count))
    vertices = np.concatenate([half.vertices, half.vertices[off_centre] * [1, -1, 1]])
    return Mesh(vertices, np.concatenate([half.faces, twin[half.faces[:, ::-1]]]))

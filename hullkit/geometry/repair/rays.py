"""Rays cast through the kernel's tree, to tell a surface's outside from its inside."""

import math
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.geometry.jit import compiled
from hullkit.geometry.kernel import Tree, corner, dot, normal_of
from hullkit.geometry.mesh import areas, unit_normals


class Hits(NamedTuple):
    distance: Array  # to the first face; infinite if the ray escapes
    winding: Array  # faces left through their front less those entered: 1 from inside a proper solid, 0 from outside


@compiled
def _cast(boxes: Array, links: Array, triangles: Array, starts: Array, ways: Array, out: Array) -> None:
    for ray in range(len(starts)):
        start, way = corner(starts, ray, 0), corner(ways, ray, 0)
        nearest, winding, node = math.inf, 0.0, 0
        while node < len(links):
            enter, leave = 0.0, math.inf
            for k in range(3):
                middle, half = (boxes[node, k] - start[k]) / way[k], abs(boxes[node, 3 + k] / way[k])
                enter, leave = max(enter, middle - half), min(leave, middle + half)
            if enter > leave * (1 + 1e-9):
                node = links[node, 0]
                continue
            for i in range(links[node, 1], links[node, 1] + links[node, 2]):
                p, q, r = corner(triangles, i, 0), corner(triangles, i, 1), corner(triangles, i, 2)
                a, b = dot(way, normal_of(start, p, q)), dot(way, normal_of(start, q, r))
                c = dot(way, normal_of(start, r, p))
                if min(a, b, c) > 0 or max(a, b, c) < 0:
                    normal = normal_of(p, q, r)
                    distance = (dot(normal, p) - dot(normal, start)) / dot(normal, way)
                    if distance > 0:
                        nearest, winding = min(nearest, distance), winding + (1 if a > 0 else -1)
            node += 1
        out[ray, 0], out[ray, 1] = nearest, winding


def cast(tree: Tree, starts: Array, ways: Array) -> Hits:
    ways = np.array(np.broadcast_to(ways, starts.shape), dtype=float, order="C")
    ways[np.abs(ways) < 1e-9] = 1e-9
    out = np.empty((len(starts), 2))
    _cast(tree.boxes, tree.links, tree.triangles, np.ascontiguousarray(starts - tree.origin), ways, out)
    return Hits(out[:, 0], out[:, 1])


def sample(triangles: Array, count: int) -> tuple[Array, Array]:
    """Points spread over the triangles by area, with their normals. The same mesh gives the same points."""
    total, steps = np.cumsum(areas(triangles)), np.arange(count) + 0.5
    chosen = triangles[np.minimum(np.searchsorted(total, steps / count * total[-1]), len(total) - 1)]
    u, v = np.sqrt(steps * 0.7548776662 % 1), steps * 0.5698402910 % 1
    return np.einsum("kn,nkj->nj", np.array([1 - u, u * (1 - v), u * v]), chosen), unit_normals(chosen)

"""Several closed shapes under one plane, as the solver takes them: the hull less its flooded rooms, or one liquid.

A flooded room is a body with a negative weight under the sea's own plane. Points are relative to the origin of the
first body's tree.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.geometry.hull import Hull, tree_of
from hullkit.geometry.jit import compiled
from hullkit.geometry.kernel import ANSWER_SIZE, AREA, IUU, IUV, IVV, MU, MV, MX, VOLUME, Vector, dot, immerse

# Columns of a body: its root node, the volume under its plane, its weight, and its origin, which takes three.
ROOT, TARGET, WEIGHT, ORIGIN = 0, 1, 2, 3
TOLERANCE = 1e-11
Forest = tuple[Array, Array, Array, Array]
Frame = tuple[Vector, Vector, Vector]


class Grove(NamedTuple):
    """The trees of a hull and of shapes in it, in one set of arrays. `roots` gives each shape's first node."""

    forest: Forest
    roots: dict[Hull, int]


def grove_of(hull: Hull, shapes: Sequence[Hull]) -> Grove:
    """The hull's last grove serves again if it has all these shapes, so plant every room first for many cases."""
    if not shapes:
        return Grove(tree_of(hull)[:4], {})
    last = vars(hull).get("_grove")
    if last is not None and all(shape in last.roots for shape in shapes):
        return last
    trees, roots = [tree_of(hull)[:4]], {}
    nodes, triangles = len(trees[0][0]), len(trees[0][3])
    for shape in shapes:
        own, roots[shape] = tree_of(shape), nodes
        trees.append((own.boxes, own.sums, own.links + np.array([nodes, triangles, 0]), own.triangles))
        nodes, triangles = nodes + len(own.boxes), triangles + len(own.triangles)
    boxes, sums, links, corners = map(np.concatenate, zip(*trees, strict=True))
    grove = vars(hull)["_grove"] = Grove((boxes, sums, links, corners), roots)
    return grove


@compiled
def displace(forest: Forest, bodies: Array, first: int, stop: int, frame: Frame, level: float, work: Array) -> None:
    """Fill work[0] for body `first`, and add to it the bodies after it up to `stop`, each times its weight."""
    boxes, sums, links, triangles = forest
    out, own = work[0], work[1]
    immerse(boxes, sums, links, triangles, int(bodies[first, ROOT]), frame, level, out, False)
    for k in range(first + 1, stop):
        origin, weight = (bodies[k, ORIGIN], bodies[k, ORIGIN + 1], bodies[k, ORIGIN + 2]), bodies[k, WEIGHT]
        u, v, height = dot(origin, frame[0]), dot(origin, frame[1]), dot(origin, frame[2])
        immerse(boxes, sums, links, triangles, int(bodies[k, ROOT]), frame, level - height, own, False)
        out[VOLUME] += weight * own[VOLUME]
        for axis in range(3):
            out[MX + axis] += weight * (own[MX + axis] + origin[axis] * own[VOLUME])
        area, mu, mv = own[AREA], own[MU] + u * own[AREA], own[MV] + v * own[AREA]
        out[AREA] += weight * area
        out[MU] += weight * mu
        out[MV] += weight * mv
        out[IUU] += weight * (own[IUU] + u * (own[MU] + mu))
        out[IVV] += weight * (own[IVV] + v * (own[MV] + mv))
        out[IUV] += weight * (own[IUV] + u * own[MV] + v * mu)


@compiled
def find_level(forest: Forest, bodies: Array, first: int, stop: int, frame: Frame, level: float, work: Array) -> float:
    """The plane with the first body's target under it, from a guess: Newton's method inside a shrinking bracket."""
    half, up, volume = forest[0][int(bodies[first, ROOT]), 3:], frame[2], bodies[first, TARGET]
    high = half[0] * abs(up[0]) + half[1] * abs(up[1]) + half[2] * abs(up[2])
    low, resolution = -high, 4e-16 * high
    level = level if low < level < high else 0.0
    for _ in range(200):
        displace(forest, bodies, first, stop, frame, level, work)
        excess, area = work[0, VOLUME] - volume, work[0, AREA]
        if abs(excess) <= TOLERANCE * volume or high - low <= resolution:
            break
        low, high = (low, level) if excess > 0 else (level, high)
        step = level - excess / area if area > 0 else high
        level = step if low < step < high else (low + high) / 2
    return level


def levelled(shape: Hull, frame: Array, volume: float) -> tuple[float, Array]:
    """The level along frame[2] that has this volume of the shape under it, and the kernel's answer there."""
    tree, work = tree_of(shape), np.empty((2, ANSWER_SIZE))
    forward, port, up = (tuple(axis) for axis in frame.tolist())
    level = find_level(tree[:4], np.array([[0, volume, 1, 0, 0, 0.0]]), 0, 1, (forward, port, up), 0.0, work)
    return level + float(frame[2] @ tree.origin), work[0]

"""The immersion kernel: what lies under a plane, exactly for the mesh.

Each triangle makes a tetrahedron with an apex `a` on the plane, so the waterplane adds no volume and needs no cap.
With N the triangle's doubled area normal, s its vertex sum and det = N . p0:

    6 V = det - N . a              24 M = (det - N . a) (s + a)

Both are linear in det, N, det s and N (x) s. Those sums are kept for every node of a bounding-box tree, so a query adds
whole wet nodes and clips only the triangles that the plane crosses. The cut edges give the waterplane, by Green's
theorem.
"""

import math
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.geometry.jit import compiled
from hullkit.geometry.mesh import Mesh

# Slots of a query's answer. U is horizontal and forward, V horizontal and to port; moments are about the tree's origin.
VOLUME, MX, MY, MZ, WETTED, AREA, MU, MV, IUU, IVV, U_MIN, U_MAX, V_MIN, V_MAX, _SCRATCH = range(15)
_SUMS = 17  # det, N, det s, N (x) s, area
ANSWER_SIZE = _SCRATCH + _SUMS
_LEAF = 8


class Tree(NamedTuple):
    """Nodes lie depth first, so a node's left child is the next one."""

    boxes: Array  # centre and half size
    sums: Array
    links: Array  # the node after this subtree, first triangle, number of triangles (0 unless a leaf)
    triangles: Array  # nine coordinates each, relative to the origin
    origin: Array


def build_tree(vertices: Array, faces: Array) -> Tree:
    bounds = Mesh(vertices, faces).bounds
    origin = bounds.mean(axis=0)
    triangles = Mesh(vertices - origin, faces).triangles.reshape(-1, 9)
    centres = (triangles[:, 0:3] + triangles[:, 3:6] + triangles[:, 6:9]) / np.maximum(bounds[1] - bounds[0], 1e-300)
    order = np.arange(len(faces))
    links = np.empty((2 * len(faces), 3), np.int64)
    links = links[: _split(centres, order, links)].copy()
    tree = Tree(np.empty((len(links), 6)), np.zeros((len(links), _SUMS)), links, triangles.take(order, axis=0), origin)
    _gather(tree.boxes, tree.sums, links, tree.triangles)
    return tree


@compiled
def _split(centres: Array, order: Array, links: Array) -> int:
    """Halve the triangles along their longest extent until few are left. Returns the number of nodes."""
    stack = [(0, len(order))]
    count = 0
    while stack:
        start, stop = stack.pop()
        links[count, 1] = start
        links[count, 2] = stop - start if stop - start <= _LEAF else 0
        count += 1
        if stop - start <= _LEAF:
            continue
        axis, widest, middle = 0, -1.0, 0.0
        for k in range(3):
            low = high = centres[order[start], k]
            for i in range(start, stop):
                low, high = min(low, centres[order[i], k]), max(high, centres[order[i], k])
            if high - low > widest:
                axis, widest, middle = k, high - low, (high + low) / 2
        cut = start
        for i in range(start, stop):
            if centres[order[i], axis] < middle:
                order[i], order[cut] = order[cut], order[i]
                cut += 1
        if cut in (start, stop):
            cut = (start + stop) // 2
        stack.append((cut, stop))
        stack.append((start, cut))
    for node in range(count - 1, -1, -1):
        links[node, 0] = node + 1 if links[node, 2] else links[links[node + 1, 0], 0]
    return count


Vector = tuple[float, float, float]


@compiled
def corner(triangles: Array, index: int, k: int) -> Vector:
    return triangles[index, 3 * k], triangles[index, 3 * k + 1], triangles[index, 3 * k + 2]


@compiled
def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@compiled
def normal_of(p: Vector, q: Vector, r: Vector) -> Vector:
    ax, ay, az = q[0] - p[0], q[1] - p[1], q[2] - p[2]
    bx, by, bz = r[0] - p[0], r[1] - p[1], r[2] - p[2]
    return ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx


@compiled
def towards(p: Vector, q: Vector, t: float) -> Vector:
    return p[0] + t * (q[0] - p[0]), p[1] + t * (q[1] - p[1]), p[2] + t * (q[2] - p[2])


@compiled
def _gather(boxes: Array, sums: Array, links: Array, triangles: Array) -> None:
    for node in range(len(links) - 1, -1, -1):
        first, count = links[node, 1], links[node, 2]
        left = node + 1
        right = node if count else links[left, 0]
        for k in range(3):
            if count:
                low = high = triangles[first, k]
                for i in range(first, first + count):
                    low = min(low, triangles[i, k], triangles[i, 3 + k], triangles[i, 6 + k])
                    high = max(high, triangles[i, k], triangles[i, 3 + k], triangles[i, 6 + k])
            else:
                low = min(boxes[left, k] - boxes[left, 3 + k], boxes[right, k] - boxes[right, 3 + k])
                high = max(boxes[left, k] + boxes[left, 3 + k], boxes[right, k] + boxes[right, 3 + k])
            boxes[node, k], boxes[node, 3 + k] = (high + low) / 2, (high - low) / 2
        if count == 0:
            for k in range(_SUMS):
                sums[node, k] = sums[left, k] + sums[right, k]
        for i in range(first, first + count):
            p, q, r = corner(triangles, i, 0), corner(triangles, i, 1), corner(triangles, i, 2)
            normal = normal_of(p, q, r)
            det = dot(normal, p)
            sums[node, 0] += det
            sums[node, 16] += math.sqrt(dot(normal, normal))
            for k in range(3):
                s = p[k] + q[k] + r[k]
                sums[node, 1 + k] += normal[k]
                sums[node, 4 + k] += det * s
                for j in range(3):
                    sums[node, 7 + 3 * j + k] += normal[j] * s


@compiled
def axes(heel: float, trim: float) -> tuple[Vector, Vector, Vector]:
    """Forward, port and up of the water, in the hull's axes. Radians; heel first, then trim."""
    sh, ch, st, ct = math.sin(heel), math.cos(heel), math.sin(trim), math.cos(trim)
    return (ct, -st * sh, -st * ch), (0.0, ch, -sh), (st, ct * sh, ct * ch)


@compiled
def _tetrahedron(p: Vector, q: Vector, r: Vector, apex: Vector) -> tuple[float, float, float, float, float]:
    """6 V, the three parts of 6 V s, and twice the triangle's area."""
    normal = normal_of(p, q, r)
    six = dot(normal, p) - dot(normal, apex)
    area = math.sqrt(dot(normal, normal))
    return six, six * (p[0] + q[0] + r[0]), six * (p[1] + q[1] + r[1]), six * (p[2] + q[2] + r[2]), area


@compiled
def immerse(
    boxes: Array,
    sums: Array,
    links: Array,
    triangles: Array,
    root: int,
    frame: tuple[Vector, Vector, Vector],
    level: float,
    out: Array,
) -> None:
    """Fill `out` for the part of the tree at `root` with up . p < level.

    A vertex on the plane counts as dry, so a waterline at the deck has the deck as its waterplane.
    """
    forward, port, up = frame
    apex = (level * up[0], level * up[1], level * up[2])
    rounding = 1e-14 * (boxes[root, 3] + boxes[root, 4] + boxes[root, 5])
    for k in range(ANSWER_SIZE):
        out[k] = 0.0
    six = mx = my = mz = wetted = 0.0
    u_min = v_min = math.inf
    u_max = v_max = -math.inf
    node = root
    while node < links[root, 0]:
        height = boxes[node, 0] * up[0] + boxes[node, 1] * up[1] + boxes[node, 2] * up[2] - level
        reach = boxes[node, 3] * abs(up[0]) + boxes[node, 4] * abs(up[1]) + boxes[node, 5] * abs(up[2]) + 8 * rounding
        if abs(height) > reach:
            if height < 0:
                for k in range(_SUMS):
                    out[_SCRATCH + k] += sums[node, k]
            node = links[node, 0]
            continue
        for i in range(links[node, 1], links[node, 1] + links[node, 2]):
            p, q, r = corner(triangles, i, 0), corner(triangles, i, 1), corner(triangles, i, 2)
            hp, hq, hr = dot(p, up) - level, dot(q, up) - level, dot(r, up) - level
            wp, wq, wr = hp < -rounding, hq < -rounding, hr < -rounding
            wet = int(wp) + int(wq) + int(wr)
            if wet >= 2:
                t = _tetrahedron(p, q, r, apex)
                six, mx, my, mz, wetted = six + t[0], mx + t[1], my + t[2], mz + t[3], wetted + t[4]
            if wet in (0, 3):
                continue
            # Turn the triangle so that p is alone on its side: its tip is added if wet, and taken off if dry.
            if wp == wr:
                p, q, r, hp, hq, hr = q, r, p, hq, hr, hp
            elif wp == wq:
                p, q, r, hp, hq, hr = r, p, q, hr, hp, hq
            a = towards(p, q, min(max(hp / (hp - hq), 0.0), 1.0))
            b = towards(p, r, min(max(hp / (hp - hr), 0.0), 1.0))
            sign = 1.0 if wet == 1 else -1.0
            t = _tetrahedron(p, a, b, apex)
            six, wetted = six + sign * t[0], wetted + sign * t[4]
            mx, my, mz = mx + sign * t[1], my + sign * t[2], mz + sign * t[3]
            u0, v0, u1, v1 = dot(b, forward), dot(b, port), dot(a, forward), dot(a, port)
            cross = sign * (u0 * v1 - u1 * v0)
            out[AREA] += cross / 2
            out[MU] += cross * (u0 + u1) / 6
            out[MV] += cross * (v0 + v1) / 6
            out[IUU] += cross * (u0 * u0 + u0 * u1 + u1 * u1) / 12
            out[IVV] += cross * (v0 * v0 + v0 * v1 + v1 * v1) / 12
            u_min, u_max = min(u_min, u0, u1), max(u_max, u0, u1)
            v_min, v_max = min(v_min, v0, v1), max(v_max, v0, v1)
        node += 1
    total = out[_SCRATCH:]
    six += total[0] - total[1] * apex[0] - total[2] * apex[1] - total[3] * apex[2]
    clipped = (mx, my, mz)
    for k in range(3):
        whole = total[4 + k] - apex[0] * total[7 + k] - apex[1] * total[10 + k] - apex[2] * total[13 + k]
        out[MX + k] = (whole + clipped[k] + six * apex[k]) / 24
    out[VOLUME], out[WETTED] = six / 6, (wetted + total[16]) / 2
    if u_min <= u_max:
        out[U_MIN], out[U_MAX], out[V_MIN], out[V_MAX] = u_min, u_max, v_min, v_max


def frame_at(heel: float, trim: float) -> Array:
    """`axes` as the rows of a matrix, from degrees."""
    return np.array(getattr(axes, "py_func", axes)(math.radians(heel), math.radians(trim)))


def query(tree: Tree, frame: Array, level: float) -> Array:
    """The kernel's answer for the plane frame[2] . p = level, with `level` in the hull's own axes."""
    out = np.empty(ANSWER_SIZE)
    rows = tuple(tuple(row) for row in frame.tolist())
    immerse(*tree[:4], 0, rows, float(level - frame[2] @ tree.origin), out)  # type: ignore[arg-type]
    return out

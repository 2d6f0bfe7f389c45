"""The immersion kernel: what lies under a plane, exactly for the mesh.

Each triangle makes a tetrahedron with an apex `a` on the plane, so the waterplane adds no volume and needs no cap.
With N the triangle's doubled area normal, s its vertex sum and det = N . p0:

    6 V = det - N . a              24 M = (det - N . a) (s + a)

Both are linear in det, N, det s and s (x) N. Those sums are kept for every node of a bounding-box tree, so a query adds
whole wet nodes and clips only the triangles that the plane crosses. The cut edges give the waterplane, by Green's
theorem.
"""

import math
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.geometry.jit import compiled, summing
from hullkit.geometry.mesh import Mesh

# Slots of a query's answer. U is horizontal and forward, V horizontal and to port; moments are about the tree's origin.
VOLUME, MX, MY, MZ, WETTED, AREA, MU, MV, IUU, IVV, IUV, U_MIN, U_MAX, V_MIN, V_MAX, ANSWER_SIZE = range(16)
_SUMS = 17  # det, N, det s, s (x) N, area
_BATCH, _COLUMNS = 256, 13  # of crossed triangles: three corners, their heights, and a sign
_LEAF = 8  # finer leaves save as much in triangles as they cost in boxes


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
                    sums[node, 7 + 3 * k + j] += normal[j] * s


@compiled
def axes(heel: float, trim: float) -> tuple[Vector, Vector, Vector]:
    """Forward, port and up of the water, in the hull's axes. Radians; heel first, then trim."""
    sh, ch, st, ct = math.sin(heel), math.cos(heel), math.sin(trim), math.cos(trim)
    return (ct, -st * sh, -st * ch), (0.0, ch, -sh), (st, ct * sh, ct * ch)


@compiled
def _add(a: Vector, b: Vector) -> Vector:
    return a[0] + b[0], a[1] + b[1], a[2] + b[2]


@compiled
def _times(factor: float, a: Vector) -> Vector:
    return factor * a[0], factor * a[1], factor * a[2]


@compiled
def _row(table: Array, row: int | np.uint64, k: int) -> Vector:
    return table[row, k], table[row, k + 1], table[row, k + 2]


@compiled
def _put(batch: Array, j: np.uint64, k: int, values: Vector) -> None:
    for offset in range(3):
        batch[j + np.uint64((k + offset) * _BATCH)] = values[offset]


@compiled
def _got(batch: Array, j: int, k: int) -> Vector:
    first, second, third = np.uint64(k * _BATCH), np.uint64((k + 1) * _BATCH), np.uint64((k + 2) * _BATCH)
    return batch[j + first], batch[j + second], batch[j + third]


@compiled
def _crossed(batch: Array, j: int) -> tuple[Vector, Vector, Vector, float, float, float]:
    """A triangle with p alone on its side, how far along pq and pr the water lies, and 1 if p is wet or else -1."""
    hp, hq, hr = _got(batch, j, 9)
    along_q, along_r = min(max(hp / (hp - hq), 0.0), 1.0), min(max(hp / (hp - hr), 0.0), 1.0)
    return _got(batch, j, 0), _got(batch, j, 3), _got(batch, j, 6), along_q, along_r, batch[j + np.uint64(12 * _BATCH)]


@summing
def _clip(batch: Array, count: np.uint64, frame: tuple[Vector, Vector, Vector], apex: Vector, out: Array) -> None:
    """Add the crossed triangles: a wet tip, or the whole less a dry one. No branch, so that it runs on vectors."""
    forward, port, _ = frame
    six = mx = my = mz = area = mu = mv = iuu = ivv = iuv = 0.0
    for j in range(count):
        p, q, r, along_q, along_r, sign = _crossed(batch, j)
        a, b, normal = towards(p, q, along_q), towards(p, r, along_r), normal_of(p, q, r)
        tetrahedron = dot(normal, p) - dot(normal, apex)
        tip, whole = sign * along_q * along_r * tetrahedron, (1 - sign) / 2 * tetrahedron
        six += tip + whole
        mx += tip * (p[0] + a[0] + b[0]) + whole * (p[0] + q[0] + r[0])
        my += tip * (p[1] + a[1] + b[1]) + whole * (p[1] + q[1] + r[1])
        mz += tip * (p[2] + a[2] + b[2]) + whole * (p[2] + q[2] + r[2])
        u0, v0, u1, v1 = dot(b, forward), dot(b, port), dot(a, forward), dot(a, port)
        cross, u, v = sign * (u0 * v1 - u1 * v0), u0 + u1, v0 + v1
        area, mu, mv = area + cross, mu + cross * u, mv + cross * v
        iuu, ivv = iuu + cross * (u * u - u0 * u1), ivv + cross * (v * v - v0 * v1)
        iuv += cross * (u * v + u0 * v0 + u1 * v1)
    for slot, total in enumerate((six, mx, my, mz, 0.0, area / 2, mu / 6, mv / 6, iuu / 12, ivv / 12, iuv / 24)):
        out[slot] += total


@compiled
def _clip_shell(batch: Array, count: np.uint64, frame: tuple[Vector, Vector, Vector], out: Array) -> None:
    """The crossed triangles' doubled wetted area, and the waterplane's extents."""
    for j in range(count):
        p, q, r, along_q, along_r, sign = _crossed(batch, j)
        normal = normal_of(p, q, r)
        out[WETTED] += (sign * along_q * along_r + (1 - sign) / 2) * math.sqrt(dot(normal, normal))
        for end in (towards(p, q, along_q), towards(p, r, along_r)):
            u, v = dot(end, frame[0]), dot(end, frame[1])
            out[U_MIN], out[U_MAX] = min(out[U_MIN], u), max(out[U_MAX], u)
            out[V_MIN], out[V_MAX] = min(out[V_MIN], v), max(out[V_MAX], v)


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
    shell: bool = True,
) -> None:
    """Fill `out` for the part of the tree at `root` with up . p < level.

    A vertex on the plane counts as dry, so a waterline at the deck has the deck as its waterplane. Without `shell`,
    the wetted area and the waterplane's extents are left out, which the solver does not need.
    """
    up = frame[2]
    apex, slope = _times(level, up), (abs(up[0]), abs(up[1]), abs(up[2]))
    rounding = 1e-14 * (boxes[root, 3] + boxes[root, 4] + boxes[root, 5])
    out[:U_MIN] = 0.0
    out[U_MIN], out[U_MAX], out[V_MIN], out[V_MAX] = math.inf, -math.inf, math.inf, -math.inf
    six, wetted, moment = 0.0, 0.0, (0.0, 0.0, 0.0)  # the moment is 6 V s
    batch = np.empty(_COLUMNS * _BATCH)
    node, end = np.uint64(root), np.uint64(links[root, 0])  # unsigned, so that an index needs no wrapping
    while node < end:
        count = np.uint64(0)
        while node < end and count <= _BATCH - _LEAF:
            height = dot(_row(boxes, node, 0), up) - level
            if abs(height) > dot(_row(boxes, node, 3), slope) + 8 * rounding:
                if height < 0:
                    six += sums[node, 0] - dot(_row(sums, node, 1), apex)
                    lowered = (
                        dot(_row(sums, node, 7), apex),
                        dot(_row(sums, node, 10), apex),
                        dot(_row(sums, node, 13), apex),
                    )
                    moment = _add(moment, _add(_row(sums, node, 4), _times(-1.0, lowered)))
                    wetted += sums[node, 16]
                node = np.uint64(links[node, 0])
                continue
            for i in range(np.uint64(links[node, 1]), np.uint64(links[node, 1] + links[node, 2])):
                p, q, r = _row(triangles, i, 0), _row(triangles, i, 3), _row(triangles, i, 6)
                hp, hq, hr = dot(p, up) - level, dot(q, up) - level, dot(r, up) - level
                wp, wq, wr = hp < -rounding, hq < -rounding, hr < -rounding
                wet = int(wp) + int(wq) + int(wr)
                if wet == 3:
                    normal = normal_of(p, q, r)
                    whole = dot(normal, p) - dot(normal, apex)
                    six, moment = six + whole, _add(moment, _times(whole, _add(p, _add(q, r))))
                    wetted += math.sqrt(dot(normal, normal)) if shell else 0.0
                elif wet:
                    if wp == wr:
                        p, q, r, hp, hq, hr = q, r, p, hq, hr, hp
                    elif wp == wq:
                        p, q, r, hp, hq, hr = r, p, q, hr, hp, hq
                    _put(batch, count, 0, p)
                    _put(batch, count, 3, q)
                    _put(batch, count, 6, r)
                    _put(batch, count, 9, (hp, hq, hr))
                    batch[count + np.uint64(12 * _BATCH)] = 1.0 if wet == 1 else -1.0
                    count += np.uint64(1)
            node += np.uint64(1)
        _clip(batch, count, frame, apex, out)
        if shell:
            _clip_shell(batch, count, frame, out)
    six += out[VOLUME]
    for k in range(3):
        out[MX + k] = (out[MX + k] + moment[k] + six * apex[k]) / 24
    out[VOLUME], out[WETTED] = six / 6, (out[WETTED] + wetted) / 2 if shell else 0.0
    if out[U_MIN] > out[U_MAX]:
        out[U_MIN:ANSWER_SIZE] = 0.0


def frame_at(heel: float, trim: float) -> Array:
    """`axes` as the rows of a matrix, from degrees."""
    return np.array(getattr(axes, "py_func", axes)(math.radians(heel), math.radians(trim)))


def query(tree: Tree, frame: Array, level: float) -> Array:
    """The kernel's answer for the plane frame[2] . p = level, with `level` in the hull's own axes."""
    out = np.empty(ANSWER_SIZE)
    rows = tuple(tuple(row) for row in frame.tolist())
    immerse(*tree[:4], 0, rows, float(level - frame[2] @ tree.origin), out, True)  # type: ignore[arg-type]
    return out

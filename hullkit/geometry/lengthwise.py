"""How much of a solid, a surface or a set of lines lies aft of each of many transverse cuts, exactly.

A solid's volume is the flux of (0, y, 0) through its skin. None passes through a cut, or through the water's surface
round an upright ship, calm or not; so the wet triangles are enough, and need no caps.
"""

import numpy as np

from hullkit._arrays import Array
from hullkit.geometry.jit import compiled

# Columns of an answer, with a row for each cut: the amount aft of it, its moments, and the amount per metre there.
AMOUNT, X_MOMENT, Z_MOMENT, PER_METRE = range(4)
Vector = tuple[float, float, float]


def solid_aft(triangles: Array, x: Array) -> Array:
    """The volume inside triangles (n, 3, 3), aft of each of the rising `x`."""
    return _triangles_aft(np.ascontiguousarray(triangles), x, True)


def surface_aft(triangles: Array, x: Array) -> Array:
    """Their area."""
    return _triangles_aft(np.ascontiguousarray(triangles), x, False)


@compiled
def _first_from(x: Array, value: float) -> int:
    low, high = 0, len(x)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if x[middle] < value else (low, middle)
    return low


@compiled
def _with_whole(part: Array, whole: Array) -> Array:
    """Add to each cut's `part` all that ends at or aft of it."""
    for column in range(PER_METRE):
        running = 0.0
        for k in range(len(part)):
            running += whole[k, column]
            part[k, column] += running
    return part


@compiled
def _integrals(size: float, p: Vector, q: Vector, r: Vector) -> Vector:
    """Of y, x y and z y over a triangle of this size."""
    y = p[1] + q[1] + r[1]
    xy = p[0] * p[1] + q[0] * q[1] + r[0] * r[1] + (p[0] + q[0] + r[0]) * y
    zy = p[2] * p[1] + q[2] * q[1] + r[2] * r[1] + (p[2] + q[2] + r[2]) * y
    return size * y / 3, size * xy / 12, size * zy / 12


@compiled
def _tip(size: float, p: Vector, q: Vector, r: Vector, x: float) -> tuple[Vector, float]:
    """The integrals over the tip p that a cut takes off, and their rate with x. The farthest corner is r."""
    near, far = (x - p[0]) / (q[0] - p[0]), (x - p[0]) / (r[0] - p[0])
    a = (x, p[1] + near * (q[1] - p[1]), p[2] + near * (q[2] - p[2]))
    b = (x, p[1] + far * (r[1] - p[1]), p[2] + far * (r[2] - p[2]))
    return _integrals(size * near * far, p, a, b), size * near * (a[1] + b[1]) / abs(r[0] - p[0])


@compiled
def _triangles_aft(triangles: Array, x: Array, solid: bool) -> Array:
    part, whole = np.zeros((len(x), 4)), np.zeros((len(x) + 1, 3))
    for i in range(len(triangles)):
        p = (triangles[i, 0, 0], triangles[i, 0, 1], triangles[i, 0, 2])
        q = (triangles[i, 1, 0], triangles[i, 1, 1], triangles[i, 1, 2])
        r = (triangles[i, 2, 0], triangles[i, 2, 1], triangles[i, 2, 2])
        ax, ay, az, bx, by, bz = q[0] - p[0], q[1] - p[1], q[2] - p[2], r[0] - p[0], r[1] - p[1], r[2] - p[2]
        size = (az * bx - ax * bz) / 2  # as seen from port
        if not solid:  # the whole area counts, with 1 in place of y
            size = np.sqrt(((ay * bz - az * by) ** 2 + (ax * by - ay * bx) ** 2) / 4 + size**2)
            p, q, r = (p[0], 1.0, p[2]), (q[0], 1.0, q[2]), (r[0], 1.0, r[2])
        if p[0] > q[0]:
            p, q = q, p
        if q[0] > r[0]:
            q, r = r, q
        if p[0] > q[0]:
            p, q = q, p
        across = not solid and (r[0] - p[0]) ** 2 < 1e-8 * size  # a transom that is flat but for rounding: a point
        total, k = _integrals(size, p, q, r), _first_from(x, p[0])
        while k < len(x) and x[k] < r[0]:
            if x[k] < q[0]:
                aft, rate = _tip(size, p, q, r, x[k])
            else:
                ahead, rate = _tip(size, r, q, p, x[k])
                aft = (total[0] - ahead[0], total[1] - ahead[1], total[2] - ahead[2])
            for column in range(PER_METRE):
                part[k, column] += aft[column]
            part[k, PER_METRE] += 0.0 if across else rate
            k += 1
        for column in range(PER_METRE):
            whole[k, column] += total[column]
    return _with_whole(part, whole)


def trapezoids(x: Array, z: Array, amounts: Array) -> Array:
    """Lines for `lines_aft`. Each argument has a column for the aft ends and one for the forward ends.

    A line's amount is the sum of its two, and its amount per metre at each end is twice that end's over its length.
    A line of no length is a point.
    """
    return np.column_stack([x, z, amounts]).astype(float)


@compiled
def _line_integrals(x0: float, x1: float, z0: float, z1: float, aft: float, fore: float) -> Vector:
    near, far = (2 * aft + fore) / 3, (aft + 2 * fore) / 3
    return aft + fore, near * x0 + far * x1, near * z0 + far * z1


@compiled
def lines_aft(lines: Array, x: Array) -> Array:
    """The amount along `trapezoids`, aft of each of the rising `x`."""
    part, whole = np.zeros((len(x), 4)), np.zeros((len(x) + 1, 3))
    for i in range(len(lines)):
        x0, x1, z0, z1, aft, fore = lines[i, 0], lines[i, 1], lines[i, 2], lines[i, 3], lines[i, 4], lines[i, 5]
        k = _first_from(x, x0)
        while k < len(x) and x[k] < x1:
            share = (x[k] - x0) / (x1 - x0)
            here = aft + share * (fore - aft)
            found = _line_integrals(x0, x[k], z0, z0 + share * (z1 - z0), share * aft, share * here)
            for column in range(PER_METRE):
                part[k, column] += found[column]
            part[k, PER_METRE] += 2 * here / (x1 - x0)
            k += 1
        found = _line_integrals(x0, x1, z0, z1, aft, fore)
        for column in range(PER_METRE):
            whole[k, column] += found[column]
    return _with_whole(part, whole)

"""The compiled search for sinkage and trim.

The waterplane's area and moments are the Jacobian, so Newton's method needs three or four queries an angle. Where it
fails (a catamaran lifts a hull, a bridge immerses), a bracketed search takes over. Liquids are bodies after the hull in
the same arrays, each levelled at every attitude. Angles are radians, and points are relative to the hull tree's origin.
"""

import math

import numpy as np

from hullkit._arrays import Array
from hullkit.geometry.jit import compiled
from hullkit.geometry.kernel import ANSWER_SIZE, AREA, IUU, IVV, MU, MV, MX, VOLUME, Vector, axes, dot, immerse

# Columns of a body: its root node, the volume under its plane, its density over the water's, and its origin.
ROOT, TARGET, WEIGHT, ORIGIN = 0, 1, 2, 3
# Columns of a solution. COG takes three.
LEVEL, TRIM, GZ, GM_T, GM_L, VOLUME_ERROR, TRIM_LEVER, COG = range(8)
SOLUTION_SIZE = 10
_TOLERANCE = 1e-11
_TRIM_STEP = 0.05
Forest = tuple[Array, Array, Array, Array]
Frame = tuple[Vector, Vector, Vector]


@compiled
def _reach(boxes: Array, root: int, up: Vector) -> float:
    return boxes[root, 3] * abs(up[0]) + boxes[root, 4] * abs(up[1]) + boxes[root, 5] * abs(up[2])


@compiled
def find_level(forest: Forest, root: int, frame: Frame, volume: float, level: float, out: Array) -> float:
    """The plane with `volume` under it, from a first guess: Newton's method kept inside a shrinking bracket."""
    high = _reach(forest[0], root, frame[2])
    low, resolution = -high, 4e-16 * high
    level = level if low < level < high else 0.0
    for _ in range(200):
        immerse(forest[0], forest[1], forest[2], forest[3], root, frame, level, out)
        excess = out[VOLUME] - volume
        if abs(excess) <= _TOLERANCE * volume or high - low <= resolution:
            break
        low, high = (low, level) if excess > 0 else (level, high)
        step = level - excess / out[AREA] if out[AREA] > 0 else high
        level = step if low < step < high else (low + high) / 2
    return level


@compiled
def _inertia(out: Array) -> tuple[float, float]:
    """The free surface's second moments about its own centre: for trim and for heel."""
    if out[AREA] <= 0:
        return 0.0, 0.0
    u, v = out[MU] / out[AREA], out[MV] / out[AREA]
    return out[IUU] - u * out[MU], out[IVV] - v * out[MV]


@compiled
def _balance(
    forest: Forest, bodies: Array, levels: Array, moment: Array, frame: Frame, out: Array, spare: Array, row: Array
) -> None:
    """Fill `row` with the levers, given the hull's answer in `out`. `moment` is the solid weights' over the density."""
    volume = bodies[0, TARGET]
    gx, gy, gz = moment[0], moment[1], moment[2]
    pitch, roll = _inertia(out)
    for k in range(1, len(bodies)):
        held, weight = bodies[k, TARGET], bodies[k, WEIGHT]
        levels[k] = find_level(forest, int(bodies[k, ROOT]), frame, held, levels[k], spare)
        gx += weight * (spare[MX] + held * bodies[k, ORIGIN])
        gy += weight * (spare[MX + 1] + held * bodies[k, ORIGIN + 1])
        gz += weight * (spare[MX + 2] + held * bodies[k, ORIGIN + 2])
        surface = _inertia(spare)
        pitch, roll = pitch - weight * surface[0], roll - weight * surface[1]
    gx, gy, gz = gx / volume, gy / volume, gz / volume
    arm = (out[MX] / out[VOLUME] - gx, out[MX + 1] / out[VOLUME] - gy, out[MX + 2] / out[VOLUME] - gz)
    row[TRIM_LEVER], row[GZ] = dot(arm, frame[0]), -dot(arm, frame[1])
    row[GM_T], row[GM_L] = roll / volume + dot(arm, frame[2]), pitch / volume + dot(arm, frame[2])
    row[VOLUME_ERROR] = out[VOLUME] / volume - 1
    row[COG], row[COG + 1], row[COG + 2] = gx, gy, gz


@compiled
def _newton(
    forest: Forest, bodies: Array, levels: Array, moment: Array, heel: float, out: Array, spare: Array, row: Array
) -> bool:
    """Newton's method on level and trim together, from those in `row`. True if it ends on a stable balance."""
    size = forest[0][0, 3] + forest[0][0, 4] + forest[0][0, 5]
    volume, level, trim = bodies[0, TARGET], row[LEVEL], row[TRIM]
    for _ in range(10):
        frame = axes(heel, trim)
        immerse(forest[0], forest[1], forest[2], forest[3], int(bodies[0, ROOT]), frame, level, out)
        if out[AREA] <= 0 or abs(out[VOLUME] - volume) > volume / 2:
            return False
        _balance(forest, bodies, levels, moment, frame, out, spare, row)
        if row[GM_L] <= 0:
            return False
        if abs(row[VOLUME_ERROR]) <= _TOLERANCE and abs(row[TRIM_LEVER]) <= _TOLERANCE * size:
            row[LEVEL], row[TRIM] = level, trim
            return True
        excess, flotation = out[VOLUME] - volume, out[MU] / out[AREA]
        buoyancy = dot((out[MX], out[MX + 1], out[MX + 2]), frame[0]) / out[VOLUME]
        turn = (row[TRIM_LEVER] - excess * (flotation - buoyancy) / volume) / row[GM_L]
        trim += turn
        level += flotation * turn - excess / out[AREA]
        if abs(trim - row[TRIM]) > 2 * _TRIM_STEP:
            return False
    return False


@compiled
def _bracketed(
    forest: Forest,
    bodies: Array,
    levels: Array,
    moment: Array,
    heel: float,
    free: bool,
    out: Array,
    spare: Array,
    row: Array,
) -> None:
    """Float at the trim in `row`; if `free`, follow the trimming moment to the first stable balance."""
    size = forest[0][0, 3] + forest[0][0, 4] + forest[0][0, 5]
    low, high, trim = -math.inf, math.inf, row[TRIM]
    for _ in range(400):
        frame = axes(heel, trim)
        row[LEVEL] = find_level(forest, int(bodies[0, ROOT]), frame, bodies[0, TARGET], row[LEVEL], out)
        row[TRIM] = trim
        _balance(forest, bodies, levels, moment, frame, out, spare, row)
        lever, stiffness = row[TRIM_LEVER], row[GM_L]
        if not free or high - low < 1e-15 or (abs(lever) <= _TOLERANCE * size and stiffness > -1e-9 * size):
            return
        low, high = (trim, high) if lever >= 0 else (low, trim)
        blind = _TRIM_STEP if lever >= 0 else -_TRIM_STEP
        turn = lever / stiffness if stiffness > 0 else blind
        trim += min(max(turn, -_TRIM_STEP), _TRIM_STEP)
        if not low < trim < high:
            trim = (low + high) / 2


@compiled
def solve(
    forest: Forest, bodies: Array, moment: Array, heels: Array, free: bool, level: float, trim: float, rows: Array
) -> None:
    """One row for each heel in turn, each search starting from the last solution."""
    out, spare, levels = np.empty(ANSWER_SIZE), np.empty(ANSWER_SIZE), np.zeros(len(bodies))
    guess, missed = level, 0.0
    for i in range(len(heels)):
        row = rows[i]
        row[LEVEL], row[TRIM] = level, trim
        if i:  # turning about the centre of flotation keeps the volume, to first order
            forward, port, up = axes(heels[i - 1], trim)
            u, v = (out[MU] / out[AREA], out[MV] / out[AREA]) if out[AREA] > 0 else (0.0, 0.0)
            # Over short, even steps the trim and the error of that guess both run on smoothly.
            step = heels[i] - heels[i - 1]
            smooth = i > 2 and abs(step) < 0.1 and abs(step - (heels[i - 2] - heels[i - 3])) < 1e-9
            turn = 2 * trim - 3 * rows[i - 2, TRIM] + rows[i - 3, TRIM] if smooth else 0.0
            row[TRIM] += turn if abs(turn) < _TRIM_STEP / 10 else 0.0
            new = axes(heels[i], row[TRIM])[2]
            guess = u * dot(forward, new) + v * dot(port, new) + level * dot(up, new)
            row[LEVEL] = guess + (missed if smooth else 0.0)
        if not (free and _newton(forest, bodies, levels, moment, heels[i], out, spare, row)):
            _bracketed(forest, bodies, levels, moment, heels[i], free, out, spare, row)
        level, trim, missed = row[LEVEL], row[TRIM], row[LEVEL] - guess

"""The compiled search for sinkage and trim.

The waterplane's area and moments are the Jacobian, so Newton's method needs two or three queries an angle. Where it
fails (a catamaran lifts a hull, a bridge immerses), a bracketed search takes over. The first `sea` bodies are the hull
and its flooded rooms. The rest are liquids, each levelled at every attitude. Angles are radians.
"""

import math

import numpy as np

from hullkit._arrays import Array
from hullkit.geometry.jit import compiled
from hullkit.geometry.kernel import ANSWER_SIZE, AREA, IUU, IUV, IVV, MU, MV, MX, VOLUME, Vector, axes, dot
from hullkit.statics.bodies import ORIGIN, TARGET, TOLERANCE, WEIGHT, Forest, Frame, displace, find_level

# Columns of a solution. COUPLING is the GZ gained by a radian of trim. COG and UP take three each.
LEVEL, TRIM, GZ, GM_T, GM_L, COUPLING, VOLUME_ERROR, TRIM_LEVER, COG = range(9)
UP, SOLUTION_SIZE = COG + 3, COG + 6
_TRIM_STEP = 0.05
_LAST_STEP = 1e-6  # of the hull's size: no longer one is taken on trust
# The bodies, how many of them lie under the sea's plane, the solid weights' moment over the water's density, the
# liquids' last levels, and four rows for the kernel's answers: the sea's in the first, a liquid's in the third.
Load = tuple[Array, int, Array, Array, Array]


@compiled
def inertia(out: Array) -> Vector:
    """The free surface's second moments about its own centre: for trim, for heel, and their product."""
    if out[AREA] <= 0:
        return 0.0, 0.0, 0.0
    u, v = out[MU] / out[AREA], out[MV] / out[AREA]
    return out[IUU] - u * out[MU], out[IVV] - v * out[MV], out[IUV] - u * out[MV]


@compiled
def _size(forest: Forest) -> float:
    return forest[0][0, 3] + forest[0][0, 4] + forest[0][0, 5]


@compiled
def _balance(forest: Forest, load: Load, frame: Frame, row: Array) -> None:
    """Fill `row` with the levers, once the sea's answer is known."""
    bodies, sea, moment, levels, work = load
    out, liquid, volume = work[0], work[2], bodies[0, TARGET]
    gx, gy, gz = moment[0], moment[1], moment[2]
    pitch, roll, product = inertia(out)
    for k in range(sea, len(bodies)):
        held, weight = bodies[k, TARGET], bodies[k, WEIGHT]
        levels[k] = find_level(forest, bodies, k, k + 1, frame, levels[k], work[2:])
        gx += weight * (liquid[MX] + held * bodies[k, ORIGIN])
        gy += weight * (liquid[MX + 1] + held * bodies[k, ORIGIN + 1])
        gz += weight * (liquid[MX + 2] + held * bodies[k, ORIGIN + 2])
        surface = inertia(liquid)
        pitch, roll, product = pitch - weight * surface[0], roll - weight * surface[1], product - weight * surface[2]
    gx, gy, gz = gx / volume, gy / volume, gz / volume
    arm = (out[MX] / out[VOLUME] - gx, out[MX + 1] / out[VOLUME] - gy, out[MX + 2] / out[VOLUME] - gz)
    row[TRIM_LEVER], row[GZ] = dot(arm, frame[0]), -dot(arm, frame[1])
    row[GM_T], row[GM_L] = roll / volume + dot(arm, frame[2]), pitch / volume + dot(arm, frame[2])
    row[COUPLING], row[VOLUME_ERROR] = product / volume, out[VOLUME] / volume - 1
    row[COG], row[COG + 1], row[COG + 2] = gx, gy, gz


@compiled
def _newton(forest: Forest, load: Load, heel: float, trusting: bool, row: Array) -> bool:
    """Newton's method on level and trim together, from those in `row`. True if it ends on a stable balance.

    Each step is about the square of the last. If `trusting`, a step whose own error would by that rule be well within
    the tolerance is taken without another query, and GZ follows it by its derivatives.
    """
    bodies, sea, _, _, work = load
    size, out, volume = _size(forest), work[0], bodies[0, TARGET]
    level, trim, last = row[LEVEL], row[TRIM], 0.0
    for _ in range(10):
        frame = axes(heel, trim)
        displace(forest, bodies, 0, sea, frame, level, work)
        if out[AREA] <= 0 or abs(out[VOLUME] - volume) > volume / 2:
            return False
        _balance(forest, load, frame, row)
        if row[GM_L] <= 0:
            return False
        if abs(row[VOLUME_ERROR]) <= TOLERANCE and abs(row[TRIM_LEVER]) <= TOLERANCE * size:
            row[LEVEL], row[TRIM] = level, trim
            return True
        excess, flotation = out[VOLUME] - volume, out[MU] / out[AREA]
        buoyancy = out[MX] / out[VOLUME], out[MX + 1] / out[VOLUME], out[MX + 2] / out[VOLUME]
        turn = (row[TRIM_LEVER] - excess * (flotation - dot(buoyancy, frame[0])) / volume) / row[GM_L]
        trim += turn
        level += flotation * turn - excess / out[AREA]
        if abs(trim - row[TRIM]) > 2 * _TRIM_STEP:
            return False
        step = abs(turn) + abs(excess / out[AREA]) / size
        if trusting and step <= _LAST_STEP and step**3 < TOLERANCE / 10 * last**2:
            row[GZ] += turn * row[COUPLING] + excess * (out[MV] / out[AREA] - dot(buoyancy, frame[1])) / volume
            shrinking = (step / last) ** 2
            row[VOLUME_ERROR], row[TRIM_LEVER] = shrinking * row[VOLUME_ERROR], shrinking * row[TRIM_LEVER]
            row[LEVEL], row[TRIM] = level, trim
            return True
        last = step
    return False


@compiled
def _bracketed(forest: Forest, load: Load, heel: float, free: bool, row: Array) -> None:
    """Float at the trim in `row`; if `free`, follow the trimming moment to the first stable balance."""
    bodies, sea, _, _, work = load
    size, low, high, trim = _size(forest), -math.inf, math.inf, row[TRIM]
    for _ in range(400):
        frame = axes(heel, trim)
        row[LEVEL], row[TRIM] = find_level(forest, bodies, 0, sea, frame, row[LEVEL], work), trim
        _balance(forest, load, frame, row)
        lever, stiffness = row[TRIM_LEVER], row[GM_L]
        if not free or high - low < 1e-15 or (abs(lever) <= TOLERANCE * size and stiffness > -1e-9 * size):
            return
        low, high = (trim, high) if lever >= 0 else (low, trim)
        blind = _TRIM_STEP if lever >= 0 else -_TRIM_STEP
        turn = lever / stiffness if stiffness > 0 else blind
        trim += min(max(turn, -_TRIM_STEP), _TRIM_STEP)
        if not low < trim < high:
            trim = (low + high) / 2


@compiled
def solve(
    forest: Forest,
    bodies: Array,
    sea: int,
    moment: Array,
    heels: Array,
    free: bool,
    level: float,
    trim: float,
    rows: Array,
) -> None:
    """One row for each heel in turn, each search starting from the last solution.

    GM is exact in the first row. In the others it is that of a position within a millionth of the hull's size.
    """
    work = np.empty((4, ANSWER_SIZE))
    load, out = (bodies, sea, moment, np.zeros(len(bodies)), work), work[0]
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
        # At a right angle a deck or a side may lie in the water's plane, where the waterplane jumps.
        trusting = i > 0 and abs(math.sin(2 * heels[i])) > 0.01
        if not (free and _newton(forest, load, heels[i], trusting, row)):
            _bracketed(forest, load, heels[i], free, row)
        level, trim, missed = row[LEVEL], row[TRIM], row[LEVEL] - guess
        row[UP], row[UP + 1], row[UP + 2] = axes(heels[i], trim)[2]

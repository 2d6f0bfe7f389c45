"""The directions in which a batten passes through its points, as turns from their chords."""

import math

import numpy as np

from hullkit._arrays import Array
from hullkit.geometry.jit import compiled

_QUARTER = math.pi / 2
_SUDDEN = 3.0  # a tangent leaves its chord by at most so many times the turn at the chord's other end


@compiled
def ease(value: float, low: float, high: float) -> float:
    """0 up to `low`, 1 from `high`, and a smooth step between."""
    t = min(max((value - low) / (high - low), 0.0), 1.0)
    return t * t * (3 - 2 * t)


@compiled
def _room(heading: float, side: float, give: float) -> float:
    """How far a tangent may turn from its chord to one side, if the segment is to stay in the box of its ends.

    As far as that box will `give`, the segment has only to keep going along the first axis.
    """
    ahead = (-heading * side) % _QUARTER
    behind = _QUARTER - ahead
    boxed = min(ahead, 2 * behind + 40 * behind * behind)
    return boxed + give * max(0.9 * (_QUARTER - heading * side) - boxed, 0.0)


@compiled
def bluntness(points: Array) -> float:
    """From 0 to 1: how surely a curve is round at its first point, on or near the axis, rather than sharp.

    It is round if the next three points, carried on as a parabola, would pass well wide of that point.
    """
    if len(points) < 4:
        return 0.0
    x0, x1, x2, x3 = points[0, 0], points[1, 0], points[2, 0], points[3, 0]
    y0 = points[0, 1]
    y1, y2, y3 = points[1, 1] - y0, points[2, 1] - y0, points[3, 1] - y0
    if y0 < 0 or y1 <= 0 or (x1 - x0) * (x2 - x1) <= 0 or (x3 - x2) * (x2 - x1) <= 0:
        return 0.0
    slope = (y2 - y1) / (x2 - x1)
    bend = min(((y3 - y2) / (x3 - x2) - slope) / (x3 - x1), 0.0)
    wide = y1 + (x0 - x1) * (slope + bend * (x0 - x2))
    near_axis, short = 1 - ease(y0 / y1, 0.0, 0.3), 1 - ease(abs(x1 - x0) / y1, 2.5, 4.0)
    return ease(wide / y1, 0.15, 0.6) * near_axis * short


@compiled
def _end_angle(
    heading: Array, length: Array, leaving: Array, arriving: Array, end: int, blunt: float, give: float
) -> float:
    """The angle between the first or last chord and the free tangent: the curvature goes on as it was going."""
    inner, beyond = (arriving[0], 1) if end == 0 else (leaving[end], end - 1)
    near, far = 2 * inner / length[end], (leaving[beyond] + arriving[beyond]) / length[beyond]
    growth = min(max(1 - far / near, -1.0), 1.0) if near != 0 else 0.0
    angle = inner * (1 + growth * length[end] / (length[end] + length[beyond]))
    side = math.copysign(1.0, inner) * (-1 if end == 0 else 1)
    room = _room(heading[end], side, give * (inner < 0))
    square = (-heading[end] * side) % _QUARTER
    angle = min(abs(angle), room)
    return math.copysign(angle + blunt * ease(abs(inner), 0.0, 0.02) * (square - angle), inner)


@compiled
def end_turns(
    heading: Array, length: Array, slack: Array, give: Array, blunt_start: float, blunt_end: float
) -> tuple[Array, Array]:
    """For each chord of a run without corners, the turn from its first tangent onto it, and from it to its second."""
    count = len(heading)
    leaving, arriving, turn = np.zeros(count), np.zeros(count), np.zeros(count + 1)
    if count == 1:
        return leaving, arriving
    turn[0] = turn[count] = math.pi
    for k in range(1, count):
        turn[k] = (heading[k] - heading[k - 1] + math.pi) % (2 * math.pi) - math.pi
    bend = np.abs(turn)
    for k in range(1, count):
        if bend[k] > 1e-9:  # points may be nearly in line by chance: at an inflection, or where the caller knows it
            inflects = 1 < k < count - 1 and turn[k - 1] * turn[k + 1] < 0
            bend[k] = max(bend[k], slack[k], inflects * min(abs(turn[k - 1]), abs(turn[k + 1])) / 2)
    most_before, most_after = np.zeros(count), np.zeros(count)
    for k in range(1, count):
        side, whole = math.copysign(1.0, turn[k]), abs(turn[k])
        room_before = min(_room(heading[k - 1], side, give[k - 1] * (side < 0)), whole)
        room_after = min(_room(heading[k], -side, give[k] * (side < 0)), whole)
        before, after = min(_SUDDEN * bend[k - 1], room_before), min(_SUDDEN * bend[k + 1], room_after)
        if 0 < before + after < whole:  # too sharp for its neighbours: eased if they curve at all, else a corner
            wanted = 1 + (whole / (before + after) - 1) * ease(before + after, 0.05 * whole, 0.25 * whole)
            before, after = min(before * wanted, room_before), min(after * wanted, room_after)
        most_before[k], most_after[k] = before, after
        if 1 < k < count - 1 and turn[k - 1] * turn[k + 1] < 0:  # beside an inflection it is steeper than both chords
            extra = 0.3 * min(abs(turn[k - 1]), abs(turn[k + 1]), 6 * whole) * ease(before + after, 0.9 * whole, whole)
            way = math.copysign(1.0, turn[k - 1])
            extra = min(extra, _room(heading[k - 1], way, 0.0) / 3, _room(heading[k], way, 0.0) / 3)
            if way == side:
                most_before[k] += extra * ease(before, 0.5 * whole, whole)
            else:
                most_after[k] += extra * ease(after, 0.5 * whole, whole)
    for _ in range(14):
        for k in range(1, count):
            a, b, side, whole = length[k - 1], length[k], math.copysign(1.0, turn[k]), abs(turn[k])
            share = side * (leaving[k - 1] * b + (2 * turn[k] - arriving[k]) * a) / (2 * (a + b))
            share = min(max(share, whole - most_after[k]), most_before[k])
            arriving[k - 1], leaving[k] = side * share, side * min(whole - share, most_after[k])
        leaving[0] = _end_angle(heading, length, leaving, arriving, 0, 0.0, give[0])
        arriving[count - 1] = _end_angle(heading, length, leaving, arriving, count - 1, 0.0, give[-1])
    leaving[0] = _end_angle(heading, length, leaving, arriving, 0, blunt_start, give[0])
    arriving[count - 1] = _end_angle(heading, length, leaving, arriving, count - 1, blunt_end, give[-1])
    return leaving, arriving

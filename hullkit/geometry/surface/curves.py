"""Fair plane curves through points, as chains of cubic Bezier segments.

The tangents are those of a batten: curvature is continuous from one segment to the next (Hobby 1986), so a circle
comes back as a circle. The batten is held wherever it would leave the shape of the points. Three points in line, or two
at the same height or breadth, are joined by a straight line; a convex run stays convex; no segment leaves the box of
its ends, but beside the crest of a bulge that is well within the hull's breadth, such as a bulb. Where two straight
runs meet, that leaves a corner.
"""

import math

import numpy as np

from hullkit._arrays import Array
from hullkit.geometry.jit import compiled
from hullkit.geometry.surface.tangents import bluntness, ease, end_turns

_CHANCE = 0.02  # radians: how far a guessed point may be taken to turn


@compiled
def crests(points: Array, corners: Array, widest: float, pairs: bool) -> Array:
    """For each segment, from 0 to 1: how freely the second coordinate may rise to a crest between its ends.

    It may if the curve comes up to the segment and goes down from it, about equally steeply, well short of `widest`.
    Two equal points are joined by a flat unless `pairs` may have a crest.
    """
    count = len(points) - 1
    gives, slopes = np.zeros(count), np.zeros(count)
    for k in range(count):
        run = points[k + 1, 0] - points[k, 0]
        slopes[k] = (points[k + 1, 1] - points[k, 1]) / run if run > 0 else np.nan
    for k in range(count):
        up, down, top = slopes[max(k - 1, 0)], -slopes[min(k + 1, count - 1)], max(points[k, 1], points[k + 1, 1])
        free = abs(slopes[k]) > 0 or (pairs and slopes[k] == 0)
        if (
            free
            and up > 0
            and down > 0
            and top < widest
            and not (corners[k] and k)
            and not (corners[k + 1] and k + 1 < count)
        ):
            gives[k] = ease(min(up, down) / max(up, down), 0.0, 0.25) * (1 - ease(top, 0.4 * widest, 0.7 * widest))
    return gives


@compiled
def _handle(
    dx: float, dy: float, own: float, other: float, side: float, tight: float, give: float
) -> tuple[float, float]:
    """From a segment's end to its nearer control point, given the angles of the two tangents to the chord (dx, dy).

    It makes a conic of the segment, or, as far as that is `tight`, reaches to where the tangents meet.
    """
    whole = abs(own) + abs(other)
    if whole < 1e-12:
        return dx / 3, dy / 3
    apex = math.sin(abs(other)) / max(math.sin(whole), 1e-9)  # where the tangents meet, in chords
    arc = 1 / (3 * math.cos(whole / 4) ** 2)
    reach = min(arc, max(apex, 0.4 * arc))
    conic = apex * 4 / 3 * math.cos(whole / 2) / (1 + math.cos(whole / 2))
    convex = ease(own * other / whole**2, 0.0, 0.05)
    reach += convex * ease(whole, 0.0, 0.3) * (conic - reach)
    reach += convex * tight * (apex - reach)
    cos, sin = math.cos(own), side * math.sin(own)
    x, y = reach * (dx * cos - dy * sin), reach * (dx * sin + dy * cos)
    shrink, give = 1.0, give if y * side < 0 else 0.0  # it gives upwards only
    if abs(x) > abs(dx):
        shrink = abs(dx / x)
    if abs(y) * shrink > abs(dy):
        shrink += (1 - give) * (abs(dy / y) - shrink)
    return x * shrink if x * dx > 0 else 0.0, y * shrink if y * dy > 0 or give else 0.0


@compiled
def _tightness(leaving: Array, arriving: Array, blunt_start: float, blunt_end: float) -> Array:
    """For each chord, from 0 to 1: how surely it hides a corner, such as a chine. The chords beside it hardly bend.

    A round end after a straight run is half as tight: a bulb keeps its breadth for longer than an ellipse does.
    """
    bends, tight = np.abs(leaving) + np.abs(arriving), np.zeros(len(leaving))
    for k in range(2, len(bends) - 2):
        tight[k] = 1 - ease((bends[k - 1] + bends[k + 1]) / (bends[k] + 1e-12), 0.2, 0.6)
    if len(bends) > 2:
        for end, beside, blunt in ((0, 1, blunt_start), (len(bends) - 1, len(bends) - 2, blunt_end)):
            tight[end] = 0.5 * blunt * (1 - ease(bends[beside] / (bends[end] + 1e-12), 0.05, 0.3))
    return tight


@compiled
def controls(
    points: Array, corners: Array, skipped: Array, slack: Array, round_start: float, round_end: float, gives: Array
) -> Array:
    """The fair curve's control points, as [segment, 4, 2].

    A `skipped` segment is straight, and has no say in the tangents: it is a step, or too short to have a direction.
    A point is taken to turn by at least its `slack` when deciding whether the curve is straight there.
    An end that is round (1, not 0) leaves at a right angle to the first axis.
    `gives` are the segments' `crests`.
    """
    count = len(points) - 1
    result = np.empty((count, 4, 2))
    heading, length, index = np.empty(count), np.empty(count), np.empty(count, np.int64)
    used = 0
    for k in range(count):
        for c in range(2):
            third = (points[k + 1, c] - points[k, c]) / 3
            result[k, 0, c], result[k, 1, c] = points[k, c], points[k, c] + third
            result[k, 2, c], result[k, 3, c] = points[k + 1, c] - third, points[k + 1, c]
        dx, dy = points[k + 1, 0] - points[k, 0], points[k + 1, 1] - points[k, 1]
        if not skipped[k] and (dx != 0 or dy != 0):
            heading[used], length[used], index[used] = math.atan2(dy, dx), math.hypot(dx, dy), k
            used += 1
        if used and (k == count - 1 or corners[k + 1]):
            blunt_start, blunt_end = round_start * (index[0] == 0), round_end * (k == count - 1)
            run = index[:used]
            leaving, arriving = end_turns(heading[:used], length[:used], slack[run], gives[run], blunt_start, blunt_end)
            tight = _tightness(leaving, arriving, blunt_start, blunt_end)
            for n in range(used):
                i = index[n]
                dx, dy = points[i + 1, 0] - points[i, 0], points[i + 1, 1] - points[i, 1]
                x, y = _handle(dx, dy, leaving[n], arriving[n], -1.0, tight[n], gives[i])
                result[i, 1, 0], result[i, 1, 1] = points[i, 0] + x, points[i, 1] + y
                x, y = _handle(dx, dy, arriving[n], leaving[n], 1.0, tight[n], gives[i])
                result[i, 2, 0], result[i, 2, 1] = points[i + 1, 0] - x, points[i + 1, 1] - y
            used = 0
    return result


@compiled
def ordinates(curve: Array, at: Array) -> Array:
    """The second coordinate of a curve along which the first one rises, at rising values of the first."""
    result, k = np.empty(len(at)), 0
    for i in range(len(at)):
        while k < len(curve) - 1 and curve[k, 3, 0] <= at[i]:
            k += 1
        start, wanted = curve[k, 0, 0], at[i] - curve[k, 0, 0]
        a, b, c = curve[k, 1, 0] - start, curve[k, 2, 0] - start, curve[k, 3, 0] - start
        if wanted <= 0 or at[i] >= curve[k, 3, 0]:
            result[i] = curve[k, 3, 1] if at[i] >= curve[k, 3, 0] else curve[k, 0, 1]
            continue
        low, high, t = 0.0, 1.0, wanted / c
        for _ in range(40):  # Newton's method, kept in a bracket
            miss = 3 * (1 - t) * t * ((1 - t) * a + t * b) + t * t * t * c - wanted
            if abs(miss) < 1e-13 * c:
                break
            low, high = (low, t) if miss > 0 else (t, high)
            t -= miss / (3 * ((1 - t) ** 2 * a + 2 * (1 - t) * t * (b - a) + t * t * (c - b)))
            if not low < t < high:
                t = (low + high) / 2
        start = curve[k, 0, 1]
        a, b, c = curve[k, 1, 1] - start, curve[k, 2, 1] - start, curve[k, 3, 1] - start
        result[i] = start + 3 * (1 - t) * t * ((1 - t) * a + t * b) + t * t * t * c
    return result


def crowded(lengths: Array, ratio: float) -> Array:
    """Which segments are shorter than `ratio` times each of their neighbours."""
    real = np.flatnonzero(lengths > 0)
    result = lengths == 0
    if len(real) > 2:
        kept = lengths[real]
        result[real[1:-1]] = kept[1:-1] < ratio * np.minimum(kept[:-2], kept[2:])
    return result


def fair_curve(
    points: Array,
    corners: Array | None = None,
    closing: bool = False,
    guessed: Array | None = None,
    widest: float = -np.inf,
) -> Array:
    """The control points of the fair curve through two or more points. A `closing` one may be round at its ends.

    Points that were `guessed` are in line only by chance, so they make no corner with a straight run beside them.
    """
    points = np.array(points, dtype=float, order="C")
    corners = np.zeros(len(points), bool) if corners is None else np.array(corners, dtype=bool)
    start = bluntness(points[:4].copy()) if closing and not corners[1:3].any() else 0.0
    end = bluntness(points[:-5:-1].copy()) if closing and not corners[-3:-1].any() else 0.0
    return controls(
        points,
        corners,
        crowded(np.linalg.norm(np.diff(points, axis=0), axis=1), 0.03),
        np.zeros(len(points)) if guessed is None else _CHANCE * guessed,
        start,
        end,
        crests(points, corners, float(widest), True),
    )


def section_curve(points: Array, corners: Array, widest: float = -np.inf) -> Array:
    """The same through (y, z) points from the keel up."""
    return fair_curve(points[:, ::-1], corners, closing=True, widest=widest)[..., ::-1]


def fair_values(knots: Array, values: Array, at: Array) -> Array:
    """The fair curve through values at rising knots, at rising places; level beyond its ends."""
    return ordinates(fair_curve(np.column_stack([knots, values])), np.array(at, dtype=float))

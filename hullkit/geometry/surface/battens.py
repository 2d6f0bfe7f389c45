"""The fore-and-aft lines, each a fair curve in plan and in profile.

Their knots are given as [line, frame, xyz]. A line runs from its first knot to its last, by way of those that lie
between them in x; the others are beyond a stem or stern, where the line has ended.
"""

import numpy as np

from hullkit._arrays import Array
from hullkit.geometry.jit import compiled
from hullkit.geometry.surface.curves import controls, crests, ordinates
from hullkit.geometry.surface.tangents import bluntness, ease

_BAND = 0.2  # of the girth: how far the lines beside a line reach
_ALONG_STEM = 0.22  # of a stem's or a stern's length: how far the roundness of a line's end is shared


@compiled
def _batten(knots: Array, corner: Array, step: Array, chosen: Array, at: Array, axis: int, plan: Array) -> Array:
    """One coordinate of the fair curve through the chosen knots.

    `plan` holds how round the line is at its two ends, seen from above, and the hull's greatest half-breadth.
    """
    count = len(chosen)
    points, corners, skipped = np.empty((count, 2)), np.empty(count, np.bool_), np.empty(count, np.bool_)
    slack = np.empty(count)
    for n in range(count):
        k = chosen[n]
        slack[n] = knots[k, 2 + axis]
        points[n, 0], points[n, 1], corners[n], skipped[n] = knots[k, 0], knots[k, axis], corner[k], step[k]
    start, end, widest = (plan[0], plan[1], plan[2]) if axis == 1 else (0.0, 0.0, -np.inf)
    return ordinates(controls(points, corners, skipped, slack, start, end, crests(points, corners, widest, False)), at)


@compiled
def _line(
    knots: Array, corner: Array, step: Array, chosen: Array, at: Array, axis: int, plan: Array, loose: Array
) -> Array:
    """The same, with care at a `loose` end: one that is not itself a station.

    A station just inside it would dictate the line's direction, while the next line, which ends just short of that
    station, is free. So its say fades as the gap closes. At a transom it is the other way round: the station is given,
    and the end is a guess.
    """
    line = _batten(knots, corner, step, chosen, at, axis, plan)
    for side in range(2 if len(chosen) > 3 else 0):
        end, k, inner = (chosen[0], chosen[1], chosen[2]) if side == 0 else (chosen[-1], chosen[-2], chosen[-3])
        gap, bay = abs(knots[end, 0] - knots[k, 0]), abs(knots[k, 0] - knots[inner, 0])
        doubt = 1 - ease(gap / bay, 0.0, 0.5)
        if not loose[side] or corner[k] or doubt == 0:
            continue
        square = ease(knots[end, 1] / (knots[k, 1] + 1e-9 * bay), 0.3, 0.6)
        ending = step.copy()
        ending[min(end, k)] = True
        short = _batten(knots, corner, ending, chosen, at, axis, plan) if square > 0 else line
        without = _batten(knots, corner, step, chosen[chosen != k], at, axis, plan) if square < 1 else line
        for i in range(len(at)):
            inside = abs(at[i] - knots[end, 0]) - gap
            if inside < 3 * bay:
                closing = (1 - square) * ease(inside, 0.0, 3 * gap)
                line[i] += doubt * (square * (short[i] - line[i]) + closing * (without[i] - line[i]))
    return line


def _used(knots: Array) -> list[Array]:
    x = knots[..., 0]
    near = 1e-7 * (x[:, -1:] - x[:, :1])
    between = (x > x[:, :1] + near) & (x < x[:, -1:] - near)
    between[:, [0, -1]] = True
    return [np.flatnonzero(row) for row in between]


def _rounds(knots: Array, used: list[Array], corner: Array) -> Array:
    """How round each line is at each end. It is evened out along the stem and the stern, as each is only a guess."""
    rounds = np.zeros((len(knots), 2))
    for side, (end, way) in enumerate(((0, 1), (-1, -1))):
        own = [
            0.0 if corner[k[::way][1:3]].any() else bluntness(row[k[::way][:4], :2])
            for row, k in zip(knots, used, strict=True)
        ]
        girth = np.r_[0, np.cumsum(np.linalg.norm(np.diff(knots[:, end, :3], axis=0) * [0.2, 1, 1], axis=1))]
        girth = girth / girth[-1] if girth[-1] else np.linspace(0, 1, len(knots))
        weights = np.exp(-(((girth[:, None] - girth) / _ALONG_STEM) ** 2)) * (np.gradient(girth) + 1e-9)
        rounds[:, side] = weights @ own / weights.sum(axis=1)
    return rounds


def _with_slack(knots: Array, used: list[Array]) -> Array:
    """The knots with two more numbers each: how much the lines beside it turn at that frame, in plan and in profile.

    One line that happens to run straight through a frame, between others that do not, would leave a groove.
    """
    turns = np.zeros((*knots.shape[:2], 2))
    for row, chosen, found in zip(knots, used, turns, strict=True):
        steps = row[chosen[1:]] - row[chosen[:-1]]
        headings = np.arctan2(steps[:, 1:], steps[:, :1])
        found[chosen[1:-1]] = np.abs(headings[1:] - headings[:-1])
    girth = np.r_[0, np.cumsum(np.linalg.norm(np.diff(knots[..., 1:], axis=0), axis=2).mean(axis=1) + 1e-12)]
    weights = np.exp(-(((girth[:, None] - girth) / (_BAND * girth[-1])) ** 2)) * np.gradient(girth)
    return np.dstack([knots, np.tensordot(weights / weights.sum(axis=1, keepdims=True), turns, 1)])


def fair_lines(knots: Array, x: Array, corner: Array, step: Array, loose: Array) -> Array:
    """Their points at x, which is [line, column]. `corner` and `step` mark frames, and the bays that follow them."""
    points, used = np.empty((*x.shape, 3)), _used(knots)
    points[..., 0] = x
    knots = _with_slack(knots, used)
    plans = np.column_stack([_rounds(knots, used, corner), np.full(len(knots), knots[..., 1].max())])
    for n, plan in enumerate(plans):
        for axis in (1, 2):
            points[n, :, axis] = _line(knots[n], corner, step, used[n], x[n], axis, plan, loose)
    return points


def straight_lines(knots: Array, x: Array) -> Array:
    """The points at x of lines that run straight from knot to knot."""
    points = np.empty((*x.shape, 3))
    points[..., 0] = x
    for n, used in enumerate(_used(knots)):
        for axis in (1, 2):
            points[n, :, axis] = np.interp(x[n], knots[n, used, 0], knots[n, used, axis])
    return points

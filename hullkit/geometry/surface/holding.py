"""Holding the fore-and-aft lines, each faired on its own, to the profile and in their order.

The points are given as [line, column, xyz], and are moved in place.
"""

import numpy as np

from hullkit._arrays import Array
from hullkit.geometry.jit import compiled
from hullkit.geometry.surface.curves import ordinates

_SWEEPS = 200
_JUST_BEYOND = 0.3  # of a bay
_UP, _ON = (0, 0, 1, 1, 0, 0), (0, 1, 1, 0, 0, 1)  # from a cell to its corners, anticlockwise and round again
_CLOSEST = 0.2  # of the gap that two lines would have if they ran straight from frame to frame


def meet_keel(points: Array, keel: Array) -> None:
    """Lift or lower the lowest of the lines onto the keel between the stations, and those near it by less."""
    x = points[0, :, 0]
    wanted = ordinates(keel, x.copy())
    lift = wanted - points[0, :, 2]
    heights = np.cumsum(np.abs(np.diff(points[..., 2], axis=0, prepend=points[:1, :, 2])), axis=0)
    reach = np.minimum(np.maximum(0.5 * heights[-1], 4 * np.abs(lift)), heights[-1])
    nearness = np.maximum(1 - heights / np.maximum(reach, 1e-300), 0) ** 2
    for line, share in zip(points[1:-1], nearness[1:-1], strict=True):
        moves = share * np.interp(line[:, 0], x, lift, 0, 0)
        for end in (0, -1):  # which may be over the keel, on a reverse transom
            moves -= moves[end] * np.maximum(1 - np.abs(line[:, 0] - line[end, 0]) / (0.03 * np.ptp(x)), 0)
        line[:, 2] += moves
    points[0, :, 2] = wanted
    points[..., 2] = np.where(nearness == 1, wanted, points[..., 2])


def keep_rising(points: Array, straight: Array) -> None:
    """Where the sections on both sides rise from the keel, so do those between: no line may leave a slot."""
    least = _CLOSEST * np.diff(straight[..., 2], axis=0)
    for line in range(int(straight[..., 1].sum(axis=1).argmax()) - 1, -1, -1):
        ceiling = np.where(least[line] > 0, points[line + 1, :, 2] - least[line], np.inf)
        points[line, :, 2] = np.minimum(points[line, :, 2], ceiling)


def follow_to_transom(knots: Array) -> None:
    """The edge of a plumb transom just beyond the first station goes on from that station, and needs no guess."""
    end, first, second = knots[:, 0], knots[:, 1], knots[:, 2]
    wide = np.flatnonzero(end[:, 1] > 0)
    edge = slice(max(wide.min(initial=len(end)) - 1, 0), len(end))
    share = (end[edge, 0] - first[edge, 0]) / (first[edge, 0] - second[edge, 0])
    if len(wide) < 3 or np.ptp(end[edge, 0]) > 0 or not ((share > 0) & (share < _JUST_BEYOND)).all():
        return
    carried = first[edge] + share[:, None] * (first[edge] - second[edge])
    along = np.r_[0, np.cumsum(np.linalg.norm(np.diff(carried, axis=0), axis=1) + 1e-12)]
    for axis in (1, 2):  # its foot and its head stay
        carried[:, axis] += np.interp(along, along[[0, -1]], (end[edge, axis] - carried[:, axis])[[0, -1]])
    end[edge, 1] = carried[:, 1].clip(0, knots[..., 1].max())
    end[edge, 2] = np.maximum.accumulate(carried[:, 2]).clip(end[edge, 2].min(), end[edge, 2].max())


def even_steps(knots: Array, step: Array) -> None:
    """Two close stations that differ only by rounding would leave a crease: put the second in line with the first."""
    for k in np.flatnonzero(step):
        legs = np.diff(knots[:, k - 1 : k + 3], axis=1)
        trend = (legs[:, 0] / legs[:, 0, :1] + legs[:, 2] / legs[:, 2, :1]) / 2 if legs[:, ::2, 0].all() else np.nan
        misses = np.nan_to_num(legs[:, 1] - trend * legs[:, 1, :1])[:, 1:]
        rounding = min(np.nanmax(legs[:, 1, 0], initial=0) / 2, 0.005 * np.ptp(knots[:, k, 1:])) + 1e-300
        breadths = knots[:, k - 1 : k + 3, 1].copy()
        knots[:, k + 1, 1:] -= misses * np.clip(2 - np.linalg.norm(misses, axis=1, keepdims=True) / rounding, 0, 1)
        knots[:, k + 1, 1] = knots[:, k + 1, 1].clip(breadths.min(axis=1), breadths.max(axis=1))


@compiled
def keep_order(points: Array, straight: Array, seams: Array) -> None:
    """Where lines crowd or cross, slide them apart along their column. `straight` are lines that never cross."""
    for i in range(1, points.shape[1] - 1):
        for strake in range(len(seams) - 1):
            first, count = seams[strake], seams[strake + 1] - seams[strake] + 1
            done, wanted, old = np.zeros(count), np.zeros(count), np.empty((count, 3))
            crowded = False
            for n in range(count):
                size = dot = 0.0
                for c in range(3):
                    old[n, c] = points[first + n, i, c]
                    if n:
                        step = straight[first + n, i, c] - straight[first + n - 1, i, c]
                        size, dot = size + step * step, dot + step * (old[n, c] - old[n - 1, c])
                if n:
                    size = size**0.5
                    ahead = dot / size if size else 0.0
                    crowded |= ahead < _CLOSEST * size
                    done[n], wanted[n] = done[n - 1] + ahead, wanted[n - 1] + max(ahead, _CLOSEST * size)
            if not crowded or done[-1] <= 0:
                continue
            low, high = 0, 0
            for n in range(1, count - 1):
                place = wanted[n] * done[-1] / wanted[-1]
                while done[high] <= place and high < count - 1:  # over the points that lie ahead of all before them
                    low, high = high, high + 1
                    while high < count - 1 and not done[low] < done[high] < done[-1]:
                        high += 1
                share = (place - done[low]) / (done[high] - done[low])
                for c in range(3):
                    points[first + n, i, c] = old[low, c] + share * (old[high, c] - old[low, c])


@compiled
def _corner(points: Array, line: int, column: int, first: int, pulls: Array) -> float:
    """Twice the area, seen from the side, of three corners of a cell; and in `pulls`, how each one's z adds to it."""
    area = 0.0
    for n in range(3):
        own, after, before = first + n, first + (n + 1) % 3, first + (n + 2) % 3
        pulls[n] = (
            points[line + _UP[before], column + _ON[before], 0] - points[line + _UP[after], column + _ON[after], 0]
        )
        area += pulls[n] * (points[line + _UP[own], column + _ON[own], 2] - points[line, column, 2])
    return area


@compiled
def unfold(points: Array, free: Array) -> None:
    """Seen from the side, a table's hull covers each spot once. Where a cell is turned over, whichever way it is
    halved, move those of its points that are `free` up or down by the least that rights it; until none is left.
    """
    tiny, pulls, areas = 1e-13 * np.ptp(points[..., 0]) * np.ptp(points[..., 2]), np.empty(3), np.empty(4)
    for _ in range(_SWEEPS):
        folded = False
        for line in range(len(points) - 1):
            for column in range(points.shape[1] - 1):
                for first in range(4):
                    areas[first] = _corner(points, line, column, first, pulls)
                rising, falling = 0 if areas[0] < areas[2] else 2, 1 if areas[1] < areas[3] else 3
                worse = rising if areas[rising] > areas[falling] else falling  # the worse half of the better halving
                if areas[worse] >= -tiny:
                    continue
                _corner(points, line, column, worse, pulls)
                for n in range(3):
                    pulls[n] *= free[line + _UP[worse + n], column + _ON[worse + n]]
                weight = (pulls**2).sum()
                folded |= weight > 0
                for n in range(3 if weight > 0 else 0):
                    points[line + _UP[worse + n], column + _ON[worse + n], 2] -= 1.3 * areas[worse] * pulls[n] / weight
        if not folded:
            break

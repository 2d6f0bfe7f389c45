"""One fair profile through what a table says of its stern, keel and stem, and what its empty cells imply."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy.linalg import solveh_banded

from hullkit._arrays import Array
from hullkit.geometry.surface.crossings import AFT, DOWN, FORWARD, Crossing, crossings
from hullkit.geometry.surface.curves import fair_curve, fair_values, section_curve
from hullkit.geometry.surface.ends import floor_model, habits
from hullkit.geometry.surface.extent import Extent

_WIGGLES, _STIFFNESS = 3.0, 15.0  # the cost of a turn, and of its square; a guess missed by its doubt costs 1


@dataclass(frozen=True, eq=False)
class Profile:
    """Its knots from the top of the stern to the top of the stem, and the curve through them as [segment, 4, xyz]."""

    knots: list[Crossing]
    segments: Array

    @property
    def points(self) -> Array:
        return np.vstack([self.segments[:, 0], self.segments[-1:, 3]])


def _turns(points: Array) -> tuple[Array, Array, Array]:
    """The polygon's turn at each inner point, its legs' lengths, and how their headings change as their ends move."""
    legs = np.diff(points, axis=0)
    trend = np.gradient(points, axis=0)
    trend = trend[1:] + trend[:-1]
    legs += 0.1 * trend / np.maximum(np.linalg.norm(trend, axis=1, keepdims=True), 1e-12)  # a short leg has no say
    lengths = np.maximum(np.linalg.norm(legs, axis=1), 0.05)
    turns = (np.diff(np.arctan2(legs[:, 1], legs[:, 0])) + np.pi) % (2 * np.pi) - np.pi
    return turns, lengths, legs @ [[0, 1], [-1, 0]] / lengths[:, None] ** 2


def _fit(knots: list[Crossing], cell: Array) -> None:
    """Slide the doubtful crossings to where the profile is fairest for the least distrust of their guesses.

    The sum of the turns, whatever their sign, is the same for all convex curves: so it resists wiggles without
    shrinking a bulb. The sum of their squares rounds what is left. Newton's method finds the least within bounds.
    """
    start, way = np.array([one.start for one in knots]) / cell, np.array([one.direction for one in knots], float)
    unit, free = np.where(way[:, 0], *cell), np.array([one.doubt > 0 for one in knots])
    guess, least, most = np.array([(one.distance, one.least, one.reach) for one in knots]).T / unit
    trust = 1 / np.where(free, [one.doubt for one in knots] * most, 1) ** 2
    bends = np.array([not one.corner for one in knots[1:-1]])
    found, inner = np.where(free, np.clip(guess, least, most), guess), len(knots) - 2
    for _ in range(40):
        turns, lengths, swing = _turns(start + found[:, None] * way)
        weights = bends * (_WIGGLES / np.hypot(turns, 0.03) + _STIFFNESS * 2 / (lengths[1:] + lengths[:-1]))
        pulls = (swing[:-1], -swing[:-1] - swing[1:], swing[1:])
        slopes = [(pull * way[k : inner + k]).sum(axis=1) for k, pull in enumerate(pulls)]
        belief = trust / np.sqrt(1 + trust * (found - guess) ** 2 / 4)  # a guess that is far out is just wrong
        bands, gradient = np.zeros((3, len(knots))), belief * (found - guess)
        bands[2] = belief
        for a in range(3):
            gradient[a : inner + a] += weights * slopes[a] * turns
            for b in range(a, 3):
                bands[2 - (b - a), b : inner + b] += weights * slopes[a] * slopes[b]
        held = ~free | ((found <= least) & (gradient > 0)) | ((found >= most) & (gradient < 0))
        bands[2] *= 1 + 1e9 * held
        change = solveh_banded(bands, gradient)
        found = np.where(held, found, np.clip(found - 0.7 * change / max(1, 3 * np.abs(change).max()), least, most))
        if np.abs(change).max() < 1e-4:
            break
    for one, distance in zip(knots, found * unit, strict=True):
        if one.doubt:
            one.distance = 0.0 if distance < 1e-3 * one.reach else min(float(distance), one.reach)


def _with_floors(knots: list[Crossing], extent: Extent, floored: Array) -> None:
    """Give each flat floor the breadth that makes its bilge like its model's; and the profile between two too."""
    keel = [n for n, one in enumerate(knots) if one.direction == DOWN]
    for one in (knots[n] for n in keel if floored[knots[n].cell[0]]):
        model, (breadth, height) = np.asarray(floor_model(extent, one.cell[0])), extent.offsets(one.cell[0])[0]
        alike = fair_values(np.sqrt(model[:, 1]), model[:, 0], np.sqrt([max(height - one.point[1], 0)]))[0]
        one.breadth = breadth * model[0, 0] / max(alike, model[0, 0])
    for first, last in pairwise(keel):
        if (
            knots[first].square
            and knots[last].square
            and (floored[knots[first].cell[0]] or floored[knots[last].cell[0]])
        ):
            places, breadths = [knots[n].point[0] for n in (first, last)], [knots[n].breadth for n in (first, last)]
            for one in knots[first + 1 : last]:
                one.square, one.breadth = True, float(np.interp(one.point[0], places, breadths))


def _loose(point: Array, breadth: float, like: Crossing, corner: bool = False) -> Crossing:
    """A knot that lies on no line of the table."""
    return Crossing(cell=like.cell, direction=(0, 0), start=point, breadth=breadth, square=like.square, corner=corner)


def _deck_at(extent: Extent, x: float, end: int) -> float:
    """The deck's height beyond the last decked station, on the line through the last two unless they are a step."""
    known = np.flatnonzero(extent.decked)[:: -1 if end < 0 else 1]
    xs, heights = extent.x[known[:2]], extent.deck[known[:2]]
    slope = (heights[1] - heights[0]) / (xs[1] - xs[0]) if len(known) > 1 and extent.sheered else 0.0
    return float(heights[0] + (slope if abs(slope) < 0.5 else 0) * (x - xs[0]))


def _up_to_deck(side: list[Crossing], extent: Extent, way: tuple[int, int]) -> list[Crossing]:
    """The knots of one end, going up, cut off or carried on so that the last is at the deck."""
    station = int(np.flatnonzero(extent.decked)[0 if way == AFT else -1])
    slack = 1e-4 * np.ptp(extent.z)

    def over(one: Crossing) -> float:
        return float(one.point[1] - _deck_at(extent, one.point[0], -way[0]))

    count = len(side)
    while count > 1 and side[count - 1].direction == way and side[count - 1].cell[0] == station:
        one = side[count - 1]
        if over(one) < -slack or (over(one) <= slack and (extent.y[one.cell] > 0 or (one.distance and not one.doubt))):
            break
        count -= 1
    last = side[count - 1]
    if over(last) > -slack and last.direction == way:
        return side[:count]
    guide = (
        side[count]
        if count < len(side) and (extent.y[side[count].cell] > 0 or (side[count].distance and not side[count].doubt))
        else None
    )
    before = (
        next((one for one in side[count - 2 :: -1] if one.point[1] < last.point[1] - slack), None)
        if count > 1
        else None
    )
    other = guide or before
    x = last.point[0]
    if other is not None and other.point[1] != last.point[1] and not (guide is None and last.corner):
        x += (other.point[0] - x) / (other.point[1] - last.point[1]) * -over(last)
    limit = extent.x[np.clip(station + way[0], 0, len(extent.x) - 1)]
    stated = extent.stern if way == AFT else extent.stem
    if (way[0] * (stated - limit) > 0).any():
        limit += way[0] * np.ptp(extent.x) / 10
    x = float(np.clip(x, *sorted((extent.x[station], limit))))
    breadth = last.breadth if guide is None else (last.breadth + guide.breadth) / 2
    head = _loose(np.array([x, max(_deck_at(extent, x, -way[0]), last.point[1])]), breadth, last)
    return [*side[:count], head]


def _with_foot(side: list[Crossing], extent: Extent) -> list[Crossing]:
    """The knots of one end, going up, with a corner where the keel or the counter meets a transom."""
    for n in range(len(side) - 1, 0, -1):
        low, high = side[n - 1], side[n]
        if not high.square:
            break
        leg = high.point - low.point
        if high.corner or (low.square and abs(leg[0]) < abs(leg[1])):
            continue
        if not high.direction[0] and high.direction[1]:
            break
        if leg[0] == 0:
            low.corner = True
            break
        rake = np.subtract(side[n + 1].point, high.point) if n + 1 < len(side) else np.array([0, 1.0])
        rise = low.point - side[n - 2].point if n > 1 else np.array([leg[0], 0])
        apart = rise[0] * rake[1] - rise[1] * rake[0]
        if abs(apart) < 0.3 * np.linalg.norm(rise) * np.linalg.norm(rake) or abs(rake[0]) > 1.5 * abs(rake[1]):
            break
        foot = low.point + rise * (leg[0] * rake[1] - leg[1] * rake[0]) / apart if apart else low.point
        foot[1] = np.clip(foot[1], low.point[1], high.point[1])
        foot[0] = high.point[0] + (foot[1] - high.point[1]) * rake[0] / (rake[1] or np.inf)
        if (foot[0] - low.point[0]) * rise[0] <= 0:
            low.corner = True
            break
        return [*side[:n], _loose(foot, low.breadth, replace(low, square=True), corner=True), *side[n:]]
    return side


def _segments(knots: list[Crossing], straight: bool) -> Array:
    points, breadths = np.array([one.point for one in knots]), np.array([one.breadth for one in knots])
    corners = np.array([one.corner or straight for one in knots])
    side = fair_curve(points, corners)
    along = np.r_[0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1))]
    plan = fair_curve(np.column_stack([along, breadths]), corners)
    segments = np.stack([side[..., 0], plan[..., 1], side[..., 1]], axis=2)
    # The edge of a transom is a section like any other.
    for end in (slice(None), slice(None, None, -1)):
        legs = np.abs(np.diff(points[end], axis=0))
        square = np.array([one.square for one in knots[end]])
        count = int(np.argmin(np.r_[square[:-1] & (legs[:, 0] < legs[:, 1]), False]))
        if count > 1 and not straight:
            foot_up = np.column_stack([breadths, points[:, 1]])[end][count::-1]
            edge = section_curve(foot_up, corners[end][count::-1])[::-1, ::-1]
            part = segments[end, end][:count]
            shares = (edge[..., 1] - part[:, :1, 2]) / (part[:, 3:, 2] - part[:, :1, 2])
            part[..., 0] = part[:, :1, 0] + shares * (part[:, 3:, 0] - part[:, :1, 0])
            part[..., 1:] = edge
    return segments


def find_profile(extent: Extent, knuckles: tuple[float, ...], straight: bool) -> Profile:
    habit = habits(extent)
    knots = crossings(extent, habit)
    for one in knots:
        one.corner |= bool(one.direction[1] and one.start[0] in knuckles)
    for first, second in pairwise(knots):  # the foot of a transom that is a station
        for keel, end in ((first, second), (second, first)):
            keel.corner |= (
                keel.cell == end.cell and bool(end.direction[0]) and end.reach == end.distance == 0 and end.square
            )
    if any(one.doubt for one in knots):
        spacing = np.median(np.diff(extent.x))
        _fit(knots, np.array([spacing, max(np.median(np.diff(extent.z)), spacing / 8)]))
    _with_floors(knots, extent, habit.floored)
    middle = next(n for n, one in enumerate(knots) if one.cell[0] == extent.main and one.direction[1])
    stern = _with_foot(_up_to_deck(knots[middle::-1], extent, AFT), extent)
    stem = _with_foot(_up_to_deck(knots[middle:], extent, FORWARD), extent)
    knots = stern[::-1] + stem[1:]
    return Profile(knots, _segments(knots, straight))

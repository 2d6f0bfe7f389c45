"""From a table of half-breadths to frames.

Each station is faired in its plane, from the profile up. Where a station cuts the stem or the stern, its frame goes on
along that edge wherever the station has no hull, so that every frame runs from the keel to the deck.
"""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError
from hullkit.geometry.offsets import OffsetTable
from hullkit.geometry.surface.crossings import DOWN, UP
from hullkit.geometry.surface.curves import crowded, fair_curve, section_curve
from hullkit.geometry.surface.extent import Extent, extents
from hullkit.geometry.surface.frames import Frame, at_station, kinks, split_at_height
from hullkit.geometry.surface.lofting import STEP, Keel, loft_frames
from hullkit.geometry.surface.net import Net, with_strake
from hullkit.geometry.surface.profile import Profile, find_profile


class Piece(NamedTuple):
    """An unbroken part of a section, and the profile's knots at which it begins and ends (None at the deck)."""

    segments: Array
    foot: int
    head: int | None


def _to_deck(points: Array, deck: float, widest: float) -> Array:
    """Points that stop short of the deck, with one more there: their flare goes on, for a waterline or two."""
    (below, low), (top, high) = points[max(len(points) - 2, 0)], points[-1]
    rise = min(deck - high, 2 * (high - low))
    breadth = top + (top - below) / (high - low) * rise if high > low else top
    return np.vstack([points, (np.clip(breadth, 0.5 * top, max(1.1 * widest, top)), deck)])


def _pieces(extent: Extent, profile: Profile, i: int, chines: tuple[float, ...], straight: bool) -> list[Piece]:
    def knots(way: tuple[int, int]) -> list[int]:
        found = [n for n, one in enumerate(profile.knots) if one.cell[0] == i and one.direction == way]
        return sorted(found, key=lambda n: profile.knots[n].cell[1])

    offsets, ends, pieces, heads = extent.offsets(i), profile.points[:, 1:], [], knots(UP)
    slack = 1e-4 * np.ptp(extent.z)
    for number, foot in enumerate(knots(DOWN)):
        head = heads[number] if number < len(heads) else None
        top = np.inf if head is None else ends[head, 1] - slack
        points = np.vstack([ends[foot], offsets[(offsets[:, 1] > ends[foot, 1] + slack) & (offsets[:, 1] < top)]])
        if head is not None:
            points = np.vstack([points, ends[head]])
        elif points[-1, 1] < extent.deck[i] - slack or len(points) == 1:
            points = _to_deck(points, max(extent.deck[i], points[-1, 1]), np.nanmax(extent.y))
        curve = section_curve(points, np.isin(points[:, 1], chines) | straight)
        if head is None and points[-1, 1] > extent.deck[i] + slack:
            curve, knot = split_at_height(curve, extent.deck[i])
            curve = curve[:knot] if knot else np.full((1, 4, 2), points[0])
        pieces.append(Piece(at_station(extent.x[i], curve), foot, head))
    return pieces


def _heel(profile: Profile, order: Array, straight: bool) -> int:
    """The place in `order`, the knots from amidships out, where the keel ends and the stem or the stern begins."""
    legs = np.diff(profile.points[order], axis=0)
    ahead, rise = legs[:, 0] * np.sign(order[-1] - order[0]), legs[:, 2]
    real = (ahead != 0) | (rise != 0)
    upright = real & (ahead <= 0)
    if not straight:
        upright |= real & (rise > ahead)
    notch = np.argmax([*(profile.knots[n].direction == UP for n in order[1:]), True])
    dips = (rise < -1e-3 * np.ptp(profile.points[:, 2])) & (np.arange(len(rise)) < notch)
    upright &= ~np.logical_or.accumulate(dips[::-1])[
        ::-1
    ]  # a fin with a rudder or a dome beyond it is part of the keel
    upright[notch : notch + 1] = True
    heel = int(np.argmax(np.r_[upright, True]))
    while heel and not straight and not profile.knots[order[heel]].corner and rise[heel - 1] >= 0.15 * ahead[heel - 1]:
        if not upright[heel:].any():
            break
        heel -= 1
    return heel


def _front(pieces: list[Piece], edge: Array, places: dict[int, int]) -> tuple[Array, dict[Hashable, int]]:
    """A station's pieces joined by the parts of `edge` between them; and where the edge's knots lie on the result."""
    parts, count = [], 0
    marks: dict[Hashable, int] = {}
    done: int | None = 0

    def follow(first: int, last: int) -> None:
        nonlocal count
        marks.update({("edge", n): count + n - first for n in range(first, last + 1)})
        parts.append(edge[first:last])
        count += max(last - first, 0)

    for piece in pieces:
        if piece.foot in places and done is not None:
            follow(done, places[piece.foot])
        parts.append(piece.segments)
        count += len(piece.segments)
        done = places.get(piece.head) if piece.head is not None else None
    if done is not None:
        follow(done, len(edge))
    return np.concatenate(parts), marks


def _spread(levels: list[float], foot: float, head: float) -> list[float]:
    """The levels, with those that miss a frame spread over its lowest or its highest part."""
    slack = 1e-6 * (head - foot)
    inside = {n + 1: z for n, z in enumerate(levels) if foot + slack < z < head - slack}
    return list(np.interp(np.arange(len(levels)) + 1, [0, *inside, len(levels) + 1], [foot, *inside.values(), head]))


def _frame(
    segments: Array, station: float | None, marks: dict[Hashable, int], levels: list[float], spread: bool
) -> Frame:
    """The frame, marked at each level. A level that misses it is marked at its end, a segment of no length away."""
    seams: list[int] = []
    for level in _spread(levels, segments[0, 0, 2], segments[-1, 3, 2]) if spread else levels:
        count = len(segments)
        segments, knot = split_at_height(segments, level)
        if len(segments) > count:
            marks = {name: n + (n >= knot) for name, n in marks.items()}
        if knot <= max(seams, default=0) or knot == len(segments):
            knot = max(knot, *seams, 0)
            point = segments[knot, 0] if knot < len(segments) else segments[-1, 3]
            at_top = knot == len(segments)
            segments = np.insert(segments, knot, point, axis=0)
            marks = {name: n + (n > knot) for name, n in marks.items()}
            knot += not at_top or knot in seams or knot == 0
            if knot == len(segments):
                segments = np.insert(segments, knot, point, axis=0)
        seams.append(knot)
    return Frame(segments, station, marks | {("level", n): knot for n, knot in enumerate(seams)}, tuple(seams))


def _main_deck(extent: Extent) -> Array | None:
    """If the deck has steps: the height at each station of its lowest part, carried on under the raised ones."""
    x, deck = extent.x[extent.decked], extent.deck[extent.decked]
    jumps = np.diff(deck) * (crowded(np.diff(x), STEP) & (np.abs(np.diff(deck)) > np.diff(x)))
    raised = np.r_[0, np.cumsum(jumps)]
    if not jumps.any():
        return None
    low = raised <= raised.min() + 0.05 * np.ptp(raised)
    return np.minimum(np.interp(extent.x, x[low], deck[low]), np.interp(extent.x, x, deck))


def _keel(profile: Profile, aft: int, forward: int) -> Keel | None:
    """The profile between two knots, as a height at each x: without those of its knots that stand over another."""
    segments = profile.segments[aft:forward]
    segments = segments[(segments[:, 3] != segments[:, 0])[:, ::2].any(axis=1)]
    side = np.ascontiguousarray(segments[..., ::2])
    if (side[:, 3, 0] <= side[:, 0, 0]).any():
        points = profile.points[aft : forward + 1, ::2]
        on_station = np.array([one.direction == DOWN for one in profile.knots[aft : forward + 1]])
        on_station[[0, -1]] = True
        x = points[:, 0]
        clear = (x > np.maximum.accumulate(np.r_[-np.inf, x[:-1]])) & (
            x < np.minimum.accumulate(np.r_[np.inf, x[:0:-1]])[::-1]
        )
        points = points[on_station | clear]
        points = points[np.unique(points[:, 0], return_index=True)[1]]
        side = fair_curve(points) if len(points) > 1 else side[:0]
    if not len(side):
        return None
    return Keel(side, side[kinks(side, np.radians(4)), 0, 0])


def _cambered(net: Net, table: OffsetTable) -> Net:
    """The net with a deck of parabolic beams, whose bend changes evenly from station to station."""
    edge, crown = net.points[:, -1], np.asarray(table.crown)
    breadths, heights = (np.interp(table.stations, edge[:, 0], edge[:, k], left=0, right=0) for k in (1, 2))
    known = (breadths > 0.1 * edge[:, 1].max()) & ~np.isnan(crown)
    rises = np.maximum(crown - heights, 0)[known]
    if rises.max(initial=0) < 1e-4 * np.ptp(table.waterlines):
        return net
    across = np.linspace(1, 0, 13)[1:]
    beams = edge[:, None] * np.column_stack([np.ones(len(across)), across, np.ones(len(across))])
    bends = np.interp(edge[:, 0], table.stations[known], rises / breadths[known] ** 2)
    beams[..., 2] += np.outer(bends * edge[:, 1] ** 2, 1 - across**2)
    return with_strake(net, beams)


def _net(extent: Extent, table: OffsetTable, resolution: int, straight: bool) -> Net | None:
    profile = find_profile(extent, table.knuckles, straight)
    stations: list[int] = np.flatnonzero(extent.solid.any(axis=1)).tolist()
    pieces = {i: _pieces(extent, profile, i, table.chines, straight) for i in stations}
    middle, main_deck = pieces[extent.main][0].foot, _main_deck(extent)
    fixed = list(extent.z[1:-1] if straight else sorted(table.chines))

    def levels(i: int) -> list[float]:
        if main_deck is None:
            return fixed
        below = [z for z in fixed if z < main_deck.max()]
        return [*(min(z, main_deck[i]) for z in below), main_deck[i], *fixed[len(below) :]]

    halves, heels = [], []
    for way, segments in ((-1, profile.segments[:middle][::-1, ::-1]), (1, profile.segments[middle:])):
        order = middle + way * np.arange(len(segments) + 1)
        heel = _heel(profile, order, straight)
        edge, places = segments[heel:], {int(knot): n for n, knot in enumerate(order[heel:])}
        outward = [i for i in stations[::way] if way * (i - extent.main) > 0]
        frames = []
        for i in outward:
            joined, marks = _front(pieces[i], edge, places)
            frames.append(_frame(joined, extent.x[i], marks, levels(i), straight))
        last = outward[-1] if outward else extent.main
        if (way * (profile.points[order, 0] - extent.x[last])).max() > 0:
            tip = np.full((1, 4, 3), profile.points[order[-1]])
            whole, marks = _front([], edge, places) if len(edge) else (tip, {})
            frames.append(_frame(whole, None, marks, levels(last), straight))
        halves.append(frames)
        heels.append(order[heel])
    main = _frame(pieces[extent.main][0].segments, extent.x[extent.main], {}, levels(extent.main), straight)
    frames, keel = [*halves[0][::-1], main, *halves[1]], _keel(profile, *heels)
    if len(frames) < 2 or not any(frame.segments[..., 1].any() for frame in frames):
        return None
    net = loft_frames(frames, resolution, straight=straight, knuckles=table.knuckles, keel=keel)
    return net if table.crown is None else _cambered(net, table)


def table_nets(table: OffsetTable, resolution: int, straight: bool) -> tuple[list[Net], list[str]]:
    """A net for each body of the table, and warnings about what in it could not be used."""
    bodies, notes = extents(table)
    nets = [net for extent in bodies if (net := _net(extent, table, resolution, straight)) is not None]
    if not nets:
        raise HullkitError("the table has no hull under its deck")
    return nets, notes

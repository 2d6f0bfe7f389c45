"""The sets of rooms that a damage of given extents can open, wherever it is, with every lesser damage."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, groupby, pairwise
from typing import NamedTuple

import numpy as np
import shapely

from hullkit._arrays import Array
from hullkit.damage.zones import SIDES, Band, Group, Zones, distinct
from hullkit.geometry.hull import mesh_of
from hullkit.geometry.sections import cut

Opened = frozenset[int]  # rooms, by their numbers
Reach = tuple[float, float, int]  # a stretch across the ship, and the room that lies behind it
_PROBES = 10  # in a damage's width


def bands(zones: Zones, group: Group) -> list[Band]:
    """The whole height, and each lesser one between decks."""
    return sorted(combinations([-np.inf, *zones.levels_of(group), np.inf], 2), key=lambda band: (band[0], -band[1]))


def side_holes(zones: Zones, groups: Iterable[Group], penetration: float) -> Iterator[Opened]:
    """Inboard from the shell at the waterline, on either side."""
    for group in groups:
        for side in SIDES.values():
            for band in bands(zones, group):
                depths = {room: least for room, (least, _) in zones.barriers(group, side, band).items()}
                for depth in distinct(list(depths.values()), zones.film):
                    if depth < penetration - zones.gap / 100:
                        yield frozenset(room for room, own in depths.items() if own <= depth + zones.film)


def end_holes(zones: Zones, length: float, forward: bool) -> Iterator[Opened]:
    """Over the whole breadth."""
    for count in range(len(zones)):
        group = (len(zones) - 1 - count, len(zones) - 1) if forward else (0, count)
        reached = zones.limits[-1] - zones.limits[group[0] + 1] if forward else zones.limits[count] - zones.limits[0]
        if reached >= length - zones.gap:
            return
        for band in bands(zones, group):
            yield frozenset(zones.barriers(group, 1, band))


def sliding(reaches: Sequence[Sequence[Reach]], groups: Iterable[Group], width: float, gap: float) -> Iterator[Opened]:
    """What a damage up to `width` wide opens, anywhere across the ship. `reaches` has a list for each zone."""
    for first, last in groups:
        stretches = {reach for zone in reaches[first : last + 1] for reach in zone}
        edges = distinct([edge for low, high, _ in stretches for edge in (low, high)], gap)
        strips = [
            frozenset(room for low, high, room in stretches if low < (start + stop) / 2 < high)
            for start, stop in pairwise(edges)
        ]
        found: dict[Opened, None] = {}
        for start, opened in enumerate(strips):
            for stop in range(start, len(strips)):
                if edges[stop] - edges[start + 1] >= width - gap:
                    break
                opened |= strips[stop]
                found[opened] = None
        yield from found


def bottom_holes(zones: Zones, groups: Sequence[Group], width: float, height: float) -> Iterator[Opened]:
    """A box that rises `height` from the keel."""
    top = float(zones.hull.bounds[0, 2]) + height
    for level in [top, *(z for z in zones.levels_of((0, len(zones) - 1)) if z < top)]:
        reaches = [
            [
                (float(low.min()), float(high.max()), room)
                for room in cuts
                for low, high in [zones.spans(zone, room, (-np.inf, level))]
                if np.isfinite(low).any()
            ]
            for zone, cuts in enumerate(zones.cuts)
        ]
        yield from sliding(reaches, groups, width, zones.gap / 10)


class WetShell(NamedTuple):
    """Points `step` apart round one hull's wet section. `girth` runs to port from its keel, at y = `middle`."""

    points: Array
    inwards: Array
    girth: Array
    middle: float
    step: float


def _wet_shells(zones: Zones, x: float, step: float) -> Iterator[WetShell]:
    loops = shapely.MultiLineString([curve[:, 1:] for curve in cut(mesh_of(zones.hull), (1, 0, 0), x)])
    far = 10 * (zones.length + zones.beam)
    wet = shapely.clip_by_rect(loops, -far, -far, far, zones.draft)
    for line in shapely.get_parts(shapely.line_merge(wet, directed=True)):
        middle = (line.bounds[0] + line.bounds[2]) / 2
        keel = line.project(shapely.Point(middle, -far))
        if (crossing := line.intersection(shapely.LineString([(middle, -far), (middle, far)]))).geom_type == "Point":
            keel = line.project(crossing)
        girth = step * (np.arange(-np.floor(keel / step + 0.5), np.floor((line.length - keel) / step + 0.5)) + 0.5)
        along = np.clip(keel + girth + np.array([[0], [-step / 4], [step / 4]]), 0, line.length)
        points, before, after = shapely.get_coordinates(line.interpolate(along.ravel())).reshape(3, -1, 2)
        inwards = (after - before) @ np.array([[0, 1], [-1, 0]])
        yield WetShell(points, inwards / np.hypot(*inwards.T)[:, None], girth, middle, step)


def _behind(zones: Zones, zone: int, depth: float, step: float) -> Iterator[tuple[WetShell, int, Array]]:
    """For each wet section of a zone and each room: the points from which a hole this deep reaches that room."""
    for station, x in enumerate(zones.stations[zone].tolist()):
        for shell in _wet_shells(zones, x, step):
            ends = [shell.points - zones.film * shell.inwards, shell.points + depth * shell.inwards]
            probes = shapely.linestrings(np.stack(ends, axis=1))
            for room, cuts in zones.cuts[zone].items():
                walls = shapely.multilinestrings(np.stack([cuts.start, cuts.end], axis=1)[cuts.station == station])
                if walls is not None:
                    shapely.prepare(walls)
                    yield shell, room, shapely.intersects(walls, probes)


def _runs(hit: Array) -> Iterator[tuple[int, int]]:
    for is_hit, run in groupby(range(len(hit)), hit.tolist().__getitem__):
        if is_hit:
            places = list(run)
            yield places[0], places[-1]


def girth_holes(zones: Zones, groups: Sequence[Group], girth: float, depth: float, together: bool) -> Iterator[Opened]:
    """Anywhere on the wet shell, square to it: of one hull, or if `together` at the same place on every hull."""
    step = girth / _PROBES
    for deep in (depth, 2 * zones.film):
        alone: list[list[Reach]] = [[] for _ in zones.cuts]
        alike: list[list[Reach]] = [[] for _ in zones.cuts]
        for zone in range(len(zones)):
            for shell, room, hit in _behind(zones, zone, deep, step):
                offset = step * round((shell.middle - zones.hull.centreline) / step)
                for first, last in _runs(hit):
                    low, high = shell.girth[first] - step / 2, shell.girth[last] + step / 2
                    alone[zone].append((offset + low, offset + high, room))
                    alike[zone].append((low, high, room) if offset >= 0 else (-high, -low, room))
        for reaches in (alone, alike)[: 1 + together]:
            yield from sliding(reaches, groups, girth, step / 10)


def raking_holes(zones: Zones, groups: Sequence[Group], width: float) -> Iterator[Opened]:
    """Only the outer bottom is torn."""
    step = width / (5 * _PROBES)
    reaches: list[list[Reach]] = [[] for _ in zones.cuts]
    for zone in range(len(zones)):
        for shell, room, hit in _behind(zones, zone, 2 * zones.film, step):
            for first, last in _runs(hit & (shell.inwards[:, 1] > 0.5)):
                low, high = np.round(shell.points[[first, last], 0] / step + (-0.49, 0.49)) * step
                reaches[zone].append((low, high, room))
    yield from sliding(reaches, groups, width, step / 10)


def main_bulkheads(zones: Zones, penetration: float) -> list[int]:
    """The numbers of the limits that no room crosses at the waterline, within this much of the side; and the ends."""
    band = (zones.draft - 3 * zones.film, zones.draft)
    near = [
        {
            room
            for side in SIDES.values()
            for room, (least, _) in zones.barriers((zone, zone), side, band).items()
            if least < penetration
        }
        for zone in range(len(zones))
    ]
    return [0, *(zone for zone in range(1, len(zones)) if near[zone - 1].isdisjoint(near[zone])), len(zones)]


def between_bulkheads(zones: Zones, penetration: float, spacing: float, count: int = 1) -> list[Group]:
    """The zones of each `count` neighbouring compartments. Bulkheads less than `spacing` apart do not both count."""
    main = main_bulkheads(zones, penetration)
    x = [-np.inf, *(zones.limits[limit] for limit in main[1:-1]), np.inf]  # a peak has only one bulkhead
    least = spacing - zones.gap
    singles = [
        (main[aft], main[forward] - 1)
        for aft, forward in combinations(range(len(main)), 2)
        if forward == aft + 1 or min(x[forward - 1] - x[aft], x[forward] - x[aft + 1]) < least
    ]
    pairs = [(first, last) for first, end in singles for start, last in singles if start == end + 1]
    return singles if count == 1 else singles + pairs


def within(groups: Iterable[Group], spaces: Sequence[Group]) -> list[Group]:
    return [(first, last) for first, last in groups if any(low <= first and last <= high for low, high in spaces)]

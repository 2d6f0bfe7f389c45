"""The damages that the SOLAS index weighs: by their zones, side, depth and height."""

import math
from itertools import groupby, pairwise
from typing import NamedTuple

from hullkit.damage.holes import Opened
from hullkit.damage.probability import Extents
from hullkit.damage.ship import without_liquid_spaces
from hullkit.damage.zones import SIDES, Group, Zones, distinct
from hullkit.errors import HullkitError

MOST_CASES = 50_000


class Hole(NamedTuple):
    """It goes in between two depths, and its top lies between two heights. `choices` has its lesser damages too."""

    group: Group
    depths: tuple[float, float]
    heights: tuple[float, float]
    choices: tuple[Opened, ...]


def _by_depth(zones: Zones, group: Group, side: int, top: float) -> list[tuple[float, float, tuple[Opened, ...]]]:
    """Each range of b, with what a damage up to `top` floods from the keel, and from each deck under the top."""
    feet = [-math.inf, *(level for level in zones.levels_of(group) if level < top)]
    barriers = [{room: b for room, (_, b) in zones.barriers(group, side, (foot, top)).items()} for foot in feet]
    steps = distinct(
        [0, *(b for found in barriers for b in found.values() if b < zones.beam / 2 - zones.film)], zones.film
    )

    def choices(step: tuple[float, float]) -> tuple[Opened, ...]:
        opened = [frozenset(room for room, b in found.items() if b <= step[0] + zones.film) for found in barriers]
        opened += [without_liquid_spaces(zones.rooms, rooms) for rooms in opened]
        return tuple(dict.fromkeys(filter(None, opened))) or (frozenset(),)

    runs = [(list(run), opened) for opened, run in groupby(pairwise([*steps, zones.beam / 2]), choices)]
    return [(run[0][0], run[-1][1], opened) for run, opened in runs]


def index_holes(zones: Zones, extents: Extents, lightest: float) -> dict[Hole, str]:
    """Every damage, with its side."""
    found: dict[Hole, str] = {}
    for group in zones.groups(extents.jm * extents.length):
        tops = [-math.inf, *(level for level in zones.levels_of(group) if level > lightest), math.inf]
        for name, side in SIDES.items():
            layers = [(heights, _by_depth(zones, group, side, heights[1])) for heights in pairwise(tops)]
            for ranges, run in groupby(layers, lambda layer: layer[1]):
                alike = [heights for heights, _ in run]
                for shallow, deep, choices in ranges:
                    hole = Hole(group, (shallow, deep), (alike[0][0], alike[-1][1]), choices)
                    found[hole] = "both" if hole in found else name
        if len(found) > MOST_CASES:
            raise HullkitError(f"the rooms make more damage cases than the limit of {MOST_CASES:,}; join some")
    return found

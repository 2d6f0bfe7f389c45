"""The attained subdivision index of SOLAS II-1, part B-1."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from typing import NamedTuple

from hullkit._shown import Shown
from hullkit.criteria.arrangement import PASSENGER_MASS
from hullkit.criteria.windage import windage
from hullkit.damage import probability
from hullkit.damage.holes import Opened
from hullkit.damage.mirror import mirror_images
from hullkit.damage.probability import Extents
from hullkit.damage.residual import Afloat, flood
from hullkit.damage.ship import Ship, afloat_at, without_liquid_spaces
from hullkit.damage.threads import Progress, in_threads
from hullkit.damage.watertight import IndexLoads
from hullkit.damage.zones import SIDES, Group, Zones, distinct
from hullkit.errors import HullkitError, once
from hullkit.statics.bodies import grove_of
from hullkit.statics.condition import as_condition
from hullkit.statics.floating import Flooded

WEIGHTS = {"deepest": 0.4, "partial": 0.4, "light": 0.2}
_EITHER_SIDE = ("floats", "lolls", "sinks", "capsizes", "heels too far")  # the other outcomes name an opening
MOST_CASES = 50_000


@dataclass(frozen=True, kw_only=True)
class IndexCase:
    """A damage to the `zones` (numbered from 1, aft) that goes in up to `b` and rises up to `height`, at one draft.

    `p` is the probability of those zones, `r` and `v` the shares of this depth and height, and `s` that of survival.
    `flooded` are the rooms of the worst of it and its lesser damages; `outcome` and `heel` go with them.
    """

    loading: str
    zones: tuple[int, int]
    side: str
    b: float
    height: float
    p: float
    r: float
    v: float
    s: float
    flooded: tuple[str, ...]
    outcome: str
    heel: float | None

    @property
    def probability(self) -> float:
        """Each side takes half of the damages."""
        return self.p * self.r * self.v * (1 if self.side == "both" else 0.5)

    @property
    def contribution(self) -> float:
        """To its own draft's index."""
        return self.probability * self.s


@dataclass(frozen=True, kw_only=True)
class PartialIndex:
    loading: str
    draft: float
    trim: float
    displacement: float
    kg: float
    gm: float
    attained: float
    required: float


@dataclass(frozen=True, kw_only=True)
class Subdivision(Shown, brief="attained required passed cases"):
    """`limits` are the x of the zones' ends, `length` and `beam` the rule's Ls and B, and `longest` its damage."""

    ship: str
    attained: float
    required: float
    partials: tuple[PartialIndex, ...]
    cases: tuple[IndexCase, ...]
    limits: tuple[float, ...]
    length: float
    beam: float
    longest: float
    warnings: tuple[str, ...]

    @property
    def passed(self) -> bool:
        return self.attained >= self.required and all(part.attained >= part.required for part in self.partials)


class _Hole(NamedTuple):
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


def _holes(zones: Zones, extents: Extents, lightest: float) -> dict[_Hole, str]:
    """Every damage, with its side."""
    found: dict[_Hole, str] = {}
    for group in zones.groups(extents.jm * extents.length):
        tops = [-math.inf, *(level for level in zones.levels_of(group) if level > lightest), math.inf]
        for name, side in SIDES.items():
            layers = [(heights, _by_depth(zones, group, side, heights[1])) for heights in pairwise(tops)]
            for ranges, run in groupby(layers, lambda layer: layer[1]):
                alike = [heights for heights, _ in run]
                for shallow, deep, choices in ranges:
                    hole = _Hole(group, (shallow, deep), (alike[0][0], alike[-1][1]), choices)
                    found[hole] = "both" if hole in found else name
        if len(found) > MOST_CASES:
            raise HullkitError(f"the rooms make more damage cases than the limit of {MOST_CASES:,}; join some")
    return found


class _Survival(NamedTuple):
    s: float
    outcome: str
    heel: float | None = None


class _Loading:
    """The ship at one of the three drafts. It remembers each set of rooms that it has flooded."""

    def __init__(
        self, ship: Ship, loads: IndexLoads, images: list[int] | None, name: str, draft: float, kg: float, trim: float
    ) -> None:
        self.ship, self.kind, self.name, self.kg, self._images = ship, loads.ship, name, kg, images
        self.state = state = afloat_at(ship.hull, draft, ship.water, trim)
        lcg = state.lcb + (kg - state.kb) * math.tan(math.radians(trim))
        self._load = as_condition(state.displacement, (lcg, state.tcb, kg), None)
        self._lever = self._heeling_moment(loads) / state.displacement if loads.ship == "passenger" else 0.0
        self._known: dict[Opened, _Survival] = {}

    def _heeling_moment(self, loads: IndexLoads) -> float:
        """In kg m: the worst of crowding, wind and launching (7-2.4)."""
        ship, state = self.ship, self.state
        passengers = (loads.persons or 0) if ship.arrangement.passengers is None else ship.arrangement.passengers
        sides = windage(ship.hull, ship.arrangement.profiles, state.draft, state.trim)
        wind = 120 * sides.area * (sides.height + state.immersed_depth / 2) / 9.806
        return max(PASSENGER_MASS * passengers * 0.45 * ship.beam, wind, ship.watertight.launching_moment)

    def _at_rest(self, afloat: Afloat, ro_ro: bool) -> _Survival:
        lowest, heel = afloat.lowest_opening(), afloat.heel
        if lowest and lowest[1] <= 0:
            return _Survival(0.0, f"floods through '{lowest[0]}'", heel)
        if abs(heel) >= probability.HEEL_LIMITS[self.kind][1]:
            return _Survival(0.0, "heels too far", heel)
        sure_range, sure_gz = probability.targets(ro_ro)
        s = 1.0
        for residual in afloat.residuals((sure_range, max(sure_gz, self._lever + 0.04))):
            gz_max = residual.largest()
            under_moment = probability.s_moment(gz_max, self._lever) if self._lever else 1.0
            s = min(s, probability.s_final(self.kind, heel, gz_max, residual.range, ro_ro) * under_moment)
        return _Survival(s, "lolls" if afloat.lolls else "floats", heel)

    def survival(self, opened: Opened) -> _Survival:
        if opened not in self._known and self._images:
            image = self._known.get(frozenset(self._images[number] for number in opened))
            if image and image.outcome in _EITHER_SIDE:
                self._known[opened] = image._replace(heel=image.heel and -image.heel)
        if opened not in self._known:
            ship = self.ship
            rooms = [ship.zones.rooms[number] for number in sorted(opened)]
            flooded = [Flooded(room.name, room.shape, getattr(room.permeability, self.name)) for room in rooms]
            ro_ro = self.kind == "passenger" and any(room.purpose == "ro-ro" for room in rooms)
            found = flood(ship.hull, self._load, ship.water, flooded, ship.openings)
            results = [_Survival(0.0, found)] if isinstance(found, str) else [self._at_rest(at, ro_ro) for at in found]
            self._known[opened] = min(results, key=lambda result: result.s)
        return self._known[opened]

    def worst(self, choices: tuple[Opened, ...]) -> Opened:
        worst = choices[0]
        for opened in choices:
            if self.survival(opened).s < self.survival(worst).s:
                worst = opened
            if self.survival(worst).s == 0:
                break
        return worst


def _cases(loading: _Loading, extents: Extents, holes: dict[_Hole, str]) -> Iterator[IndexCase]:
    zones, draft = loading.ship.zones, loading.state.draft
    for (group, depths, heights, choices), side in holes.items():
        limits = zones.limits[group[0] : group[1] + 2]
        v = probability.v(heights[1] - draft) - probability.v(heights[0] - draft)
        if v <= 0 or (p := extents.opening(limits)) <= 1e-14:
            continue
        worst = loading.worst(choices)
        yield IndexCase(
            loading=loading.name,
            zones=(group[0] + 1, group[1] + 1),
            side=side,
            b=depths[1],
            height=min(heights[1], float(loading.ship.hull.bounds[1, 2])),
            p=p,
            r=(extents.opening(limits, depths[1]) - extents.opening(limits, depths[0])) / p,
            v=v,
            flooded=tuple(zones.rooms[number].name for number in sorted(worst)),
            **loading.survival(worst)._asdict(),
        )


def _doubts(ship: Ship, loads: IndexLoads, partials: list[PartialIndex]) -> list[str]:
    notes = [*ship.hull.warnings, *ship.layout.doubts(), *ship.opening_doubts()]
    if loads.ship == "cargo" and ship.length < 80:
        notes.append(f"the index is for cargo ships of 80 m and more, and this one is {ship.length:.4g} m long")
    if len(ship.hull.lid):
        notes.append("the lid that hullkit put on the open top of the hull counts as a watertight deck")
    return notes + [
        f"intact at the {part.loading} draft, GM is {part.gm:.3f} m; check that KG"
        for part in partials
        if part.gm < 0.15
    ]


def attained_index(ship: Ship, loads: IndexLoads, progress: Progress | None = None) -> Subdivision:
    ship = ship if ship.draft == loads.deepest_draft else replace(ship, draft=loads.deepest_draft)
    zones = ship.zones
    extents = Extents(zones.limits[0], zones.limits[-1], zones.beam)
    drafts, trims = (loads.deepest_draft, loads.partial_draft, loads.light_draft), (0.0, 0.0, loads.light_trim)
    images = mirror_images(ship)
    loadings = [_Loading(ship, loads, images, *each) for each in zip(WEIGHTS, drafts, loads.kg, trims, strict=True)]
    holes = _holes(zones, extents, loads.light_draft)
    by_zones = [dict(run) for _, run in groupby(holes.items(), lambda item: item[0].group)]
    jobs = [(loading, some) for loading in loadings for some in by_zones]
    grove_of(ship.hull, [room.shape for room in zones.rooms])
    cases: list[IndexCase] = []
    for done, found in enumerate(in_threads(lambda job: list(_cases(job[0], extents, job[1])), jobs), 1):
        cases += found
        if progress:
            progress(f"{jobs[done - 1][0].name} draft, {len(cases)} cases", done, len(jobs))
    passenger = loads.ship == "passenger"
    required = (
        probability.required_passenger(loads.persons or 0) if passenger else probability.required_cargo(zones.length)
    )
    partials = [
        PartialIndex(
            loading=loading.name,
            draft=loading.state.draft,
            trim=loading.state.trim,
            displacement=loading.state.displacement,
            kg=loading.kg,
            gm=loading.state.kmt - loading.kg,
            attained=math.fsum(case.contribution for case in cases if case.loading == loading.name),
            required=(0.9 if passenger else 0.5) * required,
        )
        for loading in loadings
    ]
    return Subdivision(
        ship=loads.ship,
        attained=sum(WEIGHTS[part.loading] * part.attained for part in partials),
        required=required,
        partials=tuple(partials),
        cases=tuple(cases),
        limits=tuple(zones.limits),
        length=zones.length,
        beam=zones.beam,
        longest=extents.jm * extents.length,
        warnings=once(_doubts(ship, loads, partials)),
    )

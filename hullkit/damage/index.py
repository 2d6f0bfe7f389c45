"""The attained subdivision index of SOLAS II-1, part B-1."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby

from hullkit._shown import Shown
from hullkit.damage import probability
from hullkit.damage.index_holes import Hole, index_holes
from hullkit.damage.mirror import mirror_images
from hullkit.damage.probability import Extents
from hullkit.damage.ship import Ship
from hullkit.damage.survival import Loading
from hullkit.damage.threads import Progress, in_threads
from hullkit.damage.watertight import IndexLoads
from hullkit.errors import once
from hullkit.statics.bodies import grove_of

WEIGHTS = {"deepest": 0.4, "partial": 0.4, "light": 0.2}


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


def _cases(loading: Loading, extents: Extents, holes: dict[Hole, str]) -> Iterator[IndexCase]:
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
    loadings = [Loading(ship, loads, images, *each) for each in zip(WEIGHTS, drafts, loads.kg, trims, strict=True)]
    holes = index_holes(zones, extents, loads.light_draft)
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

"""Damage cases, typed or generated, and their verdicts by a deterministic rule."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit._shown import Shown
from hullkit.criteria.criterion import Criterion, overall, verdict
from hullkit.criteria.criterion import severity as intact_severity
from hullkit.damage import hsc, load_lines, marpol
from hullkit.damage.layout import Layout, Room
from hullkit.damage.residual import EVERYTHING, Afloat, flood
from hullkit.damage.rule import Damaged, DamageRule, Standard
from hullkit.damage.ship import Ship
from hullkit.damage.stages import STAGES, stages
from hullkit.damage.threads import Progress, in_threads
from hullkit.errors import HullkitError, located, once, unknown
from hullkit.statics.bodies import grove_of
from hullkit.statics.condition import Condition
from hullkit.statics.floating import Floating, Flooded, upright_waterline
from hullkit.statics.hydrostatics import Hydrostatics, hydrostatics, open_top_warnings

RULES = {
    rule.name: rule
    for rule in (hsc.MULTIHULL, hsc.MONOHULL, marpol.RULE, load_lines.TYPE_A, load_lines.B_60, load_lines.B_100)
}
MOST_CASES = 10_000
_ENOUGH_AT_A_STAGE = (20.0, 0.2)  # more range and GZ than any rule asks of one


@dataclass(frozen=True, kw_only=True)
class DamageCase(Shown, brief="name outcome heel_deg passed"):
    """`kind` is "typed", or the rule's kind of damage. The `outcome` is "floats", "lolls", "sinks" or "capsizes".

    `extent` is the x from which and to which the `flooded` rooms reach, and `governing` the closest criterion.
    The figures are those at rest, and None if she is lost. `range` and `gz_max` are to the `side` that governs, along
    which `curve` holds rows of heel and GZ.
    """

    name: str
    kind: str
    flooded: tuple[str, ...]
    extent: tuple[float, float]
    outcome: str
    criteria: tuple[Criterion, ...] = ()
    governing: Criterion | None = None
    heel: float | None = None
    trim: float | None = None
    draft: float | None = None
    gm: float | None = None
    range: float | None = None
    gz_max: float | None = None
    side: str = ""
    curve: Array = field(default_factory=lambda: np.empty((0, 2)), compare=False)
    warnings: tuple[str, ...] = ()

    @property
    def passed(self) -> bool | None:
        """None if a criterion lacks an input."""
        return self.heel is not None and verdict(self.criteria)


@dataclass(frozen=True, kw_only=True)
class Damage(Shown, brief="condition rule passed cases"):
    """`extents` gives each kind of generated damage in words."""

    condition: str
    rule: str
    cases: tuple[DamageCase, ...]
    extents: tuple[tuple[str, str], ...]
    warnings: tuple[str, ...]

    @property
    def passed(self) -> bool | None:
        return overall(case.passed for case in self.cases)

    @property
    def worst(self) -> DamageCase:
        return min(self.cases, key=case_severity)


def severity(row: Criterion) -> float:
    """How many times over a limit is met. An upright ship is then not closest to her limit of heel."""
    if row.at_most and row.margin is not None:
        return row.margin / max(row.actual or 0.0, 1e-6)
    return intact_severity(row)


def case_severity(case: DamageCase) -> float:
    return -np.inf if case.governing is None else severity(case.governing)


class _Case(NamedTuple):
    name: str
    kind: str
    rooms: tuple[Room, ...]
    standard: Standard | None = None


def rule_named(name: str) -> DamageRule:
    if name not in RULES:
        raise unknown("damage rule", name, RULES)
    return RULES[name]


def rooms_of(layout: Layout, name: str) -> tuple[Room, ...]:
    """Of a typed case, or of rooms' names with + between them."""
    cases = layout.watertight.cases
    if name in cases:
        with located(f"damage '{name}'"):
            return layout.named(cases[name])
    try:
        return layout.named([name])
    except HullkitError:
        if "+" in name:
            return layout.named(piece.strip() for piece in name.split("+"))
        raise unknown("damage or room", name, [*cases, *(room.name for room in layout.listed)]) from None


def as_flooded(rooms: Sequence[Room], rule: DamageRule) -> list[Flooded]:
    return [Flooded(room.name, room.shape, rule.permeability(room)) for room in rooms]


def intact_tanks(layout: Layout, name: str, names: Sequence[str]) -> list[str]:
    """A warning for the tanks within a case's compartments that it does not hole."""
    spared = once([tank for room in names for tank in layout.tanks_within(room) if tank not in names])
    if not spared:
        return []
    return [f"in damage '{name}', tanks within the flooded compartments stay intact: {', '.join(spared)}"]


def _worst_side(
    ship: Ship, intact: Hydrostatics, found: list[Afloat], standard: Standard, enough: tuple[float, float]
) -> tuple[tuple[Criterion, ...], Damaged]:
    judged = [
        (tuple(standard(damaged)), damaged)
        for afloat in found
        for damaged in (Damaged(ship, intact, afloat, levers) for levers in afloat.residuals(enough))
    ]
    return min(judged, key=lambda pair: sorted(round(severity(row), 6) for row in pair[0]))


def _while_flooding(damaged: Damaged, load: Condition, standard: Standard) -> tuple[list[Criterion], list[Criterion]]:
    """Each criterion at the stage where it is worst: those that are known, and those that are only known to be met."""
    ship, openings = damaged.ship, damaged.afloat.openings
    worst: dict[str, tuple[bool, float, Criterion]] = {}
    for number, stage in enumerate(stages(load, ship.water, damaged.afloat), 1):
        found, when = flood(ship.hull, stage, ship.water, (), openings), f"stage {number} of {STAGES}"
        if isinstance(found, str):
            lost = Criterion(name="afloat while flooding", required=None, actual=None, note=f"she {found} at {when}")
            return [lost], []
        rows, staged = _worst_side(ship, damaged.intact, found, standard, _ENOUGH_AT_A_STAGE)
        for row in rows:
            at_least = staged.levers.cut_short and row.name in ("range", "largest GZ") and bool(row.passed)
            if row.name not in worst or (at_least, severity(row)) < worst[row.name][:2]:
                note = "this much or more at every stage" if at_least else "; ".join(filter(None, (when, row.note)))
                shown = replace(row, name=f"{row.name} while flooding", note=note, shade=())
                worst[row.name] = at_least, severity(row), shown
    known, bounds = ([row for at_least, _, row in worst.values() if at_least is kind] for kind in (False, True))
    return known, bounds


def _judged(ship: Ship, load: Condition, intact: Hydrostatics, rule: DamageRule, case: _Case) -> DamageCase:
    hull, ends = ship.hull, np.concatenate([room.shape.bounds[:, 0] for room in case.rooms])
    names, extent = tuple(room.name for room in case.rooms), (float(ends.min()), float(ends.max()))
    found = flood(hull, load, ship.water, as_flooded(case.rooms, rule), ship.openings)
    if isinstance(found, str):
        return DamageCase(name=case.name, kind=case.kind, flooded=names, extent=extent, outcome=found)
    criteria, damaged = _worst_side(ship, intact, found, case.standard or rule.standard, EVERYTHING)
    known, bounds = list(criteria), list[Criterion]()
    if rule.stages and not case.standard and verdict(criteria) is not False:
        on_the_way, bounds = _while_flooding(damaged, load, rule.stages)
        known += on_the_way
    rest, levers = damaged.afloat.rest, damaged.levers
    up, side = rest.up[0], "starboard" if levers.side > 0 else "port"
    return DamageCase(
        name=case.name,
        kind=case.kind,
        flooded=names,
        extent=extent,
        outcome="lolls" if damaged.afloat.lolls else "floats",
        criteria=tuple(replace(row, side=side) for row in (*known, *bounds)),
        governing=replace(min(known, key=severity), side=side),
        heel=damaged.afloat.heel,
        trim=float(rest.trim[0]),
        draft=float((rest.level[0] - up[0] * hull.amidships - up[1] * hull.centreline) / up[2]),
        gm=float(rest.gmt[0]),
        range=levers.range,
        gz_max=levers.largest(),
        side=side,
        curve=np.column_stack([levers.heel, levers.gz]),
        warnings=tuple(open_top_warnings(hull, levers.found.up, levers.found.level)),
    )


def _generated(ship: Ship, rule: DamageRule, extents: list[tuple[str, str]]) -> Iterator[_Case]:
    """A set of rooms counts once, under the first kind of damage that opens it."""
    seen: set[frozenset[int]] = {frozenset()}
    for holes in rule.holes(ship):
        extents.append((holes.kind, holes.extent))
        for opened in holes.opened:
            if opened not in seen:
                seen.add(opened)
                if len(seen) > MOST_CASES:
                    raise HullkitError(f"the rooms make more damage cases than the limit of {MOST_CASES:,}; join some")
                rooms = tuple(ship.zones.rooms[number] for number in sorted(opened))
                yield _Case(" + ".join(room.name for room in rooms), holes.kind, rooms, holes.standard)


def _typed(ship: Ship) -> list[_Case]:
    return [_Case(name, "typed", rooms_of(ship.layout, name)) for name in ship.watertight.cases]


def _chosen(ship: Ship, rule: DamageRule, names: Sequence[str], generate: bool) -> list[_Case]:
    """Rooms that are one of the rule's own cases are judged as that case is."""
    given = [_Case(name, "typed", rooms_of(ship.layout, name)) for name in names]
    if not generate or all(name in ship.watertight.cases for name in names):
        return given
    own = {frozenset(room.name for room in case.rooms): case for case in _generated(ship, rule, [])}
    return [
        case if case.name in ship.watertight.cases else own.get(frozenset(room.name for room in case.rooms), case)
        for case in given
    ]


def damage(
    ship: Ship,
    load: Condition,
    rule: DamageRule,
    *,
    generate: bool,
    only: Sequence[str] = (),
    progress: Progress | None = None,
) -> Damage:
    """The typed cases and, if they are to be generated, the rule's. With neither, each room is flooded alone."""
    layout, extents = ship.layout, list[tuple[str, str]]()
    upright = Floating(ship.hull, load, ship.water)
    level = upright.at(np.zeros(1))
    draft, trim = upright_waterline(ship.hull, level)
    intact = hydrostatics(ship.hull, draft=draft, trim=trim, water=ship.water)
    cases = _chosen(ship, rule, only, generate) if only else _typed(ship)
    notes = [*upright.warnings(level), *ship.opening_doubts()]
    typed = [case for case in cases if case.kind == "typed"]
    notes += [note for case in typed for note in intact_tanks(layout, case.name, [room.name for room in case.rooms])]
    notes += [doubt for case in cases for room in case.rooms for doubt in room.shape.warnings]
    if generate and not only:
        cases += _generated(ship, rule, extents)
        notes += [*layout.doubts(), *rule.doubts(ship, intact)]
        if not cases:
            raise HullkitError(f"rule '{rule.name}' floods none of the rooms; add bulkheads, or type the cases")
    elif not cases:
        cases = [_Case(room.name, "one room", (room,)) for room in layout.rooms]
        notes += layout.doubts()
    shapes = {id(room.shape): room.shape for case in cases for room in case.rooms}
    grove_of(ship.hull, [*shapes.values(), *(liquid.tank.shape for liquid in load.liquids)])
    results = []
    for result in in_threads(partial(_judged, ship, load, intact, rule), cases):
        results.append(result)
        if progress:
            progress(result.name[:60], len(results), len(cases))
    warnings = once(notes, *(case.warnings for case in results))
    return Damage(condition=load.name, rule=rule.name, cases=tuple(results), extents=tuple(extents), warnings=warnings)

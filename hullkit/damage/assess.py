"""Damage cases, typed or generated, and their verdicts by a deterministic rule."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from hullkit._shown import Shown
from hullkit.criteria.criterion import overall
from hullkit.damage import hsc, load_lines, marpol
from hullkit.damage.judging import Case, DamageCase, case_severity, judged_case
from hullkit.damage.layout import Layout, Room
from hullkit.damage.rule import DamageRule
from hullkit.damage.ship import Ship
from hullkit.damage.threads import Progress, in_threads
from hullkit.errors import HullkitError, located, once, unknown
from hullkit.statics.bodies import grove_of
from hullkit.statics.condition import Condition
from hullkit.statics.floating import Floating, upright_waterline
from hullkit.statics.hydrostatics import hydrostatics

RULES = {
    rule.name: rule
    for rule in (hsc.MULTIHULL, hsc.MONOHULL, marpol.RULE, load_lines.TYPE_A, load_lines.B_60, load_lines.B_100)
}
MOST_CASES = 10_000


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


def intact_tanks(layout: Layout, name: str, names: Sequence[str]) -> list[str]:
    """A warning for the tanks within a case's compartments that it does not hole."""
    spared = once([tank for room in names for tank in layout.tanks_within(room) if tank not in names])
    if not spared:
        return []
    return [f"in damage '{name}', tanks within the flooded compartments stay intact: {', '.join(spared)}"]


def _generated(ship: Ship, rule: DamageRule, extents: list[tuple[str, str]]) -> Iterator[Case]:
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
                yield Case(" + ".join(room.name for room in rooms), holes.kind, rooms, holes.standard)


def _typed(ship: Ship) -> list[Case]:
    return [Case(name, "typed", rooms_of(ship.layout, name)) for name in ship.watertight.cases]


def _chosen(ship: Ship, rule: DamageRule, names: Sequence[str], generate: bool) -> list[Case]:
    """Rooms that are one of the rule's own cases are judged as that case is."""
    given = [Case(name, "typed", rooms_of(ship.layout, name)) for name in names]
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
        cases = [Case(room.name, "one room", (room,)) for room in layout.rooms]
        notes += layout.doubts()
    shapes = {id(room.shape): room.shape for case in cases for room in case.rooms}
    grove_of(ship.hull, [*shapes.values(), *(liquid.tank.shape for liquid in load.liquids)])
    results = []
    for result in in_threads(partial(judged_case, ship, load, intact, rule), cases):
        results.append(result)
        if progress:
            progress(result.name[:60], len(results), len(cases))
    warnings = once(notes, *(case.warnings for case in results))
    return Damage(condition=load.name, rule=rule.name, cases=tuple(results), extents=tuple(extents), warnings=warnings)

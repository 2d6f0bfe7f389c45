"""One set of rooms, flooded and judged by a deterministic rule."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit._shown import Shown
from hullkit.criteria.criterion import Criterion, verdict
from hullkit.criteria.criterion import severity as intact_severity
from hullkit.damage.layout import Room
from hullkit.damage.residual import EVERYTHING, Afloat, flood
from hullkit.damage.rule import Damaged, DamageRule, Standard
from hullkit.damage.ship import Ship
from hullkit.damage.stages import STAGES, stages
from hullkit.statics.condition import Condition
from hullkit.statics.floating import Flooded
from hullkit.statics.hydrostatics import Hydrostatics, open_top_warnings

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


class Case(NamedTuple):
    name: str
    kind: str
    rooms: tuple[Room, ...]
    standard: Standard | None = None


def severity(row: Criterion) -> float:
    """How many times over a limit is met. An upright ship is then not closest to her limit of heel."""
    if row.at_most and row.margin is not None:
        return row.margin / max(row.actual or 0.0, 1e-6)
    return intact_severity(row)


def case_severity(case: DamageCase) -> float:
    return -np.inf if case.governing is None else severity(case.governing)


def as_flooded(rooms: Sequence[Room], rule: DamageRule) -> list[Flooded]:
    return [Flooded(room.name, room.shape, rule.permeability(room)) for room in rooms]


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


def judged_case(ship: Ship, load: Condition, intact: Hydrostatics, rule: DamageRule, case: Case) -> DamageCase:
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

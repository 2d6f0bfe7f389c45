"""The Load Lines Convention, regulation 27: ships of type A, and of type B with a reduced freeboard."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from hullkit.criteria.criterion import Criterion
from hullkit.damage import holes
from hullkit.damage.layout import Room
from hullkit.damage.marpol import machinery_spaces, side_extents
from hullkit.damage.rule import Damaged, DamageRule, Holes, clear_openings, heel_limit, twenty_degrees
from hullkit.damage.ship import Ship
from hullkit.statics.hydrostatics import Hydrostatics


def _holes(count: int, ship: Ship) -> Iterator[Holes]:
    """The machinery space floods alone, and only in a ship over 150 m. Bulkheads need a spacing only for B-100."""
    zones, (spacing, penetration) = ship.zones, side_extents(ship)
    engines = machinery_spaces(zones, holes.between_bulkheads(zones, penetration, 0.0))
    spaces = holes.between_bulkheads(zones, penetration, spacing if count == 2 else 0.0, count)
    spaces = [space for space in spaces if not any(space[0] <= low and high <= space[1] for low, high in engines)]
    groups = holes.within(zones.groups(np.inf), spaces + (engines if ship.length > 150 else []))
    extent = f"{('one compartment', 'two compartments')[count - 1]}, {penetration:.3g} m in"
    yield Holes("side", extent, holes.side_holes(zones, groups, penetration))


def _standard(damaged: Damaged) -> Iterator[Criterion]:
    yield from clear_openings(damaged.afloat, 0.0, "LL 27(13)(a)")
    yield heel_limit(damaged, 15.0, 17.0, "LL 27(13)(c)")
    upright = float(damaged.afloat.floating.at(np.zeros(1)).gmt[0])
    yield Criterion(name="GM upright", paragraph="LL 27(13)(d)", required=0.0, actual=upright, unit="m")
    yield from twenty_degrees(damaged.levers, "LL 27(13)(e)")


def _permeability(room: Room) -> float:
    return 0.85 if room.purpose == "machinery" else 0.95


def _doubts(least: float, ship: Ship, intact: Hydrostatics) -> list[str]:
    notes = []
    if ship.length <= least:
        notes.append(f"this standard is for ships over {least:g} m, and this one is {ship.length:.4g} m long")
    if abs(intact.displacement / ship.design.displacement - 1) > 0.01:
        notes.append(
            f"the Load Lines judge the ship level at her summer draft, {ship.draft:.4g} m, with a homogeneous cargo; "
            f"this condition floats at {intact.draft:.4g} m"
        )
    return notes


def _rule(name: str, ships: str, count: int, least: float) -> DamageRule:
    return DamageRule(
        name=name,
        source="Load Lines, 27",
        ships=ships,
        holes=partial(_holes, count),
        standard=_standard,
        permeability=_permeability,
        doubts=partial(_doubts, least),
    )


TYPE_A = _rule("load-lines-a", "type A ships", 1, 150)
B_60 = _rule("load-lines-b60", "type B-60 ships", 1, 100)
B_100 = _rule("load-lines-b100", "type B-100 ships", 2, 100)

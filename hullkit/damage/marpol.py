"""MARPOL Annex I, regulation 28: oil tankers."""

from collections.abc import Iterator

from hullkit.criteria.criterion import Criterion
from hullkit.damage import holes
from hullkit.damage.rule import Damaged, DamageRule, Holes, clear_openings, heel_limit, twenty_degrees
from hullkit.damage.ship import Ship
from hullkit.damage.zones import Group, Zones
from hullkit.statics.hydrostatics import Hydrostatics


def side_extents(ship: Ship) -> tuple[float, float]:
    """The length and the penetration of a side damage, which the Load Lines share."""
    return min(ship.length ** (2 / 3) / 3, 14.5), min(ship.beam / 5, 11.5)


def machinery_spaces(zones: Zones, compartments: list[Group]) -> list[Group]:
    """Those of the compartments that hold machinery at the waterline."""

    def holds_machinery(group: Group) -> bool:
        rooms = zones.barriers(group, 1, (zones.draft - 3 * zones.film, zones.draft))
        return any(zones.rooms[number].purpose == "machinery" for number in rooms)

    return [group for group in compartments if holds_machinery(group)]


def _places(ship: Ship) -> list[Group]:
    """The stretches of zones that one damage may lie in (28.1)."""
    zones, (length, penetration) = ship.zones, side_extents(ship)
    if ship.length > 225:
        return [(0, len(zones) - 1)]
    engines = machinery_spaces(zones, holes.between_bulkheads(zones, penetration, 0.0))
    if ship.length > 150:
        aft = [group for group in engines if zones.limits[group[1] + 1] <= ship.hull.amidships]
        if not aft:
            return [(0, len(zones) - 1)]
        first, last = aft[0][0], aft[-1][1]
        return [(0, first - 1), (first, last), (last + 1, len(zones) - 1)]
    spaces = holes.between_bulkheads(zones, penetration, length)
    return [space for space in spaces if not any(space[0] <= low and high <= space[1] for low, high in engines)]


def _holes(ship: Ship) -> Iterator[Holes]:
    zones, places, (length, penetration) = ship.zones, _places(ship), side_extents(ship)
    groups = holes.within(zones.groups(length), places)
    yield Holes("side", f"{length:.3g} m long, {penetration:.3g} m in", holes.side_holes(zones, groups, penetration))

    forward_perpendicular, height = ship.hull.ends[1], min(ship.beam / 15, 6.0)
    fore_body = forward_perpendicular - 0.3 * ship.length
    # A long damage must lie wholly in the forward 0.3 L, so its aft zone must reach into that.
    forward = [group for group in groups if zones.limits[group[0] + 1] > fore_body]
    short = holes.within(zones.groups(min(length, 5.0)), places)
    for where, some, long, widest in (("forward", forward, length, 10.0), ("elsewhere", short, min(length, 5.0), 5.0)):
        width = min(ship.beam / 6, widest)
        extent = f"{where}: {long:.3g} m long, {width:.3g} m wide, {height:.3g} m high"
        yield Holes("bottom", extent, holes.bottom_holes(zones, some, width, height))

    deadweight = (ship.watertight.deadweight or 0) / 1000
    if deadweight >= 20_000:
        raked = (0.6 if deadweight >= 75_000 else 0.4) * ship.length
        reached = [group for group in zones.groups(raked) if zones.limits[group[0] + 1] > forward_perpendicular - raked]
        extent = f"{raked:.3g} m from the FP, {ship.beam / 3:.3g} m wide (unverified)"
        yield Holes("raking", extent, holes.raking_holes(zones, reached, ship.beam / 3))


def _standard(damaged: Damaged) -> Iterator[Criterion]:
    yield from clear_openings(damaged.afloat, 0.0, "MARPOL 28.3.1")
    yield heel_limit(damaged, 25.0, 30.0, "MARPOL 28.3.2")
    yield from twenty_degrees(damaged.levers, "MARPOL 28.3.3")


def _doubts(ship: Ship, intact: Hydrostatics) -> list[str]:
    if ship.watertight.deadweight is None and ship.design.displacement > 20e6:
        return ["raking damage applies from 20 000 t deadweight; give deadweight_t to have it generated"]
    return []


RULE = DamageRule(
    name="marpol",
    source="MARPOL Annex I, 28",
    ships="oil tankers",
    holes=_holes,
    standard=_standard,
    stages=_standard,
    doubts=_doubts,
)

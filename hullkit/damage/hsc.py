"""The 2000 HSC Code: the damages of 2.6, judged by Annex 7 for multihulls and Annex 8 for monohulls."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from hullkit.criteria.criterion import Criterion
from hullkit.criteria.hsc import wind_lever
from hullkit.damage import holes
from hullkit.damage.holes import Opened
from hullkit.damage.rule import Damaged, DamageRule, Holes, Standard, clear_openings, range_row
from hullkit.damage.ship import Ship, without_liquid_spaces
from hullkit.statics.hydrostatics import water_plane, waterline_spans

_OBSTRUCTION = 7.0  # m wide (2.6.11)
_LIMIT = "the limit"


def _craft(ship: Ship) -> str:
    return ship.watertight.craft or ("A" if (ship.arrangement.passengers or 0) > 12 else "cargo")


def _empty_or_full(ship: Ship, found: Iterable[Opened]) -> Iterator[Opened]:
    for opened in found:
        yield opened
        yield without_liquid_spaces(ship.zones.rooms, opened)


def _damages(ship: Ship) -> Iterator[Holes]:
    zones, c = ship.zones, ship.design.volume ** (1 / 3)
    long = min(0.75 * c, 3 + 0.225 * c, 11.0)
    length = ship.arrangement.rule_length or ship.design.lwl
    spans = waterline_spans(zones.hull, *water_plane(zones.hull, ship.draft))
    together = bool((spans[1:, 0] - spans[:-1, 1] < _OBSTRUCTION).any())
    hulls = ", on one hull or all" if together else ""
    near = list(zones.groups(long))
    yield Holes("side", f"{long:.3g} m long, {0.2 * c:.3g} m in", holes.side_holes(zones, near, 0.2 * c))
    yield Holes("stern", f"{0.2 * c:.3g} m long", holes.end_holes(zones, 0.2 * c, forward=False))
    yield Holes("bow", f"{long:.3g} m long", holes.end_holes(zones, long, forward=True))
    extent = f"{long:.3g} m long, {0.2 * c:.3g} m of girth, {0.02 * c:.3g} m deep{hulls} (unverified)"
    yield Holes("bottom", extent, holes.girth_holes(zones, near, 0.2 * c, 0.02 * c, together))

    depth, anywhere = min(0.04 * c, 0.5), min(0.35, (length / 2 + 10) / 100) * length
    wet = zones.hull.vertices[zones.hull.vertices[:, 2] <= ship.draft, 0]
    reach = float(wet.max()) - 0.55 * length
    from_bow = [group for group in zones.groups(np.inf) if zones.limits[group[0] + 1] > reach]
    size = f"{0.1 * c:.3g} m of girth, {depth:.3g} m deep{hulls} (unverified)"
    raked = holes.girth_holes(zones, [*zones.groups(anywhere), *from_bow], 0.1 * c, depth, together)
    yield Holes("raking", f"{0.55 * length:.3g} m from the bow or {anywhere:.3g} m anywhere, {size}", raked)
    if _craft(ship) == "B":
        whole = holes.girth_holes(zones, list(zones.groups(np.inf)), 0.1 * c, depth, together)
        yield Holes("full raking", f"the whole length, {size}", whole, _category_b)


def _holes(ship: Ship) -> Iterator[Holes]:
    return (found._replace(opened=_empty_or_full(ship, found.opened)) for found in _damages(ship))


def _inclination(damaged: Damaged, limit: float, paragraph: str, unverified: str = "") -> Criterion:
    return Criterion(
        name="inclination",
        paragraph=paragraph,
        required=limit,
        actual=damaged.afloat.inclination,
        unit="deg",
        at_most=True,
        unverified=unverified,
    )


def _category_b(damaged: Damaged) -> Iterator[Criterion]:
    levers, paragraph = damaged.levers, "HSC 2.13.2"
    yield _inclination(damaged, 20.0, paragraph, _LIMIT)
    yield range_row(levers, 15.0, paragraph, _LIMIT)
    area = levers.area(levers.start, np.inf)
    yield Criterion(name="area", paragraph=paragraph, required=0.015, actual=area, unit="m rad", unverified=_LIMIT)


def _at_rest(damaged: Damaged) -> Iterator[Criterion]:
    waves = damaged.ship.watertight.wave_height
    for row in clear_openings(damaged.afloat, (waves or 0) / 2, "HSC 2.6.12"):
        lacking = waves is None and row.passed
        yield replace(row, unverified=_LIMIT, missing="wave_height_m" if lacking else "")
    if _craft(damaged.ship) == "cargo":
        yield _inclination(damaged, 15.0, "HSC 2.15")
    else:
        yield _inclination(damaged, 10.0, "HSC 2.13.1", _LIMIT)


def _levers(damaged: Damaged) -> tuple[float | None, float | None, str]:
    """The wind's lever HL3, that of the passengers, and the inputs that are lacking."""
    ship, mass = damaged.ship, damaged.afloat.floating.condition.mass
    speed = ship.arrangement.wind_speed
    wind = None
    if speed is not None:
        intact = wind_lever(ship.hull, ship.arrangement, damaged.intact, 120 * (speed / 26) ** 2)
        wind = intact * damaged.intact.displacement / mass
    no_passengers = _craft(ship) == "cargo" and ship.arrangement.passengers is None
    crowding = 0.0 if no_passengers else ship.arrangement.crowding_lever(mass)
    inputs = {"wind_speed_m_s": wind, "passengers and crowding_offset_m": crowding}
    return wind, crowding, ", ".join(name for name, value in inputs.items() if value is None)


def _multihull(damaged: Damaged) -> Iterator[Criterion]:
    yield from _at_rest(damaged)
    levers, (wind, crowding, missing) = damaged.levers, _levers(damaged)
    area = Criterion(
        name="residual area A2",
        paragraph="HSC A7 2.1",
        required=0.028,
        actual=None,
        unit="m rad",
        missing=missing,
        unverified="the limit, the roll and the levers",
    )
    if wind is not None and crowding is not None and (crossings := levers.under(wind + crowding)):
        span = crossings[0], min(crossings[0] + (damaged.ship.arrangement.roll_angle or 15), crossings[1])
        area = replace(area, actual=levers.area(*span, wind + crowding), lever=wind + crowding, shade=(span,))
    yield area
    steady = None if wind is None else levers.under(wind)
    yield Criterion(
        name="heel in the wind",
        paragraph="HSC A7 3.2.2",
        required=20.0 if _craft(damaged.ship) == "cargo" else 15.0,
        actual=abs(steady[0]) if steady else None,
        unit="deg",
        at_most=True,
        missing="wind_speed_m_s" if wind is None else "",
        unverified="the limit and the pressure",
    )


def _monohull(damaged: Damaged) -> Iterator[Criterion]:
    """The range may be as little as 10 deg if the area grows to match."""
    yield from _at_rest(damaged)
    levers, (wind, crowding, missing) = damaged.levers, _levers(damaged)
    yield range_row(levers, 10.0, "HSC A8 2.1.1")
    span = levers.start, max(min(27.0, float(levers.heel[-1])), levers.start)
    yield Criterion(
        name="area",
        paragraph="HSC A8 2.1.2",
        required=0.015 * 15 / min(max(levers.range, 10.0), 15.0),
        actual=levers.area(*span),
        unit="m rad",
        shade=(span,),
        unverified="its growth and its end",
    )
    launching = damaged.ship.watertight.launching_moment / damaged.afloat.floating.condition.mass
    required = max(0.1, max(wind or 0, crowding or 0, launching) + 0.04)
    row = Criterion(name="largest GZ", paragraph="HSC A8 2.1.3", required=required, actual=levers.largest(), unit="m")
    yield replace(row, missing=missing if row.passed else "", unverified="the wind's pressure")


def _stages(damaged: Damaged) -> Iterator[Criterion]:
    levers, paragraph = damaged.levers, "HSC, intermediate stages"
    yield range_row(levers, 7.0, paragraph, _LIMIT)
    yield Criterion(
        name="largest GZ", paragraph=paragraph, required=0.05, actual=levers.largest(), unit="m", unverified=_LIMIT
    )


def _rule(name: str, annex: int, ships: str, standard: Standard) -> DamageRule:
    return DamageRule(
        name=name,
        source=f"2000 HSC Code, 2.6 and Annex {annex}",
        ships=ships,
        holes=_holes,
        standard=standard,
        stages=_stages,
        permeability=lambda room: room.permeability.hsc,
    )


MULTIHULL = _rule("hsc", 7, "high-speed multihulls", _multihull)
MONOHULL = _rule("hsc-monohull", 8, "high-speed monohulls", _monohull)

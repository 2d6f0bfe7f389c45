"""The 2000 HSC Code (MSC.97(73)), Annex 7: the intact stability of multihulls."""

from collections.abc import Iterator
from dataclasses import replace

from hullkit.criteria.arrangement import Arrangement
from hullkit.criteria.criterion import Criterion
from hullkit.criteria.is_code import peak_row
from hullkit.criteria.levers import Levers
from hullkit.criteria.rule_set import RuleSet
from hullkit.criteria.windage import windage
from hullkit.geometry.hull import Hull
from hullkit.statics.hydrostatics import Hydrostatics
from hullkit.units import GRAVITY


def wind_pressure(speed: float) -> float:
    return 500 * (speed / 26) ** 2


def wind_lever(hull: Hull, fitted: Arrangement, ship: Hydrostatics, pressure: float) -> float:
    """Of a pressure in Pa on what is above the lightest waterline."""
    waterline = ship.draft, ship.trim
    if fitted.lightest_draft is not None and fitted.lightest_draft < ship.draft:
        waterline = fitted.lightest_draft, 0.0
    sides, draft = windage(hull, fitted.profiles, *waterline), ship.immersed_depth + waterline[0] - ship.draft
    return pressure * sides.area * (sides.height + draft / 2) / (9800 * ship.displacement / 1000)


def _gust_lever(levers: Levers) -> float | None:
    """HL2, which is 1.5 HL1."""
    speed = levers.arrangement.wind_speed
    if speed is None:
        return None
    return 1.5 * wind_lever(levers.hull, levers.arrangement, levers.upright, wind_pressure(speed))


def _residual_area(levers: Levers, gust: float | None) -> Criterion:
    ship, fitted = levers.upright, levers.arrangement
    row = Criterion(
        name="residual area A2",
        paragraph="HSC A7 1.5",
        required=0.028,
        actual=None,
        unit="m rad",
        unverified="the limit, the roll and the levers",
    )
    crowding, speed, radius = fitted.crowding_lever(ship.displacement), fitted.turn_speed, fitted.turn_radius
    inputs = {
        "wind_speed_m_s": gust,
        "passengers and crowding_offset_m": crowding,
        "turn_speed_kn": speed,
        "turn_radius_m": radius,
    }
    if gust is None or crowding is None or speed is None or radius is None:
        return replace(row, missing=", ".join(name for name, value in inputs.items() if value is None))
    total = gust + max(crowding, speed**2 * abs(levers.kg - ship.immersed_depth / 2) / (GRAVITY * radius))
    crossings = levers.crossings(total)
    if crossings is None:
        return replace(row, lever=total, note=f"the ship capsizes under HTL {total:.4g} m")
    start = crossings[0]
    end = levers.before_flooding(min(start + (fitted.roll_angle or 15), crossings[1]))
    note = f"HTL {total:.4g} m, from {start:.1f} to {end:.1f} deg"
    return replace(
        row, actual=levers.area(start, end, total), lever=total, note=note, shade=((start, max(start, end)),)
    )


def multihull(levers: Levers) -> Iterator[Criterion]:
    peak = levers.largest()[0]
    theta = levers.before_flooding(min(peak, 30.0))
    row = Criterion(name="area A1", paragraph="HSC A7 1.1", required=None, actual=levers.area(0, theta), unit="m rad")
    if theta > 0:
        yield replace(row, required=0.055 * 30 / theta, note=f"up to {theta:.1f} deg", shade=((0, theta),))
    else:
        yield replace(row, note="the ship floods or capsizes from upright")
    yield peak_row(levers, 10.0, "HSC A7 1.2")
    gust = _gust_lever(levers)
    yield _residual_area(levers, gust)
    yield levers.heel_under(
        gust,
        limit=10.0,
        name="heel in a gust",
        paragraph="HSC A7 3.2.1",
        missing="wind_speed_m_s",
        unverified="the limit and the gust factor",
    )


RULE_SET = RuleSet(name="hsc", source="2000 HSC Code, Annex 7", ships="high-speed multihulls", criteria=multihull)

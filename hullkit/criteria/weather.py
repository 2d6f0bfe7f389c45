"""The 2008 IS Code, Part A, 2.3: severe wind and rolling."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hullkit.criteria.criterion import Criterion
from hullkit.criteria.levers import Levers
from hullkit.criteria.moulded import moulded_beam, moulded_draft
from hullkit.criteria.plausible import likely_pressure
from hullkit.criteria.rule_set import RuleSet
from hullkit.errors import out_of_range
from hullkit.geometry.origin import parts_of
from hullkit.units import GRAVITY

# Tables 2.3.4-1 to -4
_X1 = (
    (2.4, 2.5, 2.6, 2.7, 2.8, 2.9, 3.0, 3.1, 3.2, 3.4, 3.5),
    (1, 0.98, 0.96, 0.95, 0.93, 0.91, 0.9, 0.88, 0.86, 0.82, 0.8),
)
_X2 = (0.45, 0.50, 0.55, 0.60, 0.65, 0.70), (0.75, 0.82, 0.89, 0.95, 0.97, 1.0)
_K = (0, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0), (1.0, 0.98, 0.95, 0.88, 0.79, 0.74, 0.72, 0.70)
_S = (6, 7, 8, 12, 14, 16, 18, 20), (0.100, 0.098, 0.093, 0.065, 0.053, 0.044, 0.038, 0.035)


def wind_lever(pressure: float, area: float, arm: float, mass: float) -> float:
    return pressure * area * arm / (GRAVITY * mass)


def roll_period(*, lwl: float, beam: float, draft: float, gm: float) -> float:
    return 2 * (0.373 + 0.023 * beam / draft - 0.043 * lwl / 100) * beam / math.sqrt(gm)


def roll_angle(*, beam: float, draft: float, cb: float, kg: float, period: float, k: float) -> float:
    r = max(0.73 + 0.6 * (kg - draft) / draft, 0.0)
    return float(109 * k * np.interp(beam / draft, *_X1) * np.interp(cb, *_X2) * math.sqrt(r * np.interp(period, *_S)))


def _roll(levers: Levers) -> tuple[float, list[str]]:
    ship, fitted = levers.upright, levers.arrangement
    if fitted.roll_angle is not None:
        return fitted.roll_angle, []
    beam, draft = moulded_beam(levers), moulded_draft(levers)
    cb = ship.cb * ship.bwl * ship.immersed_depth / (beam * draft)
    kg = levers.kg - ship.immersed_depth + draft
    k = 0.7 if fitted.sharp_bilge else float(np.interp(100 * fitted.bilge_keel_area / (ship.lwl * beam), *_K))
    period = roll_period(lwl=ship.lwl, beam=beam, draft=draft, gm=max(levers.gm, 1e-6))
    checks = (
        ("B/d", beam / draft, 0, 3.5),
        ("KG/d - 1", kg / draft - 1, -0.3, 0.5),
        ("roll period, s", period, 0, 20),
    )
    doubts = out_of_range("the roll formula", *checks)
    return roll_angle(beam=beam, draft=draft, cb=cb, kg=kg, period=period, k=k), doubts


def bare_windage(levers: Levers) -> tuple[str, ...]:
    """A warning, if nothing stands on the hull."""
    if levers.arrangement.profiles or any(part.role != "appendage" for part in parts_of(levers.hull)):
        return ()
    return ("the windage is the bare hull's; give a part or a profile for any superstructure",)


def wind_and_rolling(levers: Levers, pressure: float) -> Iterator[Criterion]:
    sides = levers.windage()
    arm = sides.height + sides.underwater_depth
    steady = wind_lever(pressure, sides.area, arm, levers.upright.displacement)
    limit = 16.0 if levers.deck_edge_angle is None else min(16.0, 0.8 * levers.deck_edge_angle)
    heel = levers.heel_under(
        steady, limit=limit, name="heel in a steady wind", paragraph="IS 2.3.1.2", unverified="16 deg and 80 %"
    )
    measured = f"windage {sides.area:.5g} m2, arm {arm:.4g} m"
    yield replace(heel, note="; ".join(filter(None, (heel.note, measured))), warnings=bare_windage(levers))

    gust, (roll, doubts) = 1.5 * steady, _roll(levers)
    row = Criterion(
        name="area b over area a",
        paragraph="IS 2.3.1.4",
        required=1.0,
        actual=None,
        lever=gust,
        warnings=tuple(doubts),
        unverified="the gust factor",
    )
    rest, crossings = levers.crossings(steady), levers.crossings(gust)
    if rest is None or crossings is None:
        yield replace(row, note="the ship capsizes in the gust")
        return
    windward, first, end = (
        max(rest[0] - roll, float(levers.heel[0])),
        crossings[0],
        levers.before_flooding(min(50.0, crossings[1])),
    )
    a, b = -levers.area(windward, first, gust), levers.area(first, end, gust)
    if a <= 0:
        yield replace(row, note=f"the ship does not come back from a roll of {roll:.1f} deg to windward")
        return
    note = f"roll {roll:.1f} deg; a {a:.4g} m rad, b {b:.4g} m rad"
    yield replace(row, actual=b / a, note=note, shade=((windward, first), (first, max(first, end))))


def adapted(levers: Levers, pressure: float, paragraph: str, unverified: str) -> Iterator[Criterion]:
    """The same criterion, as another rule takes it over with a pressure of its own."""
    for row in wind_and_rolling(levers, pressure):
        doubtful = ", ".join(filter(None, (row.unverified, unverified)))
        yield replace(row, paragraph=paragraph, note=f"{pressure:.0f} Pa; {row.note}", unverified=doubtful)


def weather(levers: Levers) -> Iterator[Criterion]:
    return wind_and_rolling(levers, likely_pressure(levers.arrangement.wind_pressure))


RULE_SET = RuleSet(
    name="weather",
    source="2008 IS Code, Part A, 2.3",
    ships="cargo and passenger ships of 24 m and more",
    criteria=weather,
)

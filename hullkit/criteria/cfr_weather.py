"""46 CFR 170.170: the United States' weather criterion."""

import math
from collections.abc import Iterator
from dataclasses import replace

from hullkit.criteria.criterion import Criterion
from hullkit.criteria.levers import Levers, waterlines_of
from hullkit.criteria.moulded import rule_length, wind_arm
from hullkit.criteria.rule_set import RuleSet
from hullkit.criteria.weather import bare_windage
from hullkit.units import TONNE

_PRESSURES = {"exposed": 0.055, "partly protected": 0.036, "protected": 0.028}  # t/m2


def least_gm(*, waters: str, length: float, area: float, arm: float, mass: float, heel: float) -> float:
    pressure = (_PRESSURES[waters] + (length / 1309) ** 2) * TONNE
    return pressure * area * arm / (mass * math.tan(math.radians(heel)))


def wind(levers: Levers) -> Iterator[Criterion]:
    gm = Criterion(name="GM against the wind", paragraph="CFR 170.170(a)", required=None, actual=levers.gm, unit="m")
    gz = Criterion(name="GZ at the heel T", paragraph="CFR 170.170(d)", required=None, actual=None, unit="m")
    waterlines = waterlines_of(levers)
    if not waterlines.has_deck_edge:
        yield from (replace(row, missing="deck_edge_m") for row in (gm, gz))
        return
    heel = levers.before_flooding(min(14.0, waterlines.half_freeboard_angle))
    if heel <= 0:
        yield from (replace(row, note="the deck edge or an opening is under water") for row in (gm, gz))
        return
    area, arm, waters = levers.windage().area, wind_arm(levers), levers.arrangement.waters
    least = least_gm(
        waters=waters, length=rule_length(levers), area=area, arm=arm, mass=levers.upright.displacement, heel=heel
    )
    note = f"{waters} waters; T {heel:.1f} deg; windage {area:.5g} m2, arm {arm:.4g} m"
    yield replace(gm, required=least, note=note, warnings=bare_windage(levers))
    yield replace(gz, required=least * math.sin(math.radians(heel)), actual=levers.gz(heel))


RULE_SET = RuleSet(
    name="cfr-170.170", source="46 CFR 170.170", ships="inspected vessels of the United States", criteria=wind
)

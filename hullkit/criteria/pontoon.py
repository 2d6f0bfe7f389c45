"""The 2008 IS Code, Part B, 2.2: pontoons."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hullkit.criteria.areas import stable_range
from hullkit.criteria.criterion import Criterion
from hullkit.criteria.is_code import area_row
from hullkit.criteria.levers import Levers, waterlines_of
from hullkit.criteria.moulded import rule_length, wind_arm
from hullkit.criteria.rule_set import RuleSet
from hullkit.criteria.weather import bare_windage, wind_lever

_PRESSURE = 540.0


def _heel_in_wind(levers: Levers) -> Criterion:
    name, paragraph, waterlines = "heel in the wind", "IS B 2.2.4.2", waterlines_of(levers)
    if not waterlines.has_deck_edge:
        return levers.heel_under(None, limit=0.0, name=name, paragraph=paragraph, missing="deck_edge_m")
    lever = wind_lever(_PRESSURE, levers.windage().area, wind_arm(levers), levers.upright.displacement)
    row = levers.heel_under(lever, limit=waterlines.half_freeboard_angle, name=name, paragraph=paragraph)
    return replace(row, note=f"{row.note}; the limit is half the freeboard", warnings=bare_windage(levers))


def pontoon(levers: Levers) -> Iterator[Criterion]:
    peak, length = levers.largest()[0], rule_length(levers)
    row = area_row(levers, 0, peak, 0.08, "IS B 2.2.4.1", name="area to maximum GZ")
    yield replace(row, note=f"up to {peak:.1f} deg")
    yield _heel_in_wind(levers)
    reach, note = stable_range(levers)
    yield Criterion(
        name="range of stability",
        paragraph="IS B 2.2.4.3",
        required=float(np.interp(length, (100, 150), (20, 15))),
        actual=reach,
        unit="deg",
        note=note,
        unverified="the limit over 100 m" if length > 100 else "",
    )


RULE_SET = RuleSet(
    name="pontoon", source="2008 IS Code, Part B, 2.2", ships="unmanned pontoons with deck cargo", criteria=pontoon
)

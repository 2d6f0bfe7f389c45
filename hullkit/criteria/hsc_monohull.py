"""The 2000 HSC Code (MSC.97(73)), Annex 8: the intact stability of monohulls."""

from collections.abc import Iterator
from dataclasses import replace

from hullkit.criteria.criterion import Criterion
from hullkit.criteria.hsc import wind_pressure
from hullkit.criteria.levers import Levers
from hullkit.criteria.rule_set import RuleSet
from hullkit.criteria.weather import adapted
from hullkit.criteria.wide import early_peak


def monohull(levers: Levers) -> Iterator[Criterion]:
    speed = levers.arrangement.wind_speed
    if speed is None:
        for name in ("heel in a steady wind", "area b over area a"):
            yield Criterion(name=name, paragraph="HSC A8 1.1", required=None, actual=None, missing="wind_speed_m_s")
    else:
        yield from adapted(levers, wind_pressure(speed), "HSC A8 1.1", "the pressure")
    for row in early_peak(levers, "HSC A8 1"):
        yield replace(row, unverified="that Annex 8 has this limit")


RULE_SET = RuleSet(
    name="hsc-monohull", source="2000 HSC Code, Annex 8", ships="high-speed monohulls", criteria=monohull
)

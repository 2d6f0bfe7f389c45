"""The equivalent criteria for wide, shallow hulls, whose GZ peaks early: the 2008 IS Code, Part B, 2.4.5."""

from collections.abc import Iterator
from dataclasses import replace

from hullkit.criteria.criterion import Criterion
from hullkit.criteria.is_code import area_row, gm_row, gz_row, peak_row
from hullkit.criteria.levers import Levers
from hullkit.criteria.rule_set import RuleSet


def early_peak(levers: Levers, paragraph: str) -> Iterator[Criterion]:
    end = min(levers.largest()[0], 30.0)
    row = area_row(levers, 0, end, 0.055 + 0.001 * (30 - end), paragraph, name="area to maximum GZ or 30 deg")
    yield replace(row, note=f"up to {end:.1f} deg")
    yield area_row(levers, 30, 40, 0.030, paragraph)
    yield gz_row(levers, paragraph)
    yield peak_row(levers, 15.0, paragraph)
    yield gm_row(levers, 0.15, paragraph)


def wide(levers: Levers) -> Iterator[Criterion]:
    return early_peak(levers, "IS B 2.4.5")


RULE_SET = RuleSet(
    name="wide", source="2008 IS Code, Part B, 2.4.5", ships="supply vessels and other wide hulls", criteria=wide
)

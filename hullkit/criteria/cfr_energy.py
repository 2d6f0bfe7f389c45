"""46 CFR 170.173: the United States' criteria for vessels of unusual proportion and form. Areas are in m deg."""

import math
from collections.abc import Iterator
from dataclasses import replace

from hullkit.criteria.criterion import Criterion
from hullkit.criteria.is_code import area_row, gm_row, gz_row, peak_row
from hullkit.criteria.levers import Levers
from hullkit.criteria.rule_set import RuleSet
from hullkit.units import LENGTHS

# Paragraph (e): the least vanishing angle, flooding angle, and area in ft deg
_SHELTERED = {"partly protected": (35.0, 20.0, 15.0), "protected": (25.0, 15.0, 10.0)}


def _area(levers: Levers, start: float, stop: float, least: float, paragraph: str, name: str = "") -> Criterion:
    row = area_row(levers, start, stop, least, paragraph, name)
    return replace(row, actual=math.degrees(row.actual or 0.0), unit="m deg")


def _common(levers: Levers, paragraph: str) -> Iterator[Criterion]:
    yield _area(levers, 0, 40, 5.15, paragraph)
    yield _area(levers, 30, 40, 1.72, paragraph)
    yield gm_row(levers, 0.15, paragraph)


def _late_peak(levers: Levers) -> Iterator[Criterion]:
    paragraph = "CFR 170.173(b)"
    yield _area(levers, 0, 30, 3.15, paragraph)
    yield from _common(levers, paragraph)
    yield gz_row(levers, paragraph)
    yield peak_row(levers, 25.0, paragraph)


def _early_peak(levers: Levers) -> Iterator[Criterion]:
    paragraph, peak = "CFR 170.173(c)", levers.largest()[0]
    if peak <= 30:
        yield _area(levers, 0, peak, 3.15 + 0.057 * (30 - peak), paragraph, "area to maximum GZ")
        yield from _common(levers, paragraph)
        yield peak_row(levers, 15.0, paragraph)


def _sheltered(levers: Levers) -> Iterator[Criterion]:
    if levers.arrangement.waters not in _SHELTERED:
        return
    paragraph, (vanishing, flooding, area) = "CFR 170.173(e)", _SHELTERED[levers.arrangement.waters]
    yield _area(
        levers, 0, min(levers.largest()[0], 40), area * LENGTHS["ft"], paragraph, "area to maximum GZ or 40 deg"
    )
    yield Criterion(
        name="angle of vanishing stability",
        paragraph=paragraph,
        required=vanishing,
        actual=levers.vanishing_angle,
        unit="deg",
    )
    yield Criterion(
        name="flooding angle", paragraph=paragraph, required=flooding, actual=levers.before_flooding(180.0), unit="deg"
    )


RULE_SET = RuleSet(
    name="cfr-170.173",
    source="46 CFR 170.173",
    ships="vessels of unusual proportion and form",
    criteria=_late_peak,
    alternatives=(_early_peak, _sheltered),
)

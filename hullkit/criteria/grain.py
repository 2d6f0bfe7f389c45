"""The International Grain Code (MSC.23(59)), A 7.1."""

from collections.abc import Iterator
from dataclasses import replace

from hullkit._arrays import Array
from hullkit.criteria.areas import residual_area
from hullkit.criteria.criterion import Criterion
from hullkit.criteria.is_code import gm_row
from hullkit.criteria.levers import Levers, lever_fields
from hullkit.criteria.rule_set import RuleSet


def grain(levers: Levers) -> Iterator[Criterion]:
    moment = levers.arrangement.grain_moment
    upright = (moment or 0.0) / levers.upright.displacement

    def lever(heel: Array) -> Array:
        """A straight line, down to 0.8 of itself at 40 deg."""
        return upright * (1 - 0.2 * heel / 40)

    limit = 12.0 if levers.deck_edge_angle is None else min(12.0, levers.deck_edge_angle)
    yield levers.heel_under(
        None if moment is None else lever,
        limit=limit,
        name="heel from a shift of grain",
        paragraph="Grain 7.1.1",
        missing="grain",
        unverified="that the deck edge limits ships built since 1994" if limit < 12 else "",
    )
    row = Criterion(
        name="residual area after the shift", paragraph="Grain 7.1.2", required=0.075, actual=None, unit="m rad"
    )
    if moment is None:
        yield replace(row, missing="grain")
    else:
        yield residual_area(replace(row, **lever_fields(levers, lever)), levers.less(lever))
    yield gm_row(levers, 0.30, "Grain 7.1.3")


RULE_SET = RuleSet(
    name="grain", source="International Grain Code, A 7.1", ships="ships with grain in bulk", criteria=grain
)

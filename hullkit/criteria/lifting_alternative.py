"""The 2008 IS Code, Part B, 2.9.7 (MSC.415(97)): the alternative criteria for lifting."""

from collections.abc import Iterator
from dataclasses import replace

from hullkit.criteria.areas import residual_area
from hullkit.criteria.criterion import Criterion
from hullkit.criteria.levers import Levers
from hullkit.criteria.lifting import is_sheltered
from hullkit.criteria.rule_set import RuleSet


def _residual_area(levers: Levers) -> Criterion:
    row = Criterion(
        name="residual area with the load",
        paragraph="IS B 2.9.7",
        required=0.053 if is_sheltered(levers) else 0.080,
        actual=None,
        unit="m rad",
        unverified="the limit",
    )
    if levers.arrangement.lifting is None:
        return replace(row, missing="lifting")
    return residual_area(row, levers)


def _heel(levers: Levers) -> Criterion:
    lifting, rest, limits = levers.arrangement.lifting, levers.crossings(), [10.0]
    if lifting and lifting.crane_limit is not None:
        limits.append(lifting.crane_limit)
    if levers.deck_edge_angle is not None and rest and rest[0] >= 0:
        limits.append(levers.deck_edge_angle)
    return levers.heel_under(
        0.0 if lifting else None,
        limit=min(limits),
        name="heel with the load",
        paragraph="IS B 2.9.7",
        missing="lifting",
        unverified="the limit",
    )


def alternative(levers: Levers) -> Iterator[Criterion]:
    yield _residual_area(levers)
    yield _heel(levers)


RULE_SET = RuleSet(
    name="lifting-alternative",
    source="2008 IS Code, Part B, 2.9.7",
    ships="crane barges and other ships that lift",
    criteria=alternative,
)

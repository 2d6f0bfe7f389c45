"""The 2008 IS Code, Part B, 2.9.3 and 2.9.5 (MSC.415(97)): lifting. The load is part of the ship, at the jib head."""

from collections.abc import Iterator
from dataclasses import replace

from hullkit.criteria.areas import area_ratio
from hullkit.criteria.criterion import Criterion
from hullkit.criteria.is_code import general
from hullkit.criteria.levers import Levers, waterlines_of, without_hook_load
from hullkit.criteria.operations import Lifting
from hullkit.criteria.rule_set import RuleSet
from hullkit.criteria.weather import weather


def is_sheltered(levers: Levers) -> bool:
    return levers.arrangement.waters == "protected"


def _freeboard(levers: Levers, lifting: Lifting) -> Criterion:
    least = 0.5 if is_sheltered(levers) else max(1.0, 0.75 * lifting.wave_height)
    row = Criterion(
        name="freeboard with the load",
        paragraph="IS B 2.9.3",
        required=least,
        actual=None,
        unit="m",
        unverified="the limit",
    )
    rest, waterlines = levers.crossings(), waterlines_of(levers)
    if not waterlines.has_deck_edge:
        return replace(row, missing="deck_edge_m")
    return replace(row, actual=waterlines.freeboard(rest[0])) if rest else replace(row, note="the ship capsizes")


def _loss_of_load(levers: Levers, dropped: Levers) -> Criterion:
    """The ship swings from its heel with the load, through its heel without. Area 1 drives it, and area 2 stops it."""
    row = Criterion(
        name="loss of the load, area 2 over area 1",
        paragraph="IS B 2.9.5",
        required=1.0 if is_sheltered(levers) else 1.4,
        actual=None,
        unverified="the limit and the areas",
    )
    before, after = levers.crossings(), dropped.crossings()
    if before is None or after is None:
        return replace(row, note=f"the ship capsizes {'without' if before else 'with'} the load")
    driving = -dropped.area(before[0], after[0])
    stopping = dropped.area(after[0], dropped.before_flooding(after[1]))
    note = f"from {before[0]:z.1f} to {after[0]:z.1f} deg; areas {driving:z.4g} m rad and {stopping:.4g} m rad"
    return replace(row, actual=area_ratio(stopping, driving), note=note)


def crane_ship(levers: Levers) -> Iterator[Criterion]:
    lifting, dropped = levers.arrangement.lifting, without_hook_load(levers)
    yield from general(levers)
    yield from weather(levers)
    name, paragraph = "heel with the load", "IS B 2.9.3"
    if lifting is None or dropped is None:
        yield levers.heel_under(None, limit=0.0, name=name, paragraph=paragraph, missing="lifting")
        return
    lever = None if lifting.crane_limit is None else 0.0
    yield levers.heel_under(
        lever, limit=lifting.crane_limit or 0.0, name=name, paragraph=paragraph, missing="crane_limit_deg"
    )
    yield _freeboard(levers, lifting)
    yield _loss_of_load(levers, dropped)


RULE_SET = RuleSet(
    name="lifting",
    source="2008 IS Code, Part B, 2.9.3 and 2.9.5",
    ships="ships that lift with a crane",
    criteria=crane_ship,
)

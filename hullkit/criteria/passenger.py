"""The 2008 IS Code, Part A, 3.1: passenger ships."""

from collections.abc import Iterator

from hullkit.criteria.criterion import Criterion
from hullkit.criteria.levers import Levers
from hullkit.criteria.rule_set import RuleSet
from hullkit.units import GRAVITY


def passenger(levers: Levers) -> Iterator[Criterion]:
    ship, speed = levers.upright, levers.arrangement.service_speed
    crowding = levers.arrangement.crowding_lever(ship.displacement)
    lacking = "passengers and crowding_offset_m"
    yield levers.heel_under(crowding, limit=10.0, name="heel from crowding", paragraph="IS 3.1.1", missing=lacking)
    turning = (
        None if speed is None else 0.200 * speed**2 / ship.lwl * abs(levers.kg - ship.immersed_depth / 2) / GRAVITY
    )
    yield levers.heel_under(
        turning,
        limit=10.0,
        name="heel in a turn",
        paragraph="IS 3.1.2",
        missing="speed_kn",
        unverified="the turning moment",
    )


RULE_SET = RuleSet(name="passenger", source="2008 IS Code, Part A, 3.1", ships="passenger ships", criteria=passenger)

"""The 2008 IS Code (MSC.267(85)), Part A, 2.2: the righting lever curve."""

from collections.abc import Iterator

from hullkit.criteria.criterion import Criterion
from hullkit.criteria.levers import Levers
from hullkit.criteria.rule_set import RuleSet


def general(levers: Levers) -> Iterator[Criterion]:
    end = levers.before_flooding(40)
    flooded = f"ends at the flooding angle, {end:.1f} deg" if end < 40 else ""
    for name, start, stop, least, note in (
        ("area 0 to 30 deg", 0, 30, 0.055, ""),
        ("area 0 to 40 deg", 0, end, 0.090, flooded),
        ("area 30 to 40 deg", 30, end, 0.030, flooded),
    ):
        shade = ((start, stop),) if stop > start else ()
        area = levers.area(start, stop)
        yield Criterion(
            name=name, paragraph="IS 2.2.1", required=least, actual=area, unit="m rad", note=note, shade=shade
        )
    angle, lever = levers.largest(30)
    note = f"at {angle:.1f} deg" + (", beyond the flooding angle" if levers.before_flooding(angle) < angle else "")
    yield Criterion(name="GZ at 30 deg or more", paragraph="IS 2.2.2", required=0.20, actual=lever, unit="m", note=note)
    yield Criterion(
        name="angle of maximum GZ", paragraph="IS 2.2.3", required=25.0, actual=levers.largest()[0], unit="deg"
    )
    yield Criterion(name="initial GM", paragraph="IS 2.2.4", required=0.15, actual=levers.gm, unit="m")


RULE_SET = RuleSet(
    name="is-code",
    source="2008 IS Code, Part A, 2.2",
    ships="cargo and passenger ships of 24 m and more",
    criteria=general,
)

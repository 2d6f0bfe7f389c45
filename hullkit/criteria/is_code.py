"""The 2008 IS Code (MSC.267(85)), Part A, 2.2: the righting lever curve."""

from collections.abc import Iterator

from hullkit.criteria.criterion import Criterion
from hullkit.criteria.levers import Levers
from hullkit.criteria.rule_set import RuleSet


def area_row(levers: Levers, start: float, stop: float, least: float, paragraph: str, name: str = "") -> Criterion:
    """The area under GZ, as far as the flooding angle."""
    end = levers.before_flooding(stop)
    return Criterion(
        name=name or f"area {start:g} to {stop:g} deg",
        paragraph=paragraph,
        required=least,
        actual=levers.area(start, end),
        unit="m rad",
        note=f"ends at the flooding angle, {end:.1f} deg" if end < stop else "",
        shade=((start, end),) if end > start else (),
    )


def gz_row(levers: Levers, paragraph: str) -> Criterion:
    angle, lever = levers.largest(30)
    note = f"at {angle:.1f} deg" if levers.before_flooding(30) == 30 else "the ship floods before 30 deg"
    return Criterion(name="GZ at 30 deg or more", paragraph=paragraph, required=0.20, actual=lever, unit="m", note=note)


def peak_row(levers: Levers, least: float, paragraph: str) -> Criterion:
    angle = levers.largest()[0]
    note = "the curve ends there, at the flooding angle" if angle == levers.flooding_angle else ""
    return Criterion(
        name="angle of maximum GZ", paragraph=paragraph, required=least, actual=angle, unit="deg", note=note
    )


def gm_row(levers: Levers, least: float, paragraph: str, unverified: str = "") -> Criterion:
    return Criterion(
        name="initial GM", paragraph=paragraph, required=least, actual=levers.gm, unit="m", unverified=unverified
    )


def curve(levers: Levers) -> Iterator[Criterion]:
    """All but the initial GM."""
    yield area_row(levers, 0, 30, 0.055, "IS 2.2.1")
    yield area_row(levers, 0, 40, 0.090, "IS 2.2.1")
    yield area_row(levers, 30, 40, 0.030, "IS 2.2.1")
    yield gz_row(levers, "IS 2.2.2")
    yield peak_row(levers, 25.0, "IS 2.2.3")


def general(levers: Levers) -> Iterator[Criterion]:
    yield from curve(levers)
    yield gm_row(levers, 0.15, "IS 2.2.4")


RULE_SET = RuleSet(
    name="is-code",
    source="2008 IS Code, Part A, 2.2",
    ships="cargo and passenger ships of 24 m and more",
    criteria=general,
)

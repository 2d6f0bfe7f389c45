"""[[stability.moment]] and [[stability.criterion]]"""

from hullkit.criteria.own import SHAPES, HeelingMoment, OwnCriterion
from hullkit.criteria.plausible import likely_pressure
from hullkit.errors import HullkitError, between, located, unknown
from hullkit.io.limits import at_most
from hullkit.io.vessel.keys import Size, Table

_MOST = 100
_QUANTITIES = {
    "min_area_m_rad": "area",
    "min_area_ratio": "area_ratio",
    "min_gz_m": "gz",
    "min_gm_m": "gm",
    "max_heel_deg": "heel",
    "min_freeboard_m": "freeboard",
    "min_range_deg": "range",
    "min_angle_of_max_gz_deg": "angle_of_max_gz",
    "min_vanishing_angle_deg": "vanishing_angle",
    "min_flooding_angle_deg": "flooding_angle",
}


class MomentTable(Table):
    name: str
    moment_tm: Size | None = None
    wind_pressure_Pa: Size | None = None
    shape: str = "constant"


class CriterionTable(Table):
    name: str
    paragraph: str = "own"
    moment: str | None = None
    from_deg: float | None = None
    to_deg: float | None = None
    min_area_m_rad: Size | None = None
    min_area_ratio: Size | None = None
    min_gz_m: Size | None = None
    min_gm_m: Size | None = None
    max_heel_deg: Size | None = None
    min_freeboard_m: float | None = None
    min_range_deg: Size | None = None
    min_angle_of_max_gz_deg: Size | None = None
    min_vanishing_angle_deg: Size | None = None
    min_flooding_angle_deg: Size | None = None


def _moment(table: MomentTable) -> HeelingMoment:
    with located(f"moment '{table.name}'"):
        if table.moment_tm is None and table.wind_pressure_Pa is None:
            raise HullkitError("give moment_tm, wind_pressure_Pa or both")
        if table.shape not in SHAPES:
            raise unknown("shape", table.shape, SHAPES)
        likely_pressure(table.wind_pressure_Pa or 0)
    return HeelingMoment(**table.si("name"))


def _check_span(table: CriterionTable, key: str) -> None:
    span = {name: angle for name in ("from_deg", "to_deg") if (angle := getattr(table, name)) is not None}
    if span and _QUANTITIES[key] not in ("area", "area_ratio", "gz"):
        raise HullkitError(f"{key} takes no {next(iter(span))}")
    between(0, 180, **span)
    if span.get("from_deg", 0) > span.get("to_deg", 180):
        raise HullkitError("from_deg is beyond to_deg")


def _criterion(table: CriterionTable, moments: dict[str, HeelingMoment]) -> OwnCriterion:
    given = [key for key in _QUANTITIES if getattr(table, key) is not None]
    with located(f"criterion '{table.name}'"):
        if len(given) != 1:
            raise HullkitError(f"give one limit, of {', '.join(given or _QUANTITIES)}")
        key = given[0]
        _check_span(table, key)
        if table.moment is None and key == "min_area_ratio":
            raise HullkitError(f"{key} needs a moment")
        if table.moment is not None and key in ("min_gm_m", "min_flooding_angle_deg"):
            raise HullkitError(f"{key} takes no moment")
        if table.moment is not None and table.moment not in moments:
            raise unknown("moment", table.moment, moments)
    return OwnCriterion(
        name=table.name,
        paragraph=table.paragraph,
        quantity=_QUANTITIES[key],
        limit=getattr(table, key),
        moment=None if table.moment is None else moments[table.moment],
        start=table.from_deg,
        stop=table.to_deg,
    )


def criteria_from(criteria: list[CriterionTable], moments: list[MomentTable]) -> tuple[OwnCriterion, ...]:
    at_most(len(criteria), _MOST, "criteria")
    known = {table.name: _moment(table) for table in moments}
    if len(known) < len(moments):
        raise HullkitError("two moments have the same name")
    return tuple(_criterion(table, known) for table in criteria)

"""[stability], a condition's own `stability`, and [[opening]]"""

from dataclasses import replace
from typing import Annotated, Any

from pydantic import Field

from hullkit.criteria.arrangement import Arrangement
from hullkit.criteria.assess import chosen_rules
from hullkit.criteria.operations import Lifting, Sailing, Towing
from hullkit.errors import HullkitError, located
from hullkit.io.vessel.criteria import CriterionTable, MomentTable, criteria_from
from hullkit.io.vessel.keys import Pair, Size, Table, Triple
from hullkit.io.vessel.setting import Setting
from hullkit.units import TONNE

_Moment = Annotated[float, Field(ge=0)]
_BUILT = ("sailing", "towing", "lifting", "grain", "moment", "criterion")
# The inputs that only these rule sets judge
_JUDGED_BY = {
    "sailing": ("iso-12217-2",),
    "towing": ("towing",),
    "lifting": ("lifting", "lifting-alternative"),
    "grain": ("grain",),
}


class Opening(Table):
    name: str
    position_m: Triple
    weathertight: bool = False
    into: str | None = None


class SailingTable(Table):
    category: str
    sail_area_m2: Size | None = None
    sail_centre_m: float | None = None
    hull_length_m: Size | None = None


class TowingTable(Table):
    bollard_pull_kN: Size
    tow_point_m: Triple
    propulsor_m: Triple
    drive: str | None = None
    over: str | None = None


class LiftingTable(Table):
    mass_t: Size
    jib_head_m: Triple
    crane_limit_deg: Size | None = None
    wave_height_m: float | None = None
    counter_moment_tm: float | None = None


class GrainTable(Table):
    moment_tm: _Moment | None = None
    stowage_m3_per_t: Size | None = None
    full_m4: _Moment = 0.0
    full_with_voids_m4: _Moment = 0.0
    slack_m4: _Moment = 0.0


class StabilityTable(Table):
    rules: list[str] | None = None
    deck_edge_m: list[Triple] | None = None
    profiles_m: list[list[Pair]] | None = None
    sharp_bilge: bool | None = None
    bilge_keel_area_m2: float | None = None
    wind_pressure_Pa: float | None = None
    wind_speed_m_s: float | None = None
    lightest_draft_m: float | None = None
    roll_angle_deg: Size | None = None
    passengers: int | None = None
    crowding_offset_m: float | None = None
    turn_speed_kn: float | None = None
    turn_radius_m: Size | None = None
    rule_length_m: Size | None = None
    moulded_beam_m: Size | None = None
    moulded_base_m: float | None = None
    full_superstructure: bool | None = None
    waters: str | None = None
    icing: Any = None
    sailing: SailingTable | None = None
    towing: TowingTable | None = None
    lifting: LiftingTable | None = None
    grain: GrainTable | None = None
    moment: list[MomentTable] = []
    criterion: list[CriterionTable] = []


def _grain_moment(table: GrainTable) -> float:
    """In kg m. The factors allow for the grain's rise as it shifts (Grain Code, B 1.3 and 1.5)."""
    volumetric, stowage = (
        table.full_m4 + 1.06 * table.full_with_voids_m4 + 1.12 * table.slack_m4,
        table.stowage_m3_per_t,
    )
    if table.moment_tm is not None and not volumetric and stowage is None:
        return table.moment_tm * TONNE
    if table.moment_tm is not None or not volumetric or stowage is None:
        raise HullkitError("give moment_tm, or else stowage_m3_per_t with the holds' volumetric moments")
    if not 0.5 <= stowage <= 5:
        raise HullkitError(
            f"a stowage factor of {stowage:g} m3/t cannot be right; if it is in ft3 a long ton, the key is "
            "stowage_ft3_per_lt"
        )
    return volumetric / stowage * TONNE


def _fields(table: StabilityTable) -> dict[str, Any]:
    """What the table says, as `rules` and the fields of an `Arrangement`. Its own criteria are left out."""
    chosen_rules(table.rules, 1)
    if not isinstance(table.icing, bool | int | float | None):
        raise HullkitError("icing is true, false, or a share of the allowance")
    fields = table.si(*_BUILT)
    for name, kind in (("sailing", Sailing), ("towing", Towing), ("lifting", Lifting)):
        with located(name):
            if given := getattr(table, name):
                fields[name] = kind(**given.si())
    with located("grain"):
        if table.grain:
            fields["grain_moment"] = _grain_moment(table.grain)
    return fields


def arrangement_from(table: StabilityTable, openings: list[Opening], setting: Setting) -> Arrangement:
    points: dict[str, Any] = {opening.name: opening.position_m for opening in openings if not opening.weathertight}
    if len({opening.name for opening in openings}) < len(openings):
        raise HullkitError("two openings have the same name")
    with located("stability"):
        fields = {name: value for name, value in _fields(table).items() if name != "rules"}
        own = criteria_from(table.criterion, table.moment)
        return Arrangement(openings=points, service_speed=setting.speed, own_rules=own, **fields)


def changes_from(
    table: StabilityTable, common: StabilityTable, arrangement: Arrangement
) -> tuple[dict[str, Any], Arrangement]:
    """What a condition changes, and the arrangement after that. Its criteria and profiles join the common ones."""
    with located("stability"):
        changes = _fields(table)
        if "profiles" in changes:
            changes["profiles"] = [*arrangement.profiles, *changes["profiles"]]
        if table.criterion or table.moment:
            renamed = {moment.name for moment in table.moment}
            moments = [*(moment for moment in common.moment if moment.name not in renamed), *table.moment]
            changes["own_rules"] = criteria_from([*common.criterion, *table.criterion], moments)
        return changes, replace(arrangement, **{name: value for name, value in changes.items() if name != "rules"})


def unjudged(tables: list[StabilityTable]) -> list[str]:
    """Warnings for inputs that no rule of the file looks at."""
    rules = {name for table in tables for name in table.rules or ()}
    used = {criterion.moment for table in tables for criterion in table.criterion}
    idle = [
        key
        for key, sets in _JUDGED_BY.items()
        if rules.isdisjoint(sets) and any(getattr(table, key) for table in tables)
    ]
    return [
        *(f"{key} is described, but the file's rules do not include '{_JUDGED_BY[key][0]}'" for key in idle),
        *(
            f"no criterion uses the moment '{moment.name}'"
            for table in tables
            for moment in table.moment
            if moment.name not in used
        ),
    ]

"""[stability] and [[opening]]"""

from typing import Any

from hullkit.criteria.arrangement import Arrangement
from hullkit.criteria.assess import chosen_rules
from hullkit.errors import HullkitError, located
from hullkit.io.vessel.keys import Pair, Size, Table, Triple
from hullkit.io.vessel.setting import Setting


class Opening(Table):
    name: str
    position_m: Triple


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


def arrangement_from(table: StabilityTable, openings: list[Opening], setting: Setting) -> Arrangement:
    points: dict[str, Any] = {opening.name: opening.position_m for opening in openings}
    if len(points) < len(openings):
        raise HullkitError("two openings have the same name")
    with located("stability"):
        chosen_rules(table.rules, 1)
        return Arrangement(openings=points, service_speed=setting.speed, **table.si("rules"))

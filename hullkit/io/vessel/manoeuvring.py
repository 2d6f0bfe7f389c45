"""[manoeuvring]"""

from hullkit.errors import located
from hullkit.io.vessel.keys import Size, Table
from hullkit.manoeuvring.mmg import Rudder
from hullkit.manoeuvring.steering import Steering


class RudderTable(Table):
    span_m: Size
    chord_m: Size
    lift_factor: Size | None = None
    lift_slope: Size | None = None
    rate_deg_s: Size | None = None
    max_angle_deg: Size | None = None


class ManoeuvringTable(Table):
    rudder: RudderTable
    derivatives: str | None = None
    coefficients: dict[str, float | bool | str] | None = None
    x_g_m: float | None = None
    resistance_coefficient: Size | None = None
    propeller_diameter_m: Size | None = None
    kt: list[float] | None = None
    wake: float | None = None
    thrust_deduction: float | None = None
    gyradius: Size | None = None
    scale: Size | None = None


def steering_from(table: ManoeuvringTable | None) -> Steering | None:
    if table is None:
        return None
    with located("manoeuvring"):
        return Steering(rudder=Rudder(**table.rudder.si()), **table.si("rudder"))

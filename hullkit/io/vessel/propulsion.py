"""[propulsion]"""

from hullkit.errors import located
from hullkit.io.vessel.keys import Size, Table
from hullkit.propulsion.b_series import Propeller
from hullkit.propulsion.plant import Propulsion


class PropellerTable(Table):
    diameter_m: Size
    pitch_ratio: float
    blade_area_ratio: float


class PropulsionTable(Table):
    screws: int | None = None
    propeller: PropellerTable | None = None
    blades: int = 4
    max_diameter_m: Size | None = None
    rpm: Size | None = None
    correction: str = "ittc78"
    shaft_height_m: float | None = None
    overall_efficiency: float | None = None
    wake: float | None = None
    thrust_deduction: float | None = None
    rotative_efficiency: float | None = None
    shaft_efficiency: float | None = None
    sea_margin: float | None = None
    engine_margin: float | None = None
    engines_kW: dict[str, Size] | None = None


def propulsion_from(table: PropulsionTable | None, screws: int) -> Propulsion | None:
    """`screws` holds unless the table gives their number."""
    if table is None:
        return None
    with located("propulsion"):
        shared = {"blades": table.blades, "correction": table.correction}
        screw = Propeller(**table.propeller.si(**shared)) if table.propeller else None
        return Propulsion(**table.si("propeller", screws=screws), propeller=screw)

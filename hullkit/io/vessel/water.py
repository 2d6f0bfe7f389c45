"""[water]"""

from dataclasses import replace

from hullkit.errors import located
from hullkit.io.vessel.keys import Size, Table
from hullkit.water import SEA, Water


class WaterTable(Table):
    temperature_c: float | None = None
    salt: bool | None = None
    density_kg_m3: Size | None = None
    viscosity_m2_s: Size | None = None


def water_from(table: WaterTable | None) -> Water:
    if table is None:
        return SEA
    salt, base = table.salt is not False, SEA
    with located("water"):
        if table.temperature_c is not None or not salt:
            base = Water.at(15 if table.temperature_c is None else table.temperature_c, salt=salt)
        return replace(base, **table.si("temperature_c", "salt"))

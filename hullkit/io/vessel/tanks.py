"""[[tank]]"""

from typing import Annotated

from pydantic import Field

from hullkit.errors import HullkitError, located
from hullkit.geometry.hull import Hull, labelled
from hullkit.io.hulls import open_table
from hullkit.io.shapes.reading import is_shape, open_solid
from hullkit.io.tables.account import Account
from hullkit.io.vessel.keys import MeshFile, Pair, Size
from hullkit.io.vessel.setting import Setting
from hullkit.statics.tanks import Tank

_LIGHTER_THAN_THE_SEA = {"fuel": 850, "lube oil": 900, "fresh water": 1000}


class TankTable(MeshFile):
    name: str
    box_m: Annotated[list[float], Field(min_length=6, max_length=6)] | None = None
    file: str | None = None
    density_kg_m3: Size | None = None
    permeability: float | None = None
    holds: str | None = None
    fill_limits: Pair | None = None


def tank_from(table: TankTable, setting: Setting) -> Tank:
    options = table.si("box_m", "file", "units", "bow", "up")
    if table.holds in _LIGHTER_THAN_THE_SEA and table.density_kg_m3 is None:
        setting.account.doubt(
            f"tank '{table.name}' holds {table.holds}, but has no density_kg_m3 and counts as sea water; about "
            f"{_LIGHTER_THAN_THE_SEA[table.holds]} kg/m3 is usual"
        )
    if table.box_m and not table.file:
        return Tank.from_box(setting.hull_for("a tank"), table.box_m, **options)
    with located(f"tank '{table.name}'"):
        if table.box_m or not table.file:
            raise HullkitError("give either box_m or a mesh file")
        shape = room_shape(table.file, table, f"tank '{table.name}'", setting)
    return Tank(shape=labelled(shape, name=table.name), **options)


def room_shape(name: str, how: MeshFile, place: str, setting: Setting) -> Hull:
    """A tank's or a compartment's file. What was doubtful in it goes into the vessel's account."""
    path = setting.path(name)
    with located(path):
        if is_shape(path):
            shape = open_solid(path, units=how.units, bow=how.bow, up=how.up)
        else:
            shape, _ = open_table(path, units=how.units, bow=how.bow, up=how.up)
    setting.hear(place, Account(list(shape.reading), list(shape.repairs), list(shape.warnings)))
    return labelled(shape, warnings=())

"""[[tank]]"""

from typing import Annotated

from pydantic import Field

from hullkit.errors import HullkitError, located
from hullkit.io.hulls import load_hull
from hullkit.io.vessel.keys import MeshFile, Size
from hullkit.io.vessel.setting import Setting
from hullkit.statics.tanks import Tank


class TankTable(MeshFile):
    name: str
    box_m: Annotated[list[float], Field(min_length=6, max_length=6)] | None = None
    file: str | None = None
    density_kg_m3: Size | None = None
    permeability: float | None = None


def tank_from(table: TankTable, setting: Setting) -> Tank:
    options = table.si("box_m", "file", "units", "bow", "up")
    if table.box_m and not table.file:
        return Tank.from_box(setting.hull_for("a tank"), table.box_m, **options)
    with located(f"tank '{table.name}'"):
        if table.box_m or not table.file:
            raise HullkitError("give either box_m or a mesh file")
        shape = load_hull(setting.path(table.file), units=table.units, bow=table.bow, up=table.up, half=False)
    return Tank(shape=shape, **options)

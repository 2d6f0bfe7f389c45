"""[[hull.part]]"""

from pathlib import Path
from typing import Annotated

from pydantic import Field

from hullkit.errors import HullkitError, located
from hullkit.geometry.hull import Hull, labelled
from hullkit.geometry.parts import Part
from hullkit.io.shapes.reading import open_solid
from hullkit.io.vessel.keys import MeshFile
from hullkit.io.vessel.setting import beside


class PartTable(MeshFile):
    name: str
    role: str = "buoyant"
    box_m: Annotated[list[float], Field(min_length=6, max_length=6)] | None = None
    top_m: Annotated[list[float], Field(min_length=4, max_length=4)] | None = None
    on_deck: bool = False
    file: str | None = None


def part_from(table: PartTable, hull: Hull, folder: Path) -> Part:
    with located(f"part '{table.name}'"):
        if (table.box_m is None) == (table.file is None):
            raise HullkitError("give either box_m or a mesh file")
        if table.file is None and (table.units or table.bow or table.up):
            raise HullkitError("units, bow and up are for a file; box_m is in metres and the hull's axes")
        if table.file is not None and (table.top_m or table.on_deck):
            raise HullkitError("top_m and on_deck shape a box_m, not a file")
        if table.top_m and table.on_deck:
            raise HullkitError("give either top_m or on_deck")
        shape = None
        if table.file is not None:
            path = beside(folder, table.file)
            with located(path):
                solid = open_solid(path, units=table.units, bow=table.bow, up=table.up)
            shape = labelled(solid, name=table.name, sources=(path.resolve(),))
    if shape is not None:
        return Part(name=table.name, shape=shape, role=table.role)
    if table.on_deck:
        return Part.on_deck(hull, table.box_m or (), name=table.name, role=table.role)
    return Part.from_box(table.box_m or (), name=table.name, role=table.role, top=table.top_m)

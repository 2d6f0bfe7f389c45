"""[structure] and its parts."""

from dataclasses import replace

from hullkit.errors import HullkitError, likely_density, located
from hullkit.io.shapes.reading import open_mesh
from hullkit.io.tables.account import Account
from hullkit.io.vessel.keys import MeshFile, Size, Table
from hullkit.io.vessel.setting import Setting
from hullkit.statics.weights import Weight
from hullkit.structure.layout import Structure, metal_density
from hullkit.structure.mass import part_weight
from hullkit.structure.scantlings import scantlings


class Part(MeshFile):
    name: str
    file: str
    thickness_mm: Size | None = None
    density_kg_m3: Size | None = None


class StructureTable(Table):
    material: str | None = None
    density_kg_m3: Size | None = None
    yield_stress_MPa: Size | None = None
    plates_mm: dict[str, Size] | None = None
    stiffeners: dict[str, str] | None = None
    frames: dict[str, str] | None = None
    keel: str | None = None
    spacing_m: dict[str, Size] | None = None
    spans_m: dict[str, Size] | None = None
    frame_spacing_m: Size | None = None
    frame_origin_m: float | None = None
    bulkheads_m: list[float] | None = None
    sea_pressure_kPa: Size | None = None
    speed_kn: Size | None = None
    length_m: Size | None = None
    mass_t: Size | None = None
    freeboard_m: Size | None = None
    deck_load_t_m2: float | None = None
    in_weights: bool = True
    part: list[Part] = []


def _weighed(part: Part, density: float, setting: Setting) -> Weight:
    with located(f"part '{part.name}'"), located(part.file):
        mesh, doubts = open_mesh(setting.path(part.file), units=part.units, bow=part.bow, up=part.up)
        setting.hear(f"part '{part.name}'", Account(doubts=doubts))
        likely_density(part.density_kg_m3 or density, least=25)
        return part_weight(mesh.vertices, mesh.faces, **part.si("file", "units", "bow", "up", density=density))


def structure_from(
    table: StructureTable | None, loaded: bool, setting: Setting
) -> tuple[Structure | None, list[Weight]]:
    """The structure, and what it adds to every condition of a vessel that is `loaded` at all."""
    if table is None:
        return None, []
    with located("structure"):
        for zone, thickness in (table.plates_mm or {}).items():
            if thickness < 0.2:
                raise HullkitError(
                    f"a {zone} plate of {thickness:g} mm cannot be right; if it is in m, write {1000 * thickness:g}"
                )
        if table.density_kg_m3:
            likely_density(table.density_kg_m3, least=100)
        structure = Structure(**table.si("in_weights", "part", speed=setting.speed))
        parts = tuple(_weighed(part, metal_density(structure), setting) for part in table.part)
        structure = replace(structure, parts=parts)
        if not (table.in_weights and loaded):
            return structure, []
        return structure, list(scantlings(setting.hull_for("it"), structure, water=setting.water).weights)

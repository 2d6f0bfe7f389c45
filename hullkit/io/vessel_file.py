"""Reading a vessel file."""

import re
import tomllib
from dataclasses import replace
from pathlib import Path
from typing import Any

from hullkit.criteria.arrangement import Arrangement
from hullkit.criteria.assess import chosen_rules
from hullkit.errors import HullkitError, MissingInput, located, once, unknown
from hullkit.geometry.hull import Hull, labelled
from hullkit.io import schema
from hullkit.io.files import PathLike, decode, read_bytes
from hullkit.io.hull_table import beside, hull_from
from hullkit.io.hulls import load_hull, read_mesh, rotation
from hullkit.io.limits import VESSEL_BYTES
from hullkit.io.lists import read_weights
from hullkit.io.sources import is_vessel_file, locate
from hullkit.manoeuvring.mmg import Rudder
from hullkit.manoeuvring.steering import Steering
from hullkit.propulsion.b_series import Propeller
from hullkit.propulsion.power import Propulsion
from hullkit.resistance.curve import METHODS
from hullkit.resistance.savitsky import PlaningOptions
from hullkit.statics.condition import Condition
from hullkit.statics.tanks import Liquid, Tank
from hullkit.statics.weights import Weight
from hullkit.structure.layout import Structure, metal_density
from hullkit.structure.mass import part_weight
from hullkit.structure.scantlings import scantlings
from hullkit.units import KNOT
from hullkit.vessel import Vessel
from hullkit.water import SEA, Water


def read_document(path: Path) -> tuple[dict[str, Any], list[str]]:
    """The file's tables, and any warning about its encoding."""
    with located(path):
        text, notes = decode(read_bytes(path, VESSEL_BYTES))
        # In "C:\boats\new.stl" the backslashes are meant as they stand.
        text = re.sub(
            r'(\b(?:weights_)?file\s*=\s*")([^"\n]*)',
            lambda found: found[1] + re.sub(r"\\(?![uU][0-9a-fA-F]{4})\\?", "/", found[2]),
            text,
        )
        try:
            return tomllib.loads(text), notes
        except (tomllib.TOMLDecodeError, RecursionError, ValueError) as error:
            line = re.search(r"line (\d+)", str(error))
            typed = text.split("\n")[int(line[1]) - 1] if line else ""
            hint = "; use straight quotes" if re.search("[\u201c\u201d\u2018\u2019]", typed) else ""
            hint = hint or ("; numbers take a decimal point" if re.search(r"=\s*-?\d+,\d", typed) else "")
            raise HullkitError(f"it is not valid TOML: {error}{hint}") from None


def _water(table: schema.WaterTable | None) -> Water:
    if table is None:
        return SEA
    with located("water"):
        plain = table.temperature_c is None and table.salt is not False
        base = (
            SEA
            if plain
            else Water.at(15 if table.temperature_c is None else table.temperature_c, salt=table.salt is not False)
        )
        return replace(base, **table.si("temperature_c", "salt"))


class _Builder:
    """Turns checked tables into objects, and keeps the files and warnings that it meets."""

    def __init__(self, file: schema.VesselFile, path: Path) -> None:
        self.file, self.folder, self.water = file, path.parent, _water(file.water)
        self.speed = file.speed_kn and file.speed_kn * KNOT
        self.sources, self.notes = [path.resolve()], list[str]()
        with located("hull"):
            self.hull = None if file.hull is None else hull_from(file.hull, self.folder, self.water)

    def path(self, name: str) -> Path:
        self.sources.append(beside(self.folder, name).resolve())
        return beside(self.folder, name)

    def drawn(self, what: str) -> Hull:
        if self.hull is None:
            raise MissingInput(f"{what} needs a [hull]")
        return self.hull

    def tank(self, table: schema.TankTable) -> Tank:
        options = table.si("box_m", "file", "units", "bow", "up")
        if table.box_m and not table.file:
            return Tank.from_box(self.drawn("a tank"), table.box_m, **options)
        with located(f"tank '{table.name}'"):
            if table.box_m or not table.file:
                raise HullkitError("give either box_m or a mesh file")
            shape = load_hull(self.path(table.file), units=table.units, bow=table.bow, up=table.up, half=False)
        return Tank(shape=shape, **options)

    def weights(self, items: list[schema.WeightItem], listed: str | None) -> list[Weight]:
        read, notes = read_weights(self.path(listed)) if listed else ([], [])
        self.notes += notes
        return [*read, *(Weight(**item.si()) for item in items)]

    def condition(self, table: schema.ConditionTable, common: list[Weight], tanks: dict[str, Tank]) -> Condition:
        def liquid(name: str, fill: Any) -> Liquid:
            if name not in tanks:
                raise unknown("tank", name, tanks)
            with located(f"fill of '{name}'"):
                given = schema.checked(schema.Fill, fill if isinstance(fill, dict) else {"fraction": fill})
            return tanks[name].filled(**given.si())

        with located(f"condition '{table.name}'"):
            weights = [*common, *self.weights(table.weights, table.weights_file)]
            liquids = [liquid(name, fill) for name, fill in table.fill.items()]
            return Condition(name=table.name, weights=weights, liquids=liquids, free_surface=table.free_surface)

    def structure(self) -> tuple[Structure | None, list[Weight]]:
        """The structure, and what it adds to every condition."""
        table = self.file.structure
        if table is None:
            return None, []
        with located("structure"):
            structure = Structure(**table.si("in_weights", "part", speed=self.speed))
            parts = []
            for part in table.part:
                with located(f"part '{part.name}'"), located(part.file):
                    mesh, _ = read_mesh(self.path(part.file), part.units, rotation(part.bow, part.up))
                    parts.append(
                        part_weight(
                            mesh.vertices,
                            mesh.faces,
                            **part.si("file", "units", "bow", "up", density=metal_density(structure)),
                        )
                    )
            structure = replace(structure, parts=tuple(parts))
            wanted = table.in_weights and (self.file.condition or self.file.weight or self.file.weights_file)
            return structure, list(scantlings(self.drawn("it"), structure, water=self.water).weights) if wanted else []

    def propulsion(self) -> Propulsion | None:
        table = self.file.propulsion
        if table is None:
            return None
        with located("propulsion"):
            shared = {"blades": table.blades, "correction": table.correction}
            screw = Propeller(**table.propeller.si(**shared)) if table.propeller else None
            screws = (self.file.particulars and self.file.particulars.screws) or 1
            return Propulsion(**table.si("propeller", screws=screws), propeller=screw)

    def vessel(self, default_name: str) -> Vessel:
        file, name = self.file, self.file.name or default_name
        tanks = [self.tank(table) for table in file.tank]
        structure, built = self.structure()
        common = [*built, *self.weights(file.weight, file.weights_file)]
        stability, resistance = file.stability or schema.StabilityTable(), file.resistance or schema.ResistanceTable()
        openings = {opening.name: opening.position_m for opening in file.opening}
        if len(openings) < len(file.opening):
            raise HullkitError("two openings have the same name")
        with located("stability"):
            chosen_rules(stability.rules, 1)
            arrangement = Arrangement(openings=openings, service_speed=self.speed, **stability.si("rules"))  # type: ignore[arg-type]
        with located("resistance"):
            if resistance.method not in ("auto", *METHODS):
                raise unknown("method", resistance.method, ("auto", *METHODS))
            planing = PlaningOptions(**resistance.si("method"))
        with located("manoeuvring"):
            helm = file.manoeuvring
            steering = Steering(rudder=Rudder(**helm.rudder.si()), **helm.si("rudder")) if helm else None
        tables = file.condition or ([schema.ConditionTable(name="design")] if file.weight or file.weights_file else [])
        conditions = tuple(self.condition(table, common, {tank.name: tank for tank in tanks}) for table in tables)
        sources = (*self.sources, *(self.hull.sources if self.hull else ()))
        return Vessel(
            name=name,
            hull=self.hull and labelled(self.hull, name=name, sources=sources),
            water=self.water,
            speed=self.speed,
            tanks=tuple(tanks),
            conditions=conditions,
            arrangement=arrangement,
            rules=stability.rules,
            particulars=file.particulars.si() if file.particulars else {},
            resistance_method=resistance.method,
            planing=planing,
            propulsion=self.propulsion(),
            steering=steering,
            structure=structure,
            notes=" ".join(file.notes.split()),
            warnings=once(self.notes),
            sources=sources,
        )


def vessel_from(document: dict[str, Any], path: Path, notes: list[str] | None = None) -> Vessel:
    """The vessel that these tables describe. The files that they name are looked for beside `path`."""
    if "format" not in document:
        raise HullkitError(f"a vessel file starts with the line: format = {schema.FORMAT}")
    if document["format"] != schema.FORMAT:
        raise HullkitError(
            f"it has format {document['format']!r}, and this hullkit reads format {schema.FORMAT}; upgrade hullkit"
        )
    builder = _Builder(schema.checked(schema.VesselFile, document), path)
    builder.notes += notes or []
    return builder.vessel(path.stem)


def load_vessel(source: PathLike) -> Vessel:
    """Open a vessel file, or an example by its name. A hull file gives a vessel with only that hull."""
    path = locate(source)
    if not is_vessel_file(path):
        hull = load_hull(path)
        return Vessel(name=hull.name, hull=hull, sources=hull.sources)
    document, notes = read_document(path)
    with located(source):
        return vessel_from(document, path, notes)

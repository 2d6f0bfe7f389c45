"""The vessel file as a whole: its top-level keys, and the order in which its tables are built."""

from pathlib import Path
from typing import Any

from hullkit.criteria.plausible import arrangement_doubts
from hullkit.errors import HullkitError, located, once
from hullkit.geometry.hull import labelled
from hullkit.io.files import PathLike
from hullkit.io.hulls import load_hull
from hullkit.io.sources import is_vessel_file, locate
from hullkit.io.tables.account import Account
from hullkit.io.vessel.conditions import ConditionTable, as_judged, condition_from
from hullkit.io.vessel.damage import (
    BulkheadsTable,
    CompartmentTable,
    DamageTable,
    FloodingTable,
    SubdivisionTable,
    check_names,
    watertight_from,
)
from hullkit.io.vessel.document import read_document
from hullkit.io.vessel.hull import hull_from
from hullkit.io.vessel.inclining import IncliningTable, inclining_from
from hullkit.io.vessel.keys import Size, Table, checked
from hullkit.io.vessel.manoeuvring import ManoeuvringTable, steering_from
from hullkit.io.vessel.propulsion import PropulsionTable, propulsion_from
from hullkit.io.vessel.resistance import ParticularsTable, ResistanceTable, particulars_from, planing_from
from hullkit.io.vessel.setting import Setting
from hullkit.io.vessel.stability import Opening, StabilityTable, arrangement_from, unjudged
from hullkit.io.vessel.strength import StrengthTable, girder_from
from hullkit.io.vessel.structure import StructureTable, structure_from
from hullkit.io.vessel.tanks import TankTable, tank_from
from hullkit.io.vessel.water import WaterTable, water_from
from hullkit.io.vessel.weights import WeightItem, weights_from
from hullkit.statics.plausible import load_doubts
from hullkit.units import KNOT, unit_system
from hullkit.vessel import Vessel

FORMAT = 1


class VesselFile(Table):
    format: int
    name: str | None = None
    notes: str = ""
    unit_system: str = "metric"
    speed_kn: Size | None = None
    weights_file: str | None = None
    water: WaterTable | None = None
    hull: dict[str, Any] | None = None
    weight: list[WeightItem] = []
    tank: list[TankTable] = []
    condition: list[ConditionTable] = []
    opening: list[Opening] = []
    stability: StabilityTable | None = None
    inclining: IncliningTable | None = None
    compartment: list[CompartmentTable] = []
    bulkheads: BulkheadsTable | None = None
    damage: list[DamageTable] = []
    flooding: FloodingTable | None = None
    subdivision: SubdivisionTable | None = None
    particulars: ParticularsTable | None = None
    resistance: ResistanceTable | None = None
    propulsion: PropulsionTable | None = None
    manoeuvring: ManoeuvringTable | None = None
    structure: StructureTable | None = None
    strength: StrengthTable | None = None


def _setting(file: VesselFile, path: Path, account: Account) -> Setting:
    water, speed = water_from(file.water), None if file.speed_kn is None else file.speed_kn * KNOT
    with located("hull"):
        hull = None if file.hull is None else hull_from(file.hull, path.parent, water)
    return Setting(folder=path.parent, water=water, speed=speed, hull=hull, sources=[path.resolve()], account=account)


def _vessel(file: VesselFile, name: str, setting: Setting) -> Vessel:
    tanks = tuple(tank_from(table, setting) for table in file.tank)
    loads = file.condition
    if not loads and (file.weight or file.weights_file):
        loads = [ConditionTable(name="design")]
    structure, built = structure_from(file.structure, bool(loads), setting)
    common = [*built, *weights_from(file.weight, file.weights_file, setting)]
    stability, resistance = file.stability or StabilityTable(), file.resistance or ResistanceTable()
    arrangement = arrangement_from(stability, file.opening, setting)
    planing, steering = planing_from(resistance), steering_from(file.manoeuvring)
    judged = [
        as_judged(condition_from(table, common, tanks, setting), table.stability, stability, arrangement, setting)
        for table in loads
    ]
    conditions = tuple(condition for condition, _ in judged)
    setting.account.doubts += unjudged([stability, *(table.stability for table in loads if table.stability)])
    watertight = watertight_from(
        file.compartment, file.bulkheads, file.damage, file.flooding, file.subdivision, file.opening, setting
    )
    particulars = particulars_from(file.particulars, resistance)
    hull, sources = setting.hull, tuple(setting.sources)
    if hull is not None:
        sources += hull.sources
        setting.account.doubts += [doubt for tank in tanks for doubt in tank.shape.warnings]
        setting.account.doubts += [doubt for load in conditions for doubt in load_doubts(hull, load, setting.water)]
        setting.account.doubts += arrangement_doubts(hull, arrangement)
        hull = labelled(hull, name=name, sources=sources)
    return Vessel(
        name=name,
        hull=hull,
        water=setting.water,
        speed=setting.speed,
        tanks=tanks,
        conditions=conditions,
        arrangement=arrangement,
        rules=stability.rules,
        condition_stability={condition.name: changes for condition, changes in judged if changes},
        inclining=inclining_from(file.inclining, tanks, setting),
        particulars=particulars,
        resistance_method=resistance.method,
        planing=planing,
        propulsion=propulsion_from(file.propulsion, particulars.get("screws") or 1),
        steering=steering,
        structure=structure,
        watertight=watertight,
        girder=girder_from(file.strength),
        notes=" ".join(file.notes.split()),
        unit_system=unit_system(file.unit_system).name,
        warnings=once(setting.account.doubts),
        sources=sources,
    )


def vessel_from(document: dict[str, Any], path: Path, account: Account | None = None) -> Vessel:
    """The vessel that these tables describe. The files that they name are looked for beside `path`."""
    if not isinstance(document.get("format"), int | float):
        raise HullkitError(f"a vessel file starts with the line: format = {FORMAT}")
    if document["format"] != FORMAT:
        raise HullkitError(
            f"it has format {document['format']!r}, and this hullkit reads format {FORMAT}; upgrade hullkit"
        )
    file = checked(VesselFile, document)
    vessel = _vessel(file, file.name or path.stem, _setting(file, path, account or Account()))
    check_names(vessel)
    return vessel


def read_vessel(source: PathLike) -> tuple[Vessel, Account]:
    """A vessel file or an example, and how it and the lists that it names were read."""
    path = locate(source)
    document, guessed = read_document(path)
    account = Account(doubts=guessed)
    with located(source):
        return vessel_from(document, path, account), account


def load_vessel(source: PathLike) -> Vessel:
    """Open a vessel file, or an example by its name. A hull file gives a vessel with only that hull."""
    path = locate(source)
    if is_vessel_file(path):
        return read_vessel(source)[0]
    hull = load_hull(path)
    return Vessel(name=hull.name, hull=hull, sources=hull.sources)

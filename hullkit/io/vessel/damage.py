"""[[compartment]], [bulkheads], [[damage]], [flooding] and [subdivision]"""

from typing import Annotated, Any

from pydantic import Field

from hullkit.criteria.arrangement import Arrangement
from hullkit.criteria.plausible import arrangement_doubts
from hullkit.damage.watertight import Bulkheads, IndexLoads, Watertight
from hullkit.errors import HullkitError, located, unknown
from hullkit.io.vessel.keys import MeshFile, Table
from hullkit.io.vessel.setting import Setting
from hullkit.io.vessel.stability import Opening
from hullkit.io.vessel.tanks import room_shape
from hullkit.statics.compartments import Compartment
from hullkit.statics.hydrostatics import hydrostatics
from hullkit.vessel import Vessel, damage_rule, layout_of

_Box = Annotated[list[float], Field(min_length=6, max_length=6)]


class CompartmentTable(MeshFile):
    name: str
    box_m: _Box | None = None
    boxes_m: list[_Box] = []
    file: str | None = None
    files: list[str] = []
    permeability: float | None = None
    purpose: str = "void"


class BulkheadsTable(Table):
    x_m: list[float] = []
    y_m: list[float] = []
    decks_m: list[float] = []
    names: list[str] = []
    purpose: str | list[str] = "void"
    permeability: float | list[float] | None = None


class DamageTable(Table):
    name: str
    flooded: list[str]


class FloodingTable(Table):
    rule: str | None = None
    generate: bool | None = None
    conditions: list[str] | None = None
    summer_draft_m: float | None = None
    deadweight_t: float | None = None
    craft: str | None = None
    wave_height_m: float | None = None
    launching_moment_tm: float | None = None


class _LevelDraft(Table):
    draft_m: float | None = None
    kg_m: float | None = None
    gm_m: float | None = None


class _LightDraft(_LevelDraft):
    trim_deg: float = 0.0


class SubdivisionTable(Table):
    ship: str = "cargo"
    persons: int | None = None
    deepest: _LevelDraft
    partial: _LevelDraft
    light: _LightDraft


def _compartment(table: CompartmentTable, setting: Setting) -> Compartment:
    place = f"compartment '{table.name}'"
    setting.hull_for("a compartment")
    with located(place):
        shapes = [room_shape(name, table, place, setting) for name in filter(None, (table.file, *table.files))]
    boxes = list(filter(None, (table.box_m, *table.boxes_m)))
    return Compartment(
        name=table.name, boxes=boxes, shapes=shapes, permeability=table.permeability, purpose=table.purpose
    )


def _kg(table: _LevelDraft, draft: float, trim: float, setting: Setting) -> float:
    if table.kg_m is not None and table.gm_m is None:
        return table.kg_m
    if table.kg_m is not None or table.gm_m is None:
        raise HullkitError("give either kg_m or gm_m")
    return hydrostatics(setting.hull_for("the index"), draft=draft, trim=trim).kmt - table.gm_m


def _index(table: SubdivisionTable, setting: Setting) -> IndexLoads:
    deepest, light = table.deepest.draft_m, table.light.draft_m
    if deepest is None or light is None:
        raise HullkitError("deepest and light each need their draft_m")
    known: dict[str, Any] = {"deepest_draft": deepest, "light_draft": light, "light_trim": table.light.trim_deg}
    known |= {"ship": table.ship, "persons": table.persons}
    partial = IndexLoads(kg=(0, 0, 0), **known).partial_draft
    if table.partial.draft_m is not None and abs(table.partial.draft_m - partial) > 0.01:
        raise HullkitError(f"the partial draft follows from the others, and is {partial:.4g} m; leave out its draft_m")
    heights = []
    for name, draft, trim in (
        ("deepest", deepest, 0.0),
        ("partial", partial, 0.0),
        ("light", light, table.light.trim_deg),
    ):
        with located(name):
            heights.append(_kg(getattr(table, name), draft, trim, setting))
    return IndexLoads(kg=(heights[0], heights[1], heights[2]), **known)


def watertight_from(
    compartments: list[CompartmentTable],
    bulkheads: BulkheadsTable | None,
    cases: list[DamageTable],
    flooding: FloodingTable | None,
    subdivision: SubdivisionTable | None,
    openings: list[Opening],
    setting: Setting,
) -> Watertight:
    if len({case.name for case in cases}) < len(cases):
        raise HullkitError("two damages have the same name")
    with located("subdivision"):
        index = subdivision and _index(subdivision, setting)
    shut: dict[str, Any] = {opening.name: opening.position_m for opening in openings if opening.weathertight}
    if shut and setting.hull is not None:
        setting.account.doubts += arrangement_doubts(setting.hull, Arrangement(openings=shut))
    return Watertight(
        compartments=[_compartment(table, setting) for table in compartments],
        bulkheads=None if bulkheads is None else Bulkheads(**bulkheads.si()),
        cases={case.name: case.flooded for case in cases},
        weathertight=shut,
        into={opening.name: opening.into for opening in openings if opening.into is not None},
        index=index or None,
        **(flooding.si() if flooding else {}),
    )


def check_names(vessel: Vessel) -> None:
    """Of the rule, the conditions and the rooms that the damage tables speak of."""
    plan, conditions = vessel.watertight, [load.name for load in vessel.conditions]
    with located("flooding"):
        if plan.rule is not None:
            damage_rule(vessel)
        for name in plan.conditions:
            if name not in conditions:
                raise unknown("condition", name, conditions)
    named = [(f"damage '{case}'", room) for case, rooms in plan.cases.items() for room in rooms]
    for place, room in (*named, *((f"opening '{name}'", room) for name, room in plan.into.items())):
        with located(place):
            layout_of(vessel).check_name(room)

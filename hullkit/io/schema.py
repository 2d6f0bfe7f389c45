"""The vessel file's keys, and clear errors for those that are wrong. docs/vessel-file.md explains each."""

from typing import Annotated, Any, Literal, TypeVar, get_args

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from hullkit.errors import HullkitError, unknown
from hullkit.units import split_key

FORMAT = 1
Size = Annotated[float, Field(gt=0)]
Pair = Annotated[list[float], Field(min_length=2, max_length=2)]
Triple = Annotated[list[float], Field(min_length=3, max_length=3)]


class Table(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False, defer_build=True)

    def si(self, *skip: str, **defaults: Any) -> dict[str, Any]:
        """The values that the file gives, in SI and by their names without the unit, as Python takes them."""

        def scaled(value: Any, size: float) -> Any:
            return {key: size * item for key, item in value.items()} if isinstance(value, dict) else size * value

        found = [(*split_key(key)[:2], value) for key, value in self if value is not None and key not in skip]
        return defaults | {name: value if size == 1 else scaled(value, size) for name, size, value in found}


class Scale(Table):
    length_m: Size | None = None
    beam_m: Size | None = None
    depth_m: Size | None = None


class Family(Table):
    length_over_beam: Size
    beam_over_draft: Size


class Lackenby(Table):
    cp: Size | None = None
    lcb_pct_fwd: float | None = None


class Demihulls(Table):
    displacement_t: Size
    widen: float | None = None


class AnyHull(Table):
    draft_m: float | None = None
    perpendiculars_m: Pair | None = None
    shift_m: Triple | None = None
    transform: list[dict[str, Any]] = []


class MeshFile(Table):
    units: str | None = None
    bow: str | None = None
    up: str | None = None


class FileHull(AnyHull, MeshFile):
    file: str
    half: bool | None = None
    rows: str | None = None
    station_spacing: Size | None = None
    waterline_spacing: Size | None = None
    sheet: str | None = None
    resolution: int | None = None


class Box(AnyHull):
    length_m: Size
    beam_m: Size
    depth_m: Size


class Wigley(AnyHull):
    length_m: Size
    beam_m: Size
    draft_m: Size
    depth_m: Size | None = None
    resolution: int | None = None


class Marad(AnyHull):
    model: str | None = None
    lpp_m: Size | None = None
    beam_m: Size | None = None
    depth_m: Size | None = None
    cb: Size | None = None
    displacement_t: Size | None = None
    length_over_beam: Size | None = None
    beam_over_draft: Size | None = None
    resolution: int | None = None


class HardChine(AnyHull):
    length_m: Size
    chine_beam_m: Size
    depth_m: Size
    deadrise_deg: float
    deadrise_amidships_deg: float | None = None
    beam_m: Size | None = None
    entrance: float | None = None
    resolution: int | None = None


class Demihull(Box):
    bilge: str | None = None
    bilge_height_m: float | None = None
    entrance: float | None = None
    entrance_fullness: float | None = None
    rocker_m: float | None = None
    run: float | None = None
    forefoot_m: float | None = None
    skeg_length_m: float | None = None
    skeg_width_m: Size | None = None
    resolution: int | None = None


class Catamaran(AnyHull):
    demihull: dict[str, Any]
    spacing_m: Size
    bridge_height_m: float | None = None
    bridge_span_m: Pair | None = None


class WaterTable(Table):
    temperature_c: float | None = None
    salt: bool | None = None
    density_kg_m3: Size | None = None
    viscosity_m2_s: Size | None = None


class WeightItem(Table):
    name: str
    mass_t: float
    cog_m: Triple
    group: str | None = None


class TankTable(MeshFile):
    name: str
    box_m: Annotated[list[float], Field(min_length=6, max_length=6)] | None = None
    file: str | None = None
    density_kg_m3: Size | None = None
    permeability: float | None = None


class Fill(Table):
    fraction: float | None = None
    mass_t: float | None = None
    sounding_m: float | None = None


class ConditionTable(Table):
    name: str
    weights: list[WeightItem] = []
    weights_file: str | None = None
    fill: dict[str, Any] = {}
    free_surface: str = "shift"


class Opening(Table):
    name: str
    position_m: Triple


class StabilityTable(Table):
    rules: list[str] | None = None
    deck_edge_m: list[Triple] | None = None
    profiles_m: list[list[Pair]] | None = None
    sharp_bilge: bool | None = None
    bilge_keel_area_m2: float | None = None
    wind_pressure_Pa: float | None = None
    wind_speed_m_s: float | None = None
    lightest_draft_m: float | None = None
    roll_angle_deg: Size | None = None
    passengers: int | None = None
    crowding_offset_m: float | None = None
    turn_speed_kn: float | None = None
    turn_radius_m: Size | None = None


class ParticularsTable(Table):
    lwl_m: Size | None = None
    beam_m: Size | None = None
    draft_m: Size | None = None
    volume_m3: Size | None = None
    hulls: int | None = None
    draft_aft_m: Size | None = None
    draft_fwd_m: float | None = None
    wetted_area_m2: Size | None = None
    cb: Size | None = None
    cp: Size | None = None
    cm: Size | None = None
    cwp: Size | None = None
    lcb_pct_fwd: float | None = None
    half_entrance_deg: Size | None = None
    bulb_area_m2: float | None = None
    bulb_height_m: float | None = None
    transom_area_m2: float | None = None
    transom_depth_m: float | None = None
    stern_shape: float | None = None
    appendage_area_m2: float | None = None
    appendage_factor: Size | None = None
    form_factor: float | Literal["jelsa"] | None = None
    correlation_allowance: float | None = None
    screws: int | None = None
    open_stern: bool | None = None
    propeller_diameter_m: Size | None = None
    blade_area_ratio: Size | None = None
    pitch_ratio: Size | None = None
    chine_beam_m: Size | None = None
    deadrise_deg: float | None = None
    deadrise_amidships_deg: float | None = None
    planing_area_m2: Size | None = None
    planing_length_m: Size | None = None
    lcg_m: Size | None = None
    vcg_m: float | None = None
    thrust_angle_deg: float | None = None
    thrust_offset_m: float | None = None
    frontal_area_m2: float | None = None


class ResistanceTable(Table):
    method: str = "auto"
    whisker_spray: bool | None = None
    air_drag: bool | None = None
    air_drag_coefficient: float | None = None
    hump: float | None = None
    friction_line: str | None = None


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


class VesselFile(Table):
    format: int
    name: str | None = None
    notes: str = ""
    speed_kn: Size | None = None
    weights_file: str | None = None
    water: WaterTable | None = None
    hull: dict[str, Any] | None = None
    weight: list[WeightItem] = []
    tank: list[TankTable] = []
    condition: list[ConditionTable] = []
    opening: list[Opening] = []
    stability: StabilityTable | None = None
    particulars: ParticularsTable | None = None
    resistance: ResistanceTable | None = None
    propulsion: PropulsionTable | None = None
    manoeuvring: ManoeuvringTable | None = None
    structure: StructureTable | None = None


T = TypeVar("T", bound=Table)


def _table_in(annotation: Any) -> type[Table] | None:
    if isinstance(annotation, type) and issubclass(annotation, Table):
        return annotation
    return next(filter(None, map(_table_in, get_args(annotation))), None)


def checked(table: type[T], data: dict[str, Any]) -> T:
    """The table, or an error that names the place of the first wrong key."""
    try:
        return table.model_validate(data)
    except ValidationError as failure:
        error = min(failure.errors(), key=lambda error: error["type"] != "extra_forbidden")
    places: list[str] = []
    value: Any = data
    owner: type[Table] = table
    for step in error["loc"]:
        if isinstance(step, int) and isinstance(value, list):
            value = value[step]
            places[-1] += (
                f" '{value['name']}'" if isinstance(value, dict) and "name" in value else f" number {step + 1}"
            )
        elif isinstance(value, dict):
            value = value.get(step)
            places.append(str(step))
            if step != error["loc"][-1] and step in owner.model_fields:
                owner = _table_in(owner.model_fields[str(step)].annotation) or owner
    *outer, key = places
    if error["type"] == "extra_forbidden":
        cause = str(unknown("key", key, owner.model_fields))
    elif error["type"] == "missing":
        cause = "it has no position; give cog_m = [x, y, z]" if key == "cog_m" else f"the key '{key}' is missing"
    else:
        cause = f"{key} is {str(error['input'])[:60]!r}; {error['msg'][0].lower()}{error['msg'][1:]}"
    raise HullkitError(": ".join([*outer, cause]))

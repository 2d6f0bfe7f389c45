"""hullkit: from a hull's geometry to its hydrostatics, stability, power, manoeuvring and drawings.

The names here are the public interface; the modules under them are private. Each is imported on first use.
"""

from importlib import import_module
from typing import Any

__version__ = "0.2.0"

_MODULES = {
    "criteria.arrangement": "Arrangement",
    "criteria.assess": "Stability stability",
    "criteria.criterion": "Criterion",
    "criteria.levers": "Levers",
    "criteria.limiting": "KgLimit LimitingKg limiting_kg",
    "criteria.operations": "Lifting Sailing Towing",
    "damage.assess": "Damage",
    "damage.judging": "DamageCase",
    "damage.floodable": "FloodableLength floodable_length",
    "damage.index": "Subdivision",
    "damage.watertight": "Bulkheads IndexLoads Watertight",
    "drawing.sheet": "LinesPlan lines_plan",
    "drawing.viewer": "Viewer",
    "errors": "HullkitError",
    "forms.catamaran": "catamaran",
    "forms.demihull": "demihull",
    "forms.chine": "hard_chine",
    "forms.marad": "marad",
    "forms.round_bilge.form": "round_bilge",
    "forms.simple": "box wigley",
    "geometry.build": "loft",
    "geometry.hull": "Hull",
    "geometry.offsets": "OffsetTable Section",
    "geometry.parts": "Part add_parts",
    "geometry.repair.mend": "repair",
    "geometry.transform": "scale",
    "io.hulls": "load_hull",
    "io.tables.runs": "load_runs",
    "io.tables.weights": "load_weights",
    "io.shapes.formats": "save_hull",
    "io.surfaces.saving": "SavedSurface save_surface",
    "io.tables.writing": "save_offsets",
    "io.vessel.file": "load_vessel",
    "io.vessel.sized": "save_sizing",
    "manoeuvring.mmg": "Coefficients MmgModel Rudder",
    "manoeuvring.steering": "Steering",
    "manoeuvring.trials": "Trials manoeuvring_trials",
    "propulsion.b_series": "Propeller",
    "propulsion.plant": "Propulsion",
    "propulsion.power": "Power",
    "propulsion.selection": "best_propeller",
    "report.design": "write_report",
    "report.sweeps.grid": "sweep",
    "report.sweeps.optimum": "Optimum optimise",
    "resistance.curve": "resistance_curve",
    "resistance.jelsa": "jelsa_form_factor",
    "resistance.measure": "measure_particulars",
    "resistance.model_test": "ModelTest extrapolate prohaska",
    "resistance.particulars": "Particulars",
    "resistance.result": "Resistance",
    "resistance.savitsky": "PlaningOptions",
    "statics.compartments": "Compartment",
    "sizing.closing": "Sizing size",
    "statics.condition": "Condition",
    "statics.drafts": "HydrostaticCurves hydrostatics",
    "statics.equilibrium": "Equilibrium equilibrium",
    "statics.free_surface": "FreeSurface",
    "statics.gz": "CrossCurves GzCurve cross_curves gz_curve",
    "statics.hydrostatics": "Hydrostatics sectional_areas",
    "statics.inclining": "Inclining incline",
    "statics.tanks": "Liquid Tank",
    "statics.variation": "family_member lackenby resize_demihulls",
    "statics.waves": "Wave",
    "statics.weights": "Weight total_weight",
    "strength.curves": "strength_curves",
    "strength.envelope": "WaveEnvelope wave_envelope",
    "strength.girder": "Girder GirderLimits",
    "strength.result": "Strength",
    "structure.layout": "Structure",
    "structure.mass": "part_weight",
    "structure.scantlings": "Scantlings scantlings",
    "units": "KNOT",
    "vessel": "Vessel",
    "water": "Water",
}
_HOMES = {name: module for module, names in _MODULES.items() for name in names.split()}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'hullkit' has no attribute '{name}'")
    globals()[name] = getattr(import_module(f"hullkit.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return __all__

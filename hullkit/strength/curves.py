"""Longitudinal strength of a hull with a load."""

from collections.abc import Iterable
from dataclasses import replace

from hullkit._arrays import Numbers
from hullkit.errors import once
from hullkit.geometry.hull import Hull
from hullkit.statics.condition import Condition, as_condition
from hullkit.statics.waves import Wave, placed
from hullkit.strength.girder import Girder
from hullkit.strength.result import Strength
from hullkit.strength.stations import asked_stations
from hullkit.strength.study import Study
from hullkit.structure.layout import Structure
from hullkit.water import SEA, Water


def unjudged_wave(still: Strength, on_wave: Strength) -> list[str]:
    if on_wave.criteria or not still.criteria:
        return []
    return ["the limits are for still water, and judge that alone; for the load on a wave, give [strength.wave]"]


def spread_load(
    mass: float | None, cog: Iterable[float] | None, condition: Condition | None
) -> tuple[Condition, list[str]]:
    """A bare mass says nothing of where it lies, so it is spread like the hull."""
    load = as_condition(mass, cog, condition)
    if condition is not None:
        return load, []
    doubt = (
        "the whole mass was spread like the hull, not put as a point load; for real curves, give weights with extents"
    )
    return replace(load, weights=[replace(load.weights[0], spread="hull")]), [doubt]


def strength_curves(
    hull: Hull,
    *,
    mass: float | None = None,
    cog: Iterable[float] | None = None,
    condition: Condition | None = None,
    x: Numbers | None = None,
    wave: Wave | None = None,
    girder: Girder | None = None,
    structure: Structure | None = None,
    water: Water = SEA,
) -> Strength:
    """Weight, buoyancy, shear force and bending moment of the upright ship, free to sink and trim.

    The stations `x` are by default every twentieth of the length, the ends of the loads, and the peaks.
    A `structure` gives the section and the stresses; its weight counts only if the condition has it.
    """
    load, notes = spread_load(mass, cog, condition)
    study = Study(hull, load, girder or Girder(), structure, water)
    result = study.result(wave and placed(wave, hull), None if x is None else asked_stations(x))
    if wave is None:
        return replace(result, warnings=once(result.warnings, notes))
    still = study.result(None, result.x)
    warnings = once(result.warnings, notes, unjudged_wave(still, result))
    return replace(result, still_water=still, criteria=(*still.criteria, *result.criteria), warnings=warnings)

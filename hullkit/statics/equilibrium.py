"""The position in which a loaded hull floats freely."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from hullkit._arrays import Point, point
from hullkit._shown import Shown
from hullkit.errors import once
from hullkit.geometry.hull import Hull
from hullkit.statics.condition import Condition, as_condition
from hullkit.statics.floating import Floating, Founders, Room, holed, open_to_sea
from hullkit.statics.hydrostatics import Hydrostatics, hydrostatics
from hullkit.statics.on_wave import OnWave, floated
from hullkit.statics.rest import at_rest, check_not_up_ended
from hullkit.statics.waves import Wave
from hullkit.water import SEA, Water


@dataclass(frozen=True, kw_only=True)
class Equilibrium(Shown, brief="mass_t draft_m trim_deg heel_deg gmt_m capsized"):
    """A stable floating position. `gmt` and `gml` hold in that position, and allow for free surfaces.

    `cog` includes the shift of liquids. `capsized` is true if the hull comes to rest beyond 90 deg of heel or trim.
    With flooded rooms, `hydrostatics` are the whole hull's at this waterline, and so displace the `floodwater` too.
    `sunk` is true if she then has too little buoyancy, or up-ends; drafts, angles and GM are then not numbers.
    On a `wave` the drafts are to the mean level, and `hydrostatics` are of what the wave wets.
    """

    mass: float
    cog: Point
    draft: float
    draft_aft: float
    draft_fwd: float
    heel: float
    trim: float
    gmt: float
    gml: float
    capsized: bool
    hydrostatics: Hydrostatics
    warnings: tuple[str, ...]
    floodwater: float = 0.0
    sunk: bool = False
    wave: Wave | None = None


def _sunk(hull: Hull, load: Condition, water: Water, cause: str) -> Equilibrium:
    names = ("draft", "draft_aft", "draft_fwd", "heel", "trim", "gmt", "gml", "floodwater")
    unknown: dict[str, Any] = dict.fromkeys(names, math.nan)
    drowned = hydrostatics(hull, draft=float(2 * hull.bounds[1, 2] - hull.bounds[0, 2]), water=water)
    warnings = once(hull.warnings, [cause])
    return Equilibrium(
        mass=load.mass, cog=load.cog, capsized=False, sunk=True, hydrostatics=drowned, warnings=warnings, **unknown
    )


def equilibrium(
    hull: Hull,
    *,
    mass: float | None = None,
    cog: Iterable[float] | None = None,
    condition: Condition | None = None,
    flooded: Sequence[Room] = (),
    water: Water = SEA,
    wave: Wave | None = None,
) -> Equilibrium:
    """Float the hull with `mass` kg at `cog`, or with a condition: free to sink, trim, list and loll.

    The `flooded` compartments and tanks are open to the sea.
    """
    load = as_condition(mass, cog, condition)
    rooms = open_to_sea(hull, flooded, load)
    try:
        return _afloat(floated(hull, load, water, wave, flooded=rooms), water)
    except Founders as end:
        if not rooms:
            raise
        return _sunk(hull, holed(load, rooms), water, str(end))


def _afloat(floating: Floating | OnWave, water: Water) -> Equilibrium:
    hull, (rest, notes) = floating.hull, at_rest(floating)
    if floating.flooded:
        check_not_up_ended(rest)
    heel, trim, up = float(rest.heel[0]), float(rest.trim[0]), rest.up[0]
    if abs(trim) > 90:  # over end for end: the same waterplane, described as a roll
        heel, trim = heel - np.copysign(180, heel), float(np.copysign(180, trim) - trim)
    if abs(trim) > 89 or abs(up[2]) < 1e-9:
        raise Founders(
            f"the hull comes to rest on its {'end' if abs(trim) > 89 else 'side'}, where it has no draft; "
            "check the centre of gravity"
        )
    draft = float(rest.level[0] - up[0] * hull.amidships - up[1] * hull.centreline) / float(up[2])
    state = hydrostatics(hull, draft=draft, trim=trim, heel=heel, water=water)
    wave = floating.wave if isinstance(floating, OnWave) else None
    if isinstance(floating, OnWave):
        state = floating.hydrostatics(state)
    return Equilibrium(
        mass=floating.condition.mass,
        cog=point(rest.cog[0], "cog"),
        draft=draft,
        draft_aft=state.draft_aft,
        draft_fwd=state.draft_fwd,
        heel=heel,
        trim=trim,
        gmt=float(rest.gmt[0]),
        gml=float(rest.gml[0]),
        capsized=bool(abs(heel) >= 90),
        hydrostatics=state,
        wave=wave,
        warnings=once(floating.warnings(rest), notes),
        floodwater=max(state.displacement - floating.condition.mass, 0.0) if floating.flooded else 0.0,
    )

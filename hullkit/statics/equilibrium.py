"""The position in which a loaded hull floats freely."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from hullkit._arrays import Array, Point, point
from hullkit._shown import Shown
from hullkit.errors import once
from hullkit.geometry.hull import Hull
from hullkit.statics.condition import Condition, as_condition
from hullkit.statics.floating import UP_ENDED, Attitudes, Capsizes, Floating, Founders, Room, holed, open_to_sea
from hullkit.statics.hydrostatics import Hydrostatics, hydrostatics
from hullkit.water import SEA, Water

_RUN = 8  # angles solved at a time


@dataclass(frozen=True, kw_only=True)
class Equilibrium(Shown, brief="mass_t draft_m trim_deg heel_deg gmt_m capsized"):
    """A stable floating position. `gmt` and `gml` hold in that position, and allow for free surfaces.

    `cog` includes the shift of liquids. `capsized` is true if the hull comes to rest beyond 90 deg of heel or trim.
    With flooded rooms, `hydrostatics` are the whole hull's at this waterline, and so displace the `floodwater` too.
    `sunk` is true if she then has too little buoyancy, or up-ends; drafts, angles and GM are then not numbers.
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


def _first_righting(floating: Floating, upright: Attitudes, side: float, limit: float) -> Attitudes | None:
    """A run of positions that ends on or after the first with a righting lever, and starts before it."""
    angles, run = side * np.r_[0.1, np.arange(1.0, limit + 1)], upright
    for start in range(0, len(angles), _RUN):
        run = floating.onwards(np.r_[run.heel[-1], angles[start : start + _RUN]], run)
        if (side * run.gz[1:] > 0).any():
            return run
    return None


def heel_where(
    floating: Floating, run: Attitudes, i: int, measure: Callable[[Attitudes], Array], within: float = 1e-12
) -> Attitudes:
    """The position, between the run's (i - 1)th and ith, at which a measure of positions changes its sign."""
    from scipy.optimize import brentq

    ends = dict(zip(run.heel[i - 1 : i + 1].tolist(), measure(run)[i - 1 : i + 1].tolist(), strict=True))
    solved: dict[float, Attitudes] = {}

    def at(heel: float) -> float:
        if heel in ends:
            return ends[heel]
        solved[heel] = floating.near(heel, run)
        return float(measure(solved[heel])[0])

    heel = brentq(at, *ends, xtol=within) if math.prod(ends.values()) < 0 else min(ends, key=lambda h: abs(ends[h]))
    return solved.get(heel) or floating.near(heel, run)


def at_rest(floating: Floating, limit: float = 360) -> tuple[Attitudes, list[str]]:
    """Let the hull heel from upright, the way its lever pushes it, until it is first stable or passes the `limit`."""
    upright = floating.at(np.zeros(1))
    nothing = 1e-11 * float(floating.hull.bounds[1, 1] - floating.hull.bounds[0, 1])
    balanced = abs(upright.gz[0]) <= nothing
    if balanced and upright.gmt[0] >= -nothing:
        return upright, []
    side = 1.0 if balanced or upright.gz[0] < 0 else -1.0
    run = _first_righting(floating, floating.near(0.01, upright) if balanced else upright, side, limit)
    if run is None and limit < 360:
        raise Capsizes(f"the hull capsizes: it heels beyond {limit:g} deg")
    if run is None:
        raise Founders("the hull has no stable floating position; check its centre of gravity")
    rest = heel_where(floating, run, 1 + int(np.argmax(side * run.gz[1:] > 0)), lambda found: found.gz)
    heel = float(rest.heel[0])
    if abs(heel) > 180:
        rest = floating.near(heel - 360 * round(heel / 360), rest)
    if abs(rest.gz[0]) > 1e4 * nothing:
        raise Founders(f"the hull has no steady floating position: it pitches over at {heel:.1f} deg of heel")
    if abs(heel) >= 90:
        return rest, [f"the hull capsizes: it comes to rest at {rest.heel[0]:.1f} deg of heel"]
    if upright.gmt[0] < 0:
        either = ", to either side" if balanced else ""
        return rest, [f"GM is {upright.gmt[0]:.3f} m upright, so the hull lolls to {abs(heel):.2f} deg{either}"]
    return rest, []


def check_not_up_ended(rest: Attitudes) -> None:
    """A damaged ship that stands on her end is lost, whatever air her closed mesh may hold."""
    if abs(rest.trim[0]) > UP_ENDED:
        raise Founders(f"she sinks by the {'stern' if rest.trim[0] > 0 else 'head'}")


def _sunk(hull: Hull, load: Condition, water: Water, cause: str) -> Equilibrium:
    unknown = dict.fromkeys(("draft", "draft_aft", "draft_fwd", "heel", "trim", "gmt", "gml", "floodwater"), math.nan)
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
) -> Equilibrium:
    """Float the hull with `mass` kg at `cog`, or with a condition: free to sink, trim, list and loll.

    The `flooded` compartments and tanks are open to the sea.
    """
    load = as_condition(mass, cog, condition)
    rooms = open_to_sea(hull, flooded, load)
    try:
        return _afloat(Floating(hull, load, water, flooded=rooms), water)
    except Founders as end:
        if not rooms:
            raise
        return _sunk(hull, holed(load, rooms), water, str(end))


def _afloat(floating: Floating, water: Water) -> Equilibrium:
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
        warnings=once(floating.warnings(rest), notes),
        floodwater=max(state.displacement - floating.condition.mass, 0.0) if floating.flooded else 0.0,
    )

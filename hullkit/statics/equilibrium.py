"""The position in which a loaded hull floats freely."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from hullkit._arrays import Point, point
from hullkit._shown import Shown
from hullkit.errors import HullkitError, once
from hullkit.geometry.hull import Hull
from hullkit.statics.condition import Condition, as_condition
from hullkit.statics.floating import Attitudes, Floating
from hullkit.statics.hydrostatics import Hydrostatics, hydrostatics
from hullkit.water import SEA, Water


@dataclass(frozen=True, kw_only=True)
class Equilibrium(Shown, brief="mass_t draft_m trim_deg heel_deg gmt_m capsized"):
    """A stable floating position. `gmt` and `gml` hold in that position, and allow for free surfaces.

    `cog` includes the shift of liquids. `capsized` is true if the hull comes to rest beyond 90 deg of heel or trim.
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


def at_rest(floating: Floating) -> tuple[Attitudes, list[str]]:
    """Let the hull heel from upright, the way its lever pushes it, until it is first stable."""
    upright = floating.at(np.zeros(1))
    nothing = 1e-11 * float(np.ptp(floating.hull.bounds[:, 1]))
    balanced = abs(upright.gz[0]) <= nothing
    if balanced and upright.gmt[0] >= -nothing:
        return upright, []
    from scipy.optimize import brentq

    side = 1.0 if balanced or upright.gz[0] < 0 else -1.0
    for reach in (4, 30, 360):
        angles = np.r_[0.01 if balanced else 0, 0.1, np.arange(1.0, reach + 1)]
        curve = floating.at(side * angles)
        righting = np.flatnonzero(side * curve.gz > 0)
        if len(righting):
            break
    else:
        raise HullkitError("the hull has no stable floating position; check its centre of gravity")
    low, high = curve.heel[max(righting[0] - 1, 0)], curve.heel[righting[0]]

    def lever(heel: float) -> float:
        return float(floating.near(heel, curve).gz[0])

    heel = (
        brentq(lever, low, high, xtol=1e-12)
        if lever(low) * lever(high) < 0
        else min(low, high, key=lambda h: abs(lever(h)))
    )
    rest = floating.near(heel - 360 * round(heel / 360), floating.near(heel, curve))
    if abs(rest.gz[0]) > 1e4 * nothing:
        raise HullkitError(f"the hull has no steady floating position: it pitches over at {heel:.1f} deg of heel")
    if abs(heel) >= 90:
        return rest, [f"the hull capsizes: it comes to rest at {rest.heel[0]:.1f} deg of heel"]
    if upright.gmt[0] < 0:
        either = ", to either side" if balanced else ""
        return rest, [f"GM is {upright.gmt[0]:.3f} m upright, so the hull lolls to {abs(heel):.2f} deg{either}"]
    return rest, []


def equilibrium(
    hull: Hull,
    *,
    mass: float | None = None,
    cog: Iterable[float] | None = None,
    condition: Condition | None = None,
    water: Water = SEA,
) -> Equilibrium:
    """Float the hull with `mass` kg at `cog`, or with a condition: free to sink, trim, list and loll."""
    floating = Floating(hull, as_condition(mass, cog, condition), water)
    rest, notes = at_rest(floating)
    heel, trim, up = float(rest.heel[0]), float(rest.trim[0]), rest.up[0]
    if abs(trim) > 90:  # over end for end: the same waterplane, described as a roll
        heel, trim = heel - np.copysign(180, heel), float(np.copysign(180, trim) - trim)
    if abs(trim) > 89 or abs(up[2]) < 1e-9:
        raise HullkitError(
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
    )

"""From a floating hull to its levers, to starboard and to port."""

from dataclasses import replace

import numpy as np

from hullkit.criteria.arrangement import Arrangement
from hullkit.criteria.immersion import Waterlines, deck_points, immersion, opening_points
from hullkit.criteria.levers import HEELS, Levers, afloat_levers
from hullkit.criteria.loads import HOOK_LOAD, without
from hullkit.errors import HullkitError
from hullkit.statics.floating import Attitudes, Floating, upright_waterline
from hullkit.statics.hydrostatics import hydrostatics
from hullkit.water import Water


def _attitudes(floating: Floating, whole: bool) -> Attitudes:
    if not whole:
        found = floating.at(HEELS[np.abs(HEELS) <= 90])
        if found.gz[-1] <= 0 <= found.gz[0]:
            return found
    return floating.at(HEELS)


def both_sides(
    floating: Floating, arrangement: Arrangement, water: Water, *, whole: bool = False
) -> tuple[list[Levers], Attitudes]:
    """The curves go to 90 deg, and on to 180 if GZ is still positive there or the `whole` is asked for."""
    hull, found = floating.hull, _attitudes(floating, whole)
    draft, trim = upright_waterline(hull, found)
    if abs(trim) > 60:
        raise HullkitError(f"the hull up-ends, trimming {trim:.0f} deg; check the longitudinal centre of gravity")
    upright = hydrostatics(hull, draft=draft, trim=trim, water=water)
    if not upright.hulls:
        raise HullkitError("the hull floats awash, with no waterplane; check the mass")
    dropped: list[Levers] = []
    if arrangement.lifting:
        relieved = Floating(hull, without(floating.condition, HOOK_LOAD), water)
        dropped, _ = both_sides(relieved, replace(arrangement, lifting=None), water)
    names, openings = opening_points(hull, arrangement)
    sides = []
    for i, (side, name) in enumerate(((1, "starboard"), (-1, "port"))):
        flooding, which = immersion(floating, found, openings, side)
        levers = afloat_levers(
            Waterlines(hull, arrangement, found, side),
            dropped[i] if dropped else None,
            hull=hull,
            arrangement=arrangement,
            upright=upright,
            side=name,
            heel=found.heel,
            values=side * found.gz[::side],
            gm=float(found.gmt[len(found.heel) // 2]),
            kg=floating.condition.cog[2] - upright.draft + upright.immersed_depth,
            flooding_angle=flooding,
            flooding_opening=None if flooding is None else names[which],
            deck_edge_angle=immersion(floating, found, deck_points(hull, arrangement), side)[0],
        )
        sides.append(levers)
    return sides, found

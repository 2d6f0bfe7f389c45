"""What a hull and the engine that it needs weigh, and how a parent ship corrects that."""

from dataclasses import replace

import numpy as np

from hullkit.errors import HullkitError, MissingInput
from hullkit.geometry.hull import Hull
from hullkit.geometry.origin import bare_hull
from hullkit.geometry.outline import deck_edges
from hullkit.propulsion.power import Power, Propulsion
from hullkit.sizing.lightship import Dimensions, Lightship, lightship
from hullkit.statics.hydrostatics import hydrostatics
from hullkit.units import TONNE
from hullkit.vessel import Vessel, design_waterline, hull_of


def largest_propeller(draft: float) -> float:
    """One that a ballast draft still covers."""
    return round(0.6 * draft, 2)


def weighed(hull: Hull, ship: Dimensions, speed: float) -> tuple[Power, Lightship]:
    plant = Propulsion(max_diameter=largest_propeller(ship.draft))
    try:
        power = Vessel(name=hull.name, hull=hull, speed=speed, propulsion=plant).power(speed)
    except HullkitError as error:
        raise HullkitError(
            f"one screw cannot be fitted to a hull of {ship.lpp:.0f} x {ship.beam:.1f} x {ship.draft:.1f} m at this "
            f"speed; slow down, or allow more draft ({str(error).partition(';')[0]})"
        ) from None
    return power, lightship(ship, power.mcr, float(np.asarray(power.rpm)[0]))


def _deck_at_side(hull: Hull, x: float) -> float:
    edge = np.concatenate(deck_edges(hull))
    return float(np.interp(x, *edge[np.argsort(edge[:, 0])][:, [0, 2]].T))


def calibration(parent: Vessel, speed: float) -> float:
    """The parent's own lightship, over what the formulas give for her hull at her speed."""
    weights = parent.conditions[0].weights if parent.conditions else ()
    known = sum(weight.mass for weight in weights if "lightship" in (weight.group.lower(), weight.name.lower()))
    if known <= 0:
        raise MissingInput('it has no lightship; give a [[weight]] the name or the group "lightship"')
    hull, draft = bare_hull(hull_of(parent)), design_waterline(parent)
    if draft is None:
        raise MissingInput("it has no design draft; give draft_m under [hull]")
    state, middle = hydrostatics(hull, draft=draft), hull.amidships
    depth = state.immersed_depth + _deck_at_side(hull, middle) - draft
    ship = Dimensions(state.length, state.bwl, state.immersed_depth, depth, state.cb)
    if ship.lpp < 80 or ship.cb < 0.7:
        raise HullkitError(f"it is no bulk carrier or tanker: its length is {ship.lpp:.4g} m, and its CB {ship.cb:.2f}")
    factor = known / sum(weighed(replace(hull, design_draft=draft), ship, parent.speed or speed)[1])
    if not 0.6 <= factor <= 1.5:
        raise HullkitError(
            f"its lightship, {known / TONNE:.5g} t, is {factor:.2f} times the usual for its size; check it"
        )
    return factor

"""Whether the inputs of the criteria can belong to the hull."""

import numpy as np

from hullkit.criteria.arrangement import Arrangement
from hullkit.errors import HullkitError
from hullkit.geometry.hull import Hull
from hullkit.statics.plausible import far_away, lengths_away
from hullkit.units import GRAVITY, TONNE
from hullkit.water import SEA


def likely_pressure(pressure: float) -> float:
    """Refuse a wind's pressure in Pa that was surely typed in kPa: any ship would pass it."""
    if 0 < pressure < 10:
        raise HullkitError(
            f"a wind pressure of {pressure:g} Pa cannot be right; if it is in kPa, write {1000 * pressure:g}"
        )
    return pressure


def _slips(hull: Hull, arrangement: Arrangement) -> list[str]:
    """Inputs whose size is far from what a hull of this size has. The ranges are wide: they catch a wrong unit."""
    length, beam, _ = np.ptp(hull.bounds, axis=0).tolist()
    tonnes, grain = hull.volume * SEA.density / TONNE, (arrangement.grain_moment or 0) / TONNE
    checks = [
        ("the rule length", arrangement.rule_length, "m", 0.6 * length, 1.2 * length),
        ("the moulded beam", arrangement.moulded_beam, "m", 0.6 * beam, 1.2 * beam),
        ("the grain's moment", grain, "t m", 1e-4 * tonnes * beam, 0.1 * tonnes * beam),
    ]
    if sailing := arrangement.sailing:
        checks.append(("the hull's length", sailing.hull_length, "m", 0.6 * length, 1.2 * length))
        checks.append(("the sail area", sailing.sail_area, "m2", 0.1 * length**2, 1.5 * length**2))
        checks.append(("the sails' centre", sailing.sail_centre, "m", 0.2 * length, 1.2 * length))
    if towing := arrangement.towing:
        weight = tonnes * GRAVITY
        checks.append(("the bollard pull", towing.bollard_pull / 1000, "kN", 1e-3 * weight, 0.5 * weight))
    if lifting := arrangement.lifting:
        checks.append(("the hook load", lifting.mass / TONNE, "t", 1e-4 * tonnes, 0.3 * tonnes))
        checks.append(("the jib head's distance", lengths_away(hull, lifting.jib_head), "hull lengths", -2, 2))
    return [
        f"{name} is {value:.4g} {unit}, where {low:.3g} to {high:.3g} would suit this hull; check its unit"
        for name, value, unit, low, high in checks
        if value and not low <= value <= high
    ]


def arrangement_doubts(hull: Hull, arrangement: Arrangement) -> list[str]:
    """An opening that can never flood would let the ship pass, so one that is absurdly far away is an error."""
    openings = [(f"opening '{name}'", point) for name, point in arrangement.openings.items()]
    if absurd := [(name, point) for name, point in openings if lengths_away(hull, point) > 10]:
        raise HullkitError(far_away(hull, absurd)[0])
    edge = [("a point of the deck edge", point) for point in arrangement.deck_edge]
    outlines = [
        (f"a point of wind profile {number}", (x, hull.centreline, z))
        for number, profile in enumerate(arrangement.profiles, 1)
        for x, z in profile
    ]
    gear = []
    if arrangement.towing:
        gear += [("the tow point", arrangement.towing.tow_point), ("the propulsor", arrangement.towing.propulsor)]
    return [
        *_slips(hull, arrangement),
        *far_away(hull, gear),
        *far_away(hull, openings),
        *far_away(hull, edge),
        *far_away(hull, outlines),
    ]

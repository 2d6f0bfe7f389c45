"""Wake, thrust deduction and rotative efficiency, for the methods that have none of their own."""

import numpy as np

from hullkit._arrays import Array
from hullkit.resistance import holtrop
from hullkit.resistance.friction import ittc57
from hullkit.resistance.method import Tow
from hullkit.resistance.particulars import Particulars, allowance
from hullkit.resistance.residuary import bare_area

FACTORS = ("wake", "thrust_deduction", "rotative_efficiency")
_LARGEST_WAKE = 0.6  # Holtrop's grows without bound for a full stern


def of_a_ship(tow: Tow) -> dict[str, Array]:
    """Holtrop's of 1984. They need the propeller's diameter."""
    p = tow.particulars
    if p.propeller_diameter is None:
        return {}
    f, surface = holtrop.Form.held(p), bare_area(p) + p.appendage_area
    hull = p.form_factor or holtrop.form_factor_1984(f, p.stern_shape)
    form_factor = hull + (p.appendage_factor - hull) * p.appendage_area / surface
    cv = form_factor * ittc57(tow.speeds * p.lwl / tow.water.viscosity) + allowance(
        p, holtrop.correlation_allowance(f, 1)
    )
    factors = holtrop.propulsion_factors(f, p, surface, cv, 1984)
    return factors | {"wake": np.minimum(factors["wake"], _LARGEST_WAKE)}


def of_small_craft(p: Particulars) -> dict[str, float]:
    """For a screw on an open shaft or a leg: Holtrop's for an open stern, at a viscous coefficient of 0.003."""
    return {"wake": max(0.33 * p.block - 0.1, 0.0), "thrust_deduction": 0.10, "rotative_efficiency": 0.98}

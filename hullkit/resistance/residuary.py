"""Froude's division, which the methods without a form factor share: R = q S (CF + CA) + RR."""

import numpy as np

from hullkit._arrays import Array
from hullkit.resistance import holtrop
from hullkit.resistance.friction import ittc57
from hullkit.resistance.method import Tow
from hullkit.resistance.particulars import Particulars, allowance, need


def bare_area(p: Particulars) -> float:
    """One hull's wetted area, or Holtrop's estimate of it."""
    if p.wetted_area:
        return p.wetted_area
    need(p, "estimating the wetted area", "cm", "cwp")
    return holtrop.wetted_area(holtrop.Form.held(p)._replace(CB=p.block), p.bulb_area)


def entrance_angle(p: Particulars) -> float:
    """The half angle, or Holtrop's estimate of it."""
    return p.half_entrance or holtrop.half_entrance(holtrop.Form.of(p))


def with_friction(tow: Tow, residuary: Array, *, ships_allowance: float = 0, length: float = 1) -> dict[str, Array]:
    """The components for all hulls, from one's residuary resistance. The hull's CF is on `length` times Lwl."""
    p, q = tow.particulars, tow.pressure
    reynolds = tow.speeds * p.lwl / tow.water.viscosity
    one_hull = {
        "friction": q * bare_area(p) * ittc57(length * reynolds),
        "residuary": residuary,
        "appendages": q * p.appendage_area * p.appendage_factor * ittc57(reynolds),
        "correlation": q * bare_area(p) * allowance(p, ships_allowance),
    }
    return {name: p.hulls * force for name, force in one_hull.items()}


def continued(x: Array | float, known_x: Array, known_y: Array) -> Array:
    """Linear interpolation, which goes on straight beyond both ends."""
    i = np.clip(np.searchsorted(known_x, x) - 1, 0, len(known_x) - 2)
    return known_y[i] + (x - known_x[i]) * (known_y[i + 1] - known_y[i]) / (known_x[i + 1] - known_x[i])

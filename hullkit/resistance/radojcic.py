"""Radojcic 1985: a regression on Series 62 and 65.

The coefficients are not Radojcic's own tables. They are polynomials in the volume Froude number recovered from the
values that Mihalic (2025) prints, and they diverge outside 1.2 to 3.0.
"""

import math

import numpy as np

from hullkit._arrays import Array
from hullkit._data import records
from hullkit.errors import HullkitError
from hullkit.resistance.friction import ittc57, schoenherr
from hullkit.resistance.method import Method, Tow
from hullkit.resistance.particulars import Particulars, allowance, need, single_hull
from hullkit.resistance.ranges import Limit, outside
from hullkit.resistance.result import Resistance
from hullkit.resistance.savitsky import bottom_limits
from hullkit.units import GRAVITY, KNOT
from hullkit.water import Water

_STANDARD_VOLUME, _STANDARD_VISCOSITY = 100_000 * 0.45359237 / 1025.9, 1.1883e-6
_TERMS = "- 1 2 3 4 12 13 14 23 24 34 11 22 33 44 122 133 144 211 233 244 311 322 344 411 422 433"  # products of the x


def _coefficients(letter: str, fnv: Array) -> Array:
    rows = [list(row.values()) for row in records("radojcic.csv") if row["coefficient"][0] == letter]
    return np.array([np.polyval(np.array(row[1:], float), fnv) for row in rows])


def _shape_limits(p: Particulars) -> list[Limit]:
    """The regression is a cubic in these four, so while it fades beyond their ranges they are held at the edge."""
    area, length, lcg, beta = need(
        p, "Radojcic's method (a hard chine)", "planing_area", "planing_length", "lcg", "deadrise_amidships"
    )
    ranges = [
        ("Ap/Vol^(2/3)", area / p.volume ** (2 / 3), 4.25, 9.50),
        ("100 LCG/Lp", 100 * lcg / length, 30.0, 44.3),
        ("Lp/Bpa", length**2 / area, 2.36, 6.72),
        ("deadrise, deg", beta, 13.0, 37.4),
    ]
    return [Limit(name, value, low, high, (high - low) / 2) for name, value, low, high in ranges]


def _limits(tow: Tow) -> list[Limit]:
    """The recovered polynomials turn upwards before they diverge at 3, so the weight goes slowly at that end."""
    slowest = Limit("volume Froude number", tow.volume_froude, 1.2, math.inf, 0.4, hard=True)
    fastest = Limit("volume Froude number", tow.volume_froude, 0, 3.0, 1.3, hard=True)
    return [*_shape_limits(tow.particulars), slowest, fastest, *bottom_limits(tow.particulars)]


def radojcic(p: Particulars, v: Array, water: Water, *, fading: bool = False) -> Resistance:
    single_hull(p, "Radojcic's method")
    shape, length = _shape_limits(p), p.planing_length or p.lwl
    unit_speed = math.sqrt(GRAVITY * p.volume ** (1 / 3))
    fnv = v / unit_speed
    if fnv.min() < 1.2 - 1e-9 or fnv.max() > 3.0 + 1e-9:
        raise HullkitError(
            "Radojcic's coefficients hold only for volume Froude numbers of 1.2 to 3.0, which for this boat is "
            f"{math.ceil(120 * unit_speed / KNOT) / 100:g} to {math.floor(300 * unit_speed / KNOT) / 100:g} kn; "
            "try savitsky"
        )
    x = np.array([(2 * limit.value - limit.low - limit.high) / (limit.high - limit.low) for limit in shape])
    if fading:
        x = x.clip(-1, 1)
    terms = np.array([math.prod(x[int(digit) - 1] for digit in term.strip("-")) for term in _TERMS.split()])
    trim, drag_ratio = terms @ _coefficients("a", fnv), terms @ _coefficients("b", fnv)
    c, d = _coefficients("c", fnv), _coefficients("d", fnv)
    xs = np.vstack([np.outer(x, np.ones(len(v))), (trim - 5) / 5])
    wetted = length * (d[0] + (d[1:6] * xs).sum(axis=0) + (d[6:] * xs**2).sum(axis=0))
    if x.min() <= -2 or min(drag_ratio.min(), wetted.min()) <= 0:
        why = [*outside(METHOD.title, shape), "its drag is negative"][0]
        raise HullkitError(f"Radojcic's regression has no meaningful value for this boat: {why}")
    surface = c[0] * ((x[:, None] + 2) ** c[1:]).prod(axis=0) * p.volume ** (2 / 3)
    size = (_STANDARD_VOLUME / p.volume) ** (1 / 3)
    cf, cf0 = ittc57(v * wetted / water.viscosity), schoenherr(v * wetted * size**1.5 / _STANDARD_VISCOSITY)
    q = water.density * v**2 / 2
    forces = {
        "friction": q * surface * (cf + allowance(p, 0)),
        "residuary": drag_ratio * p.volume * water.density * GRAVITY - q * surface * cf0,
        "appendages": q * p.appendage_area * p.appendage_factor * cf,
    }
    return Resistance(method="radojcic", speed=v, components=forces, particulars=p, trim=trim)


METHOD = Method(
    name="radojcic",
    title="Radojcic's method",
    credit="Radojcic 1985",
    limits=_limits,
    run=lambda tow: radojcic(tow.particulars, tow.speeds, tow.water, fading=tow.fading),
    small_craft=True,
    planing=True,
)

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
from hullkit.resistance.method import Method
from hullkit.resistance.particulars import Particulars, need, single_hull
from hullkit.resistance.result import Resistance
from hullkit.units import GRAVITY, KNOT
from hullkit.water import Water

_STANDARD_VOLUME, _STANDARD_VISCOSITY = 100_000 * 0.45359237 / 1025.9, 1.1883e-6
_TERMS = "- 1 2 3 4 12 13 14 23 24 34 11 22 33 44 122 133 144 211 233 244 311 322 344 411 422 433"  # products of the x


def _coefficients(letter: str, fnv: Array) -> Array:
    rows = [list(row.values()) for row in records("radojcic.csv") if row["coefficient"][0] == letter]
    return np.array([np.polyval(np.array(row[1:], float), fnv) for row in rows])


def radojcic(p: Particulars, v: Array, water: Water) -> Resistance:
    single_hull(p, "Radojcic's method")
    area, length, lcg, beta = need(
        p, "Radojcic's method (a hard chine)", "planing_area", "planing_length", "lcg", "deadrise_amidships"
    )
    unit_speed = math.sqrt(GRAVITY * p.volume ** (1 / 3))
    fnv = v / unit_speed
    if fnv.min() < 1.2 - 1e-9 or fnv.max() > 3.0 + 1e-9:
        raise HullkitError(
            "Radojcic's coefficients hold only for volume Froude numbers of 1.2 to 3.0, which for this boat is "
            f"{math.ceil(120 * unit_speed / KNOT) / 100:g} to {math.floor(300 * unit_speed / KNOT) / 100:g} kn; "
            "try savitsky"
        )
    shape = (area / p.volume ** (2 / 3), 100 * lcg / length, length**2 / area, beta)
    low, high = np.array(list(METHOD.limits.values())).T
    x = (2 * np.array(shape) - low - high) / (high - low)
    notes = METHOD.outside(dict(zip(METHOD.limits, shape, strict=True)))
    terms = np.array([math.prod(x[int(digit) - 1] for digit in term.strip("-")) for term in _TERMS.split()])
    trim, drag_ratio = terms @ _coefficients("a", fnv), terms @ _coefficients("b", fnv)
    c, d = _coefficients("c", fnv), _coefficients("d", fnv)
    xs = np.vstack([np.outer(x, np.ones(len(v))), (trim - 5) / 5])
    wetted = length * (d[0] + (d[1:6] * xs).sum(axis=0) + (d[6:] * xs**2).sum(axis=0))
    if x.min() <= -2 or min(drag_ratio.min(), wetted.min()) <= 0:
        raise HullkitError(
            f"Radojcic's regression has no meaningful value for this boat: {(notes or ['its drag is negative'])[0]}"
        )
    surface = c[0] * ((x[:, None] + 2) ** c[1:]).prod(axis=0) * p.volume ** (2 / 3)
    size = (_STANDARD_VOLUME / p.volume) ** (1 / 3)
    cf, cf0 = ittc57(v * wetted / water.viscosity), schoenherr(v * wetted * size**1.5 / _STANDARD_VISCOSITY)
    q = water.density * v**2 / 2
    forces = {
        "friction": q * surface * (cf + (p.correlation_allowance or 0)),
        "residuary": drag_ratio * p.volume * water.density * GRAVITY - q * surface * cf0,
        "appendages": q * p.appendage_area * p.appendage_factor * cf,
    }
    return Resistance(method="radojcic", speed=v, components=forces, particulars=p, trim=trim, warnings=tuple(notes))


METHOD = Method(
    name="radojcic",
    title="Radojcic's method",
    credit="Radojcic 1985",
    limits={
        "Ap/Vol^(2/3)": (4.25, 9.50),
        "100 LCG/Lp": (30.0, 44.3),
        "Lp/Bpa": (2.36, 6.72),
        "deadrise, deg": (13.0, 37.4),
    },
    run=lambda tow: radojcic(tow.particulars, tow.speeds, tow.water),
    planing=True,
)

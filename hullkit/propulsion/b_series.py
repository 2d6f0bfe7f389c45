"""The Wageningen B-series (Oosterveld and van Oossanen 1975)."""

import math
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from numpy.polynomial.polynomial import polyroots, polyval

from hullkit._arrays import Array, Numbers, series
from hullkit._data import records
from hullkit._shown import Shown
from hullkit.errors import HullkitError, between, positive, unknown
from hullkit.units import GRAVITY
from hullkit.water import SEA, Water

CORRECTIONS = ("ittc78", "reynolds", "none")
PITCH_RATIOS, AREA_RATIOS = (0.5, 1.4), (0.30, 1.05)


@cache
def _terms(name: str) -> Array:
    return np.array([list(row.values()) for row in records(f"wageningen/{name}.csv")], float)


def _polynomial_in_j(name: str, *variables: float) -> Array:
    """The coefficients of J^0 to J^3, from P/D, AE/A0, Z and (for the Reynolds terms) log10(Rn) - 0.301."""
    terms = _terms(name)
    return np.bincount(terms[:, 1].astype(int), terms[:, 0] * (np.array(variables) ** terms[:, 2:]).prod(axis=1), 4)


def keller_area_ratio(
    *, thrust: float, diameter: float, blades: int, shaft_depth: float, screws: int = 1, water: Water = SEA
) -> float:
    """The least blade area ratio against cavitation, for one propeller's thrust."""
    pressure = 99047 + water.density * GRAVITY * shaft_depth
    return (0.2 if screws == 1 else 0.1) + (1.3 + 0.3 * blades) * thrust / (diameter**2 * pressure)


@dataclass(frozen=True, kw_only=True)
class OpenWater(Shown, brief="advance_ratio efficiency"):
    advance_ratio: Array
    kt: Array
    kq: Array
    efficiency: Array


@dataclass(frozen=True, kw_only=True)
class Propeller:
    """A B-series screw. The polynomials hold at Rn 2e6; `correction` takes them to full size.

    "ittc78" is the blade-drag correction that Holtrop uses. "reynolds" is the series' own, at the Reynolds number
    `reynolds` of the section at 0.75 R. "none" leaves the model's values.
    """

    diameter: float
    pitch_ratio: float
    blade_area_ratio: float
    blades: int = 4
    correction: str = "ittc78"
    reynolds: float = 2e6

    def __post_init__(self) -> None:
        positive(diameter=self.diameter, reynolds=self.reynolds)
        between(*PITCH_RATIOS, pitch_ratio=self.pitch_ratio)
        between(*AREA_RATIOS, blade_area_ratio=self.blade_area_ratio)
        between(2, 7, blades=self.blades)
        if self.correction not in CORRECTIONS:
            raise unknown("scale correction", self.correction, CORRECTIONS)

    @property
    def chord(self) -> float:
        """At 0.75 R."""
        return 2.073 * self.blade_area_ratio * self.diameter / self.blades

    @cached_property
    def _curves(self) -> tuple[Array, Array]:
        shape = (self.pitch_ratio, self.blade_area_ratio, self.blades)
        kt, kq = _polynomial_in_j("kt", *shape), _polynomial_in_j("kq", *shape)
        if self.correction == "reynolds" and self.reynolds > 2e6:
            x = math.log10(min(self.reynolds, 2e9)) - 0.301
            kt, kq = kt + _polynomial_in_j("dkt", *shape, x), kq + _polynomial_in_j("dkq", *shape, x)
        elif self.correction == "ittc78":
            thickness = (0.0185 - 0.00125 * self.blades) * self.diameter / self.chord
            drag = (2 + 4 * thickness) * (0.003605 - (1.89 + 1.62 * math.log10(max(self.chord / 30e-6, 1))) ** -2.5)
            solidity = self.chord * self.blades / self.diameter
            kt[0] += 0.3 * drag * self.pitch_ratio * solidity
            kq[0] -= 0.25 * drag * solidity
        return kt, kq

    @cached_property
    def zero_thrust(self) -> float:
        """The advance ratio at which the thrust ends."""
        return _first_root(self._curves[0])

    def open_water(self, advance_ratio: Numbers | None = None) -> OpenWater:
        """KT, KQ and the efficiency; by default from J = 0 to zero thrust."""
        j = np.linspace(0, self.zero_thrust, 61) if advance_ratio is None else series(advance_ratio, "advance_ratio")
        if j.min() < 0 or j.max() > self.zero_thrust:
            bad = j.min() if j.min() < 0 else j.max()
            raise HullkitError(
                f"J = {bad:g} is outside this propeller's range, from 0 to zero thrust at {self.zero_thrust:.4f}"
            )
        kt, kq = (polyval(j, curve) for curve in self._curves)
        return OpenWater(advance_ratio=j, kt=kt, kq=kq, efficiency=j * kt / (2 * np.pi * kq))


def _first_root(coefficients: Array) -> float:
    roots = polyroots(coefficients)
    real = roots.real[(np.abs(roots.imag) < 1e-9) & (roots.real > 0)]
    if not len(real):
        raise HullkitError(
            "the B-series polynomials give this propeller no point of zero thrust; change its pitch or area"
        )
    return float(real.min())


def working_point(screw: Propeller, thrust: float, advance_speed: float, water: Water) -> tuple[float, float]:
    """The revolutions per second, and the efficiency, at which it gives this thrust."""
    if not advance_speed:
        return math.sqrt(thrust / (screw._curves[0][0] * water.density * screw.diameter**4)), 0.0
    loading = thrust / (water.density * advance_speed**2 * screw.diameter**2)
    j = _first_root(screw._curves[0] - [0, 0, loading, 0])
    return advance_speed / (j * screw.diameter), float(screw.open_water(j).efficiency[0])


def absorbed_power(screw: Propeller, rate: float, advance_speed: float, water: Water) -> float:
    """In open water, at `rate` revolutions per second."""
    kq = polyval(advance_speed / (rate * screw.diameter), screw._curves[1])
    return float(2 * math.pi * kq * water.density * rate**3 * screw.diameter**5)


def at_the_bollard(screw: Propeller, torque: float, water: Water) -> tuple[float, float]:
    """The revolutions per second and the thrust that this torque gives at rest."""
    kt, kq = (float(curve[0]) for curve in screw._curves)
    return math.sqrt(torque / (kq * water.density * screw.diameter**5)), kt / kq * torque / screw.diameter


def thrust_coefficients(screw: Propeller) -> list[float]:
    """KT's coefficients, in rising powers of J."""
    return screw._curves[0].tolist()

"""Towing-tank runs: Prohaska's form factor, and extrapolation to the ship."""

import math
from dataclasses import dataclass

import numpy as np

from hullkit._arrays import Array, Numbers, series
from hullkit._shown import Shown
from hullkit.errors import HullkitError, between, not_negative, positive
from hullkit.resistance.friction import ittc57, ittc_correlation, townsin
from hullkit.units import GRAVITY
from hullkit.water import SEA, Water


@dataclass(frozen=True, kw_only=True, eq=False)
class ModelTest:
    """A model's speeds (m/s) and total resistances (N), its waterline length and wetted area, and the tank's water."""

    speed: Numbers
    resistance: Numbers
    length: float
    wetted_area: float
    water: Water

    def __post_init__(self) -> None:
        speed, resistance = series(self.speed, "speed"), series(self.resistance, "resistance")
        positive(length=self.length, wetted_area=self.wetted_area, speed=speed.min(), resistance=resistance.min())
        if len(speed) != len(resistance):
            raise HullkitError(f"there are {len(speed)} speeds but {len(resistance)} resistances")
        object.__setattr__(self, "speed", speed)
        object.__setattr__(self, "resistance", resistance)

    def _coefficients(self) -> tuple[Array, Array, Array]:
        """Fn, CT and CF."""
        v = np.asarray(self.speed)
        ct = np.asarray(self.resistance) / (self.water.density * v**2 / 2 * self.wetted_area)
        return v / math.sqrt(GRAVITY * self.length), ct, ittc57(v * self.length / self.water.viscosity)


@dataclass(frozen=True, kw_only=True)
class ProhaskaFit(Shown, brief="exponent k r_squared"):
    """The line CT/CF = (1 + k) + slope Fn^n/CF through the points (x, y). `largest_error` is over the fitted CT."""

    exponent: float
    k: float
    slope: float
    r_squared: float
    largest_error: float
    x: Array
    y: Array
    warnings: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Extrapolation(Shown, brief="speed_kn ittc57_kN ittc78_kN"):
    """The ship's speed (m/s) for each run, and its total resistance (N) by the two methods."""

    speed: Array
    froude: Array
    ittc57: Array
    ittc78: Array


def prohaska(test: ModelTest, *, exponent: float = 4, froude: tuple[float, float] = (0.10, 0.22)) -> ProhaskaFit:
    """Fit the runs whose Froude numbers lie in the range `froude`."""
    between(2, 10, exponent=exponent)
    fn, ct, cf = test._coefficients()
    used = (fn >= froude[0] - 5e-4) & (fn <= froude[1] + 5e-4)
    if len(set(fn[used])) < 3:
        raise HullkitError(
            f"Prohaska's method needs at least three speeds between Fn {froude[0]:g} and {froude[1]:g}; the runs span "
            f"Fn {fn.min():.3f} to {fn.max():.3f}; check the speeds' unit and the model's length"
        )
    x, y = (fn**exponent / cf)[used], (ct / cf)[used]
    slope, intercept = np.polyfit(x, y, 1)
    fitted = intercept + slope * x
    scatter = float(((y - y.mean()) ** 2).sum())
    r_squared = 1 - float(((y - fitted) ** 2).sum()) / scatter if scatter > 1e-20 else 1.0
    notes = []
    if not used.all():
        notes.append(
            f"{(~used).sum()} of the {len(fn)} runs lie outside Fn {froude[0]:g} to {froude[1]:g} and are not fitted"
        )
    if used.sum() < 6:
        notes.append(f"only {used.sum()} runs are fitted; about ten are usual")
    if r_squared < 0.7:
        notes.append(f"the fit for n = {exponent:g} is poor (R^2 = {r_squared:.2f}), so its form factor is doubtful")
    if not 1 <= intercept <= 2:
        notes.append(
            f"k = {intercept - 1:.3f} for n = {exponent:g} is not a likely form factor; "
            "check the units and the wetted area"
        )
    error = (y / fitted - 1)[np.abs(y / fitted - 1).argmax()]
    return ProhaskaFit(
        exponent=exponent,
        k=float(intercept - 1),
        slope=float(slope),
        r_squared=r_squared,
        largest_error=float(error),
        x=x,
        y=y,
        warnings=tuple(notes),
    )


def extrapolate(
    test: ModelTest, *, scale: float, k: float, allowance: float = 0.0, roughness: float = 150e-6, water: Water = SEA
) -> Extrapolation:
    """Scale each run up. ITTC-57 adds `allowance` to CT; ITTC-78 uses k, Townsin's roughness and the ITTC's CA."""
    positive(scale=scale)
    not_negative(roughness=roughness)
    between(-1, 3, k=k, allowance=allowance)
    fn, ct, cf = test._coefficients()
    v, length = np.asarray(test.speed) * math.sqrt(scale), test.length * scale
    reynolds, force = v * length / water.viscosity, water.density * v**2 / 2 * test.wetted_area * scale**2
    change = ittc57(reynolds) - cf
    three_d = ct + (1 + k) * change + townsin(roughness, length, reynolds) + ittc_correlation(reynolds)
    return Extrapolation(speed=v, froude=fn, ittc57=force * (ct + change + allowance), ittc78=force * three_d)

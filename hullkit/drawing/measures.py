"""How a sheet writes lengths and scales: in metres, or in feet and inches."""

import math
from fractions import Fraction
from typing import NamedTuple

from hullkit._arrays import round_step
from hullkit.units import LENGTHS

FOOT, INCH = LENGTHS["ft"], LENGTHS["in"]
_POUND, _LONG_TON = 0.45359237, 1016.0469088
_METRIC_SCALES = [
    step * 10.0**power
    for power in range(-3, 7)
    for step in (1, 1.5, 2, 2.5, 3, 4, 5, 7.5)
    if power >= 0 or step in (1, 2, 2.5, 5)
]
_INCH_SCALES = [1, 2, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 240, 288, 384, 480, 600, 768, 960, 1200]
_INCH_STEPS = (0.125, 0.25, 0.5, 1, 2, 3, 4, 6, 9, 12, 18, 24, 36, 48, 60, 72, 96, 120)


def ratio(scale: float) -> str:
    return f"1:{scale:g}" if scale >= 1 else f"{1 / scale:.3g}:1"


def _inches(value: Fraction) -> str:
    whole, part = divmod(value, 1)
    return " ".join(str(piece) for piece in (whole, part) if piece) or "0"


def feet_and_inches(length: float) -> str:
    """To the nearest eighth, such as 12'-3 1/2"."""
    eighths = round(abs(length) / INCH * 8)
    sign = "-" if length < 0 and eighths else ""
    feet, rest = divmod(eighths, 96)
    parts = [f"{feet}'"] if feet else []
    if feet and 0 < rest < 8:
        parts.append(f'0 {Fraction(rest, 8)}"')
    elif rest or not feet:
        parts.append(f'{_inches(Fraction(rest, 8))}"')
    return sign + "-".join(parts)


class Measures(NamedTuple):
    """`size` is the hull's length, which sets how many decimals are worth writing."""

    feet: bool
    size: float

    @property
    def scales(self) -> list[float]:
        """The standard scales, from the largest."""
        if not self.feet:
            return _METRIC_SCALES
        return sorted([*_INCH_SCALES, *(scale for scale in _METRIC_SCALES if not 1 <= scale <= 1200)])

    def scale(self, scale: float) -> str:
        if self.feet and 2 <= scale <= 768 and Fraction(12 / scale).denominator <= 64:
            return f"{ratio(scale)} ({_inches(Fraction(12 / scale))}\" = 1')"
        return ratio(scale)

    def step(self, span: float, count: int) -> float:
        """The round length that cuts `span` into at most `count` parts."""
        if not self.feet:
            return round_step(span, count)
        fitting = (step * INCH for step in _INCH_STEPS if step * INCH * count >= span)
        return next(fitting, round_step(span / FOOT, count) * FOOT)

    def short(self, length: float) -> str:
        """For a label."""
        return feet_and_inches(length) if self.feet else f"{round(length, 6) + 0.0:.4g}"

    def long(self, length: float, more: int = 0) -> str:
        digits = max(2, 3 - int(math.log10(self.size))) + more
        return feet_and_inches(length) if self.feet else f"{round(length, digits) + 0.0:.{digits}f} m"

    @property
    def offset_unit(self) -> str:
        return "feet-inches-eighths" if self.feet else "mm"

    def offset(self, length: float) -> str:
        if not self.feet:
            digits = 1 if self.size < 3 else 0
            return f"{round(1000 * length, digits) + 0.0:.{digits}f}"
        eighths = round(abs(length) / INCH * 8)
        return f"{'-' if length < 0 and eighths else ''}{eighths // 96}-{eighths % 96 // 8}-{eighths % 8}"

    def mass(self, mass: float) -> str:
        if self.feet:
            return f"{mass / _POUND:.0f} lb" if mass < 2e4 else f"{mass / _LONG_TON:.1f} long tons"
        if mass < 1000:
            return f"{mass:.4g} kg"
        return f"{mass / 1000:.{max(0, 6 - int(math.log10(mass)))}f} t"

    def density(self, density: float) -> str:
        return f"{density * FOOT**3 / _POUND:.4g} lb/ft³" if self.feet else f"{density:.5g} kg/m³"

    @property
    def area_unit(self) -> tuple[float, str]:
        return (FOOT**2, "ft²") if self.feet else (1.0, "m²")

"""Constants, unit factors, and the metric and US units in which things are written. Multiply by a factor to get SI."""

import math
import re
from dataclasses import dataclass

from hullkit.errors import unknown

GRAVITY = 9.81
KNOT = 1852 / 3600
TONNE = 1000.0
POUND = 0.45359237
LONG_TON = 2240 * POUND
POUND_FORCE = 9.80665 * POUND
FOOT, INCH = 0.3048, 0.0254
LENGTHS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": FOOT, "in": INCH}


def length_factor(units: str) -> float:
    if units.lower() not in LENGTHS:
        raise unknown("unit", units, LENGTHS)
    return LENGTHS[units.lower()]


# How files, tables and JSON name a unit: the suffix, its size in SI (degrees for angles), and how it is printed.
# A metric unit is followed by the US one that stands for it.
_PAIRS = (
    (("_m", 1.0, "m"), ("_ft", FOOT, "ft")),
    (("_mm", 1e-3, "mm"), ("_in", INCH, "in")),
    (("_m2", 1.0, "m2"), ("_ft2", FOOT**2, "ft2")),
    (("_m3", 1.0, "m3"), ("_ft3", FOOT**3, "ft3")),
    (("_m4", 1.0, "m4"), ("_ft4", FOOT**4, "ft4")),
    (("_cm3", 1e-6, "cm3"), ("_in3", INCH**3, "in3")),
    (("_t", TONNE, "t"), ("_lt", LONG_TON, "LT")),
    (("_kg", 1.0, "kg"), ("_lb", POUND, "lb")),
    (("_tm", TONNE, "t m"), ("_ft_lt", FOOT * LONG_TON, "ft LT")),
    (("_t_per_m", TONNE, "t/m"), ("_lt_per_ft", LONG_TON / FOOT, "LT/ft")),
    (("_t_per_cm", TONNE, "t/cm"), ("_lt_per_in", LONG_TON / 2.54, "LT/in")),
    (("_tm_per_cm", TONNE, "t m/cm"), ("_ft_lt_per_in", FOOT * LONG_TON / 2.54, "ft LT/in")),
    (("_kg_m3", 1.0, "kg/m3"), ("_lb_ft3", POUND / FOOT**3, "lb/ft3")),
    (("_kg_m2", 1.0, "kg/m2"), ("_lb_ft2", POUND / FOOT**2, "lb/ft2")),
    (("_t_m2", TONNE, "t/m2"), ("_lt_ft2", LONG_TON / FOOT**2, "LT/ft2")),
    (("_m3_per_t", 1 / TONNE, "m3/t"), ("_ft3_per_lt", FOOT**3 / LONG_TON, "ft3/LT")),
    (("_m_rad", 1.0, "m rad"), ("_ft_deg", FOOT * math.pi / 180, "ft deg")),
    (("_m_deg", math.pi / 180, "m deg"), ("_ft_deg", FOOT * math.pi / 180, "ft deg")),
    (("_m_s", 1.0, "m/s"), ("_ft_s", FOOT, "ft/s")),
    (("_m2_s", 1.0, "m2/s"), ("_ft2_s", FOOT**2, "ft2/s")),
    (("_kN", 1e3, "kN"), ("_lbf", POUND_FORCE, "lbf")),
    (("_kNm", 1e3, "kN m"), ("_ft_lbf", FOOT * POUND_FORCE, "ft lbf")),
    (("_kW", 1e3, "kW"), ("_hp", 550 * FOOT * POUND_FORCE, "hp")),
    (("_Pa", 1.0, "Pa"), ("_psf", POUND_FORCE / FOOT**2, "psf")),
    (("_kPa", 1e3, "kPa"), ("_psi", POUND_FORCE / INCH**2, "psi")),
    (("_MPa", 1e6, "MPa"), ("_ksi", 1e3 * POUND_FORCE / INCH**2, "ksi")),
)
_SHARED = (("_deg", 1.0, "deg"), ("_deg_s", 1.0, "deg/s"), ("_s", 1.0, "s"), ("_pct", 0.01, "%"), ("_kn", KNOT, "kn"))
_UNITS = [*_SHARED, *(unit for pair in _PAIRS for unit in pair)]
SUFFIXES = {suffix: (size, printed) for suffix, size, printed in sorted(_UNITS, key=lambda unit: -len(unit[0]))}
_US_SUFFIX = {metric[0]: us[0] for metric, us in _PAIRS}
_US_PRINTED = {metric[2]: (us[2], metric[1] / us[1]) for metric, us in _PAIRS}

_NUMBER = r"-?\d+(?:\.\d+)?(?:e[-+]?\d+)?"
# Numbers that share the unit after the last: "1 to 2 m", "3 x 2 x 1 m", "(1, 2, 3) m", "x 1, y 2, z 3 m".
_FIGURES = (
    rf"\({_NUMBER}(?:, {_NUMBER})+\)"
    rf"|\b[a-zA-Z] {_NUMBER}(?:, [a-zA-Z] {_NUMBER})+"
    rf"|(?<![\w.]){_NUMBER}(?: (?:to|and|x) {_NUMBER})*"
)
_PRINTED = "|".join(sorted(_US_PRINTED, key=len, reverse=True))
_QUANTITY = rf"(?<!\w)'.*?'(?!\w)|(?P<figures>{_FIGURES}) (?P<unit>{_PRINTED})(?![\w/])"


def split_key(key: str) -> tuple[str, float, str]:
    """A key's name, its unit's size, and its unit as printed: "mass_t" gives ("mass", 1000, "t")."""
    for suffix, (size, printed) in SUFFIXES.items():
        if key.endswith(suffix):
            return key.removesuffix(suffix), size, printed
    return key, 1.0, ""


def us_spellings(key: str) -> dict[str, float]:
    """The other ways to write a metric key, each with what its value is multiplied by to give the metric one."""
    name, size, _ = split_key(key)
    suffix = key.removeprefix(name)
    others = [_US_SUFFIX[suffix]] if suffix in _US_SUFFIX else []
    if suffix == "_t":
        others.append("_lb")
    return {name + other: SUFFIXES[other][0] / size for other in others}


def _rescaled(number: str, factor: float) -> str:
    """With as many figures as it had, but from three to six."""
    figures = len(number.partition("e")[0].replace(".", "").lstrip("-0"))
    return f"{float(f'{float(number) * factor:.{min(max(figures, 3), 6)}g}') + 0.0:.10g}"


@dataclass(frozen=True)
class UnitSystem:
    """What results are shown in. Everything is worked out and worded in metric units, and converted on its way out."""

    name: str

    @property
    def us(self) -> bool:
        return self.name == "us"

    def key(self, key: str) -> tuple[str, float]:
        """The key that stands for a metric one, and what its value is multiplied by."""
        spellings = us_spellings(key) if self.us else {}
        return next(((other, 1 / factor) for other, factor in spellings.items()), (key, 1.0))

    def unit(self, printed: str) -> tuple[str, float]:
        """The same for a unit as it is printed, such as "m rad"."""
        return _US_PRINTED.get(printed, (printed, 1.0)) if self.us else (printed, 1.0)

    def size(self, suffix: str) -> float:
        """The size in SI of the unit that stands for the one with this metric suffix."""
        return SUFFIXES[_US_SUFFIX[suffix] if self.us else suffix][0]

    @property
    def length(self) -> float:
        return self.size("_m")

    @property
    def mass(self) -> float:
        return self.size("_t")

    def text(self, text: str, *, beside: bool = False) -> str:
        """With each number that a metric unit follows converted, or with the converted one `beside` it.

        Names in 'quotes' are the user's, and stay as they are.
        """

        def converted(found: re.Match[str]) -> str:
            if found["unit"] is None:
                return found[0]
            unit, factor = self.unit(found["unit"])
            figures = re.sub(_NUMBER, lambda number: _rescaled(number[0], factor), found["figures"])
            return f"{found[0]} [{figures} {unit}]" if beside else f"{figures} {unit}"

        return re.sub(_QUANTITY, converted, text) if self.us else text


METRIC, US = UnitSystem("metric"), UnitSystem("us")
_SYSTEMS = {"metric": METRIC, "us": US}


def unit_system(name: str) -> UnitSystem:
    if str(name).lower() not in _SYSTEMS:
        raise unknown("unit system", name, _SYSTEMS)
    return _SYSTEMS[name.lower()]

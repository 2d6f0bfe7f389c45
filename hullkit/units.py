"""Constants and unit factors. Multiply by a factor to get SI."""

from hullkit.errors import unknown

GRAVITY = 9.81
KNOT = 1852 / 3600
TONNE = 1000.0
POUND = 0.45359237
LONG_TON = 2240 * POUND
LENGTHS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}


def length_factor(units: str) -> float:
    if units.lower() not in LENGTHS:
        raise unknown("unit", units, LENGTHS)
    return LENGTHS[units.lower()]


# How files, tables and JSON name a unit: the suffix, its size in SI (degrees for angles), and how it is printed.
SUFFIXES = {
    "_kg_m3": (1.0, "kg/m3"),
    "_t_per_cm": (TONNE, "t/cm"),
    "_tm_per_cm": (TONNE, "t m/cm"),
    "_deg_s": (1.0, "deg/s"),
    "_m2_s": (1.0, "m2/s"),
    "_t_m2": (TONNE, "t/m2"),
    "_m_s": (1.0, "m/s"),
    "_s": (1.0, "s"),
    "_deg": (1.0, "deg"),
    "_pct": (0.01, "%"),
    "_MPa": (1e6, "MPa"),
    "_kPa": (1e3, "kPa"),
    "_Pa": (1.0, "Pa"),
    "_cm3": (1e-6, "cm3"),
    "_kn": (KNOT, "kn"),
    "_kN": (1e3, "kN"),
    "_kW": (1e3, "kW"),
    "_mm": (1e-3, "mm"),
    "_m2": (1.0, "m2"),
    "_m3": (1.0, "m3"),
    "_tm": (TONNE, "t m"),
    "_m": (1.0, "m"),
    "_t": (TONNE, "t"),
}


def split_key(key: str) -> tuple[str, float, str]:
    """A key's name, its unit's size, and its unit as printed: "mass_t" gives ("mass", 1000, "t")."""
    for suffix, (size, printed) in SUFFIXES.items():
        if key.endswith(suffix):
            return key.removesuffix(suffix), size, printed
    return key, 1.0, ""

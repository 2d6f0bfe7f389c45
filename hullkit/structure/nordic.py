"""The Nordic Boat Standard 1990 for commercial boats under 15 m, as Bozic (2014) applies it.

Pressures are in N/mm2, spacings, spans and thicknesses in mm, moduli in mm3, Loa in m and speeds in knots.
"""

import math
from dataclasses import dataclass

_REFERENCE_STRESS, YIELD = {"aluminium": 170, "steel": 240}, {"aluminium": 125.0, "steel": 235.0}
_PLATE = {
    "aluminium": {"bottom": 0.049, "side": 0.028, "deck": 0.038},
    "steel": {"bottom": 0.049, "side": 0.023, "deck": 0.032},
}
_STIFFENER = {
    "aluminium": {"bottom": 2.4, "side": 1.5, "deck": 2.4},
    "steel": {"bottom": 1.73, "side": 1.27, "deck": 1.68},
}
_KEEL = {"aluminium": 1.44, "steel": 1.04}
# Zones that the rules do not name take the factors of one that they do.
_LIKE = {"bottom": "bottom", "side": "side", "deck": "deck", "bulkhead": "side", "transom": "side", "bridge": "bottom"}


def longitudinal_factor(share: float) -> float:
    """k1, at a share of the length from the transom."""
    return 0.65 + 0.35 * share


@dataclass(frozen=True, kw_only=True)
class Nordic:
    material: str
    yield_stress: float
    loa: float
    speed: float
    sea_pressure: float
    deck_load: float  # t/m2

    def pressure(self, zone: str, k1: float, freeboard: float, height: float = 0.0) -> float:
        """`height` is above the waterline, in m like the freeboard."""
        if zone == "bulkhead":
            return 0.003 * self.loa
        if zone == "deck":
            return max(0.01 + 0.002 * self.loa + 0.06 * self.sea_pressure, 0.08 * self.deck_load)
        if _LIKE[zone] == "bottom":
            return max(k1 * self.sea_pressure, 0.003 * self.loa)
        return max(k1 * self.sea_pressure * (1.4 * freeboard - height) / (1.4 * freeboard), 0.3 * self.sea_pressure)

    @property
    def _fw(self) -> float:
        return _REFERENCE_STRESS[self.material] / self.yield_stress

    def thickness(self, zone: str, pressure: float, spacing: float, span: float) -> float:
        """For a flat panel, so f3 is 1."""
        short, long = sorted((spacing, span))
        f2 = min(0.6 + 0.2 * long / short, 1.0)
        return _PLATE[self.material][_LIKE[zone]] * math.sqrt(self._fw) * f2 * short * math.sqrt(pressure)

    def least_thickness(self, zone: str) -> float:
        size = 0.2 * math.sqrt(self._fw) * self.loa
        if zone == "deck":
            return 1.05 * (0.8 + size)
        if _LIKE[zone] == "bottom":
            return 1.15 * (0.4 + size + 0.04 * self.speed)
        return (0.75 if zone == "bulkhead" else 1.0) * 1.15 * (size + 0.04 * self.speed)

    def modulus(self, zone: str, pressure: float, spacing: float, span: float) -> float:
        return _STIFFENER[self.material][_LIKE[zone]] * self._fw * spacing * pressure * span**2 * 1e-4

    def keel_modulus(self, mass: float) -> float:
        return _KEEL[self.material] * mass * self.loa

"""IACS UR S11 (longitudinal strength) and S7 (the least midship section), in SI units.

The bending formulas were compared with public transcriptions, not with the IACS texts. What is `UNVERIFIED` was not.
"""

from dataclasses import dataclass

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError, out_of_range
from hullkit.geometry.hull import Hull, mesh_of
from hullkit.geometry.origin import bare_hull
from hullkit.geometry.wet import wet_part
from hullkit.statics.hydrostatics import hydrostatics
from hullkit.strength.distribution import midship_depth
from hullkit.strength.girder import Girder

MILD_STEEL = 235e6
_GRADES = ((390e6, 0.68), (355e6, 0.72), (315e6, 0.78), (MILD_STEEL, 1.0))
UNVERIFIED = {"length": "the rule length", "grade": "k", "shear": "the wave shear and its stress"}


def material_factor(yield_stress: float) -> float:
    """k, of the best grade that the steel reaches. A yield stress in ksi rounds to a little less than its grade's."""
    return next((k for least, k in _GRADES if yield_stress >= 0.99 * least), MILD_STEEL / yield_stress)


@dataclass(frozen=True, kw_only=True)
class RuleShip:
    """The rule length starts at x = `aft`."""

    length: float
    beam: float
    cb: float
    k: float = 1.0
    aft: float = 0.0
    unverified: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def c(self) -> float:
        """The wave coefficient. Under 90 m it is the class societies', since S11 has none."""
        length = min(self.length, 500)
        if length < 90:
            return 0.0856 * length
        if length <= 300:
            return 10.75 - ((300 - length) / 100) ** 1.5
        return 10.75 - (max(length - 350, 0) / 150) ** 1.5

    @property
    def wave_hogging(self) -> float:
        return 190 * self.c * self.length**2 * self.beam * self.cb

    @property
    def wave_sagging(self) -> float:
        return 110 * self.c * self.length**2 * self.beam * (self.cb + 0.7)

    @property
    def least_modulus(self) -> float:
        return 1e-6 * self.c * self.length**2 * self.beam * (self.cb + 0.7) * self.k

    @property
    def least_inertia(self) -> float:
        return 3e-8 * self.c * self.length**3 * self.beam * (self.cb + 0.7)

    @property
    def bending_stress(self) -> float:
        return 175e6 / self.k

    @property
    def shear_stress(self) -> float:
        return 110e6 / self.k

    def wave_shear(self, x: Array) -> tuple[Array, Array]:
        """The positive and the negative one's size."""
        f = 190 * self.cb / (110 * (self.cb + 0.7))
        share, places = (x - self.aft) / self.length, (0, 0.2, 0.3, 0.4, 0.6, 0.7, 0.85, 1)
        f1 = np.interp(share, places, (0, 0.92 * f, 0.92 * f, 0.7, 0.7, 1, 1, 0))
        f2 = np.interp(share, places, (0, 0.92, 0.92, 0.7, 0.7, f, f, 0))
        force = 300 * self.c * self.length * self.beam * (self.cb + 0.7)
        return f1 * force, f2 * force


def rule_ship(hull: Hull, girder: Girder, draft: float, yield_stress: float) -> RuleShip:
    """Measured on the bare hull. The length is Lpp, kept within 96 and 97 % of the waterline, and ends at the stem."""
    bare, (keel, deck) = bare_hull(hull), midship_depth(hull)
    state = hydrostatics(bare, draft=draft)
    if not state.hulls:
        raise HullkitError(f"the IACS rules need a waterline, and the hull has none at a draft of {draft:g} m")
    stem = float(wet_part(mesh_of(bare), np.eye(3), draft).waterline[:, :, 0].max())
    to_stock = stem - hull.perpendiculars[0] if hull.perpendiculars else state.lwl
    length = girder.rule_length or float(np.clip(to_stock, 0.96 * state.lwl, 0.97 * state.lwl))
    if not 0.5 * state.lwl < length < 1.05 * np.ptp(bare.bounds[:, 0]):
        raise HullkitError(
            f"a rule length of {length:g} m does not fit a waterline of {state.lwl:.4g} m; check its unit"
        )
    beam = float(np.ptp(bare.bounds[:, 1]))
    cb = girder.block_coefficient or state.volume / (length * beam * state.immersed_depth)
    ranges = (("L", length, 90, 500), ("L/B", length / beam, 5, np.inf), ("B/D", beam / (deck - keel), 0, 2.5))
    warnings = out_of_range("IACS UR S11", *ranges, ("CB", cb, 0.6, np.inf))
    if state.hulls > 1:
        warnings.append("IACS UR S11 is for monohulls; treat the result as rough")
    k = material_factor(yield_stress)
    if k > 1:
        warnings.append(
            f"the IACS rules have no steel with a yield stress as low as {yield_stress / 1e6:.4g} MPa, so k was taken "
            f"as {k:.3g}; mild steel has 235 MPa, and AH36 355 MPa"
        )
    assumed = {"length": girder.rule_length is None, "grade": k != 1}
    return RuleShip(
        length=length,
        beam=beam,
        cb=max(cb, 0.6),
        k=k,
        aft=stem - length,
        unverified=tuple(UNVERIFIED[name] for name, used in assumed.items() if used),
        warnings=tuple(warnings),
    )

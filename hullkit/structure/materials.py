"""Metals, stock sizes, and the section modulus of a stiffener on its plating. Sizes are in mm, as in the trade."""

import re
from dataclasses import dataclass
from functools import cache

from hullkit.errors import HullkitError, unknown

DENSITIES = {"steel": 7850.0, "aluminium": 2700.0}
PLATES = (2, 2.5, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30)
_ATTACHED = 20  # plate thicknesses of plating work with a stiffener
_SIZE = r"(\d+(?:\.\d+)?)\s*x\s*(\d+(?:\.\d+)?)"


def check_material(material: str) -> None:
    if material not in DENSITIES:
        raise unknown("material", material, DENSITIES)


@dataclass(frozen=True)
class Profile:
    """A flat bar ("FB"), angle ("L") or tee ("T"): a web, and on top of it any flange."""

    kind: str
    height: float
    web: float
    width: float = 0.0
    flange: float = 0.0

    @classmethod
    def parse(cls, text: str) -> "Profile":
        """From "FB 55x5", "L 60x5+40x5" or "T 90x5+40x5"."""
        found = re.fullmatch(rf"(FB|L|T)\s*{_SIZE}(?:\s*\+\s*{_SIZE})?", text.strip(), re.IGNORECASE)
        if (
            not found
            or (found[1].upper() == "FB") != (found[4] is None)
            or any(float(s) == 0 for s in found.groups()[1:] if s)
        ):
            raise HullkitError(f"'{text}' is not a profile; write it like 'FB 55x5', 'L 60x5+40x5' or 'T 90x5+40x5'")
        return cls(found[1].upper(), *(float(size or 0) for size in found.groups()[1:]))

    def __str__(self) -> str:
        return f"{self.kind} {self.height:g}x{self.web:g}" + (f"+{self.width:g}x{self.flange:g}" if self.width else "")

    @property
    def area(self) -> float:
        return self.height * self.web + self.width * self.flange

    def modulus(self, plate: float, spacing: float) -> float:
        """The least section modulus in mm3, with a strip of plating: 20 thicknesses wide, or the spacing if less."""
        strips = (
            (min(_ATTACHED * plate, spacing), plate, plate / 2),
            (self.web, self.height, plate + self.height / 2),
            (self.width, self.flange, plate + self.height + self.flange / 2),
        )
        axis = sum(b * h * z for b, h, z in strips) / sum(b * h for b, h, _ in strips)
        inertia = sum(b * h**3 / 12 + b * h * (z - axis) ** 2 for b, h, z in strips)
        return inertia / max(axis, plate + self.height + self.flange - axis)


@cache
def _stock() -> list[Profile]:
    """Common sizes, lightest first. Webs and flanges are kept stocky, so that they do not buckle or trip."""
    bars = [
        Profile("FB", h, t)
        for h in (25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 80, 90, 100, 120, 150)
        for t in (4, 5, 6, 7, 8, 10, 12)
        if h <= 12 * t
    ]
    angles = [
        Profile("L", h - t, t, b, t)
        for h, b, t in (
            (40, 25, 4),
            (50, 30, 4),
            (50, 30, 5),
            (60, 30, 5),
            (60, 40, 5),
            (75, 50, 5),
            (80, 40, 6),
            (100, 50, 6),
        )
    ]
    heights = (60, 70, 80, 90, 100, 120, 140, 160, 180, 200, 225, 250, 300, 350, 400)
    tees = [
        Profile("T", h, t, b, f)
        for h in heights
        for t in (5, 6, 8, 10)
        for b, f in ((40, 5), (50, 6), (60, 8), (80, 8), (100, 10), (150, 15))
        if h <= 40 * t and h / 4 <= b < h
    ]
    return sorted(bars + angles + tees, key=lambda profile: (profile.area, profile.height))


def lightest_plate(thickness: float) -> float:
    for stock in PLATES:
        if stock >= thickness - 1e-9:
            return float(stock)
    raise HullkitError(f"a plate of {thickness:.1f} mm is thicker than any in stock; set the stiffeners closer")


def lightest_profile(modulus: float, plate: float, spacing: float) -> Profile:
    for profile in _stock():
        if profile.modulus(plate, spacing) >= modulus:
            return profile
    raise HullkitError(
        f"no stock profile has a modulus of {modulus / 1000:.0f} cm3; shorten the span with a girder or a pillar"
    )

"""Units as people spell them in headings and titles."""

import re
from dataclasses import dataclass

from hullkit.units import GRAVITY, KNOT, LENGTHS, LONG_TON, POUND, TONNE


@dataclass(frozen=True)
class Quantity:
    """`units` has for each unit its usual name, the pattern of its spellings, and its size in SI."""

    units: tuple[tuple[str, str, float], ...]

    @property
    def pattern(self) -> str:
        return "|".join(spellings for _, spellings, _ in self.units)

    @property
    def names(self) -> str:
        return ", ".join(name for name, _, _ in self.units)

    def size(self, word: str) -> float | None:
        return next((size for _, spellings, size in self.units if re.fullmatch(spellings, word)), None)

    def name(self, size: float) -> str:
        return next((name for name, _, own in self.units if abs(own / size - 1) < 1e-9), f"units of {size:g}")

    def find(self, text: str) -> tuple[float | None, str]:
        """The unit that stands as a word in a heading, and the heading without it."""
        found = list(re.finditer(rf"(?<![^\W\d_])(?:{self.pattern})(?![^\W_])\.?", text))
        words = [word for word in found if word[0] != "in" or not re.match(r" \w", text[word.end() :])]  # "in mm"
        if not words:
            return None, text
        word = max(words, key=lambda word: (len(word[0]), word.start()))
        return self.size(word[0].rstrip(".")), f"{text[: word.start()]} {text[word.end() :]}"

    def in_title(self, text: str) -> list[float]:
        """The units that a title states. "Lpp 146 m" states none: that is one figure's own unit."""
        unit = f"({self.pattern})"
        bracketed, alone = rf"[(\[_]{unit}\.?(?:[)\]]|$)", rf"^{unit}\.?$"
        worded = rf"(?:\bin|\bunits?[ :=]*(?:are)?|[,:]|\band) ?\b(?!in \w){unit}(?![\w/])"
        ways = "|".join([bracketed, worded, alone])
        sizes = (self.size(found[1] or found[2] or found[3]) for found in re.finditer(ways, text))
        return list(dict.fromkeys(filter(None, sizes)))


LENGTH = Quantity(
    (
        ("mm", r"mm|millimet(?:re|er)s?", LENGTHS["mm"]),
        ("cm", r"cm|centimet(?:re|er)s?", LENGTHS["cm"]),
        ("dm", r"dm|decimet(?:re|er)s?", 0.1),
        ("m", r"met(?:re|er)s?|mtrs?|m", 1.0),
        ("ft", r"feet|foot|ft", LENGTHS["ft"]),
        ("in", r"inch(?:es)?|ins?", LENGTHS["in"]),
    )
)
LENGTH_WORD = LENGTH.pattern
MASS = Quantity(
    (
        ("LT", r"long[ _-]?tons?|l\.?[ _]?tons?|l\.?t", LONG_TON),
        ("short tons", r"short[ _-]?tons?|s\.?tons?|st", 2000 * POUND),
        ("t", r"metric[ _]ton(?:ne)?s?|tonnes?|mt|te|t", TONNE),
        ("kg", r"kilo(?:gram(?:me)?)?s?|kg[sf]?", 1.0),
        ("g", r"gram(?:me)?s?|g", 0.001),
        ("lb", r"pounds?|lb[sfm]?", POUND),
        ("kN", r"kn", 1000 / GRAVITY),
        ("N", r"newtons?|n", 1 / GRAVITY),
    )
)
SPEED = Quantity(
    (
        ("m/s", r"m[/_ ]s(?:ec)?|mps", 1.0),
        ("ft/s", r"f(?:ee)?t[/_ ]s(?:ec)?|fps", LENGTHS["ft"]),
        ("km/h", r"km[/_ ]?h", 1 / 3.6),
        ("kn", r"knots?|kts?|kn", KNOT),
    )
)
FORCE = Quantity(
    (
        ("kN", r"kn", 1000.0),
        ("N", r"newtons?|n", 1.0),
        ("kgf", r"kgf?|kp", GRAVITY),
        ("gf", r"gf?|grams?", GRAVITY / 1000),
        ("lbf", r"lb[fs]?|pounds?", POUND * GRAVITY),
    )
)

"""A bulk carrier's lightship, after Watson and Gilfillan 1977.

The steel formula agrees with a transcription of Parsons' notes. Its constant, the outfit and the machinery have not
been checked against a text. They are for mild steel, so a modern ship comes out heavy.
"""

from typing import NamedTuple

import numpy as np

from hullkit.errors import out_of_range
from hullkit.units import TONNE

_ERECTIONS = 250.0  # m2: 0.85 of the full-width erections' profile, and 0.75 of the houses'
_K = 0.031


class Dimensions(NamedTuple):
    lpp: float
    beam: float
    draft: float
    depth: float
    cb: float

    @property
    def numeral(self) -> float:
        """Lloyd's equipment numeral E, m2."""
        return self.lpp * (self.beam + self.draft) + 0.85 * self.lpp * (self.depth - self.draft) + _ERECTIONS


class Lightship(NamedTuple):
    """In kg."""

    steel: float
    outfit: float
    machinery: float


def lightship(ship: Dimensions, mcr: float, rpm: float) -> Lightship:
    """`mcr` is in W, from an engine that drives the propeller directly at `rpm`."""
    block = ship.cb + (1 - ship.cb) * (0.8 * ship.depth - ship.draft) / (3 * ship.draft)  # at 0.8 of the depth
    steel = _K * ship.numeral**1.36 * (1 + 0.5 * (block - 0.7))
    outfit = float(np.interp(ship.lpp, [150, 300], [0.25, 0.17])) * ship.lpp * ship.beam
    kilowatts = mcr / 1000
    machinery = 12 * (kilowatts / rpm) ** 0.84 + 0.69 * kilowatts**0.7
    return Lightship(TONNE * steel, TONNE * outfit, TONNE * machinery)


def lightship_doubts(ship: Dimensions) -> list[str]:
    return out_of_range("Watson and Gilfillan's full ships", ("the equipment numeral", ship.numeral, 1500, 40000))

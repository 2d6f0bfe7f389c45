"""The options that put the ship on a wave."""

from dataclasses import dataclass
from typing import Annotated

from cyclopts import Parameter

import hullkit as hk
from hullkit.cli.options import scaled
from hullkit.errors import HullkitError
from hullkit.units import UnitSystem


@Parameter(name="*", group="Wave")
@dataclass(frozen=True, kw_only=True)
class Swell:
    wave_height: float | None = None
    """From trough to crest, in m or ft."""
    wave_length: float | None = None
    """By default the ship's length."""
    wave_shape: str | None = None
    """sine (the default) or trochoid."""

    def passing(self, system: UnitSystem, crest: float | None = None) -> "hk.Wave":
        if self.wave_height is None:
            raise HullkitError("a wave needs its height; give --wave-height")
        return hk.Wave(
            height=self.wave_height * system.length,
            length=scaled(self.wave_length, system.length),
            crest=scaled(crest, system.length),
            shape=self.wave_shape or "sine",
        )


@Parameter(name="*", group="Wave")
@dataclass(frozen=True, kw_only=True)
class Sea(Swell):
    crest: Annotated[float | None, Parameter(help="The x of a crest. By default amidships; see also envelope.")] = None

    def wave(self, system: UnitSystem) -> "hk.Wave | None":
        return None if self == CALM else self.passing(system, self.crest)


SWELL, CALM = Swell(), Sea()

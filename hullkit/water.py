"""The water that a hull floats in."""

from dataclasses import dataclass

import numpy as np

from hullkit._data import column
from hullkit.errors import HullkitError, between, likely_density, positive


@dataclass(frozen=True, kw_only=True)
class Water:
    """Density in kg/m3 and kinematic viscosity in m2/s. The default is the customary sea water at 15 C."""

    density: float = 1025.0
    viscosity: float = 1.1883e-6

    def __post_init__(self) -> None:
        positive(density=self.density, viscosity=self.viscosity)
        likely_density(self.density, least=100)
        if self.viscosity > 0.1:
            raise HullkitError(
                f"a viscosity of {self.viscosity:g} m2/s is no water's; did you mean {self.viscosity:g}e-6?"
            )

    @classmethod
    def at(cls, temperature: float, *, salt: bool = True) -> "Water":
        """Sea or fresh water from 0 to 30 C, after ITTC 7.5-02-01-03."""
        between(0, 30, temperature=temperature)

        def read(quantity: str) -> float:
            values = column("water.csv", f"{'salt' if salt else 'fresh'}_{quantity}")
            return float(np.interp(temperature, column("water.csv", "temperature_c"), values))

        return cls(density=read("density"), viscosity=read("viscosity_1e6") * 1e-6)


SEA = Water()

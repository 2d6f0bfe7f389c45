"""Weights and their sums."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from hullkit._arrays import Point, point
from hullkit.errors import HullkitError, finite, located, not_negative


@dataclass(frozen=True, kw_only=True)
class Weight:
    """A mass in kg at `cog`. A negative mass takes something off. `free_surface_moment` is a liquid's, in kg m."""

    name: str
    mass: float
    cog: Point
    group: str = ""
    free_surface_moment: float = 0.0

    def __post_init__(self) -> None:
        with located(f"weight '{self.name}'"):
            finite(mass=self.mass)
            not_negative(free_surface_moment=self.free_surface_moment)
            if self.cog is None:
                raise HullkitError("it has no position; give its centre of gravity (x, y, z)")
            object.__setattr__(self, "cog", point(self.cog, "cog"))


def total_weight(weights: Iterable[Weight], *, name: str = "total") -> Weight:
    """The items' mass and common centre of gravity."""
    items = list(weights)
    mass = sum(item.mass for item in items)
    if mass <= 0:
        raise HullkitError(f"the weights of '{name}' add up to {mass:g} kg; there must be some mass")
    return Weight(
        name=name,
        mass=mass,
        cog=point(np.average([item.cog for item in items], 0, [item.mass for item in items]), "cog"),
        free_surface_moment=sum(item.free_surface_moment for item in items),
    )

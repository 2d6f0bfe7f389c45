"""Weights and their sums."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array, Point, point, series
from hullkit.errors import HullkitError, finite, located, not_negative, unknown

SPREADS = ("linear", "hull")


@dataclass(frozen=True, kw_only=True)
class Weight:
    """A mass in kg at `cog`. A negative mass takes something off. `free_surface_moment` is a liquid's, in kg m.

    For longitudinal strength it lies over an `extent`, x from and to; without one it is a point load. Its `spread` is
    "linear", a trapezoid, or "hull", like the hull's sections and by default from end to end. Either leans to the LCG.
    """

    name: str
    mass: float
    cog: Point
    group: str = ""
    free_surface_moment: float = 0.0
    extent: tuple[float, float] | None = None
    spread: str = "linear"

    def __post_init__(self) -> None:
        with located(f"weight '{self.name}'"):
            finite(mass=self.mass)
            not_negative(free_surface_moment=self.free_surface_moment)
            if self.cog is None:
                raise HullkitError("it has no position; give its centre of gravity (x, y, z)")
            object.__setattr__(self, "cog", point(self.cog, "cog"))
            if self.spread not in SPREADS:
                raise unknown("spread", self.spread, SPREADS)
            if self.extent is not None:
                object.__setattr__(self, "extent", _checked_extent(self.extent, self.cog[0]))


def _checked_extent(extent: Iterable[float], lcg: float) -> tuple[float, float]:
    ends = series(extent, "extent").tolist()
    if len(ends) != 2 or ends[0] >= ends[1]:
        raise HullkitError("an extent is two values of x, the aft one first; leave it out for a point load")
    aft, forward = ends
    if not aft < lcg < forward:
        raise HullkitError(f"its LCG, {lcg:g} m, must lie inside its extent, {aft:g} to {forward:g} m")
    return aft, forward


class Layout(NamedTuple):
    """Where a weight that was measured from geometry lies: evenly over a "surface", a "solid" or "lines".

    The `pieces` are triangles (n, 3, 3), or for lines the `trapezoids` of geometry/lengthwise.py.
    """

    kind: str
    pieces: Array


def laid_out(weight: Weight, layout: Layout) -> Weight:
    """The layout is no field, so a copy that `replace` has moved does not keep one that is no longer true."""
    vars(weight)["_layout"] = layout
    return weight


def layout_of(weight: Weight) -> Layout | None:
    return vars(weight).get("_layout")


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

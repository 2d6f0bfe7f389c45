"""A loading condition: solid weights and the liquid in tanks."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from hullkit._arrays import Point, point
from hullkit._shown import Shown
from hullkit.errors import HullkitError, positive, unknown
from hullkit.statics.free_surface import FreeSurface, free_surfaces, moving_liquid
from hullkit.statics.tanks import Liquid
from hullkit.statics.weights import Weight, total_weight

FREE_SURFACES = ("shift", "correction")


@dataclass(frozen=True, kw_only=True)
class Condition(Shown, brief="name mass_t weights liquids"):
    """With `free_surface="shift"` the liquids really move with heel and trim. With `"correction"` they stay where they
    are upright, and GZ and GM are reduced as if G were higher by the free-surface moments over the mass.
    A weight's own free-surface moment, and a consumable's greatest, are always taken in that second way.
    """

    name: str = "condition"
    weights: Sequence[Weight] = ()
    liquids: Sequence[Liquid] = ()
    free_surface: str = "shift"

    def __post_init__(self) -> None:
        object.__setattr__(self, "weights", tuple(self.weights))
        object.__setattr__(self, "liquids", tuple(self.liquids))
        if self.free_surface not in FREE_SURFACES:
            raise unknown("free-surface method", self.free_surface, FREE_SURFACES)
        names = [liquid.tank.name for liquid in self.liquids]
        for name in names:
            if names.count(name) > 1:
                raise HullkitError(f"condition '{self.name}' fills tank '{name}' twice")
        positive(mass=self.mass)

    @cached_property
    def items(self) -> tuple[Weight, ...]:
        """The weights, and then the liquids as weights in the group "tanks"."""
        held = (Weight(name=q.tank.name, mass=q.mass, cog=q.cog, group="tanks") for q in self.liquids if q.mass)
        return (*self.weights, *held)

    @cached_property
    def _total(self) -> Weight:
        if len(self.items) == 1 and self.items[0].mass > 0:
            return self.items[0]
        return total_weight(self.items, name=self.name)

    @property
    def mass(self) -> float:
        return self._total.mass

    @property
    def cog(self) -> Point:
        """The centre of gravity, with the liquids level."""
        return self._total.cog

    @cached_property
    def free_surfaces(self) -> tuple[FreeSurface, ...]:
        """How each liquid counts, by the IS Code's Part B, 3.1."""
        return free_surfaces(self.liquids) if self.liquids else ()

    @property
    def free_surface_correction(self) -> float:
        """The virtual rise of G, m."""
        given = sum(weight.free_surface_moment for weight in self.weights)
        return (given + sum(surface.moment for surface in self.free_surfaces)) / self.mass


def shifting(condition: Condition) -> list[tuple[FreeSurface, Liquid]]:
    """The free surfaces whose liquid is really moved, each with that liquid."""
    if condition.free_surface == "correction":
        return []
    return [(surface, liquid) for surface in condition.free_surfaces if (liquid := moving_liquid(surface))]


def virtual_rise(condition: Condition) -> float:
    """The rise of G that stands for the other free surfaces."""
    moved = {liquid.tank.name for _, liquid in shifting(condition)}
    held = sum(surface.moment for surface in condition.free_surfaces if surface.liquid.tank.name not in moved)
    return (held + sum(weight.free_surface_moment for weight in condition.weights)) / condition.mass


def as_condition(mass: float | None, cog: Iterable[float] | None, condition: Condition | None) -> Condition:
    """The load that a function's `mass`, `cog` and `condition` arguments describe."""
    if condition is not None and mass is None and cog is None:
        return condition
    if condition is not None or mass is None or cog is None:
        raise HullkitError("give either a mass and its centre of gravity, or a condition")
    positive(mass=mass)
    return Condition(name="given", weights=[Weight(name="ship", mass=mass, cog=point(cog, "cog"))])

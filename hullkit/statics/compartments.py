"""Watertight compartments, and the share of each that water can fill."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from hullkit.errors import HullkitError, between, located, unknown
from hullkit.geometry.hull import Hull
from hullkit.statics.tanks import box_limits


class Permeabilities(NamedTuple):
    """`usual` holds where no rule says otherwise. The last three are for the drafts of SOLAS II-1/7-3."""

    usual: float
    hsc: float
    deepest: float
    partial: float
    light: float


def _always(value: float) -> Permeabilities:
    return Permeabilities(value, value, value, value, value)


PURPOSES = {
    "void": _always(0.95),
    "accommodation": _always(0.95),
    "machinery": _always(0.85),
    "stores": _always(0.60),
    "liquids": _always(0.95),
    "dry cargo": Permeabilities(0.95, 0.60, 0.70, 0.80, 0.95),
    "containers": Permeabilities(0.95, 0.60, 0.70, 0.80, 0.95),
    "cargo liquids": Permeabilities(0.95, 0.95, 0.70, 0.80, 0.95),
    "ro-ro": Permeabilities(0.90, 0.90, 0.90, 0.90, 0.95),
}


@dataclass(frozen=True, kw_only=True, eq=False)
class Compartment:
    """One watertight room: what of its `boxes` and closed `shapes` lies inside the hull and outside the tanks.

    A box is (x from, x to, y from, y to, z from, z to). Without a `permeability`, its `purpose` gives one.
    """

    name: str
    boxes: Sequence[Sequence[float]] = ()
    shapes: Sequence[Hull] = ()
    permeability: float | None = None
    purpose: str = "void"

    def __post_init__(self) -> None:
        with located(f"compartment '{self.name}'"):
            object.__setattr__(self, "boxes", tuple(tuple(box_limits(box).tolist()) for box in self.boxes))
            object.__setattr__(self, "shapes", tuple(self.shapes))
            if not self.boxes and not self.shapes:
                raise HullkitError("it has no shape; give a box or a mesh")
            check_purpose(self.purpose, self.permeability)


def check_purpose(purpose: str, permeability: float | None) -> None:
    if purpose not in PURPOSES:
        raise unknown("purpose", purpose, PURPOSES)
    if permeability is not None:
        if 1 < permeability <= 100:
            raise HullkitError(f"a permeability is a share, from 0 to 1: write {permeability / 100:g}")
        between(0, 1, permeability=permeability)


def permeabilities(purpose: str, given: float | None) -> Permeabilities:
    return PURPOSES[purpose] if given is None else _always(given)

"""Hydrostatics over a range of drafts."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields
from typing import overload

import numpy as np

from hullkit._arrays import Array, Numbers, series
from hullkit._shown import Shown
from hullkit.errors import HullkitError, once
from hullkit.geometry.hull import Hull
from hullkit.statics.hydrostatics import Hydrostatics
from hullkit.statics.hydrostatics import hydrostatics as at_draft
from hullkit.water import SEA, Water

_MOST_DRAFTS = 10_000
_FIELDS = {field.name for field in fields(Hydrostatics)} - {"warnings"}


@dataclass(frozen=True, kw_only=True, eq=False)
class HydrostaticCurves(Shown, brief="draft_m displacement_t states"):
    """A `Hydrostatics` for each draft, by index or in a loop. Each of their fields is an array here: `curves.kmt`."""

    hull: Hull
    water: Water
    states: tuple[Hydrostatics, ...]

    @property
    def warnings(self) -> tuple[str, ...]:
        return once(*(state.warnings for state in self.states))

    def __getattr__(self, name: str) -> Array:
        if name not in _FIELDS:
            raise AttributeError(f"'HydrostaticCurves' object has no attribute '{name}'")
        return np.array([getattr(state, name) for state in self.states])

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *_FIELDS]

    def __len__(self) -> int:
        return len(self.states)

    def __iter__(self) -> Iterator[Hydrostatics]:
        return iter(self.states)

    def __getitem__(self, index: int) -> Hydrostatics:
        return self.states[index]


@overload
def hydrostatics(hull: Hull, *, draft: float, trim: float = 0, heel: float = 0, water: Water = SEA) -> Hydrostatics: ...
@overload
def hydrostatics(
    hull: Hull, *, draft: Iterable[float], trim: float = 0, heel: float = 0, water: Water = SEA
) -> HydrostaticCurves: ...
def hydrostatics(
    hull: Hull, *, draft: Numbers, trim: float = 0.0, heel: float = 0.0, water: Water = SEA
) -> Hydrostatics | HydrostaticCurves:
    """The hull with its waterline at z = `draft` amidships; trim (by the stern) and heel (to starboard) in degrees.

    One draft gives a `Hydrostatics`. A list, range or array of up to 10 000 gives `HydrostaticCurves`.
    """
    if isinstance(draft, str) or not np.iterable(draft):
        return at_draft(hull, draft=draft, trim=trim, heel=heel, water=water)
    drafts = series(draft, "draft").tolist()
    if len(drafts) > _MOST_DRAFTS:
        raise HullkitError(f"there are more drafts than the limit of {_MOST_DRAFTS:,}")
    states = tuple(at_draft(hull, draft=value, trim=trim, heel=heel, water=water) for value in drafts)
    return HydrostaticCurves(hull=hull, water=water, states=states)

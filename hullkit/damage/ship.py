"""An intact ship, as the damage rules see her."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from hullkit._arrays import Array
from hullkit.criteria.arrangement import Arrangement
from hullkit.criteria.immersion import deck_points
from hullkit.damage.layout import Layout, Room
from hullkit.damage.residual import Openings
from hullkit.damage.watertight import Watertight
from hullkit.damage.zones import Zones
from hullkit.errors import HullkitError, located
from hullkit.geometry.hull import Hull
from hullkit.statics.hydrostatics import Hydrostatics, hydrostatics
from hullkit.water import Water


@dataclass(frozen=True, kw_only=True, eq=False)
class Ship:
    """`draft` is the summer or design draft, at which a damage's extents are measured."""

    layout: Layout
    arrangement: Arrangement
    water: Water
    draft: float

    @property
    def hull(self) -> Hull:
        return self.layout.hull

    @property
    def watertight(self) -> Watertight:
        return self.layout.watertight

    @cached_property
    def design(self) -> Hydrostatics:
        return afloat_at(self.hull, self.draft, self.water)

    @cached_property
    def zones(self) -> Zones:
        return Zones(self.hull, self.layout.rooms, self.design.draft)

    @property
    def length(self) -> float:
        return self.arrangement.rule_length or self.hull.ends[1] - self.hull.ends[0]

    @property
    def beam(self) -> float:
        return self.arrangement.moulded_beam or self.zones.beam

    @cached_property
    def deck(self) -> Array:
        return deck_points(self.hull, self.arrangement)

    @cached_property
    def openings(self) -> Openings:
        for name, room in self.watertight.into.items():
            with located(f"opening '{name}'"):
                self.layout.named([room])
        return Openings.of(self.hull, self.arrangement, self.watertight)

    def opening_doubts(self) -> list[str]:
        if self.openings.names:
            return []
        return ["no opening is given, so the hull counts as watertight all over, and the ranges may be too large"]


def afloat_at(hull: Hull, draft: float, water: Water, trim: float = 0.0) -> Hydrostatics:
    state = hydrostatics(hull, draft=draft, trim=trim, water=water)
    if not state.waterplane_area:
        keel, top = hull.bounds[:, 2]
        raise HullkitError(f"a draft of {draft:g} m is outside the hull, which spans z = {keel:.4g} to {top:.4g}")
    return state


def without_liquid_spaces(rooms: Sequence[Room], opened: Iterable[int]) -> frozenset[int]:
    """SOLAS and the HSC Code take a space for liquids as empty or as full, whichever is worse."""
    return frozenset(number for number in opened if rooms[number].purpose != "liquids")

"""What damage stability needs to know beyond the hull, its tanks and its load."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from hullkit._arrays import Point, point, series
from hullkit.errors import HullkitError, between, finite, located, not_negative, positive, unknown
from hullkit.statics.compartments import Compartment, check_purpose

MOST_ROOMS = 500
CRAFT = ("cargo", "A", "B")
SHIPS = ("cargo", "passenger")


@dataclass(frozen=True, kw_only=True)
class Bulkheads:
    """Planes that divide all of the hull that no tank or compartment takes: at `x`, at `y`, and the `decks` z.

    `names` has one for each zone, from aft. `purpose` and `permeability` are one for all, or one for each zone.
    """

    x: Sequence[float] = ()
    y: Sequence[float] = ()
    decks: Sequence[float] = ()
    names: Sequence[str] = ()
    purpose: str | Sequence[str] = "void"
    permeability: float | Sequence[float] | None = None

    def __post_init__(self) -> None:
        with located("bulkheads"):
            for name in ("x", "y", "decks"):
                given = list(getattr(self, name))
                places = series(given, name).tolist() if given else []
                if len(set(places)) < len(places):
                    raise HullkitError(f"{name} names one place twice")
                object.__setattr__(self, name, tuple(sorted(places)))
                if name == "x" and places != sorted(places):
                    raise HullkitError("give x from aft to forward")
            if (len(self.x) + 1) * (len(self.y) + 1) * (len(self.decks) + 1) > MOST_ROOMS:
                raise HullkitError(f"they make more rooms than the limit of {MOST_ROOMS}")
            if len(set(self.names)) < len(self.names):
                raise HullkitError("two zones have the same name")
            for _, purpose, permeability in zones_between(self):
                check_purpose(purpose, permeability)


def zones_between(bulkheads: Bulkheads) -> list[tuple[str, str, float | None]]:
    """Each one's name, purpose and permeability."""
    count = len(bulkheads.x) + 1

    def each(key: str, given: Any) -> list[Any]:
        values = [given] * count if isinstance(given, str) or not isinstance(given, Iterable) else list(given)
        if len(values) != count:
            raise HullkitError(f"{count - 1} bulkheads make {count} zones, but {key} has {len(values)} values")
        return values

    names = each("names", bulkheads.names or [f"zone {number + 1}" for number in range(count)])
    return list(
        zip(names, each("purpose", bulkheads.purpose), each("permeability", bulkheads.permeability), strict=True)
    )


@dataclass(frozen=True, kw_only=True)
class IndexLoads:
    """The drafts of the SOLAS index, with `kg`, the z of G, at the deepest, the partial and the light one.

    `ship` is "cargo" or "passenger". A passenger ship needs the number of `persons` on board.
    """

    deepest_draft: float
    light_draft: float
    kg: tuple[float, float, float]
    light_trim: float = 0.0
    ship: str = "cargo"
    persons: int | None = None

    def __post_init__(self) -> None:
        finite(deepest_draft=self.deepest_draft, light_draft=self.light_draft)
        between(-10, 10, light_trim=self.light_trim)
        object.__setattr__(self, "kg", point(self.kg, "kg"))
        if self.ship not in SHIPS:
            raise unknown("kind of ship", self.ship, SHIPS)
        if self.light_draft > self.deepest_draft:
            raise HullkitError("the light draft is deeper than the deepest")
        if self.ship == "passenger" and self.persons is None:
            raise HullkitError("a passenger ship's required index needs the number of persons on board")
        if self.persons is not None:
            positive(persons=self.persons)

    @property
    def partial_draft(self) -> float:
        return self.light_draft + 0.6 * (self.deepest_draft - self.light_draft)


@dataclass(frozen=True, kw_only=True, eq=False)
class Watertight:
    """`cases` names sets of rooms to flood. `rule` judges them, and adds its own unless `generate` is false. The report
    does so for the `conditions` of these names, or for all.

    The openings of the `Arrangement` are unprotected, and these others are `weathertight`. `into` gives the room that
    an opening leads into. `summer_draft` is by default the design draft, and `deadweight` is in kg.
    For the HSC Code, `craft` is "cargo" or the passenger category "A" or "B", and `wave_height` is the worst intended
    significant one. `launching_moment` is that of the survival craft swung out, in kg m.
    """

    compartments: Sequence[Compartment] = ()
    bulkheads: Bulkheads | None = None
    cases: Mapping[str, Sequence[str]] = field(default_factory=dict)
    weathertight: Mapping[str, Point] = field(default_factory=dict)
    into: Mapping[str, str] = field(default_factory=dict)
    rule: str | None = None
    generate: bool = True
    conditions: Sequence[str] = ()
    summer_draft: float | None = None
    deadweight: float | None = None
    craft: str | None = None
    wave_height: float | None = None
    launching_moment: float = 0.0
    index: IndexLoads | None = None

    def __post_init__(self) -> None:
        places = {name: point(at, f"opening '{name}'") for name, at in self.weathertight.items()}
        object.__setattr__(self, "weathertight", places)
        object.__setattr__(self, "compartments", tuple(self.compartments))
        not_negative(
            deadweight=self.deadweight or 0, wave_height=self.wave_height or 0, launching_moment=self.launching_moment
        )
        finite(summer_draft=self.summer_draft or 0)
        if self.craft not in (None, *CRAFT):
            raise unknown("kind of craft", str(self.craft), CRAFT)
        if len(self.compartments) > MOST_ROOMS:
            raise HullkitError(f"there are more compartments than the limit of {MOST_ROOMS}")
        for name, count in Counter(room.name for room in self.compartments).items():
            if count > 1:
                raise HullkitError(f"two compartments are called '{name}'")
        for name, rooms in self.cases.items():
            if isinstance(rooms, str) or not rooms:
                raise HullkitError(f"damage '{name}' must list the rooms that it floods")

    @property
    def divided(self) -> bool:
        return bool(self.compartments) or self.bulkheads is not None

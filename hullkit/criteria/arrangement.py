"""What the criteria need to know beyond the hull and its load."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from hullkit._arrays import Point, point
from hullkit.criteria.criterion import Criterion
from hullkit.criteria.operations import Lifting, Sailing, Towing
from hullkit.errors import HullkitError, between, finite, not_negative, positive, unknown

WATERS = ("exposed", "partly protected", "protected")
WIND_PRESSURE = 504.0
PASSENGER_MASS = 75.0


@dataclass(frozen=True, kw_only=True)
class Arrangement:
    """`openings` are the named points through which the ship floods. The deck edge is found on the mesh unless given.

    `profiles` are (x, z) outlines of what else catches the wind. `crowding_offset` is how far off
    the centreline the passengers' centre is when they crowd to one side. Speeds are in m/s. `lightest_draft` is the
    waterline for the HSC Code's windage, by default that of a `Vessel`'s lightest condition, or else the load's own.
    `roll_angle` replaces a rule's estimate. `rule_length`, `moulded_beam` and `moulded_base` (the z of the moulded keel
    amidships) replace what is measured. `icing` is the share of the IS Code's allowance that the load gains.
    `grain_moment` is in kg m. `own_rules` are functions of `Levers` that apply besides whatever rules are chosen.
    """

    openings: Mapping[str, Point] = field(default_factory=dict)
    deck_edge: Sequence[Point] = ()
    profiles: Sequence[Sequence[tuple[float, float]]] = ()
    sharp_bilge: bool = False
    bilge_keel_area: float = 0.0
    wind_pressure: float = WIND_PRESSURE
    wind_speed: float | None = None
    lightest_draft: float | None = None
    roll_angle: float | None = None
    passengers: int | None = None
    crowding_offset: float | None = None
    service_speed: float | None = None
    turn_speed: float | None = None
    turn_radius: float | None = None
    rule_length: float | None = None
    moulded_beam: float | None = None
    moulded_base: float | None = None
    full_superstructure: bool = False
    waters: str = "exposed"
    icing: float = 0.0
    grain_moment: float | None = None
    sailing: Sailing | None = None
    towing: Towing | None = None
    lifting: Lifting | None = None
    own_rules: Sequence[Callable[[Any], Iterable[Criterion]]] = ()

    def __post_init__(self) -> None:
        object.__setattr__(
            self, "openings", {name: point(at, f"opening '{name}'") for name, at in self.openings.items()}
        )
        object.__setattr__(self, "deck_edge", tuple(point(at, "a deck-edge point") for at in self.deck_edge))
        names = (
            "bilge_keel_area",
            "wind_pressure",
            "wind_speed",
            "passengers",
            "crowding_offset",
            "service_speed",
            "turn_speed",
            "grain_moment",
        )
        not_negative(**{name: getattr(self, name) or 0 for name in names})
        between(0, 60, roll_angle=self.roll_angle or 0)
        between(0, 10, icing=self.icing)
        finite(moulded_base=self.moulded_base or 0)
        sizes = {name: getattr(self, name) for name in ("turn_radius", "rule_length", "moulded_beam")}
        positive(**{name: size for name, size in sizes.items() if size is not None})
        if self.waters not in WATERS:
            raise unknown("kind of waters", self.waters, WATERS)
        for number, profile in enumerate(self.profiles, 1):
            import shapely

            if len(profile) < 3 or not np.isfinite(profile).all() or not shapely.Polygon(profile).is_valid:
                raise HullkitError(
                    f"wind profile {number} must be three or more (x, z) points round an outline that does not "
                    "cross itself"
                )

    def crowding_lever(self, mass: float) -> float | None:
        """None if the inputs are lacking."""
        if self.passengers is None or (self.passengers and self.crowding_offset is None):
            return None
        return self.passengers * PASSENGER_MASS * (self.crowding_offset or 0) / mass

"""What the criteria need to know beyond the hull and its load."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Point, point
from hullkit.errors import HullkitError, between, not_negative, positive
from hullkit.geometry.hull import Hull
from hullkit.geometry.outline import whole_silhouette
from hullkit.statics.hydrostatics import water_plane

PASSENGER_MASS = 75.0


@dataclass(frozen=True, kw_only=True)
class Arrangement:
    """`openings` are the named points through which the ship floods. The deck edge is found on the mesh unless given.

    `profiles` are (x, z) outlines of what else catches the wind. `crowding_offset` is how far off
    the centreline the passengers' centre is when they crowd to one side. Speeds are in m/s. `lightest_draft` is the
    waterline for the HSC Code's windage, by default the condition's own. `roll_angle` replaces a rule's estimate.
    """

    openings: Mapping[str, Point] = field(default_factory=dict)
    deck_edge: Sequence[Point] = ()
    profiles: Sequence[Sequence[tuple[float, float]]] = ()
    sharp_bilge: bool = False
    bilge_keel_area: float = 0.0
    wind_pressure: float = 504.0
    wind_speed: float | None = None
    lightest_draft: float | None = None
    roll_angle: float | None = None
    passengers: int | None = None
    crowding_offset: float | None = None
    service_speed: float | None = None
    turn_speed: float | None = None
    turn_radius: float | None = None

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
        )
        not_negative(**{name: getattr(self, name) or 0 for name in names})
        between(0, 60, roll_angle=self.roll_angle or 0)
        if self.turn_radius is not None:
            positive(turn_radius=self.turn_radius)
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


class Windage(NamedTuple):
    """Lateral areas above and under the water, with the height and the depth of their centres."""

    area: float
    height: float
    underwater_area: float
    underwater_depth: float


def windage(hull: Hull, arrangement: Arrangement, draft: float, trim: float) -> Windage:
    import shapely

    frame, level = water_plane(hull, draft, trim)
    shape = shapely.union_all(
        [whole_silhouette(hull, 1), *(shapely.Polygon(profile) for profile in arrangement.profiles)]
    )
    shape = shapely.transform(shape, lambda xz: xz @ frame[::2, ::2].T - [0, level])
    far = 2 * np.abs(shape.bounds).max()
    above, under = (shape.intersection(shapely.box(-far, 0, far, side * far)) for side in (1, -1))
    return Windage(
        above.area, above.centroid.y if above.area else 0.0, under.area, -under.centroid.y if under.area else 0.0
    )

"""Offsets of either kind: a table of half-breadths, or sections as lists of points."""

from dataclasses import dataclass

import numpy as np

from hullkit._arrays import Array, series
from hullkit.errors import HullkitError, finite

DEFAULT_RESOLUTION = 120


@dataclass(frozen=True, kw_only=True, eq=False)
class OffsetTable:
    """Half-breadths with a row for each station (x) and a column for each waterline (z); NaN where there is no hull.

    `chines` and `knuckles` are the waterlines and the stations across which the surface has a corner. `deck` is the
    deck's height at each station; without it the top waterline is the deck.

    The rest may hold NaN where nothing is given. For each station, `keel` is the height of its lowest point,
    `deck_breadths` the half-breadth of the deck, and `crown` the height of a cambered deck on the centre line.
    For each waterline, `stem` and `stern` are the x at which it ends.
    `buttock_heights` has a row for each station and a column for each of the half-breadths in `buttocks`.
    """

    stations: Array
    waterlines: Array
    half_breadths: Array
    chines: tuple[float, ...] = ()
    knuckles: tuple[float, ...] = ()
    deck: Array | None = None
    keel: Array | None = None
    deck_breadths: Array | None = None
    crown: Array | None = None
    stem: Array | None = None
    stern: Array | None = None
    buttocks: Array | None = None
    buttock_heights: Array | None = None

    def __post_init__(self) -> None:
        x, z = series(self.stations, "stations"), series(self.waterlines, "waterlines")
        y = np.array(self.half_breadths, dtype=float)
        if y.shape != (len(x), len(z)):
            raise HullkitError(f"{len(x)} stations by {len(z)} waterlines do not fit half-breadths of shape {y.shape}")
        for name, values, marks in (("station", x, self.knuckles), ("waterline", z, self.chines)):
            unique, counts = np.unique(values, return_counts=True)
            if len(values) < 2:
                raise HullkitError(f"an offset table needs at least two {name}s")
            if counts.max() > 1:
                raise HullkitError(f"the {name} at {unique[counts.argmax()]:g} appears twice")
            if not np.isin(marks, values).all():
                raise HullkitError(f"a corner is marked at a {name} that the table does not have")
        for i, j in np.argwhere((y < 0) | np.isinf(y))[:1]:
            raise HullkitError(f"the half-breadth at x = {x[i]:g}, z = {z[j]:g} is {y[i, j]:g}; it must be 0 or more")
        if not (y > 0).any():
            raise HullkitError("the table has no half-breadth greater than zero")
        along, up = np.argsort(x), np.argsort(z)
        object.__setattr__(self, "stations", x[along])
        object.__setattr__(self, "waterlines", z[up])
        object.__setattr__(self, "half_breadths", y[along][:, up])
        if self.deck is not None:
            if np.shape(self.deck) != x.shape:
                raise HullkitError("the deck needs one height for each station")
            object.__setattr__(self, "deck", series(self.deck, "deck")[along])
        self._sort("keel", along, "station")
        self._sort("deck_breadths", along, "station")
        self._sort("crown", along, "station")
        self._sort("stem", up, "waterline")
        self._sort("stern", up, "waterline")
        if (self.buttocks is None) != (self.buttock_heights is None):
            raise HullkitError("buttocks and buttock_heights go together; give both or neither")
        if self.buttocks is not None:
            object.__setattr__(self, "buttocks", series(self.buttocks, "buttocks"))
            self._sort("buttock_heights", along, "station and buttock", len(self.buttocks))
        for name in ("deck_breadths", "buttocks"):
            if getattr(self, name) is not None and (getattr(self, name) < 0).any():
                raise HullkitError(f"{name} cannot be negative")

    def _sort(self, name: str, order: Array, each: str, *columns: int) -> None:
        """Check an optional field, and put it in the order of its stations or waterlines."""
        if getattr(self, name) is None:
            return
        values = np.array(getattr(self, name), dtype=float)
        if values.shape != (len(order), *columns) or np.isinf(values).any():
            raise HullkitError(f"{name} needs one finite number, or NaN, for each {each}")
        object.__setattr__(self, name, values[order])


@dataclass(frozen=True, kw_only=True, eq=False)
class Section:
    """The (y, z) points of one station in their order along the curve, either way round.

    A half section runs between keel and deck edge. A whole one goes right round. `chines` numbers the points that are
    corners. Sections of one `part` are lofted together, and the parts are united. Across a `knuckle` the hull
    has a corner, as at the foot of a rake.
    """

    x: float
    points: Array
    chines: tuple[int, ...] = ()
    part: str = ""
    knuckle: bool = False

    def __post_init__(self) -> None:
        finite(x=self.x)
        points = np.array(self.points, dtype=float)
        if points.shape[1:] != (2,) or not len(points) or not np.isfinite(points).all():
            raise HullkitError(f"the section at x = {self.x:g} needs finite (y, z) points")
        if any(not 0 <= index < len(points) for index in self.chines):
            raise HullkitError(f"the section at x = {self.x:g} marks a chine at a point that it does not have")
        object.__setattr__(self, "points", points)

"""Lofting a table of half-breadths, stations by waterlines.

The half-breadth is a surface y(x, z) of monotone cubics, first up each station and then along each waterline, so it
passes through the offsets, never overshoots them, and stays flat where they are equal. Cells with no hull get a
negative half-breadth that continues their neighbours, and the surface is cut off where it crosses the centre plane:
that cut is the stem, the keel line and the stern profile, whatever their shape.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.interpolate import PchipInterpolator

from hullkit._arrays import Array, series
from hullkit.errors import HullkitError, between
from hullkit.geometry.mesh import Mesh, both_sides, clip, grid_faces

DEFAULT_RESOLUTION = 120


@dataclass(frozen=True, kw_only=True, eq=False)
class OffsetTable:
    """Half-breadths with a row for each station (x) and a column for each waterline (z); NaN where there is no hull.

    `chines` and `knuckles` are the waterlines and the stations across which the surface has a corner. `deck` is the
    deck's height at each station; without it the top waterline is the deck.

    The rest may hold NaN where nothing is given. For each station, `keel` is the height of its lowest point and
    `deck_breadths` the half-breadth of the deck. For each waterline, `stem` and `stern` are the x at which it ends.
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


def fair(knots: Array, values: Array, at: Array, corners: Iterable[float] = ()) -> Array:
    """Monotone cubics along the first axis, broken at `corners`, and exactly `values` at the knots."""
    breaks = np.unique([0, *np.flatnonzero(np.isin(knots, list(corners))), len(knots) - 1])
    result = np.empty((len(at), *values.shape[1:]))
    at = np.clip(at, knots[0], knots[-1])
    for first, last in pairwise(breaks):
        inside = (at >= knots[first]) & (at <= knots[last])
        with np.errstate(over="ignore"):
            result[inside] = PchipInterpolator(knots[first : last + 1], values[first : last + 1])(at[inside])
    result[at == knots[-1]] = values[-1]
    return result


def subdivided(knots: Array, values: Array, count: float) -> Array:
    """The knots and about `count` points between them, most where the values change most."""
    change = np.abs(np.diff(values, axis=0)).reshape(len(knots) - 1, -1).max(axis=1)
    share = np.diff(knots) / np.ptp(knots) * np.where(change > 0, 0.5, 0.1) + 0.5 * change / max(change.sum(), 1e-300)
    parts = np.maximum(np.ceil(count * share - 1e-6), 1).astype(int)
    pieces = [np.linspace(a, b, n, endpoint=False) for (a, b), n in zip(pairwise(knots), parts, strict=True)]
    return np.concatenate([*pieces, knots[-1:]])


def _continued(y: Array, knots: Array) -> Array:
    """For each cell, the highest straight continuation of the known cells on either side along the first axis."""
    guess = np.full(y.shape, np.nan)
    for values, at, out in ((y, knots, guess), (y[::-1], knots[::-1], guess[::-1])):
        ratio = (np.diff(at)[1:] / np.diff(at)[:-1])[:, None]
        line = values[1:-1] + ratio * (values[1:-1] - values[:-2])
        out[2:] = np.fmax(out[2:], np.where(values[:-2] > values[1:-1], line, np.nan))
    return guess


def _beside(mask: Array, axis: int) -> Array:
    padded = np.pad(np.moveaxis(mask, axis, 0), ((1, 1), (0, 0)))
    return np.moveaxis(padded[2:] | padded[:-2], 0, axis)


def signed_half_breadths(x: Array, z: Array, y: Array) -> Array:
    """Give the cells with no hull a half-breadth of zero or less, so that the surface crosses the centre plane."""
    hull = y > 0
    along, up = _beside(hull, 0), _beside(hull, 1)
    near = along | up | _beside(along, 1)
    # A typed zero in the corner of a step lies on the profile, and so does a station or waterline with no hull at all.
    blank_line = ~hull.any(axis=1, keepdims=True) | ~hull.any(axis=0, keepdims=True)
    on_profile = ~hull & (((y == 0) & along & up) | (near & blank_line))
    signed = np.where(hull | (y < 0), y, np.where(on_profile, 0.0, np.nan))
    step = 0.02 * np.nanmax(y)
    for ring in range(3):
        known = ~np.isnan(signed)
        guesses = np.stack([_continued(signed, x), _continued(signed.T, z).T])
        usable = ~np.isnan(guesses)
        guess = np.where(usable, np.minimum(guesses, 0), 0).sum(axis=0) / np.maximum(usable.sum(axis=0), 1)
        front = ~known & (_beside(known, 0) | _beside(known, 1))
        signed[front] = np.minimum(guess, -ring * step)[front]
    return np.where(np.isnan(signed), min(np.nanmin(signed), -step), signed)


def _deck_heights(table: OffsetTable) -> tuple[Array, Array]:
    """The deck's height at each station, and the half-breadths with the cells above the deck filled in."""
    z, y = table.waterlines, table.half_breadths.copy()
    deck = np.full(len(y), np.nan)
    for i, row in enumerate(y):
        filled = np.flatnonzero(row > 0)
        if len(filled):
            top = filled[-1]
            # A section that stops at full breadth has met the deck; one that is closing (a bulb) has not.
            stops = np.isnan(row[top + 1 :]).all() and row[top] >= 0.9 * np.nanmax(row) and z[top] > (z[0] + z[-1]) / 2
            if table.deck is not None:
                stops = top + 1 == len(z) or z[top + 1] > table.deck[i]
            if stops:
                flare = (row[top] - row[top - 1]) / (z[top] - z[top - 1]) if top and row[top - 1] > 0 else 0.0
                row[top + 1 :] = row[top] + max(flare, 0) * (z[top + 1 :] - z[top])
                deck[i] = z[top]
    if table.deck is not None:
        return np.minimum(table.deck, z[-1]), y
    known = ~np.isnan(deck)
    return (np.interp(table.stations, table.stations[known], deck[known]) if known.any() else np.full(len(y), z[-1])), y


def loft_table(table: OffsetTable, resolution: int) -> Mesh:
    deck, y = _deck_heights(table)
    signed = signed_half_breadths(table.stations, table.waterlines, y)
    return loft_surface(table.stations, table.waterlines, signed, deck, resolution, table.knuckles, table.chines)


def loft_surface(
    x: Array,
    z: Array,
    signed: Array,
    deck: Array,
    resolution: int,
    knuckles: Iterable[float] = (),
    chines: Iterable[float] = (),
) -> Mesh:
    between(4, 2000, resolution=resolution)
    shape = np.maximum(signed, 0)
    xs, zs = subdivided(x, np.column_stack([shape, deck]), resolution), subdivided(z, shape.T, resolution / 3)
    ys = fair(x, fair(z, signed.T, zs, chines).T, xs, knuckles)
    heights = np.minimum(zs, fair(x, deck, xs)[:, None])
    for i in np.flatnonzero(heights[:, -1] < zs[-1]):
        ys[i] = np.interp(heights[i], zs, ys[i])
    ys[np.abs(ys) < 1e-6 * ys.max()] = 0.0
    points = np.stack([np.broadcast_to(xs[:, None], ys.shape), ys, heights], axis=2).reshape(-1, 3)
    # Each cell's diagonal follows the surface's contours, which keeps a raked stem free of saw teeth.
    falling = (np.abs(ys[1:, 1:] - ys[:-1, :-1]) > np.abs(ys[1:, :-1] - ys[:-1, 1:]) + 1e-9 * ys.max()).ravel()
    cells = grid_faces(*ys.shape).reshape(-1, 6)
    cells[falling] = cells[falling][:, [0, 1, 5, 1, 2, 5]]
    port, _ = clip(Mesh(points, cells.reshape(-1, 3)), -points[:, 1])
    port.vertices[len(points) :, 1] = 0.0
    return both_sides(port)

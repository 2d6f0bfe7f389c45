"""Taking offsets off a hull, close enough that lofting them gives the hull back."""

import numpy as np
import shapely

from hullkit._arrays import Array, multiples, round_step, spaced
from hullkit.errors import limited_product
from hullkit.geometry import kernel
from hullkit.geometry.build import loft
from hullkit.geometry.hull import Hull, mesh_of, tree_of
from hullkit.geometry.offsets import OffsetTable, Section
from hullkit.geometry.origin import bare_hull
from hullkit.geometry.outline import deck_faces, is_symmetric
from hullkit.geometry.sections import Stations, cut

Offsets = OffsetTable | list[Section]
_CLOSE_ENOUGH = 0.003
_ROUNDING = 2e-5  # of a hull's length or depth: how far from plane a file's digits may leave a transom
_MOST_CELLS = 250_000


def _inside(values: Array, low: float, high: float) -> Array:
    """Values at the hull's extremes move just inside, where a cut is certain to find it; all move off any vertex."""
    margin = 1e-7 * (high - low)
    values = values - margin / 1000
    return np.where(
        (values >= low - margin) & (values <= high + margin), np.clip(values, low + margin, high - margin), values
    )


def _on_flats(triangles: Array, at: Array) -> Array:
    """Places along the first axis, moved just inside the hull; and further, past the rounding in a flat end."""
    low, high = triangles[..., 0].min(), triangles[..., 0].max()
    at, ends = _inside(at, low, high), low + (high - low) * np.array([1e-7, _ROUNDING, 0.5, 1 - _ROUNDING, 1 - 1e-7])
    cuts = Stations.of(triangles, ends)
    areas = np.abs(cuts.total((cuts.start[:, 0] + cuts.end[:, 0]) * (cuts.end[:, 1] - cuts.start[:, 1])))
    rough = (areas[[1, 3]] > 0.02 * areas[2]) & (areas[[0, 4]] < 0.95 * areas[[1, 3]])
    inside = (at >= low) & (at <= high)
    return np.where(inside, at.clip(ends[1] if rough[0] else low, ends[3] if rough[1] else high), at)


def _is_plain(hull: Hull) -> bool:
    """Whether one half-breadth says all about each waterline at each station: symmetric, and with no tunnel."""
    stations = Stations.of(mesh_of(hull).triangles, spaced(hull.bounds[:, 0], 43)[1:-1])
    z, rising = spaced(hull.bounds[:, 2], 43)[1:-1], np.sign(stations.end[:, 1] - stations.start[:, 1])
    unsigned = stations.with_y(lambda y: np.abs(y) * rising).breadths(z).sum()
    return hull.centreline == 0 and is_symmetric(hull) and unsigned < 1.002 * stations.breadths(z).sum()


def _extremes(cuts: Stations, axis: int) -> tuple[Array, Array]:
    """The least and the greatest of one of the two coordinates on each cut; NaN where it misses the hull."""
    low, high = np.full(len(cuts.x), np.nan), np.full(len(cuts.x), np.nan)
    for points in (cuts.start, cuts.end):
        np.fmin.at(low, cuts.station, points[:, axis])
        np.fmax.at(high, cuts.station, points[:, axis])
    return low, high


def _deck(hull: Hull, x: Array) -> tuple[Array, Array, Array]:
    """At each station, the height and half-breadth of the deck's edge, and the deck's greatest height."""
    cuts = Stations.of(mesh_of(hull).triangles[deck_faces(hull)], x)
    breadths, crown = _extremes(cuts, 0)[1], _extremes(cuts, 1)[1]
    heights = np.full(len(x), np.nan)
    for points in (cuts.start, cuts.end):
        outermost = points[:, 0] == breadths[cuts.station]
        heights[cuts.station[outermost]] = points[outermost, 1]
    known = ~np.isnan(heights)
    return (
        np.interp(x, x[known], heights[known]) if known.any() else np.full(len(x), hull.bounds[1, 2]),
        breadths,
        crown,
    )


def _if_needed(values: Array, implied: Array | float, tolerance: float) -> Array | None:
    return values if (np.abs(values - implied) > tolerance).any() else None


def _table(hull: Hull, x: Array, z: Array, ends: bool) -> OffsetTable:
    """With the keel, the deck's edge and crown, and the waterlines' `ends`, where the cells do not imply them."""
    triangles, slack = mesh_of(hull).triangles, 1e-3 * np.ptp(hull.bounds[:, 2])
    at, levels = _on_flats(triangles, x), _on_flats(triangles[:, :, [2, 0, 1]], z)
    cuts = Stations.of(triangles, at)
    y = cuts.breadths(levels) / 2
    deck, deck_y, crown = _deck(hull, at)
    y[(y < 1e-5 * y.max()) | (z > deck[:, None] + 1e-3 * slack)] = np.nan
    deck_y[deck_y < 1e-5 * np.nanmax(y, initial=0)] = np.nan
    stern, stem = _extremes(Stations.of(triangles[:, :, [2, 0, 1]], levels), 0)
    # A table of a part of the hull ends at its own last station and waterlines.
    keel = np.maximum(_extremes(cuts, 1)[0], z[0])
    under = deck <= z[-1] + slack
    return OffsetTable(
        stations=x,
        waterlines=z,
        half_breadths=y,
        deck=np.minimum(deck, z[-1]),
        keel=_if_needed(keel, z[0], slack),
        deck_breadths=np.where(under, deck_y, np.nan) if (deck < z[-1] - slack).any() else None,
        crown=_if_needed(np.where(under, crown, np.nan), deck, slack),
        stern=_if_needed(np.maximum(stern, x[0]), x[0], slack) if ends else None,
        stem=_if_needed(np.minimum(stem, x[-1]), x[-1], slack) if ends else None,
    )


def _rings(hull: Hull, x: float) -> list[Array]:
    curves = cut(mesh_of(hull), (1, 0, 0), float(_inside(np.array(x), *hull.bounds[:, 0])))
    rings = [shapely.LineString(curve[:, 1:]) for curve in curves if shapely.LinearRing(curve[:, 1:]).is_ccw]
    fine = 3e-4 * np.ptp(hull.bounds[:, 2])
    return sorted(
        (shapely.get_coordinates(ring.simplify(fine)) for ring in rings), key=lambda ring: tuple(ring.mean(axis=0))
    )


def _corners(ring: Array) -> tuple[int, ...]:
    steps = np.diff(ring, axis=0)
    headings = np.arctan2(steps[:, 1], steps[:, 0])
    turns = np.abs((headings - np.roll(headings, 1) + np.pi) % (2 * np.pi) - np.pi)
    lengths = np.linalg.norm(steps, axis=1)
    # The end of a long straight run is a corner too, or the loft would bow that run out.
    straight = np.maximum(lengths, np.roll(lengths, 1)) > 0.08 * lengths.sum()
    return tuple(np.flatnonzero((turns > np.radians(15)) | straight).tolist())


def _sections(hull: Hull, stations: Array) -> list[Section]:
    """Whole sections. Where their number of pieces changes, one set of parts ends and the next begins."""
    runs: list[list[tuple[float, list[Array]]]] = [[(stations[0], _rings(hull, stations[0]))]]
    for x in stations[1:]:
        rings = _rings(hull, x)
        while len(rings) != len(runs[-1][-1][1]):
            low, high = runs[-1][-1][0], x
            for _ in range(16):
                middle = (low + high) / 2
                low, high = (middle, high) if len(_rings(hull, middle)) == len(runs[-1][-1][1]) else (low, middle)
            joint = (low + high) / 2
            runs[-1].append((joint, _rings(hull, low)))
            runs.append([(joint, _rings(hull, high))])
            runs[-1].append((high, runs[-1][0][1]))
        runs[-1].append((x, rings))
    sections, gap = [], 1e-4 * np.ptp(stations)
    for number, run in enumerate(runs, 1):
        kept = [run[0], *(entry for entry in run[1:-1] if run[0][0] + gap < entry[0] < run[-1][0] - gap), run[-1]]
        for x, rings in kept if run[-1][0] - run[0][0] > gap else ():
            for piece, ring in enumerate(rings, 1):
                sections.append(Section(x=float(x), points=ring, chines=_corners(ring), part=f"{number}.{piece}"))
    return sections


def _error(hull: Hull, again: Hull) -> float:
    """The larger relative error in volume, to the deck and to the design draft (or half the depth)."""
    draft = float(hull.bounds[:, 2].mean()) if hull.design_draft is None else hull.design_draft
    wet = [kernel.query(tree_of(body), np.eye(3), draft)[kernel.VOLUME] for body in (hull, again)]
    return max(abs(again.volume / hull.volume - 1), abs(wet[1] - wet[0]) / max(wet[0], 0.05 * hull.volume))


def _stations(hull: Hull, parts: int) -> Array:
    """Even ones between the perpendiculars, half stations at the ends, and the hull's extremes."""
    (aft, forward), step = hull.bounds[:, 0], (hull.ends[1] - hull.ends[0]) / parts
    x = hull.ends[0] + step * np.r_[np.arange(-parts, 2 * parts + 1), 0.5, 1.5, parts - 1.5, parts - 0.5]
    return np.unique(np.r_[aft, x[(x > aft + step / 20) & (x < forward - step / 20)], forward])


def _waterlines(hull: Hull, parts: int) -> Array:
    """At round heights, with two more near the keel."""
    keel, top = hull.bounds[:, 2]
    step = round_step(top - keel, int(0.75 * parts))
    z = np.r_[multiples(keel + step / 20, top - step / 20, step), keel + step / 8, keel + step / 2.5]
    return np.unique(np.r_[keel, z[np.unique(np.round(z / step * 20), return_index=True)[1]], top])


def take_offsets(
    hull: Hull, stations: Array | None = None, waterlines: Array | None = None, *, ends: bool = True
) -> tuple[Offsets, list[str]]:
    """A table if the hull is symmetric with no tunnels, else sections; and a warning if they do not loft back well.

    Unless they are given, the stations and waterlines are halved until the volume comes back within 0.3 %, and it no
    longer matters how the offsets are joined. Without `ends`, a table has no stem and stern.
    """
    hull = bare_hull(hull)
    plain = _is_plain(hull)
    for parts in (20, 40, 80, 160):
        x = _stations(hull, parts) if stations is None else np.sort(stations)
        z = _waterlines(hull, parts) if waterlines is None else np.sort(waterlines)
        limited_product(_MOST_CELLS, stations=len(x), waterlines=len(z))
        offsets: Offsets = _table(hull, x, z, ends) if plain else _sections(hull, x)
        again = loft(offsets)
        error, settled = _error(hull, again), not any("--loft" in text for text in again.warnings)
        if (error < _CLOSE_ENOUGH and settled) or (stations is not None and (waterlines is not None or not plain)):
            break
    return offsets, [f"lofted again, these offsets miss the hull's volume by {error:.1%}"] if error > 0.005 else []

"""Taking offsets off a hull, close enough that lofting them gives the hull back."""

import numpy as np
import shapely

from hullkit._arrays import Array, multiples, round_step, spaced
from hullkit.geometry import kernel
from hullkit.geometry.build import loft
from hullkit.geometry.hull import Hull, mesh_of, tree_of
from hullkit.geometry.loft import OffsetTable
from hullkit.geometry.outline import deck_edges, is_symmetric
from hullkit.geometry.sections import Stations, cut
from hullkit.geometry.skin import Section

Offsets = OffsetTable | list[Section]
_CLOSE_ENOUGH = 0.003


def _inside(values: Array, low: float, high: float) -> Array:
    """Values at the hull's extremes move just inside, where a cut is certain to find it."""
    margin = 1e-7 * (high - low)
    return np.where(
        (values >= low - margin) & (values <= high + margin), np.clip(values, low + margin, high - margin), values
    )


def _is_plain(hull: Hull) -> bool:
    """Whether one half-breadth says all about each waterline at each station: symmetric, and with no tunnel."""
    stations = Stations.of(mesh_of(hull).triangles, spaced(hull.bounds[:, 0], 43)[1:-1])
    z, rising = spaced(hull.bounds[:, 2], 43)[1:-1], np.sign(stations.end[:, 1] - stations.start[:, 1])
    unsigned = stations.with_y(lambda y: np.abs(y) * rising).breadths(z).sum()
    return hull.centreline == 0 and is_symmetric(hull) and unsigned < 1.002 * stations.breadths(z).sum()


def _table(hull: Hull, x: Array, z: Array) -> OffsetTable:
    y = (
        Stations.of(mesh_of(hull).triangles, _inside(x, *hull.bounds[:, 0])).breadths(_inside(z, *hull.bounds[:, 2]))
        / 2
    )
    y[y < 1e-5 * y.max()] = np.nan
    edge = np.concatenate([hull.bounds[1:], *deck_edges(hull)])
    edge = edge[1:] if len(edge) > 1 else edge
    edge = edge[np.argsort(edge[:, 0])]
    return OffsetTable(stations=x, waterlines=z, half_breadths=y, deck=np.interp(x, edge[:, 0], edge[:, 2]))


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


def _error(hull: Hull, offsets: Offsets) -> float:
    """The larger relative error in volume, to the deck and to the design draft (or half the depth)."""
    again, draft = loft(offsets), float(hull.bounds[:, 2].mean()) if hull.design_draft is None else hull.design_draft
    wet = [kernel.query(tree_of(body), np.eye(3), draft)[kernel.VOLUME] for body in (hull, again)]
    return max(abs(again.volume / hull.volume - 1), abs(wet[1] - wet[0]) / max(wet[0], 0.05 * hull.volume))


def take_offsets(
    hull: Hull, stations: Array | None = None, waterlines: Array | None = None
) -> tuple[Offsets, list[str]]:
    """A table if the hull is symmetric with no tunnels, else sections; and a warning if they do not loft back well.

    Unless they are given, the stations and waterlines are halved until the volume comes back within 0.3 %.
    """
    (aft, _, keel), (forward, _, top) = hull.bounds
    plain = _is_plain(hull)
    for parts in (20, 40, 80, 160):
        x, z = stations, waterlines
        if x is None:
            step = (hull.ends[1] - hull.ends[0]) / parts
            numbers = np.r_[np.arange(-parts, 2 * parts + 1), 0.5, 1.5, parts - 1.5, parts - 0.5]
            x = hull.ends[0] + step * numbers
            x = np.unique(np.r_[aft, x[(x > aft + step / 20) & (x < forward - step / 20)], forward])
        if z is None:
            step = round_step(top - keel, int(0.75 * parts))
            z = np.r_[multiples(keel + step / 20, top - step / 20, step), keel + step / 8, keel + step / 2.5]
            z = np.unique(np.r_[keel, z[np.unique(np.round(z / step * 20), return_index=True)[1]], top])
        offsets: Offsets = _table(hull, np.sort(x), np.sort(z)) if plain else _sections(hull, np.sort(x))
        error = _error(hull, offsets)
        if error < _CLOSE_ENOUGH or (stations is not None and (waterlines is not None or not plain)):
            break
    return offsets, [f"lofted again, these offsets miss the hull's volume by {error:.1%}"] if error > 0.005 else []

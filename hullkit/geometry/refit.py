"""Surfaces for a hull that has only a mesh."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError
from hullkit.geometry.build import loft
from hullkit.geometry.deviation import deviation
from hullkit.geometry.hull import Hull, mesh_of
from hullkit.geometry.mesh import areas, groups, members
from hullkit.geometry.nets import flat
from hullkit.geometry.offsets import OffsetTable
from hullkit.geometry.origin import origin_of
from hullkit.geometry.sections import Stations
from hullkit.geometry.surface.patch import Body
from hullkit.geometry.tabulate import take_offsets
from hullkit.geometry.transform import affine, moved_bodies, warped

_FACETED = 200  # triangles: so few are flat plates, and no approximation to a curve
_STEEPEST_DECK = 0.4
_FEW = 80  # patches: a fit with more must be much closer


def _plates(hull: Hull) -> list[Body]:
    triangles = mesh_of(hull).triangles
    shells = groups(len(hull.vertices), np.concatenate([hull.faces[:, :2], hull.faces[:, 1:]]))[hull.faces[:, 0]]
    real = areas(triangles) > 1e-14 * hull.area
    return [tuple(map(flat, triangles[shell[real[shell]]])) for shell in members(shells)]


def _extent(triangles: Array, at: Array, axis: int) -> tuple[Array, Array]:
    """The least and the greatest y (axis 0) or z (axis 1) of the sections at these x."""
    cuts, low, high = Stations.of(triangles, at), np.full(len(at), np.nan), np.full(len(at), np.nan)
    np.fmin.at(low, cuts.station, cuts.start[:, axis])
    np.fmax.at(high, cuts.station, cuts.start[:, axis])
    return low, high


def _deck_edges(triangles: Array, x: Array) -> Array:
    """The (half-breadth, z) of each section's upper corner, inside which it rises no more than a deck does."""
    cuts, edges = Stations.of(triangles, x), np.full((len(x), 2), np.nan)
    points = np.column_stack([np.abs(cuts.start[:, 0]), cuts.start[:, 1]])
    for own in members(cuts.station):
        if len(own):
            edges[cuts.station[own[0]]] = points[own[np.argmax(points[own] @ (_STEEPEST_DECK, 1))]]
    return edges


def _deck_heights(triangles: Array, x: Array, above: Array) -> Array:
    """The mean height of what faces up in each section, above its own z: a level deck there encloses as much."""
    cuts = Stations.of(triangles, x)
    widths, rises = cuts.start[:, 0] - cuts.end[:, 0], np.abs(cuts.start[:, 1] - cuts.end[:, 1])
    heights = (cuts.start[:, 1] + cuts.end[:, 1]) / 2
    widths = widths * ((rises < _STEEPEST_DECK * widths) & (heights > above[cuts.station]))
    total = cuts.total(widths)
    return cuts.total(widths * heights) / np.where(total > 0, total, np.nan)


def _close_table(hull: Hull, stations: int) -> OffsetTable:
    """Offsets that crowd towards the ends and the keel, with the profile that the mesh has."""
    (aft, _, keel), (forward, _, top) = hull.bounds
    along, up, triangles = (
        np.linspace(0, 1, stations + 1),
        np.linspace(0, 1, stations // 2 + 1),
        mesh_of(hull).triangles,
    )
    x = aft + (forward - aft) * np.clip(along - 0.7 * np.sin(2 * np.pi * along) / (2 * np.pi), 1e-5, 1 - 1e-5)
    z = keel + (top - keel) * np.clip(0.3 * up + 0.7 * up**2, 1e-4, 1 - 1e-4)
    y = Stations.of(triangles, x).breadths(z) / 2
    y[y < 1e-5 * y.max()] = np.nan
    lowest, highest = _extent(triangles, x, 1)
    breadths, edge = _deck_edges(triangles, x).T
    deck = _deck_heights(triangles, x, (lowest + highest) / 2)
    decked = deck > (keel + top) / 2  # and not the top of a bulb
    deck = np.where(decked, deck, highest)
    y[decked[:, None] & (z > np.minimum(edge, deck)[:, None] - 0.01 * (top - keel))] = np.nan
    stern, stem = _extent(triangles[:, :, [2, 0, 1]], z, 0)
    lines = {"keel": lowest, "deck": deck, "deck_breadths": np.where(decked, breadths, np.nan)}
    return OffsetTable(stations=x, waterlines=z, half_breadths=y, stem=stem, stern=stern, **lines)  # type: ignore[arg-type]


def _fit(hull: Hull, lofted: Hull) -> tuple[float, Sequence[Body]]:
    """How bad the fit is, and its bodies."""
    bodies = origin_of(lofted).bodies
    if bodies is None:
        raise HullkitError("the loft has no surface")
    found = bodies()
    crowding = max(sum(map(len, found)) / _FEW, 1) ** 2
    return crowding * deviation(mesh_of(lofted), mesh_of(hull))[0], found


def refitted(hull: Hull) -> list[Body]:
    """The closest of a few fair lofts through the hull's sections; or, if it is made of a few flat plates, those."""
    if len(hull.faces) <= _FACETED:
        return _plates(hull)
    aside = np.array([0, hull.centreline, 0])
    centred = warped(hull, affine(offset=-aside))
    ways: list[Callable[[], Hull]] = [
        lambda: loft(take_offsets(centred)[0], loft="fair"),
        lambda: loft(_close_table(centred, 40), loft="fair"),
        lambda: loft(_close_table(centred, 80), loft="fair"),
    ]
    fits, failures = [], []
    for way in ways:
        try:
            fits.append(_fit(centred, way()))
        except HullkitError as error:
            failures.append(error)
    if not fits:
        raise HullkitError(f"no surface can be fitted to its sections: {failures[0]}")
    best = min(fits, key=lambda fit: fit[0])[1]
    return list(moved_bodies(partial(list, best), affine(offset=aside))())

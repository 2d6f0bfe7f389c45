"""Lofting sections given as lists of points, which may be re-entrant, and skinning grids of points."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from hullkit._arrays import Array
from hullkit.errors import HullkitError, between, finite
from hullkit.geometry import booleans
from hullkit.geometry.loft import fair, subdivided
from hullkit.geometry.mesh import Mesh, both_sides, grid_faces, volume_forms, weld

_CORNER = np.radians(55)  # a turn at one point this sharp is a corner even when it is not marked


@dataclass(frozen=True, kw_only=True, eq=False)
class Section:
    """The (y, z) points of one station in their order along the curve, either way round.

    A half section runs between keel and deck edge. A whole one goes right round. `chines` numbers the points that are
    corners. Sections of one `part` are lofted together, and the parts are united.
    """

    x: float
    points: Array
    chines: tuple[int, ...] = ()
    part: str = ""

    def __post_init__(self) -> None:
        finite(x=self.x)
        points = np.array(self.points, dtype=float)
        if points.shape[1:] != (2,) or not len(points) or not np.isfinite(points).all():
            raise HullkitError(f"the section at x = {self.x:g} needs finite (y, z) points")
        if any(not 0 <= index < len(points) for index in self.chines):
            raise HullkitError(f"the section at x = {self.x:g} marks a chine at a point that it does not have")
        object.__setattr__(self, "points", points)


def skin(points: Array) -> Mesh:
    """Close a port shell given as [station, point from keel to deck edge, xyz] and mirror it."""
    return both_sides(Mesh(points.reshape(-1, 3), grid_faces(*points.shape[:2])))


def tube(points: Array) -> Mesh:
    """Close anticlockwise rings, given as [station, point, xyz] with the first point repeated, at both ends."""
    rows, columns = points.shape[:2]
    aft = booleans.triangulate([points[0, :-1, 1:]])[:, ::-1]
    forward = booleans.triangulate([points[-1, :-1, 1:]]) + (rows - 1) * columns
    return weld(points.reshape(-1, 3), np.concatenate([grid_faces(rows, columns), aft, forward]))


def _area(curve: Array) -> float:
    y, z = curve[:, 0], curve[:, 1]
    return float(y @ np.roll(z, -1) - z @ np.roll(y, -1)) / 2


def _curve(section: Section) -> Array:
    """Rows of (y, z, is a chine), without repeated points."""
    curve = np.column_stack([section.points, np.isin(np.arange(len(section.points)), section.chines)])
    new = np.r_[True, np.diff(curve[:, :2], axis=0).any(axis=1)]
    return np.column_stack([curve[new, :2], np.maximum.reduceat(curve[:, 2], np.flatnonzero(new))])


def _half(curve: Array) -> Array:
    """A half section, turned to run from the keel upwards."""
    curve = np.abs(curve) * [1, 0, 1] + curve * [0, 1, 0]
    if len(curve) > 2 and (curve[0, :2] == curve[-1, :2]).all():  # closed along the centre plane
        curve = np.roll(curve[:-1], -int(np.lexsort((curve[:-1, 1], curve[:-1, 0]))[0]), axis=0)
        curve = curve if _area(curve) >= 0 else np.roll(curve[::-1], 1, axis=0)
    enclosed = _area(np.vstack([curve[0] * [0, 1, 0], curve, curve[-1] * [0, 1, 0]]))
    return curve[::-1] if enclosed < 0 or (enclosed == 0 and curve[0, 1] > curve[-1, 1]) else curve


def _upper_corner(curve: Array, side: int) -> int:
    square = curve[:, :2] / np.maximum(np.ptp(curve[:, :2], axis=0), 1e-300)
    return int((square[:, 1] + side * square[:, 0]).argmax())


def _ring(curve: Array) -> Array:
    """A whole section: anticlockwise from its upper starboard corner, round to the same point."""
    if len(curve) > 1 and (curve[0, :2] == curve[-1, :2]).all():
        curve = curve[:-1]
    curve = curve if _area(curve) >= 0 else curve[::-1]
    curve = np.roll(curve, -_upper_corner(curve, -1), axis=0)
    return np.vstack([curve, curve[:1]])


def _port_half(ring: Array, tolerance: float) -> Array | None:
    """The port half of a ring that is symmetric about the centre plane, else None."""
    shape, image = (shapely.LineString(np.vstack([ring, ring[:1]])[:, :2] * [side, 1]) for side in (1, -1))
    if shape.hausdorff_distance(image) > 10 * tolerance:
        return None
    points = ring[:-1] if len(ring) > 1 else ring
    centred = np.abs(points[:, 0]) <= tolerance
    if centred.all():
        return points[np.argsort(points[:, 1])] * [0, 1, 1]
    starboard = ~centred & (points[:, 0] < 0)
    if starboard.all() or not starboard.any():
        return None
    points = np.roll(points, -int(np.flatnonzero(starboard & ~np.roll(starboard, -1))[0]) - 1, axis=0)
    port = points[:, 0] >= -tolerance
    return _half(points[port]) if port[: port.sum()].all() else None


def _deck_edge(half: Array) -> int:
    """The corner from which the section runs inboard to its end, nearly level; or else its last point."""
    edge = len(half) - 1
    while edge > 1 and 0.4 * (half[edge - 1, 0] - half[edge, 0]) > abs(half[edge, 1] - half[edge - 1, 1]):
        edge -= 1
    return edge if _corners(half)[edge] else len(half) - 1


def _sample(curve: Array, corners: Array, count: int) -> Array:
    """`count` points on the fair curve, evenly along it but for those that are moved onto the given points."""
    if len(curve) == 1:
        return np.repeat(curve, count, axis=0)
    steps = np.diff(curve, axis=0)
    chord = np.r_[0, np.cumsum(np.linalg.norm(steps, axis=1))]
    # Girth is reckoned as if the section were square, so that the bilges of unlike sections line up.
    girth = np.r_[0, np.cumsum(np.linalg.norm(steps / np.maximum(np.ptp(curve, axis=0), 0.2 * chord[-1]), axis=1))]
    girth *= (count - 1) / girth[-1]
    slots = np.maximum.accumulate(np.round(girth) - np.arange(len(curve)))
    slots = np.minimum(slots, count - len(curve)) + np.arange(len(curve))
    chord, unique = np.unique(chord, return_index=True)
    return fair(chord, curve[unique], np.interp(np.arange(count), slots[unique], chord), chord[corners[unique]])


def _corners(curve: Array) -> Array:
    steps = np.diff(curve[:, :2], axis=0)
    turn = np.abs((np.diff(np.arctan2(steps[:, 1], steps[:, 0])) + np.pi) % (2 * np.pi) - np.pi)
    sharp = curve[:, 2] > 0
    sharp[1:-1] |= turn > _CORNER
    return sharp


def _rows(curves: list[Array], count: int) -> Array:
    """The same number of points on every curve. Where all have the same chines, so do the rows."""
    marks = [np.flatnonzero(curve[1:-1, 2]) + 1 for curve in curves]
    usual = max(len(mark) for mark in marks)
    if any(
        len(mark) != usual and curve[:, 0].any() and len(curve) > 2 for mark, curve in zip(marks, curves, strict=True)
    ):
        usual = 0
    strakes = []
    for k in range(usual + 1):
        pieces = []
        for curve, mark in zip(curves, marks, strict=True):
            ends = [0, *(mark if usual and len(mark) == usual else [0] * usual), len(curve) - 1]
            span = slice(ends[k], ends[k + 1] + 1)
            pieces.append((curve[span, :2], _corners(curve)[span]))
        given = max(len(piece) for piece, _ in pieces)  # room to spare keeps them from crowding each other along
        points = max(count // (usual + 1), min(4 * given, 400), int(1.5 * given))
        if points * len(curves) > 2_000_000:
            raise HullkitError(f"{len(curves)} sections of up to {points} points are too many to loft; thin them out")
        strakes.append(np.array([_sample(*piece, points) for piece in pieces])[:, min(k, 1) :])
    return np.concatenate(strakes, axis=1)


def _loft_part(sections: list[Section], whole: bool, resolution: int) -> Mesh:
    sections = sorted(sections, key=lambda section: section.x)
    x = np.array([section.x for section in sections])
    if len(x) < 2:
        raise HullkitError(f"lofting needs at least two sections, and there is one, at x = {x[0]:g}")
    for aft, forward in pairwise(x):
        if aft == forward:
            raise HullkitError(f"there are two sections at x = {aft:g}; give separate bodies different part names")
    curves = [_curve(section) for section in sections]
    if whole:
        curves = [_ring(curve) for curve in curves]
        tolerance = 1e-4 * max(np.abs(curve[:, 0]).max() for curve in curves)
        halves = [half for curve in curves if (half := _port_half(curve, tolerance)) is not None]
        if len(halves) == len(curves):
            curves, whole = halves, False
    curves = [curve if np.ptp(curve[:, :2], axis=0).any() else curve[:1] for curve in curves]
    if whole:  # shell and deck are lofted apart, so that the deck edges line up
        parted = [(ring, _upper_corner(ring, 1)) for ring in curves]
        shell, deck = [ring[: edge + 1] for ring, edge in parted], [ring[edge:] for ring, edge in parted]
        rows = np.concatenate([_rows(shell, resolution), _rows(deck, resolution // 6)[:, 1:]], axis=1)
    else:
        parted = [(half, _deck_edge(half)) for half in map(_half, curves)]
        rows = _rows([half[: edge + 1] for half, edge in parted], resolution // 2)
        decks = [half[edge:] for half, edge in parted]
        if any(np.ptp(deck[:, 1]) for deck in decks):  # a level deck needs no points: `skin` closes it
            decks = [deck if deck[-1, 0] == 0 else np.vstack([deck, deck[-1] * [0, 1, 0]]) for deck in decks]
            rows = np.concatenate([rows, _rows(decks, resolution // 12)[:, 1:]], axis=1)
    xs = subdivided(x, rows, resolution)
    grid = fair(x, rows, xs)
    points = np.concatenate([np.broadcast_to(xs[:, None, None], (*grid.shape[:2], 1)), grid], axis=2)
    if not points[..., 1].any():
        raise HullkitError("the sections have no breadth")
    return tube(points) if whole else skin(points)


def loft_sections(sections: Sequence[Section], resolution: int) -> Mesh:
    between(4, 2000, resolution=resolution)
    if not sections:
        raise HullkitError("there are no sections to loft")
    y = np.concatenate([section.points[:, 0] for section in sections])
    both = min(y.max(), -y.min()) > 1e-3 * np.abs(y).max()
    rings = [s.points for s in sections if len(s.points) > 3]
    closed = bool(rings) and all((p[0] == p[-1]).all() for p in rings) and any(p[:, 0].all() for p in rings)
    parts: dict[str, list[Section]] = {}
    for section in sections:
        parts.setdefault(section.part, []).append(section)
    meshes = [_loft_part(part, bool(both or closed), resolution) for part in parts.values()]
    if any(volume_forms(mesh.triangles).sum() <= 0 for mesh in meshes):
        raise HullkitError("the sections enclose no volume; list each one's points in their order along the curve")
    return booleans.unite(*meshes)

"""Sections as users list them, put in one order: halves from the keel up, whole ones anticlockwise from the deck edge.

A section's points are rows of (y, z, is a corner).
"""

import numpy as np
import shapely

from hullkit._arrays import Array
from hullkit.geometry.offsets import Section

_CORNER = np.radians(55)  # a turn at one point this sharp is a corner even when it is not marked


def _area(curve: Array) -> float:
    y, z = curve[:, 0], curve[:, 1]
    return float(y @ np.roll(z, -1) - z @ np.roll(y, -1)) / 2


def points_of(section: Section) -> Array:
    """Rows of (y, z, is a chine), without repeated points."""
    curve = np.column_stack([section.points, np.isin(np.arange(len(section.points)), section.chines)])
    new = np.r_[True, np.diff(curve[:, :2], axis=0).any(axis=1)]
    return np.column_stack([curve[new, :2], np.maximum.reduceat(curve[:, 2], np.flatnonzero(new))])


def as_half(curve: Array) -> Array:
    """A half section, turned to run from the keel upwards."""
    curve = np.abs(curve) * [1, 0, 1] + curve * [0, 1, 0]
    if len(curve) > 2 and (curve[0, :2] == curve[-1, :2]).all():  # closed along the centre plane
        curve = np.roll(curve[:-1], -int(np.lexsort((curve[:-1, 1], curve[:-1, 0]))[0]), axis=0)
        curve = curve if _area(curve) >= 0 else np.roll(curve[::-1], 1, axis=0)
    enclosed = _area(np.vstack([curve[0] * [0, 1, 0], curve, curve[-1] * [0, 1, 0]]))
    return curve[::-1] if enclosed < 0 or (enclosed == 0 and curve[0, 1] > curve[-1, 1]) else curve


def upper_corner(curve: Array, side: int) -> int:
    square = curve[:, :2] / np.maximum(np.ptp(curve[:, :2], axis=0), 1e-300)
    return int((square[:, 1] + side * square[:, 0]).argmax())


def as_ring(curve: Array) -> Array:
    """A whole section: anticlockwise from its upper starboard corner, round to the same point."""
    if len(curve) > 1 and (curve[0, :2] == curve[-1, :2]).all():
        curve = curve[:-1]
    curve = curve if _area(curve) >= 0 else curve[::-1]
    curve = np.roll(curve, -upper_corner(curve, -1), axis=0)
    return np.vstack([curve, curve[:1]])


def port_half(ring: Array, tolerance: float) -> Array | None:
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
    return as_half(points[port]) if port[: port.sum()].all() else None


def deck_edge(half: Array) -> int:
    """The corner from which the section runs inboard to its end, nearly level; or else its last point."""
    edge = len(half) - 1
    while edge > 1 and 0.4 * (half[edge - 1, 0] - half[edge, 0]) > abs(half[edge, 1] - half[edge - 1, 1]):
        edge -= 1
    return edge if corners(half)[edge] else len(half) - 1


def corners(curve: Array) -> Array:
    steps = np.diff(curve[:, :2], axis=0)
    turn = np.abs((np.diff(np.arctan2(steps[:, 1], steps[:, 0])) + np.pi) % (2 * np.pi) - np.pi)
    sharp = curve[:, 2] > 0
    sharp[1:-1] |= turn > _CORNER
    return sharp

"""From sections given as lists of points, which may be re-entrant or lopsided, to frames."""

from collections.abc import Hashable, Sequence
from itertools import pairwise

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError
from hullkit.geometry.offsets import Section
from hullkit.geometry.surface.curves import section_curve
from hullkit.geometry.surface.frames import Frame, at_station
from hullkit.geometry.surface.lofting import loft_frames
from hullkit.geometry.surface.net import Net
from hullkit.geometry.surface.outlines import as_half, as_ring, corners, deck_edge, points_of, port_half, upper_corner

_MOST_POINTS = 1_000_000


def _curve(points: Array, straight: bool) -> Array:
    if len(points) == 1:
        return np.full((1, 4, 2), points[0, :2])
    return section_curve(points[:, :2], corners(points) | straight)


def _frame(x: float, parts: list[Array], straight: bool) -> Frame:
    """A frame of several parts (bottom, side, deck), each of which is joined to the same part of the next."""
    curves = [_curve(part, straight) for part in parts]
    joints = np.cumsum([len(curve) for curve in curves[:-1]], dtype=np.int64).tolist()
    marks: dict[Hashable, int] = dict(enumerate(joints))
    marked = [
        start + np.flatnonzero((part[:, 2] > 0) | straight) for start, part in zip([0, *joints], parts, strict=True)
    ]
    return Frame(at_station(x, np.concatenate(curves)), x, marks, (*joints, *np.concatenate(marked).tolist()))


def _same_rows(sections: list[Section]) -> bool:
    """Whether the sections are named lines: as many points on each, every one of them a corner."""
    counts = {len(section.points) for section in sections if len(section.points) > 1}
    marked = all(len(s.points) <= 4 or set(s.chines) >= set(range(1, len(s.points) - 1)) for s in sections)
    return len(counts) == 1 and marked


def _panels(section: Section, half: Array, count: int) -> list[Array]:
    """A section of named lines as one part a panel. Two lines that meet leave a panel of no width."""
    points = np.abs(section.points) * [1, 0] + section.points * [0, 1]
    if (points[0] != half[0, :2]).any():
        points = points[::-1]
    points = np.column_stack([np.resize(points, (count, 2)), np.ones(count)])
    return [points[k : k + 2] for k in range(count - 1)]


def _bottom_edge(half: Array) -> int:
    """The last point of a level run out from the centre plane, if the section turns up there at a corner."""
    edge = int(np.argmin(np.r_[half[1:, 1] == half[0, 1], False]))
    return edge if half[0, 0] == 0 and edge < len(half) - 1 and corners(half)[edge] else 0


def _half_parts(sections: list[Section], halves: list[Array]) -> list[list[Array]]:
    count = max(len(section.points) for section in sections)
    open_curves = all(
        len(s.points) < 3 or (s.points[0] != s.points[-1]).any() or np.ptp(s.points, axis=0).max() == 0
        for s in sections
    )
    one_side = all(s.points[:, 0].min() * s.points[:, 0].max() >= 0 for s in sections)
    if count > 1 and _same_rows(sections) and open_curves and one_side:
        return [_panels(section, half, count) for section, half in zip(sections, halves, strict=True)]
    for half in halves:  # three or four points are the keel, the chines and the sheer
        half[:, 2] = np.maximum(half[:, 2], len(half) <= 4)
    edges = [deck_edge(half) for half in halves]
    # A flat bottom is closed across to the centre plane, so it needs no points unless other sections have none.
    flats = [_bottom_edge(half[: edge + 1]) for half, edge in zip(halves, edges, strict=True)]
    if not all(flat or half[0, 0] > 0 or not half[:, 0].any() for flat, half in zip(flats, halves, strict=True)):
        flats = [0] * len(halves)
    sides = [half[flat : edge + 1] for half, flat, edge in zip(halves, flats, edges, strict=True)]
    decks = [half[edge:] for half, edge in zip(halves, edges, strict=True)]
    if not any(np.ptp(deck[:, 1]) for deck in decks):  # nor does a level deck
        return [[side] for side in sides]
    decks = [deck if deck[-1, 0] == 0 else np.vstack([deck, deck[-1] * [0, 1, 0]]) for deck in decks]
    return [[side, deck] for side, deck in zip(sides, decks, strict=True)]


def _rake_feet(frames: list[Frame]) -> list[float]:
    """Where a parallel body of flat plates ends one station short of an end that is as wide: a barge's plane rake."""
    feet = []
    for end, foot, inner in (frames[:3], frames[:-4:-1]) if len(frames) > 2 else ():
        plated = end.straight.all() and np.array_equal(foot.segments[..., 1:], inner.segments[..., 1:])
        if plated and end.segments[..., 1].max() == foot.segments[..., 1].max():
            feet.append(float(foot.segments[0, 0, 0]))
    return feet


def _net(sections: list[Section], whole: bool, resolution: int, straight: bool) -> Net:
    sections = sorted(sections, key=lambda section: section.x)
    if len(sections) < 2:
        raise HullkitError(f"lofting needs at least two sections, and there is one, at x = {sections[0].x:g}")
    for aft, forward in pairwise(sections):
        if aft.x == forward.x:
            raise HullkitError(f"there are two sections at x = {aft.x:g}; give separate bodies different part names")
    curves = [points_of(section) for section in sections]
    if not any(curve[:, 0].any() for curve in curves):
        raise HullkitError("the sections have no breadth")
    if whole:
        curves = [as_ring(curve) for curve in curves]
        tolerance = 1e-4 * max(np.abs(curve[:, 0]).max() for curve in curves)
        halves = [half for curve in curves if (half := port_half(curve, tolerance)) is not None]
        if len(halves) == len(curves):
            curves, whole = halves, False
    curves = [curve if np.ptp(curve[:, :2], axis=0).any() else curve[:1] for curve in curves]
    if whole:  # shell and deck are lofted apart, so that the deck edges line up
        parts = [[ring[: upper_corner(ring, 1) + 1], ring[upper_corner(ring, 1) :]] for ring in curves]
    else:
        parts = _half_parts(sections, [as_half(curve) for curve in curves])
    frames = [_frame(section.x, pieces, straight) for section, pieces in zip(sections, parts, strict=True)]
    knuckles = (*(section.x for section in sections if section.knuckle), *_rake_feet(frames))
    return loft_frames(frames, resolution, straight=straight, knuckles=knuckles, ring=whole)


def section_nets(sections: Sequence[Section], resolution: int, straight: bool) -> list[Net]:
    """A net for each of the parts that the sections name."""
    if not sections:
        raise HullkitError("there are no sections to loft")
    y = np.concatenate([section.points[:, 0] for section in sections])
    if len(y) > _MOST_POINTS:
        raise HullkitError(f"{len(y)} points are too many to loft (the limit is {_MOST_POINTS}); thin them out")
    both = min(y.max(), -y.min()) > 1e-3 * np.abs(y).max()
    rings = [s.points for s in sections if len(s.points) > 3]
    closed = bool(rings) and all((p[0] == p[-1]).all() for p in rings) and any(p[:, 0].all() for p in rings)
    parts: dict[str, list[Section]] = {}
    for section in sections:
        parts.setdefault(section.part, []).append(section)
    return [_net(part, bool(both or closed), resolution, straight) for part in parts.values()]

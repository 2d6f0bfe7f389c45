"""Fairing rough offsets.

An offset is rough when a line through it wiggles, and it is off the fair curve through its neighbours both along the
hull and round the girth, to the same side and by a like amount. A bilge or a shoulder does not wiggle, and stays. The
roughest moves first, by the smaller of its two misses, until none is left that is worth moving.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hullkit._arrays import Array
from hullkit.geometry.offsets import OffsetTable, Section

_LEAST = 0.1  # of the tolerance: a smaller miss is left alone
_LISTED = 200
_STENCILS = ((-2, -1, 1, 2), (-1, 1, 2, 3), (-3, -2, -1, 1), (1, 2, 3), (-3, -2, -1))


def _shifted(values: Array, by: int) -> Array:
    padded = np.pad(values.astype(float), [(3, 3)] + [(0, 0)] * (values.ndim - 1), constant_values=np.nan)
    return padded[3 + by : 3 + by + len(values)]


def _misses(values: Array, at: Array, corners: Array) -> Array:
    """Along the first axis, from each value to the cubic through its neighbours; NaN where it has too few."""
    found = np.full(values.shape, np.nan)
    for stencil in _STENCILS:
        places = [_shifted(at, by) for by in stencil]
        guess = np.zeros(values.shape)
        for k, by in enumerate(stencil):
            others = places[:k] + places[k + 1 :]
            guess += _shifted(values, by) * np.prod([(at - place) / (places[k] - place) for place in others], axis=0)
        for by in range(min(stencil) + 1, max(stencil)):
            guess[_shifted(corners, by) == 1] = np.nan
        found = np.where(np.isnan(found), guess - values, found)
    before, after = _shifted(values, -1), _shifted(values, 1)
    on_flat = ((before == values) & (_shifted(values, -2) == values)) | (
        (after == values) & (_shifted(values, 2) == values)
    )
    return np.where(before == after, np.where(_shifted(values, 2) == after, after - values, found), found) * ~on_flat


def _wiggles(values: Array, at: Array, corners: Array) -> Array:
    """Along the first axis, where the values bend one way, then the other, then the first again; and beside that."""
    slopes = (_shifted(values, 1) - values) / (_shifted(at, 1) - at)
    bends = np.where(corners, np.nan, slopes - _shifted(slopes, -1))
    bends[np.abs(bends) < 1e-9] = 0
    before, after = bends * _shifted(bends, -1), bends * _shifted(bends, 1)
    back = (before < 0) & (after < 0)
    for end, inner in ((1, 2), (-2, -3)) if len(values) > 4 else ():  # beside an end, one sudden change is enough
        back[end] = (bends[end] * bends[inner] < 0) & (np.abs(bends[end]) > np.abs(bends[inner]))
    return back | (_shifted(back, 1) == 1) | (_shifted(back, -1) == 1)


def _faired(values: Array, along: Array, across: Array, knuckles: Array, chines: Array, tolerance: float) -> Array:
    """A grid of values, stations by points, with the rough ones moved. The others are arrays of its shape."""
    moved = values.copy()
    for _ in range(30):
        first, second = _misses(moved, along, knuckles), _misses(moved.T, across.T, chines.T).T
        agree = (first * second > 0) & (np.abs(first - second) < 0.5 * np.abs(first + second))  # within 3 times
        miss = np.where(agree, np.where(np.abs(first) < np.abs(second), first, second), 0)
        miss *= _wiggles(moved, along, knuckles) | _wiggles(moved.T, across.T, chines.T).T
        step = np.nan_to_num(np.clip(moved + miss, values - tolerance, values + tolerance) - moved)
        size = np.abs(miss)
        around = np.lib.stride_tricks.sliding_window_view(np.pad(size * (step != 0), 2), (5, 5)).max(axis=(2, 3))
        chosen = (size == around) & (np.abs(step) > _LEAST * tolerance)
        if not chosen.any():
            break
        moved[chosen] += step[chosen]
    return moved


def _listed(moves: list[str]) -> list[str]:
    more = [f"smoothing moved {len(moves) - _LISTED} more offsets"] if len(moves) > _LISTED else []
    return moves[:_LISTED] + more


def smoothed_table(table: OffsetTable, tolerance: float) -> tuple[OffsetTable, list[str]]:
    """The table with its rough half-breadths moved by at most the tolerance, and a line on each move, largest first."""
    x, z = np.meshgrid(table.stations, table.waterlines, indexing="ij")
    y = np.where(table.half_breadths > 0, table.half_breadths, np.nan)
    new = _faired(y, x, z, np.isin(x, table.knuckles), np.isin(z, table.chines), tolerance)
    new = np.where(new > 0, np.minimum(new, np.nanmax(y)), table.half_breadths)
    change = np.nan_to_num(np.abs(new - y))
    cells = sorted(map(tuple, np.argwhere(change > 0)), key=lambda cell: -change[cell])
    moves = [
        f"smoothed the half-breadth at x = {x[c]:.4g}, z = {z[c]:.4g} from {y[c]:.5g} to {new[c]:.5g} m" for c in cells
    ]
    edges = {}
    for field, name in (("keel", "keel_z"), ("deck", "deck_z"), ("deck_breadths", "deck_y")):
        if (old := getattr(table, field)) is not None:
            edges[field] = _alone(old, table.stations, np.isin(table.stations, table.knuckles), tolerance)
            moves += [
                f"smoothed {name} at x = {table.stations[i]:.4g} from {old[i]:.5g} to {edges[field][i]:.5g} m"
                for i in np.flatnonzero(np.abs(edges[field] - old) > 0)
            ]
    return replace(table, half_breadths=new, **edges), _listed(moves)  # type: ignore[arg-type]


def _named_lines(sections: list[Section], tolerance: float) -> list[Array]:
    """Lines that are corners have no curve round the girth to answer to: each is faired along the hull alone."""
    points = np.array([section.points for section in sections])
    values = points.reshape(len(points), -1)
    x = np.broadcast_to(np.array([[section.x] for section in sections]), values.shape)
    return list(_alone(values, x, np.zeros(values.shape, bool), tolerance).reshape(points.shape))


def _alone(values: Array, at: Array, corners: Array, tolerance: float) -> Array:
    """Values along the first axis, with those moved that stand out: their neighbours miss to the other side."""
    moved = values.copy()
    for _ in range(30):
        miss = np.nan_to_num(_misses(moved, at, corners))
        before, after = np.nan_to_num(_shifted(miss, -1)), np.nan_to_num(_shifted(miss, 1))
        step = np.clip(moved + miss, values - tolerance, values + tolerance) - moved
        chosen = (
            _wiggles(moved, at, corners)
            & (miss * before < 0)
            & (miss * after < 0)
            & (np.abs(step) > _LEAST * tolerance)
        )
        inner = np.abs(miss).copy()
        inner[[0, 1, -2, -1] if len(miss) > 4 else [0, -1]] *= 0.25  # a guess from one side magnifies any miss
        chosen &= inner >= np.fmax(_shifted(inner, -1), _shifted(inner, 1))
        if not chosen.any():
            break
        moved[chosen] += step[chosen]
    return moved


def _round_girth(section: Section, tolerance: float) -> Array:
    """A section's points, each moved at right angles to the curve."""
    points = section.points
    lengths = np.linalg.norm(np.diff(points, axis=0), axis=1)
    if len(points) < 5 or not lengths.all():
        return points
    girth = np.broadcast_to(np.r_[0, np.cumsum(lengths)][:, None], points.shape)
    corners = np.broadcast_to(np.isin(np.arange(len(points)), section.chines)[:, None], points.shape)
    moves = _alone(points, girth, corners, tolerance) - points
    normals = np.gradient(points, axis=0) @ [[0, 1], [-1, 0]]
    normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-300)
    out = np.clip((moves * normals).sum(axis=1, keepdims=True), -tolerance, tolerance)
    return points + normals * out * (np.abs(out) > _LEAST * tolerance)


def smoothed_sections(sections: Sequence[Section], tolerance: float) -> tuple[list[Section], list[str]]:
    """The sections with their rough points moved by at most the tolerance, and a line on each move."""
    result, moves = [], []
    for name in dict.fromkeys(section.part for section in sections):
        part = sorted((section for section in sections if section.part == name), key=lambda section: section.x)
        new = [_round_girth(section, tolerance) for section in part]
        count = max(len(section.points) for section in part)
        full = [k for k, s in enumerate(part) if len(s.points) == count and (count <= 4 or len(s.chines) >= count - 2)]
        if len({part[k].x for k in full}) == len(full) > 4:
            for k, points in zip(full, _named_lines([part[k] for k in full], tolerance), strict=True):
                new[k] = points
        for section, points in zip(part, new, strict=True):
            shift = points - section.points
            shift *= tolerance / np.maximum(np.linalg.norm(shift, axis=1, keepdims=True), tolerance)
            shift[section.points[:, 0] == 0, 0] = 0
            result.append(replace(section, points=section.points + shift))
            for (y, z), (dy, dz) in zip(section.points[shift.any(axis=1)], shift[shift.any(axis=1)], strict=True):
                moves.append(
                    f"smoothed the point at x = {section.x:.4g} from y = {y:.5g}, z = {z:.5g} "
                    f"to y = {y + dy:.5g}, z = {z + dz:.5g} m"
                )
    return result, _listed(moves)

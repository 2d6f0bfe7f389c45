"""Cross-fairing: between two offsets, a section is about as full as the same strake is on the stations beside it.

A strake crosses the waterlines, so those stations have offsets where this one has none. It matters most where a section
is flat, as under a counter, and two or three offsets are all that it has.
"""

import numpy as np

from hullkit._arrays import Array
from hullkit.geometry.surface.matching import Lines

_REACH = 3  # stations on either side; their say falls off as a bell curve, one station wide


def _bulges(start: Array, middle: Array, end: Array) -> Array:
    """How far points in (y, z) stand to the left of their chords, over the chords' lengths."""
    chord, ray = end - start, middle - start
    return (chord[..., 0] * ray[..., 1] - chord[..., 1] * ray[..., 0]) / ((chord**2).sum(axis=-1) + 1e-300)


def _trend(values: Array, away: Array, weights: Array) -> Array:
    """Along the first axis: the value at 0 of the line that fits best, which is level if the points hardly tell."""
    total, moment, spread = ((weights * away**power).sum(axis=0) for power in range(3))
    spread += 0.3 * total * min(np.abs(away[away != 0]), default=1) ** 2
    return (weights * values * (spread - moment * away)).sum(axis=0) / (total * spread - moment**2)


def _middles(lines: Lines, number: int) -> Array:
    frame = lines.frames[number]
    spans = np.flatnonzero((frame.segments[..., 0] == frame.station).all(axis=1))
    spans = spans[frame.segments[spans, 3, 2] > frame.segments[spans, 0, 2]]
    curved = ~frame.straight[spans] | (len(spans) == 1)
    low, high = frame.knots[spans], frame.knots[spans + 1]
    if not curved.any():
        return np.empty((0, 2))
    girths = lines.near(number, np.concatenate([low, (low + high) / 2, high]), _REACH)
    near = [n for n in sorted(girths) if lines.frames[n].station is not None]
    points = np.array([lines.frames[n].at(girths[n]).reshape(3, -1, 3) for n in near]).swapaxes(0, 1)
    x, own = np.array([[lines.frames[n].station] for n in near]), near.index(number)
    on_station, (start, middle, end) = (points[..., 0] == x).all(axis=0), points[..., 1:]
    bulges, widths = _bulges(start, middle, end), np.linalg.norm(end - start, axis=2) + 1e-300
    alike = np.minimum(widths, widths[own]) / np.maximum(widths, widths[own])
    weights = on_station * alike**2 * np.exp(-((np.array(near)[:, None] - number) ** 2) / 2)
    change = _trend(bulges, x - x[own], weights) - bulges[own]

    beside = np.pad(np.abs(bulges[own]), 1, constant_values=np.inf)
    curved &= beside[2:] + beside[:-2] > 0.4 * beside[1:-1]  # and not a hidden chine, which is drawn tight
    chord = end[own] - start[own]
    moved = middle[own] + change[:, None] * chord[:, ::-1] * [-1, 1]
    corners = start[own] + 0.02 * chord, end[own] - 0.02 * chord
    return moved.clip(np.minimum(*corners), np.maximum(*corners))[curved]


def middles(lines: Lines) -> dict[float, Array]:
    """For each station, by its x: one more point, as (y, z), in each span where it is curved."""
    return {frame.station: _middles(lines, n) for n, frame in enumerate(lines.frames) if frame.station is not None}

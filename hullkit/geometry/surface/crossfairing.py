"""Cross-fairing: between its offsets, each section is sprung so that the strakes twist evenly from station to station.

A strake crosses the waterlines, so the stations beside a section have offsets where it has none. That matters most where
a section is flat, as under a counter, and two or three offsets are all that it has.

The sections' points move at right angles to them, by least squares. Bending a section costs, and so does a strake
whose slope changes unevenly along the hull. A large change counts for less, since it is the hull's own shape: the end
of a skeg, or a bulb.
"""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.linalg import solveh_banded

from hullkit._arrays import Array
from hullkit.geometry.surface.frames import Frame
from hullkit.geometry.surface.matching import Lines

_LINES = 90
_SPRING, _LEAST_TURN = 0.8, 0.16  # by what share of its own turn a span may be bent; and the turn of one that has none
_TWIST = {1: 0.05, 2: 0.01}  # radians: the usual first and second differences of a strake's slope
_OWN_TWIST, _SLIP = (
    0.1,
    0.0025,
)  # more where it twists fast; and where it is curved, as its lines slip by this of the girth
_FEATURE = 0.6  # a twist of so many times the usual counts half
_BARE = 3.0
_LONG = 0.06  # of the girth: a longer span gets three points, not one
_KEEL, _FOOT = 0.002, 0.02


class _Strakes(NamedTuple):
    """Points on the stations, as [station, line], and the strips between the lines. Lengths are over the girth."""

    x: Array
    girths: Array
    points: Array  # (y, z)
    real: Array  # whether a strip lies in its station's plane and has a width
    widths: Array
    slopes: Array
    normals: Array
    size: float


def _even_lines(lines: Lines) -> Array:
    """Lines that are close wherever any station is long between them."""
    trial = np.linspace(0, lines.frames[lines.main].girth, 4 * _LINES)
    points = lines.crossings(trial)
    steps = np.linalg.norm(np.diff(points[..., 1:], axis=0), axis=2) * (np.diff(points[..., 0], axis=0) == 0)
    shares = steps / np.maximum(steps.sum(axis=0), 0.3 * steps.sum(axis=0).max())
    total = np.r_[0, np.cumsum(np.sqrt((shares**2).mean(axis=1)) + 1e-9)]
    return np.interp(np.linspace(0, total[-1], _LINES), total, trial)


def _strakes(frames: list[Frame], girths: Array) -> _Strakes:
    x = np.array([frame.station for frame in frames], float)
    points = np.array([frame.at(at) for frame, at in zip(frames, girths, strict=True)])
    steps, plane = np.diff(points[..., 1:], axis=1), points[..., 0] == x[:, None]
    widths = np.linalg.norm(steps, axis=2)
    size = float(widths.sum(axis=1).max())
    real, widths = plane[:, 1:] & plane[:, :-1] & (widths > 1e-5 * size), np.maximum(widths, 1e-5 * size)
    tangents = np.pad(steps * (real / widths)[..., None], ((0, 0), (1, 1), (0, 0)))
    normals = (tangents[:, 1:] + tangents[:, :-1])[..., ::-1] * [-1, 1]
    normals /= np.linalg.norm(normals, axis=2, keepdims=True) + 1e-12
    slopes = -np.arctan2(steps[..., 0], steps[..., 1])
    return _Strakes(x, girths, points[..., 1:] / size, real, widths / size, slopes, normals, size)


def _rows(columns: list[Array], values: list[Array], count: int) -> sparse.csr_array:
    """A matrix with one entry a row from each pair of arrays."""
    numbers = np.stack([column.ravel() for column in columns], axis=1)
    entries = np.stack([np.broadcast_to(value, columns[0].shape).ravel() for value in values], axis=1)
    starts = np.arange(len(numbers) + 1) * len(columns)
    return sparse.csr_array((entries.ravel(), numbers.ravel(), starts), shape=(len(numbers), count))


def _squares(rows: sparse.csr_array, weights: Array) -> sparse.csr_array:
    return rows.T @ (rows * weights.reshape(-1, 1))


def _plane(frame: Frame) -> Array:
    return (frame.segments[..., 0] == frame.station).all(axis=1) & (np.diff(frame.segments[:, ::3, 2])[:, 0] > 0)


def _spans(frame: Frame) -> Array:
    """Which of a frame's segments may be sprung: those in its plane that are not panels."""
    plane = _plane(frame)
    return plane & (~frame.straight | (plane.sum() == 1))


def _suppleness(frame: Frame, girths: Array, size: float) -> Array:
    """At each girth, the variance of the turn that may be added to a unit length of the section."""
    legs = np.diff(frame.segments[..., 1:], axis=1) @ np.array([1, 1j])
    chords = legs.sum(axis=1)
    turns = np.pad(np.abs(np.angle(legs[:, ::2] * chords[:, None].conj())).sum(axis=1), 1)
    squares = turns[1:-1] ** 2 + (turns[2:] ** 2 + turns[:-2] ** 2) / 8 + _LEAST_TURN**2
    squares += _BARE**2 / max(_plane(frame).sum(), 1) ** 4
    return (_SPRING**2 * squares / (np.abs(chords) / size + 1e-9))[_span_at(frame, girths)]


def _span_at(frame: Frame, girths: Array) -> Array:
    return (np.searchsorted(frame.knots, girths, "right") - 1).clip(0, len(frame.segments) - 1)


def _stiffness(frames: list[Frame], strakes: _Strakes, numbers: Array, loose: Array) -> sparse.csr_array:
    """What it costs to bend the sections, and to move them off their offsets."""
    widths, count = strakes.widths, numbers.size
    before, after = 1 / widths[:, :-1], 1 / widths[:, 1:]
    bends = _rows([numbers[:, :-2], numbers[:, 1:-1], numbers[:, 2:]], [before, -before - after, after], count)
    supple = np.array([_suppleness(*pair, strakes.size) for pair in zip(frames, strakes.girths, strict=True)])
    variances = supple[:, 1:-1] * (widths[:, 1:] + widths[:, :-1]) / 2
    held = ~np.array([_spans(frame)[_span_at(frame, at)] for frame, at in zip(frames, strakes.girths, strict=True)])
    below, shares = [], []
    for frame, girths, own, free in zip(frames, strakes.girths, numbers, loose, strict=True):
        places = np.interp(frame.knots[int(free) :], girths, np.arange(_LINES))
        lines = np.minimum(places.astype(np.int64), _LINES - 2)
        below.append(own[lines])
        shares.append(places - lines)
    first, share = np.concatenate(below), np.concatenate(shares)
    offsets = _rows([first, first + len(frames)], [1 - share, share], count)
    still = 1e10 * held + 1.0
    still[loose, 0] += _FOOT**-2
    return (
        _squares(bends, (strakes.real[:, 1:] & strakes.real[:, :-1]) / variances)
        + _squares(offsets, np.full(len(first), 1e10))
        + sparse.diags_array(still.T.ravel())
    )


def _differences(x: Array, order: int) -> Array:
    """For each run of stations, the factors of its divided difference, scaled so that the greatest is 1."""
    runs = np.lib.stride_tricks.sliding_window_view(x, order + 1)
    factors = 1 / np.prod(runs[:, :, None] - runs[:, None] + np.eye(order + 1), axis=2)
    return factors / np.abs(factors).max(axis=1, keepdims=True)


class _Twist(NamedTuple):
    """Differences of the strips' slopes, as [run of stations, strip]: now, and as the points move."""

    now: Array
    change: sparse.csr_array
    usual: Array  # squared
    widths: Array  # 0 where a strip is missing from a station

    def weights(self, moves: Array) -> Array:
        misses = (self.now + (self.change @ moves).reshape(self.now.shape)) ** 2 / self.usual * self.widths * _LINES
        misses = np.pad(misses, ((0, 0), (2, 2)), "edge")
        nearby = np.lib.stride_tricks.sliding_window_view(misses, 5, axis=1).mean(axis=2)
        return 10 * self.widths / self.usual / (1 + nearby / (2 / 0.6 * _FEATURE) ** 2)


def _twist(strakes: _Strakes, numbers: Array, order: int) -> _Twist:
    factors = _differences(strakes.x, order).T[..., None]
    runs = [slice(k, len(strakes.x) - order + k) for k in range(order + 1)]

    def over_runs(values: Array) -> Array:
        return np.array([values[run] for run in runs])

    def mean(values: Array) -> Array:
        return (np.abs(factors) * over_runs(values)).sum(axis=0) / np.abs(factors).sum(axis=0)

    turns = np.abs(np.diff(strakes.slopes, axis=1)) * (strakes.real[:, 1:] & strakes.real[:, :-1])
    curvatures = np.pad(2 * turns / (strakes.widths[:, 1:] + strakes.widths[:, :-1]), ((0, 0), (1, 1)), "edge")
    slip = _SLIP * mean(np.maximum(curvatures[:, 1:], curvatures[:, :-1]))
    usual = _TWIST[order] ** 2 + slip**2 + (_OWN_TWIST * mean(np.abs(np.gradient(strakes.slopes, axis=0)))) ** 2
    tilts = factors / over_runs(strakes.widths)
    change = _rows([*over_runs(numbers[:, 1:]), *over_runs(numbers[:, :-1])], [*tilts, *-tilts], numbers.size)
    widths = mean(strakes.widths) * over_runs(strakes.real).all(axis=0)
    return _Twist((factors * over_runs(strakes.slopes)).sum(axis=0), change, usual, widths)


def _keel(strakes: _Strakes, numbers: Array) -> _Twist:
    factors = _differences(strakes.x, 3).T[..., None]
    runs = [slice(k, len(strakes.x) - 3 + k) for k in range(4)]

    def over_runs(values: Array) -> Array:
        return np.array([values[run] for run in runs])

    rise = 1 / np.maximum(strakes.normals[:, :1, 1], 0.3)
    change = _rows([*over_runs(numbers[:, :1])], [*(factors * over_runs(rise))], numbers.size)
    now = (factors * over_runs(strakes.points[:, :1, 1])).sum(axis=0)
    return _Twist(now, change, np.full(now.shape, _KEEL**2), over_runs(strakes.real[:, :1]).all(axis=0) / _LINES)


def _solved(matrix: sparse.csr_array, right: Array) -> Array:
    upper = sparse.triu(matrix, format="coo")
    reach = int((upper.col - upper.row).max())
    bands = np.zeros((reach + 1, len(right)))
    bands[reach + upper.row - upper.col, upper.col] = upper.data
    bands[-1] *= 1 + 1e-12
    return np.asarray(solveh_banded(bands, right))


def _moves(frames: list[Frame], strakes: _Strakes, loose: Array) -> Array:
    numbers = np.arange(strakes.girths.size).reshape(_LINES, -1).T
    stiffness, moves = _stiffness(frames, strakes, numbers, loose), np.zeros(numbers.size)
    twists = [_twist(strakes, numbers, order) for order in _TWIST if order < len(frames)]
    if loose.any() and len(frames) > 3:
        twists.append(_keel(strakes, numbers))
    for _ in range(3):
        pairs = [(twist, twist.weights(moves)) for twist in twists]
        matrix = sum((_squares(twist.change, weights) for twist, weights in pairs), stiffness)
        moves = _solved(matrix, -sum(twist.change.T @ (weights * twist.now).ravel() for twist, weights in pairs))
    return moves[numbers] * strakes.size


def _sprung_points(frame: Frame, girths: Array, moves: Array, size: float) -> Array:
    """One or three points, as (y, z), on each span that may be sprung. They rise, and keep within the span's ends."""
    found = [np.empty((0, 2))]
    for k in np.flatnonzero(_spans(frame)):
        start, end = frame.segments[k, ::3, 1:]
        shares = np.array([0.25, 0.5, 0.75] if np.linalg.norm(end - start) > _LONG * size else [0.5])
        at = np.interp(shares, (0, 1), frame.knots[k : k + 2])
        points = frame.at(at)[:, 1:]
        way = frame.at(at + 1e-3 * (frame.knots[k + 1] - frame.knots[k]))[:, 1:] - points
        normals = way[:, ::-1] * [-1, 1] / np.linalg.norm(way, axis=1, keepdims=True)
        moved = points + np.interp(at, girths, moves)[:, None] * normals
        old, new = np.vstack([start, points, end]), np.vstack([start, moved, end])
        steps, change = np.diff(old, axis=0), np.diff(new - old, axis=0)
        back = steps * change < 0
        room = (0.9 * np.abs(steps[back] / change[back])).min(initial=1)
        found.append(points + room * (moved - points))
    return np.concatenate(found)


def cross_faired(lines: Lines, guessed: Collection[float] = ()) -> tuple[dict[float, Array], dict[float, float]]:
    """For each station, by its x: more points, as (y, z), between its offsets. And new heights for `guessed` keels."""
    on_station = [n for n, frame in enumerate(lines.frames) if frame.station is not None]
    frames = [lines.frames[n] for n in on_station]
    if len(frames) < 2:
        return {}, {}
    strakes = _strakes(frames, np.array(lines.girths(_even_lines(lines)))[on_station])
    loose = np.isin(strakes.x, list(guessed)) & (strakes.normals[:, 0, 1] > 0.3) & (strakes.points[:, 0, 0] == 0)
    moves = _moves(frames, strakes, loose)
    points = {
        x: _sprung_points(frame, girths, own, strakes.size)
        for x, frame, girths, own in zip(strakes.x.tolist(), frames, strakes.girths, moves, strict=True)
    }
    heights = strakes.points[loose, 0, 1] * strakes.size + moves[loose, 0] / strakes.normals[loose, 0, 1]
    return points, dict(zip(strakes.x[loose].tolist(), heights.tolist(), strict=True))

"""Narrow strakes over a hull's stations, and how unevenly they twist from one station to the next."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from hullkit._arrays import Array
from hullkit.geometry.surface.frames import Frame
from hullkit.geometry.surface.matching import Lines

_LINES = 80
_USUAL = {1: 0.1, 2: 0.01}  # radians: the usual first and second differences of a strake's slope
_BAYS = 20  # with so many bays; longer ones have more
_OWN = 0.1  # they are greater by this share of the strake's own twist
_SLIP = 0.0025  # and where it is curved, since its edges may be misplaced by this share of the girth
_FEATURE = 2.0  # a twist of so many times the usual counts half


class Strakes(NamedTuple):
    """Points on the stations as [station, line], and the strakes between the lines. Lengths are over `size`."""

    frames: list[Frame]
    x: Array
    girths: Array
    points: Array  # (y, z)
    normals: Array
    real: Array  # whether a strake lies in its station's plane, and has a width there
    widths: Array
    slopes: Array
    size: float

    @property
    def parallel(self) -> Array:
        """Which bays have the same section at both ends."""
        return np.abs(np.diff(self.points, axis=0)).max(axis=(1, 2)) < 1e-9


def _even_lines(lines: Lines) -> Array:
    """Lines that are close wherever any station is long between them."""
    trial = np.linspace(0, lines.frames[lines.main].girth, 4 * _LINES)
    legs = np.diff(lines.crossings(trial), axis=0)
    steps = np.linalg.norm(legs, axis=2) * (legs[..., 0] == 0)
    shares = steps / np.maximum(steps.sum(axis=0), 0.3 * steps.sum(axis=0).max() + 1e-300)
    total = np.r_[0, np.cumsum(np.sqrt((shares**2).mean(axis=1)) + 1e-9)]
    return np.interp(np.linspace(0, total[-1], _LINES), total, trial)


def strakes_of(lines: Lines) -> Strakes:
    numbers = [n for n, frame in enumerate(lines.frames) if frame.station is not None]
    frames, girths = [lines.frames[n] for n in numbers], np.array(lines.girths(_even_lines(lines)))[numbers]
    x = np.array([frame.station for frame in frames], float)
    points = np.array([frame.at(at) for frame, at in zip(frames, girths, strict=True)])
    steps, plane = np.diff(points[..., 1:], axis=1), points[..., 0] == x[:, None]
    widths = np.linalg.norm(steps, axis=2)
    size = float(widths.sum(axis=1).max()) or 1.0
    real, widths = plane[:, 1:] & plane[:, :-1] & (widths > 1e-5 * size), np.maximum(widths, 1e-5 * size)
    tangents = np.pad(steps * (real / widths)[..., None], ((0, 0), (1, 1), (0, 0)))
    normals = (tangents[:, 1:] + tangents[:, :-1])[..., ::-1] * [-1, 1]
    normals /= np.linalg.norm(normals, axis=2, keepdims=True) + 1e-12
    slopes = -np.arctan2(steps[..., 0], steps[..., 1])
    return Strakes(frames, x, girths, points[..., 1:] / size, normals, real, widths / size, slopes, size)


def over_runs(values: Array, order: int) -> Array:
    """Values as [station, ...], for each run of `order` + 1 stations: as [place in the run, run, ...]."""
    return np.moveaxis(sliding_window_view(values, order + 1, axis=0), -1, 0)


class Twist(NamedTuple):
    """A divided difference of the strakes' slopes, as [run of stations, strake]."""

    order: int
    factors: Array  # as [place in the run, run, 1]; the greatest of each run is 1
    now: Array
    usual: Array
    widths: Array  # 0 where a strake is missing from a station

    def weights(self, change: Array) -> Array:
        """How much its squares count. Less where they are large: that is the hull's own shape, a bulb or a skeg."""
        misses = ((self.now + change) / self.usual) ** 2 * self.widths * _LINES
        nearby = sliding_window_view(np.pad(misses, ((0, 0), (2, 2)), "edge"), 5, axis=1).mean(axis=2)
        return self.widths / self.usual**2 / (1 + nearby / _FEATURE**2)


def _twist(strakes: Strakes, order: int) -> Twist:
    x = over_runs(strakes.x, order)
    factors = 1 / np.prod(x[:, None] - x + np.eye(order + 1)[..., None], axis=1)[..., None]
    factors /= np.abs(factors).max(axis=0)

    def mean(values: Array) -> Array:
        return (np.abs(factors) * over_runs(values, order)).sum(axis=0) / np.abs(factors).sum(axis=0)

    turns = np.abs(np.diff(strakes.slopes, axis=1)) * (strakes.real[:, 1:] & strakes.real[:, :-1])
    curvatures = np.pad(2 * turns / (strakes.widths[:, 1:] + strakes.widths[:, :-1]), ((0, 0), (1, 1)), "edge")
    slip = _SLIP * mean(np.maximum(curvatures[:, 1:], curvatures[:, :-1]))
    own = _OWN * mean(np.abs(np.gradient(strakes.slopes, axis=0)))
    coarse = np.maximum(np.ptp(x, axis=0) / order / np.ptp(strakes.x) * _BAYS, 1)[:, None] ** order
    usual = np.sqrt((_USUAL[order] * coarse) ** 2 + slip**2 + own**2)
    if order == 1:
        usual[strakes.parallel] = 1e-4
    widths = mean(strakes.widths) * over_runs(strakes.real, order).all(axis=0)
    return Twist(order, factors, (factors * over_runs(strakes.slopes, order)).sum(axis=0), usual, widths)


def twists(strakes: Strakes) -> list[Twist]:
    return [_twist(strakes, order) for order in _USUAL if order < len(strakes.x)]

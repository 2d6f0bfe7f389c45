"""Array types, and the conversion of users' numbers to them."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hullkit.errors import HullkitError

Array = NDArray[Any]
Point = tuple[float, float, float]
Numbers = float | Iterable[float]


def series(values: Numbers, name: str) -> Array:
    """One number or several, as a finite 1-D array."""
    try:
        listed = list(values) if isinstance(values, Iterable) and not isinstance(values, np.ndarray) else values
        array = np.array(listed, dtype=float, ndmin=1)
    except (TypeError, ValueError):
        raise HullkitError(f"{name} must be a number or a list of numbers, not {values!r}") from None
    if array.ndim != 1 or array.size == 0:
        raise HullkitError(f"{name} must be one number or a flat list of them")
    if not np.isfinite(array).all():
        raise HullkitError(f"{name} must be finite, not {array[~np.isfinite(array)][0]}")
    return array


def point(values: Iterable[float], name: str) -> Point:
    if type(values) is tuple and len(values) == 3 and all(type(v) in (int, float) and abs(v) < 1e300 for v in values):
        return float(values[0]), float(values[1]), float(values[2])  # the usual case, without numpy's overhead
    array = series(values, name)
    if len(array) != 3:
        raise HullkitError(f"{name} needs three numbers (x, y, z), not {len(array)}")
    return float(array[0]), float(array[1]), float(array[2])


def place(xyz: Iterable[float]) -> str:
    """A point as it is written in messages."""
    return "(" + ", ".join(f"{round(value, 6) + 0.0:.4g}" for value in xyz) + ")"


def round_step(span: float, count: int) -> float:
    """The round number (1, 2, 2.5 or 5 times a power of ten) that cuts `span` into at most `count` parts."""
    power = 10.0 ** np.floor(np.log10(span / count))
    return float(next(power * m for m in (1, 2, 2.5, 5, 10) if span / (power * m) <= count * (1 + 1e-9)))


def multiples(low: float, high: float, step: float) -> Array:
    """The multiples of `step` strictly between low and high."""
    return np.round(step * np.arange(np.floor(low / step + 1e-6) + 1, np.ceil(high / step - 1e-6)), 12) + 0.0


def spaced(ends: Array, count: int) -> Array:
    return np.linspace(ends[0], ends[1], count)

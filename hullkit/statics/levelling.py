"""Small searches for a level or a trim, for the calculations that the compiled solver does not make."""

import math
from collections.abc import Callable
from typing import NamedTuple, TypeVar

import numpy as np

from hullkit._arrays import Array
from hullkit.geometry import kernel
from hullkit.geometry.hull import tree_of
from hullkit.statics.tanks import Liquid

TOLERANCE = 1e-12
State = TypeVar("State")


def rising_root(
    function: Callable[[float], tuple[float, float, State]],
    guess: float,
    bracket: tuple[float, float],
    tolerance: float,
    longest_step: float = math.inf,
) -> State:
    """Newton's method, kept inside a shrinking bracket. `function` gives its value, its slope and a state to return."""
    low, high = bracket
    at = guess if low < guess < high else (low + high) / 2
    for _ in range(300):
        value, slope, state = function(at)
        if abs(value) <= tolerance and slope >= 0:
            break
        low, high = (low, at) if value > 0 else (at, high)
        step = min(abs(value) / slope if slope > 0 else math.inf, longest_step)
        at += -step if value > 0 else step
        if not low < at < high:
            at = (low + high) / 2
        if not low < at < high:
            break
    return state


class Levelled(NamedTuple):
    """A liquid under the plane up . p = level. Its surface's moments, for trim and for heel, are in kg m."""

    level: float
    cog: Array
    pitch: float
    roll: float


def levelled(liquid: Liquid, frame: Array) -> Levelled:
    """A slack liquid, with the water's axes in `frame`."""
    tank, tree = liquid.tank, tree_of(liquid.tank.shape)
    volume, heights = liquid.fraction * tank.shape.volume, tank.shape.vertices @ frame[2]
    low, high = float(heights.min()), float(heights.max())

    def excess(level: float) -> tuple[float, float, tuple[float, Array]]:
        out = kernel.query(tree, frame, level)
        return out[kernel.VOLUME] - volume, max(out[kernel.AREA], 0.0), (level, out)

    level, out = rising_root(excess, low + liquid.fraction * (high - low), (low, high), TOLERANCE * volume)
    area, density = max(out[kernel.AREA], 1e-300), tank.density * tank.permeability
    return Levelled(
        level=level,
        cog=tree.origin + np.array(out[kernel.MX : kernel.MZ + 1]) / out[kernel.VOLUME],
        pitch=density * (out[kernel.IUU] - out[kernel.MU] ** 2 / area),
        roll=density * (out[kernel.IVV] - out[kernel.MV] ** 2 / area),
    )

"""A search for a level or a trim, where the compiled solver does not serve."""

import math
from collections.abc import Callable
from typing import TypeVar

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

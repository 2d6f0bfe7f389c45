"""Roots of functions of one number."""

from collections.abc import Callable
from typing import Any


def _call(x: float, function: Callable[[float], float]) -> float:
    return function(x)


def root(function: Callable[[float], float], low: float, high: float, **options: Any) -> float:
    """Brent's method. scipy leaves its function in a reference cycle, which would keep a closure's hull in memory."""
    from scipy.optimize import brentq

    return brentq(_call, low, high, args=(function,), **options)

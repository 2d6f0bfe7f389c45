"""How hullkit's inner loops are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar

import numba

F = TypeVar("F", bound=Callable[..., Any])
_OPTIONS = {"nogil": True, "error_model": "numpy"}


def _compile(function: F, fastmath: bool | set[str]) -> F:
    try:
        return numba.njit(cache=True, fastmath=fastmath, **_OPTIONS)(function)
    except RuntimeError:  # numba found no folder that it may write to
        return numba.njit(fastmath=fastmath, **_OPTIONS)(function)


def compiled(function: F) -> F:
    """Compile on first use and cache on disk: beside the source, else in the user's cache folder, else not at all."""
    return _compile(function, False)  # said outright, or it would take its first caller's setting


def summing(function: F) -> F:
    """The same, for a loop whose sums may be added in any order, so that the processor does several turns at once."""
    return _compile(function, {"reassoc", "contract", "nsz"})

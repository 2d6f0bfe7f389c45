"""What a format is, what its reader returns, and the helpers that readers share."""

import importlib.util
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError
from hullkit.geometry.mesh import Mesh

if TYPE_CHECKING:
    from hullkit.geometry.skin import Section

CURVES_ONLY = (
    "it holds curves or points but no faces; loft surfaces through them in your CAD program, "
    "or export the sections as an x-y-z list"
)


class Shape(NamedTuple):
    """A file's triangles, or its sections, in its own unit. `unit` is that in metres."""

    geometry: "Mesh | list[Section]"
    unit: float = 1.0
    notes: tuple[str, ...] = ()


class Format(NamedTuple):
    """`read` takes the file's bytes and its suffix. Both functions import their libraries only when they run."""

    suffixes: tuple[str, ...]
    read: Callable[[bytes, str], Shape]
    write: Callable[[Mesh, Path], None] | None = None


def numbers(words: list[str], what: str) -> Array:
    try:
        return np.array(words, dtype=float)
    except ValueError as error:
        raise HullkitError(f"{what} is not a number: {str(error).rpartition(': ')[2][:40]}") from None


def require(module: str, kind: str) -> None:
    if importlib.util.find_spec(module) is None:
        raise HullkitError(f'reading {kind} needs the cad extra: run  pip install ".[cad]"  in the hullkit folder')

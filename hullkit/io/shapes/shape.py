"""What a format is, what its reader returns, and the helpers that readers share."""

import importlib.util
from collections import Counter
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError, counted
from hullkit.geometry.mesh import Mesh

CURVES_ONLY = (
    "it holds curves or points but no faces; loft surfaces through them in your CAD program, "
    "or export the sections as an x-y-z list"
)


class Unit(NamedTuple):
    """A file's unit, and where that comes from: "as its header says". `doubt` is a warning unless --units is given."""

    metres: float
    source: str
    doubt: str = ""


UNSTATED = Unit(1.0, "since the file names no unit")


class Shape(NamedTuple):
    """A file's triangles in its own unit and axes, and an account of all else in it.

    `kind` names the format. `reading` says what was decided or passed over, and `warnings` what may be missing.
    `lost_volume` is how much the triangles cut off the curved surfaces. A `finished` mesh is closed and whole by the
    format's own rules, so it is only checked. `sources` are the other files that were read.
    """

    mesh: Mesh
    kind: str
    unit: Unit = UNSTATED
    reading: tuple[str, ...] = ()
    repairs: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    lost_volume: float = 0.0
    finished: bool = False
    sources: tuple[Path, ...] = ()


class Format(NamedTuple):
    """`read` takes the file's bytes and its path. Both functions import their libraries only when they run.

    `up` is the format's own upward axis. A `wetted` format holds only what is under water, with the waterline at z = 0.
    """

    suffixes: tuple[str, ...]
    read: Callable[[bytes, Path], Shape]
    write: Callable[[Mesh, Path], None] | None = None
    up: str = "+z"
    wetted: bool = False


def numbers(words: list[str], what: str) -> Array:
    try:
        return np.array(words, dtype=float)
    except ValueError as error:
        raise HullkitError(f"{what} is not a number: {str(error).rpartition(': ')[2][:40]}") from None


def leading_numbers(line: str) -> list[float]:
    """The numbers that start a line of a Fortran program's file. What follows them is a remark."""
    found = []
    for word in line.replace(",", " ").lower().split():
        try:
            found.append(float(word.replace("d", "e")))
        except ValueError:
            break
    return found


def named(names: Iterable[str]) -> str:
    """The first few names in quotes, each once."""
    distinct = list(dict.fromkeys(names))
    more = f" and {len(distinct) - 8} more" if len(distinct) > 8 else ""
    return ", ".join(f"'{name[:40]}'" for name in distinct[:8]) + more


def tallied(things: Counter[str]) -> str:
    return ", ".join(counted(count, noun) for noun, count in things.most_common() if count)


def no_surfaces(things: Counter[str]) -> tuple[str, ...]:
    """The note on a file's curves, points and text, if it has any."""
    return (f"passed over what is no surface: {tallied(things)}",) if things.total() else ()


def placed(mesh: Mesh, matrix: Array) -> Mesh:
    """The mesh moved by a 4 x 4 matrix. If that mirrors it, its faces still face the same side."""
    faces = mesh.faces if np.linalg.det(matrix[:3, :3]) > 0 else mesh.faces[:, ::-1]
    return Mesh(mesh.vertices @ matrix[:3, :3].T + matrix[:3, 3], faces)


def require(module: str, kind: str) -> None:
    if importlib.util.find_spec(module) is None:
        raise HullkitError(f'reading {kind} needs the cad extra: run  pip install ".[cad]"  in the hullkit folder')

"""From a mesh or CAD file to triangles in metres and hullkit's axes, and on to a closed hull."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError, unknown
from hullkit.geometry.hull import Hull, checked_mesh, labelled
from hullkit.geometry.mesh import Mesh
from hullkit.geometry.repair.mend import repair
from hullkit.io.files import read_bytes, suffix_of
from hullkit.io.limits import MESH_BYTES, TRIANGLES, at_most
from hullkit.io.shapes.formats import FORMATS
from hullkit.io.shapes.shape import Shape
from hullkit.io.tables.cells import SUFFIXES
from hullkit.units import length_factor


def rotation(bow: str | None, up: str | None) -> Array:
    """The turn that takes a file's axes to hullkit's. It never mirrors."""
    bow, up, vectors = bow or "+x", up or "+z", []
    for option, text in (("bow", bow), ("up", up)):
        name = text.lower() if text[:1] in "+-" else f"+{text.lower()}"
        names = [sign + axis for axis in "xyz" for sign in "+-"]
        if name not in names:
            raise unknown(f"direction for {option}", text, names)
        vectors.append(np.eye(3)["xyz".index(name[1])] * (1 if name[0] == "+" else -1))
    if vectors[0] @ vectors[1]:
        raise HullkitError(f"the bow ({bow}) and up ({up}) cannot lie along the same axis; give both --bow and --up")
    return np.array([vectors[0], np.cross(vectors[1], vectors[0]), vectors[1]])


def _read(path: Path) -> Shape:
    suffix = suffix_of(path)
    if suffix not in FORMATS:
        known = " ".join((*FORMATS, *SUFFIXES))
        raise HullkitError(f"'{suffix}' is not a format that hullkit reads here; hull files may be {known}")
    return FORMATS[suffix].read(read_bytes(path, MESH_BYTES), suffix)


def _placed(shape: Shape, units: str | None, turn: Array) -> tuple[Mesh, list[str]]:
    if not isinstance(shape.geometry, Mesh):
        raise HullkitError("it holds sections, and a mesh is needed here")
    at_most(len(shape.geometry.faces), TRIANGLES, "triangles")
    notes = list(shape.notes)
    if units is None and shape.unit != 1:
        notes.append(f"converted from the file's declared unit of {shape.unit:g} m")
    mesh, factor = checked_mesh(*shape.geometry), shape.unit if units is None else length_factor(units)
    return Mesh(mesh.vertices @ turn.T * factor, mesh.faces), notes


def read_mesh(path: Path, units: str | None, turn: Array) -> tuple[Mesh, list[str]]:
    """A mesh or CAD file's triangles as they are, in metres and hullkit's axes, and notes on the reading."""
    return _placed(_read(path), units, turn)


def turned_upright(hull: Hull, turn: Array) -> Hull:
    """A lofted hull, turned about its upright axis."""
    if turn[2, 2] != 1:
        raise HullkitError("in an offset table z is always up, so --up does not apply")
    return replace(hull, vertices=hull.vertices @ turn.T, lid=hull.lid @ turn.T)


def read_shape(path: Path, units: str | None, turn: Array, half: bool | None, resolution: int | None) -> Hull:
    """The file as a closed hull, whose `repairs` say what that took."""
    shape = _read(path)
    if isinstance(shape.geometry, Mesh):
        mesh, notes = _placed(shape, units, turn)
        hull = repair(*mesh, half=half)
        return labelled(hull, repairs=(*notes, *hull.repairs))
    from hullkit.geometry.build import loft
    from hullkit.geometry.loft import DEFAULT_RESOLUTION

    factor = shape.unit if units is None else length_factor(units)
    sections = [replace(s, x=s.x * factor, points=s.points * factor) for s in shape.geometry]
    hull = turned_upright(loft(sections, resolution=resolution or DEFAULT_RESOLUTION), turn)
    return labelled(hull, repairs=(f"read in {units or 'ft'}, and turned the GHS axes so that x runs forward",))


def is_shape(path: Path) -> bool:
    """Whether the file is for `open_shape`, and no table."""
    return suffix_of(path) not in SUFFIXES


def open_mesh(path: Path, *, units: str | None, bow: str | None, up: str | None) -> tuple[Mesh, list[str]]:
    """A file's triangles as they are, in metres and hullkit's axes, and warnings of what was left out."""
    return read_mesh(path, units, rotation(bow, up))[0], []


def open_solid(path: Path, *, units: str | None, bow: str | None, up: str | None) -> Hull:
    """The file as a closed body that is no hull, such as a tank."""
    return read_shape(path, units, rotation(bow, up), False, None)


def open_shape(path: Path, *, units: str | None, bow: str | None, up: str | None, half: bool | None) -> Hull:
    """The file as a closed hull, with the doubts about its units and axes."""
    from hullkit.errors import once
    from hullkit.geometry.doubts import bow_doubts, shape_doubts, unit_doubts, up_doubts

    hull = read_shape(path, units, rotation(bow, up), half, None)
    guesses = [check(hull) for check, said in ((unit_doubts, units), (bow_doubts, bow), (up_doubts, up)) if not said]
    return labelled(hull, warnings=once(hull.warnings, shape_doubts(hull), *guesses))

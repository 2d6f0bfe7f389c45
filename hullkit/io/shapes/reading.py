"""From a mesh or CAD file to triangles in metres and hullkit's axes, and on to a closed hull."""

from pathlib import Path

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError, once, unknown
from hullkit.geometry.doubts import axis_name, bow_doubts, shape_doubts, unit_doubts, up_doubts
from hullkit.geometry.hull import Hull, checked_mesh, labelled
from hullkit.geometry.mesh import Mesh
from hullkit.geometry.repair.checks import check_inside_and_outside
from hullkit.geometry.repair.mend import repair
from hullkit.geometry.transform import turned
from hullkit.io.files import read_bytes, suffix_of
from hullkit.io.limits import MESH_BYTES, TRIANGLES, at_most
from hullkit.io.shapes import ghs, nemoh
from hullkit.io.shapes.formats import EXPORTS, FORMATS
from hullkit.io.shapes.shape import Format, Shape
from hullkit.io.tables.cells import SUFFIXES
from hullkit.units import LENGTHS, length_factor

_COARSE = 0.003  # of the volume, lost between a CAD file's surfaces and their mesh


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


def turned_upright(hull: Hull, turn: Array) -> Hull:
    """A lofted hull, turned about its upright axis."""
    if turn[2, 2] != 1:
        raise HullkitError("in an offset table z is always up, so --up does not apply")
    return turned(hull, turn)


def is_shape(path: Path) -> bool:
    """Whether the file is for `open_shape`, and no table."""
    if suffix_of(path) == ".dat":
        return nemoh.is_nemoh(read_bytes(path, MESH_BYTES))
    return suffix_of(path) not in SUFFIXES


def _format(path: Path) -> Format:
    suffix = suffix_of(path)
    if suffix in FORMATS:
        return FORMATS[suffix]
    if suffix == ".dat" and is_shape(path):
        return nemoh.FORMAT
    known = " ".join((*FORMATS, *SUFFIXES))
    raise HullkitError(
        EXPORTS.get(suffix, f"'{suffix}' is not a format that hullkit reads here; hull files may be {known}")
    )


def _unit_name(metres: float) -> str:
    return next((name for name, size in LENGTHS.items() if abs(size / metres - 1) < 1e-9), f"units of {metres:g} m")


def _axes_note(listed: Format, turn: Array, bow: str | None, up: str | None) -> str:
    if listed is ghs.FORMAT:
        turned = f", and then the bow is taken at {axis_name(turn[0])}, as given" if bow else ""
        return f"x runs aft and y to starboard in the file, so both are reversed{turned}"
    usual = "as usual" if listed.up == "+z" else "as the format prescribes"
    forward = f"the bow is at {axis_name(turn[0])}, {'as given' if bow else 'as usual'}"
    return f"{forward}, and {axis_name(turn[2])} is up, {'as given' if up else usual}"


def _opened(path: Path, units: str | None, bow: str | None, up: str | None) -> tuple[Shape, Array]:
    """The file in metres and hullkit's axes, with those choices added to its account. Also returns the turn."""
    listed = _format(path)
    turn, given = rotation(bow, up or listed.up), units and length_factor(units)
    shape = listed.read(read_bytes(path, MESH_BYTES), path)
    at_most(len(shape.mesh.faces), TRIANGLES, "triangles")
    mesh, factor = checked_mesh(*shape.mesh), given or shape.unit.metres
    reading = f"read as {shape.kind} in {_unit_name(factor)}, {'as given' if units else shape.unit.source}"
    repairs, warnings = list(shape.repairs), list(shape.warnings)
    if listed is ghs.FORMAT:
        repairs.append(f"read in {units or 'ft'}, and turned the GHS axes so that x runs forward")
    elif not units and factor != 1:
        repairs.append(f"converted from the file's declared unit of {factor:g} m")
    if shape.unit.doubt and not units:
        warnings.append(shape.unit.doubt)
    return shape._replace(
        mesh=Mesh(mesh.vertices @ turn.T * factor, mesh.faces),
        reading=(reading, _axes_note(listed, turn, bow, up), *shape.reading),
        repairs=tuple(repairs),
        warnings=tuple(warnings),
        lost_volume=shape.lost_volume * factor**3,
    ), turn


def _closed(shape: Shape, path: Path, half: bool | None, wells: bool) -> Hull:
    if shape.finished and not half:
        hull = Hull(*shape.mesh)
        check_inside_and_outside(hull)
    else:
        hull = repair(*shape.mesh, half=half, wells=wells)
    reading, warnings, lost = [*shape.reading, *hull.reading], list(shape.warnings), shape.lost_volume / hull.volume
    if lost > 1e-9:
        reading.append(f"the mesh differs from the curved surfaces by about {lost:.3%} of the volume")
    if lost > _COARSE:
        warnings.append(
            f"the mesh is coarse: it differs from the file's surfaces by about {lost:.1%} of the volume; "
            "export a finer mesh, or STEP"
        )
    return labelled(
        hull,
        reading=tuple(reading),
        repairs=(*shape.repairs, *hull.repairs),
        warnings=once(warnings, hull.warnings),
        sources=(path.resolve(), *shape.sources),
    )


def open_mesh(path: Path, *, units: str | None, bow: str | None, up: str | None) -> tuple[Mesh, list[str]]:
    """A file's triangles as they are, in metres and hullkit's axes, and warnings of what was left out."""
    shape = _opened(path, units, bow, up)[0]
    return shape.mesh, list(shape.warnings)


def open_solid(path: Path, *, units: str | None, bow: str | None, up: str | None) -> Hull:
    """The file as a closed body that is no hull, such as a tank: it is never mirrored, and its recesses stay."""
    return _closed(_opened(path, units, bow, up)[0], path, half=False, wells=False)


def open_shape(path: Path, *, units: str | None, bow: str | None, up: str | None, half: bool | None) -> Hull:
    """The file as a closed hull, with the doubts about its units and axes that no option has settled."""
    shape, turn = _opened(path, units, bow, up)
    hull = _closed(shape, path, half, wells=True)
    doubts = shape_doubts(hull, turn)
    if not up and not shape.finished and not doubts:
        doubts += up_doubts(hull, turn)
    if not bow and not doubts:
        doubts += bow_doubts(hull, turn)
    return labelled(hull, warnings=once(hull.warnings, [] if units else unit_doubts(hull), doubts))

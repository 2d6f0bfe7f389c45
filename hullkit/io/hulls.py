"""Opening a hull file of any kind."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError, located, once, unknown
from hullkit.geometry.doubts import bow_doubts, shape_doubts, unit_doubts, up_doubts
from hullkit.geometry.hull import Hull, checked_mesh, labelled
from hullkit.geometry.mesh import Mesh
from hullkit.geometry.repair.mend import repair
from hullkit.io import cad, cells, meshes
from hullkit.io.files import PathLike, decode, read_bytes, stem_of, suffix_of
from hullkit.io.limits import MESH_BYTES, TABLE_BYTES, TRIANGLES, at_most
from hullkit.units import length_factor

_VTK, _SURFACES, _GHS = (".vtk", ".vtp", ".vtu"), (".igs", ".iges", ".stp", ".step"), (".gf", ".gf1", ".gft")
_MESHES = (".stl", ".obj", ".ply", ".gdf", ".3dm", *_VTK, *_SURFACES)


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


def read_mesh(path: Path, units: str | None, turn: Array) -> tuple[Mesh, list[str]]:
    """A mesh or CAD file's triangles as they are, in metres and hullkit's axes, and notes on the reading."""
    suffix = suffix_of(path)
    if suffix not in _MESHES:
        known = " ".join((*_MESHES, *_GHS, *cells.SUFFIXES))
        raise HullkitError(f"'{suffix}' is not a format that hullkit reads here; hull files may be {known}")
    data, unit, notes = read_bytes(path, MESH_BYTES), 1.0, list[str]()
    if suffix == ".stl":
        mesh = meshes.read_stl(data)
    elif suffix == ".gdf":
        mesh, notes = meshes.read_gdf(data)
    elif suffix == ".3dm":
        mesh, unit = cad.read_rhino(data)
    elif suffix in _SURFACES:
        mesh, unit = cad.read_surfaces(data, suffix)
    else:
        mesh = meshes.read_vtk(data, suffix) if suffix in _VTK else meshes.read_with_trimesh(data, suffix)
    at_most(len(mesh.faces), TRIANGLES, "triangles")
    if units is None and unit != 1:
        notes.append(f"converted from the file's declared unit of {unit:g} m")
    mesh = checked_mesh(*mesh)
    return Mesh(mesh.vertices @ turn.T * (unit if units is None else length_factor(units)), mesh.faces), notes


def _lofted(path: Path, units: str | None, sheet: str | None, resolution: int | None, **layout: object) -> Hull:
    from hullkit.geometry.build import loft
    from hullkit.geometry.loft import DEFAULT_RESOLUTION
    from hullkit.io import ghs, offset_grid, offset_labels, offset_list

    unit, resolution = None if units is None else length_factor(units), resolution or DEFAULT_RESOLUTION
    if suffix_of(path) in _GHS:
        factor = unit or length_factor("ft")
        sections = ghs.read_ghs(decode(read_bytes(path, TABLE_BYTES))[0])
        hull = loft([replace(s, x=s.x * factor, points=s.points * factor) for s in sections], resolution=resolution)
        return labelled(hull, repairs=(f"read in {units or 'ft'}, and turned the GHS axes so that x runs forward",))
    grid, chosen = cells.read_grid(path, sheet), offset_labels.Layout(unit=unit, **layout)  # type: ignore[arg-type]
    if found := offset_list.list_columns(grid):
        offsets, notes, doubts = offset_list.read_offset_list(grid, *found, chosen), list[str](), list[str]()
    else:
        offsets, notes, doubts = offset_grid.read_offset_grid(grid, chosen)
    hull = loft(offsets, resolution=resolution)
    if len(hull.lid):
        notes.append(f"closed the top with a flat lid at the highest waterline, z = {hull.lid[0, 2]:.4g}")
    return labelled(hull, repairs=tuple(notes), warnings=once(grid.sheet_notes, doubts, hull.warnings))


def load_hull(
    path: PathLike,
    *,
    units: str | None = None,
    bow: str | None = None,
    up: str | None = None,
    half: bool | None = None,
    rows: str | None = None,
    station_spacing: float | None = None,
    waterline_spacing: float | None = None,
    sheet: str | None = None,
    resolution: int | None = None,
) -> Hull:
    """Open a mesh, a CAD file or an offset table as a closed hull. Its `repairs` say what that took.

    `units` (m, cm, mm, ft, in) overrides what the file declares; with neither, it is in metres. `bow` and `up` name the
    file's axes (by default +x and +z). `half` says whether a mesh is one side only.
    The other options are for offset tables.
    """
    path = Path(path)
    with located(path):
        turn = rotation(bow, up)
        if not path.exists():
            raise HullkitError("there is no such file")
        if suffix_of(path) in (*_GHS, *cells.SUFFIXES):
            spacings = {"station_spacing": station_spacing, "waterline_spacing": waterline_spacing}
            hull = _lofted(path, units, sheet, resolution, rows=rows, **spacings)
            if turn[2, 2] != 1:
                raise HullkitError("in an offset table z is always up, so --up does not apply")
            hull = replace(hull, vertices=hull.vertices @ turn.T, lid=hull.lid @ turn.T)
            notes, up = list[str](), "+z"
        else:
            mesh, notes = read_mesh(path, units, turn)
            hull = repair(*mesh, half=half)
        guesses = [
            check(hull) for check, said in ((unit_doubts, units), (bow_doubts, bow), (up_doubts, up)) if not said
        ]
        doubts = once(hull.warnings, shape_doubts(hull), *guesses)
        return labelled(
            hull, name=stem_of(path), repairs=(*notes, *hull.repairs), warnings=doubts, sources=(path.resolve(),)
        )

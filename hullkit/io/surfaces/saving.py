"""From a hull to a CAD file, and how closely that follows the mesh."""

import importlib.util
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from hullkit.errors import HullkitError, located
from hullkit.geometry.deviation import deviation
from hullkit.geometry.hull import Hull, mesh_of
from hullkit.geometry.mesh import Mesh
from hullkit.geometry.origin import bare_hull, origin_of, parts_of
from hullkit.geometry.refit import refitted
from hullkit.geometry.surface.patch import Body
from hullkit.io.files import PathLike, refuse_inputs, writing
from hullkit.io.limits import at_most

SUFFIXES = (".step", ".stp", ".igs", ".iges", ".3dm")
MOST_PATCHES, MOST_POINTS = 5000, 1_000_000
_VOLUME, _DISTANCE = 0.002, 0.01  # beyond these shares of the volume and of the beam, a warning


@dataclass(frozen=True, kw_only=True)
class SavedSurface:
    """What was written. `volume_error` is a share of the mesh's volume, and the deviations from the mesh are in m.

    `refitted` says that the hull or a part had only a mesh, so that surfaces were fitted to it.
    """

    faces: int
    solids: int
    volume: float
    volume_error: float
    rms_deviation: float
    max_deviation: float
    refitted: bool
    warnings: tuple[str, ...]


class _Piece(NamedTuple):
    name: str
    bodies: Sequence[Body]
    weathertight: bool


class _Written(NamedTuple):
    data: bytes
    faces: int
    solids: int
    volume: float
    mesh: Mesh


def _piece(shape: Hull, name: str, weathertight: bool) -> _Piece:
    drawn = origin_of(shape).bodies
    with located(name):
        return _Piece(name, refitted(shape) if drawn is None else drawn(), weathertight)


def _exchange(hull: Hull, pieces: Sequence[_Piece], suffix: str) -> _Written:
    from OCP.TopAbs import TopAbs_FACE, TopAbs_SOLID

    from hullkit.io.surfaces.exchange import iges_file, step_file
    from hullkit.io.surfaces.solid import count, sewn, tessellated, united, volume_of

    solids, size = [], mesh_of(hull).size
    for piece in pieces:
        with located(piece.name):
            solids += [sewn(body).solid for body in piece.bodies]
    with located(hull.name):
        shape = united(solids, size)
    data = step_file(shape, hull.name) if suffix in (".step", ".stp") else iges_file(shape, hull.name)
    return _Written(
        data, count(shape, TopAbs_FACE), count(shape, TopAbs_SOLID), volume_of(shape), tessellated(shape, size)
    )


def _rhino(hull: Hull, pieces: Sequence[_Piece]) -> _Written:
    from hullkit.geometry import booleans
    from hullkit.geometry.repair.mend import repair
    from hullkit.io.surfaces.faces import triangles_of
    from hullkit.io.surfaces.rhino import Layer, rhino_file
    from hullkit.io.surfaces.solid import sewn, tessellated

    layers, closed = [], []
    for piece in pieces:
        faces = []
        for body in piece.bodies:
            with located(piece.name):
                found = sewn(body, planes=False)
            triangles = tessellated(found.solid, mesh_of(hull).size)
            faces += [(patch, triangles_of(face)) for patch, face in zip(body, found.faces, strict=True) if face]
            if piece.weathertight:
                closed.append(mesh_of(repair(*triangles, half=False, wells=False)))
        layers.append(Layer(piece.name, faces, visible=piece.weathertight))
    whole = Hull(*booleans.unite(*closed))
    return _Written(
        rhino_file(layers), sum(len(layer.faces) for layer in layers), len(closed), whole.volume, mesh_of(whole)
    )


def _written(hull: Hull, pieces: Sequence[_Piece], suffix: str) -> _Written:
    from OCP.Standard import Standard_Failure

    from hullkit.io.surfaces.solid import silence

    patches = [patch for piece in pieces for body in piece.bodies for patch in body]
    at_most(len(patches), MOST_PATCHES, "surface patches")
    at_most(sum(patch.points.size // 3 for patch in patches), MOST_POINTS, "control points")
    silence()
    try:
        return _rhino(hull, pieces) if suffix == ".3dm" else _exchange(hull, pieces, suffix)
    except Standard_Failure as failure:
        raise HullkitError(f"OpenCASCADE failed on the surfaces of {hull.name}: {failure}") from None


def save_surface(hull: Hull, path: PathLike) -> SavedSurface:
    """Write the hull and its parts as NURBS: one solid in .step or .stp, its faces in .igs or .iges, or Rhino's .3dm.

    A hull that is only a mesh is refitted from its sections. The result says how far the file is from the mesh.
    """
    path = Path(path)
    suffix = path.suffix.lower()
    if suffix not in SUFFIXES:
        raise HullkitError(f"{path}: surfaces are written as {', '.join(SUFFIXES)}")
    if any(importlib.util.find_spec(module) is None for module in ("OCP", "rhino3dm")):
        raise HullkitError('writing surfaces needs the cad extra: run  pip install ".[cad]"  in the hullkit folder')
    refuse_inputs(path, hull.sources)
    bare, notes = bare_hull(hull), list(hull.warnings)
    parts = [part for part in parts_of(hull) if part.role != "windage" or suffix == ".3dm"]
    pieces = [_piece(bare, hull.name, True), *(_piece(p.shape, p.name, p.role != "windage") for p in parts)]
    origins = [origin_of(shape) for shape in (bare, *(part.shape for part in parts))]
    fitted = any(origin.refitted or origin.bodies is None for origin in origins)
    written = _written(hull, pieces, suffix)
    error, (rms, largest) = written.volume / hull.volume - 1, deviation(written.mesh, mesh_of(hull))
    if abs(error) > _VOLUME:
        advice = "" if fitted else "; where the mesh is coarse, raise its resolution"
        notes.append(f"the surfaces' volume differs from the mesh's by {error:+.2%}{advice}")
    if largest > _DISTANCE * np.ptp(bare.bounds[:, 1]):
        notes.append(f"the surfaces are up to {largest:.3g} m from the mesh; look them over before building on them")
    if written.solids > 1 and suffix != ".3dm":
        notes.append(f"the file holds {written.solids} solids, as the hull's bodies do not all touch")
    with writing(path, hull.sources) as scratch:
        scratch.write_bytes(written.data)
    return SavedSurface(
        faces=written.faces,
        solids=written.solids,
        volume=written.volume,
        volume_error=error,
        rms_deviation=rms,
        max_deviation=largest,
        refitted=fitted,
        warnings=tuple(notes),
    )

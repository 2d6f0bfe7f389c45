"""Wavefront OBJ."""

import re
from collections import Counter
from pathlib import Path

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError, counted
from hullkit.geometry.mesh import Mesh
from hullkit.io.files import decode
from hullkit.io.shapes.polygons import from_corners
from hullkit.io.shapes.shape import CURVES_ONLY, UNSTATED, Format, Shape, Unit, named, no_surfaces, numbers
from hullkit.units import LENGTHS

_NO_SURFACES = {"l": "line", "p": "point", "curv": "curve"}
_NO_GEOMETRY = (
    "vt vn vp g s mg o usemtl mtllib usemap maplib bevel c_interp d_interp lod shadow_obj trace_obj ctech stech "
    "cstype deg bmat step curv2 parm trim hole scrv sp end con"
)
_STATED = re.compile(r"#.*\bunits?\b\s*[:=]?\s*(millimet|centimet|met|inch|feet|foot|mm\b|cm\b|m\b|ft\b)", re.I)
_UNITS = {"millimet": "mm", "centimet": "cm", "met": "m", "inch": "in", "feet": "ft", "foot": "ft"}


def _unit(text: str) -> Unit:
    """SketchUp and others name the unit in a remark at the top."""
    found = _STATED.search(text[:1000])
    if not found:
        return UNSTATED
    word = found[1].lower()
    return Unit(LENGTHS[_UNITS.get(word, word)], "as a remark in the file says")


def _vertices(lines: list[str]) -> Array:
    """A weight or a colour may follow the coordinates."""
    words = []
    for number, line in enumerate(lines, 1):
        point = line.split()[:3]
        if len(point) < 3:
            raise HullkitError(f"vertex {number} has fewer than three coordinates: 'v {line[:40]}'")
        words += point
    return numbers([word.replace(",", ".") for word in words], "a vertex coordinate").reshape(-1, 3)


def _corners(lines: list[str], defined: list[int]) -> tuple[Array, Array]:
    """Numbers run from 1, or back from the last of the vertices that were `defined` before the face."""
    counts = np.array([len(line.split()) for line in lines])
    given = numbers(re.sub(r"/\S*", "", " ".join(lines)).split(), "a face's vertex")
    if len(given) != counts.sum() or not (np.abs(given) < 1e12).all() or (given % 1).any():
        raise HullkitError("a face names a vertex by something other than a whole number")
    if counts.min() < 3:
        raise HullkitError(f"face {counts.argmin() + 1} has fewer than three corners: 'f {lines[counts.argmin()]}'")
    return np.where(given < 0, np.repeat(defined, counts) + given, given - 1), counts


def _read(data: bytes, path: Path) -> Shape:
    text = decode(data)[0]
    points: list[str] = []
    faces: list[str] = []
    defined, others = [], Counter[str]()
    for line in re.sub(r"\\[ \t]*\n", " ", re.sub(r"#.*", "", text)).lower().split("\n"):
        key, *rest = line.split(maxsplit=1) or [""]
        if key == "v":
            points.append("".join(rest))
        elif key in ("f", "fo"):
            faces.append("".join(rest))
            defined.append(len(points))
        elif key:
            others[key] += 1
    splines = others.pop("surf", 0)
    remedy = "export polygons instead, or IGES or STEP"
    if not faces and splines:
        raise HullkitError(f"it holds NURBS surfaces, which hullkit does not read from OBJ; {remedy}")
    if not faces:
        raise HullkitError(CURVES_ONLY if points else "it is not a readable OBJ file: it has no vertices or faces")
    mesh, notes = from_corners(_vertices(points), *_corners(faces, defined))
    curves = Counter({noun: others.pop(key, 0) for key, noun in _NO_SURFACES.items()})
    warnings = [f"left out {counted(splines, 'NURBS surface')}; {remedy}"] if splines else []
    if strange := [key for key in others if key not in _NO_GEOMETRY.split()]:
        warnings.append(f"left out the lines that start with {named(strange)}, which are no part of OBJ")
    return Shape(mesh, "Wavefront OBJ", _unit(text), (*notes, *no_surfaces(curves)), warnings=tuple(warnings))


def write_with_trimesh(mesh: Mesh, path: Path) -> None:
    import trimesh

    options = {"digits": 17, "include_normals": False, "header": "hullkit, metres"} if path.suffix == ".obj" else {}
    trimesh.Trimesh(mesh.vertices, mesh.faces, process=False).export(path, **options)


FORMAT = Format((".obj",), _read, write_with_trimesh)

"""Mesh files: STL, OBJ, PLY, VTK and WAMIT GDF."""

import io
import re
import tempfile
from pathlib import Path

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError, unknown
from hullkit.geometry.hull import Hull
from hullkit.geometry.mesh import Mesh, from_triangles, join, mirrored
from hullkit.io.files import PathLike, decode, writing
from hullkit.io.limits import TRIANGLES, at_most

_STL_RECORD = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])


def _numbers(words: list[str], what: str) -> Array:
    try:
        return np.array(words, dtype=float)
    except ValueError as error:
        raise HullkitError(f"{what} is not a number: {str(error).rpartition(': ')[2][:40]}") from None


def read_stl(data: bytes) -> Mesh:
    """Read here and not by trimesh, whose import alone would double the time of a command."""
    count = int.from_bytes(data[80:84], "little")
    body = len(data) - 84
    text = data[:2] in (b"\xff\xfe", b"\xfe\xff") or (b"\0" not in data[:1000] and b"solid" in data[:1000].lower())
    if body == 50 * count or not text:
        if body < 50 * count or not count:
            raise HullkitError(
                f"it is cut short, or is no STL file: it declares {count} triangles in {len(data)} bytes"
            )
        at_most(count, TRIANGLES, "triangles")
        with np.errstate(invalid="ignore"):
            return from_triangles(np.frombuffer(data, _STL_RECORD, count, 84)["corners"].astype(float))
    source, blocks, start = decode(data)[0], [], 0
    while start < len(source):
        stop = source.find("\n", start + 2**23) + 1 or len(source)
        found = re.findall(r"\svertex\s+(\S+\s+\S+\s+\S+)", "\n" + source[start:stop].lower())
        blocks.append(_numbers(" ".join(found).replace(",", ".").split(), "a vertex coordinate"))
        start = stop
    points = np.concatenate(blocks)
    if not len(points):
        raise HullkitError("it holds no triangles")
    if len(points) % 9 or "endsolid" not in source[-1000:].lower():
        raise HullkitError(f"it is cut short after triangle {len(points) // 9}: there is no closing 'endsolid'")
    return from_triangles(points)


def read_with_trimesh(data: bytes, suffix: str) -> Mesh:
    import trimesh

    if suffix == ".obj" or b"format binary" not in data[:200]:
        data = decode(data)[0].encode()
    for declared in re.findall(rb"element (?:vertex|face) +(\d{1,18})", data[:4000]):
        at_most(int(declared), 3 * TRIANGLES, "elements")
    try:
        mesh = trimesh.load_mesh(io.BytesIO(data), file_type=suffix[1:], process=False, skip_materials=True)
        return Mesh(np.asarray(mesh.vertices, dtype=float), np.asarray(mesh.faces))
    except (ValueError, IndexError, KeyError, TypeError, AttributeError, UnboundLocalError) as error:
        raise HullkitError(f"it is not a readable {suffix[1:].upper()} file ({error})") from None


def read_vtk(data: bytes, suffix: str) -> Mesh:
    import pyvista

    with tempfile.TemporaryDirectory() as folder, pyvista.vtk_verbosity("off"):
        path = Path(folder) / f"mesh{suffix}"
        path.write_bytes(data)
        try:
            with pyvista.VtkErrorCatcher(raise_errors=True, send_to_logging=False):
                surface = pyvista.read(path).extract_surface(algorithm=None).triangulate()
        except (OSError, ValueError, RuntimeError, AttributeError, TypeError):
            raise HullkitError("it is not a readable VTK file") from None
        return Mesh(np.array(surface.points, dtype=float), np.array(surface.faces).reshape(-1, 4)[:, 1:])


def read_gdf(data: bytes) -> tuple[Mesh, list[str]]:
    """A WAMIT panel file, with its symmetry flags applied, and a note of each."""
    lines = decode(data)[0].replace(",", " ").split("\n")[1:]
    words = []
    for line in lines:  # the header's lines may end in remarks, such as "ULEN GRAV"
        for word in line.split():
            if word[0] not in "+-.0123456789":
                break
            words.append(word.lower().replace("d", "e"))
    values = _numbers(words, "a value")
    if len(values) < 5 or not np.isin(values[2:4], (0, 1)).all() or not 0 < values[4] < np.inf or values[4] % 1:
        raise HullkitError("a GDF file starts with a title, then ULEN GRAV, ISX ISY (each 0 or 1) and the panel count")
    panels = int(values[4])
    at_most(2 * panels, TRIANGLES, "triangles")
    if len(values) - 5 != 12 * panels:
        raise HullkitError(
            f"it declares {panels} panels but holds numbers for {(len(values) - 5) / 12:g}; "
            "only low-order files with four corners a panel can be read"
        )
    quads = values[5:].reshape(-1, 4, 3)
    triangles = np.concatenate([quads[:, [0, 1, 2]], quads[:, [0, 2, 3]]])
    mesh = from_triangles(triangles[(triangles != triangles[:, [1, 2, 0]]).any(axis=2).all(axis=1)])
    notes = [
        f"mirrored about {axis} = 0, as the file's symmetry flag says"
        for axis, flag in zip("xy", values[2:4], strict=True)
        if flag
    ]
    if values[2]:
        mesh = join(mesh, Mesh(mesh.vertices * [-1, 1, 1], mesh.faces[:, ::-1]))
    return (join(mesh, mirrored(mesh)) if values[3] else mesh), notes


def save_hull(hull: Hull, path: PathLike) -> None:
    """Write the mesh in metres as .stl, .obj or .ply. OBJ keeps every digit; the others hold single precision."""
    suffix = Path(path).suffix.lower()
    if suffix not in (".stl", ".obj", ".ply"):
        raise unknown("mesh format", suffix, (".stl", ".obj", ".ply"))
    import trimesh

    options = {"digits": 17, "include_normals": False, "header": "hullkit, metres"} if suffix == ".obj" else {}
    with writing(path, hull.sources) as scratch:
        trimesh.Trimesh(hull.vertices, hull.faces, process=False).export(scratch, **options)

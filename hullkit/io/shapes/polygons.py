"""OBJ and PLY, through trimesh."""

import io
import re
from pathlib import Path

import numpy as np

from hullkit.errors import HullkitError
from hullkit.geometry.mesh import Mesh
from hullkit.io.files import decode
from hullkit.io.limits import TRIANGLES, at_most
from hullkit.io.shapes.shape import Format, Shape


def _read(data: bytes, suffix: str) -> Shape:
    import trimesh

    if suffix == ".obj" or b"format binary" not in data[:200]:
        data = decode(data)[0].encode()
    for declared in re.findall(rb"element (?:vertex|face) +(\d{1,18})", data[:4000]):
        at_most(int(declared), 3 * TRIANGLES, "elements")
    try:
        mesh = trimesh.load_mesh(io.BytesIO(data), file_type=suffix[1:], process=False, skip_materials=True)
        return Shape(Mesh(np.asarray(mesh.vertices, dtype=float), np.asarray(mesh.faces)))
    except (ValueError, IndexError, KeyError, TypeError, AttributeError, UnboundLocalError) as error:
        raise HullkitError(f"it is not a readable {suffix[1:].upper()} file ({error})") from None


def write_with_trimesh(mesh: Mesh, path: Path) -> None:
    import trimesh

    options = {"digits": 17, "include_normals": False, "header": "hullkit, metres"} if path.suffix == ".obj" else {}
    trimesh.Trimesh(mesh.vertices, mesh.faces, process=False).export(path, **options)


FORMAT = Format((".obj", ".ply"), _read, write_with_trimesh)

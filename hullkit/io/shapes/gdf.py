"""WAMIT panel files."""

import numpy as np

from hullkit.errors import HullkitError
from hullkit.geometry.mesh import Mesh, from_triangles, join, mirrored
from hullkit.io.files import decode
from hullkit.io.limits import TRIANGLES, at_most
from hullkit.io.shapes.shape import Format, Shape, numbers


def _read(data: bytes, suffix: str) -> Shape:
    """A WAMIT panel file, with its symmetry flags applied, and a note of each."""
    lines = decode(data)[0].replace(",", " ").split("\n")[1:]
    words = []
    for line in lines:  # the header's lines may end in remarks, such as "ULEN GRAV"
        for word in line.split():
            if word[0] not in "+-.0123456789":
                break
            words.append(word.lower().replace("d", "e"))
    values = numbers(words, "a value")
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
    if values[3]:
        mesh = join(mesh, mirrored(mesh))
    return Shape(mesh, notes=tuple(notes))


FORMAT = Format((".gdf",), _read)

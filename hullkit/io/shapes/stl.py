"""STL, binary and ASCII."""

import re

import numpy as np

from hullkit.errors import HullkitError
from hullkit.geometry.mesh import from_triangles
from hullkit.io.files import decode
from hullkit.io.limits import TRIANGLES, at_most
from hullkit.io.shapes.polygons import write_with_trimesh
from hullkit.io.shapes.shape import Format, Shape, numbers

_STL_RECORD = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])


def _read(data: bytes, suffix: str) -> Shape:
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
            return Shape(from_triangles(np.frombuffer(data, _STL_RECORD, count, 84)["corners"].astype(float)))
    source, blocks, start = decode(data)[0], [], 0
    while start < len(source):
        stop = source.find("\n", start + 2**23) + 1 or len(source)
        found = re.findall(r"\svertex\s+(\S+\s+\S+\s+\S+)", "\n" + source[start:stop].lower())
        blocks.append(numbers(" ".join(found).replace(",", ".").split(), "a vertex coordinate"))
        start = stop
    points = np.concatenate(blocks)
    if not len(points):
        raise HullkitError("it holds no triangles")
    if len(points) % 9 or "endsolid" not in source[-1000:].lower():
        raise HullkitError(f"it is cut short after triangle {len(points) // 9}: there is no closing 'endsolid'")
    return Shape(from_triangles(points))


FORMAT = Format((".stl",), _read, write_with_trimesh)

"""STL, binary and ASCII, without trimesh, whose import alone would double the time of a command."""

import re
from pathlib import Path

import numpy as np

from hullkit.errors import HullkitError
from hullkit.geometry.mesh import Mesh, from_triangles, unit_normals
from hullkit.io.files import decode
from hullkit.io.limits import TRIANGLES, at_most
from hullkit.io.shapes.polygons import from_corners
from hullkit.io.shapes.shape import UNSTATED, Format, Shape, Unit, numbers
from hullkit.units import LENGTHS

_RECORD = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])
_NAME = re.compile(r"\n[ \t]*(?:end[ \t]*)?solid(?![^\n]*outer\s+loop)[^\n]*")
_VERTEX = re.compile(r"vertex\s+(\S+\s+\S+\s+\S+)")
_LOOP_END = re.compile(r"end\s*loop")


def _binary(data: bytes, count: int) -> Shape:
    spare = data[84 + 50 * count :]
    if len(data) < 84 + 50 * count or not count:
        raise HullkitError(f"it is cut short, or is no STL file: it declares {count} triangles in {len(data)} bytes")
    warnings: tuple[str, ...] = ()
    if len(spare) >= 50 and spare.strip(b"\0"):
        if len(spare) % 50:
            warnings = (f"left out {len(spare)} bytes that follow the {count} triangles that it declares",)
        else:
            warnings = (f"it declares {count} triangles but holds {count + len(spare) // 50}; all were read",)
            count += len(spare) // 50
    at_most(count, TRIANGLES, "triangles")
    stated = re.search(rb"units? *= *(mm|cm|m|ft|in)\b", data[:80].lower())
    unit = Unit(LENGTHS[stated[1].decode()], "as its header says") if stated else UNSTATED
    with np.errstate(invalid="ignore"):
        corners = np.frombuffer(data, _RECORD, count, 84)["corners"].astype(float)
    return Shape(from_triangles(corners), "binary STL", unit, warnings=warnings)


def _text(source: str) -> Shape:
    blocks, start, loops = [np.empty(0)], 0, 0
    while start < len(source):
        stop = source.find("\n", start + 2**23) + 1 or len(source)
        block = _NAME.sub("", "\n" + source[start:stop].lower())  # a solid's name may hold any word
        blocks.append(numbers(" ".join(_VERTEX.findall(block)).replace(",", ".").split(), "a vertex coordinate"))
        loops += len(_LOOP_END.findall(block))
        start = stop
    points = np.concatenate(blocks).reshape(-1, 3)
    if not len(points):
        raise HullkitError("it holds no triangles")
    if not re.search(r"end\s*solid", source[-1000:].lower().rpartition("endloop")[2]):
        raise HullkitError(f"it is cut short after triangle {len(points) // 3}: there is no closing 'endsolid'")
    if len(points) == 3 * loops:
        return Shape(from_triangles(points), "ASCII STL")
    facets = _LOOP_END.split(_NAME.sub("", "\n" + source.lower()))
    counts = np.array([len(_VERTEX.findall(facet)) for facet in facets])
    if counts[-1] or counts[:-1].min() < 3:
        raise HullkitError(f"facet {np.argmax(counts < 3) + 1} has fewer than three vertices, or no 'endloop'")
    mesh, notes = from_corners(points, np.arange(len(points)), counts[:-1])
    return Shape(mesh, "ASCII STL", reading=notes)


def _read(data: bytes, path: Path) -> Shape:
    count = int.from_bytes(data[80:84], "little")
    start = data[:1000].lower()
    wide = b"solid" in start.replace(b"\0", b"") and b"facet" in start.replace(b"\0", b"") and b"solid" not in start
    text = wide or data[:2] in (b"\xff\xfe", b"\xfe\xff") or (b"\0" not in start and b"solid" in start)
    if len(data) == 84 + 50 * count or not text:
        return _binary(data, count)
    return _text(decode(data)[0])


def _write(mesh: Mesh, path: Path) -> None:
    records = np.zeros(len(mesh.faces), _RECORD)
    records["normal"], records["corners"] = unit_normals(mesh.triangles), mesh.triangles
    path.write_bytes(bytes(80) + len(records).to_bytes(4, "little") + records.tobytes())


FORMAT = Format((".stl",), _read, _write)

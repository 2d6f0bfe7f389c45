"""PLY, binary and ASCII. It is read here because trimesh fans out concave faces, and refuses mixed ones."""

import re
import struct
from collections import Counter
from pathlib import Path
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError
from hullkit.io.files import decode
from hullkit.io.limits import TRIANGLES, at_most
from hullkit.io.shapes.obj import write_with_trimesh
from hullkit.io.shapes.polygons import from_faces
from hullkit.io.shapes.shape import CURVES_ONLY, Format, Shape, no_surfaces, numbers

_OLD_NAMES = "char uchar short ushort int uint float double"
_NEW_NAMES = "int8 uint8 int16 uint16 int32 uint32 float32 float64"
_CODES = dict(zip(f"{_OLD_NAMES} {_NEW_NAMES}".split(), 2 * "bBhHiIfd", strict=True))


class _Property(NamedTuple):
    name: str
    code: str
    length_code: str  # of a list's length; empty for a single value


def _elements(header: str, text: bool) -> dict[str, tuple[int, list[_Property]]]:
    """The numbers of a text file are turned into doubles first, so that one reader serves both kinds."""
    codes = dict.fromkeys(_CODES, "d") if text else _CODES
    elements: dict[str, tuple[int, list[_Property]]] = {}
    properties: list[_Property] = []
    for words in map(str.split, header.split("\n")):
        if words[:1] == ["element"]:
            at_most(int(words[2]), 3 * TRIANGLES, "elements")
            properties = []
            elements[words[1]] = int(words[2]), properties
        elif words[:2] == ["property", "list"]:
            properties.append(_Property(words[4], codes[words[3]], codes[words[2]]))
        elif words[:1] == ["property"]:
            properties.append(_Property(words[2], codes[words[1]], ""))
    return elements


def _row(body: bytes, at: int, order: str, properties: list[_Property]) -> tuple[list[tuple[float, ...]], int]:
    values = []
    for _, code, length_code in properties:
        length = 1
        if length_code:
            length = int(struct.unpack_from(order + length_code, body, at)[0])
            at += struct.calcsize(order + length_code)
        values.append(struct.unpack_from(f"{order}{length}{code}", body, at))
        at += length * struct.calcsize(order + code)
    return values, at


def _columns(body: bytes, at: int, order: str, count: int, properties: list[_Property]) -> tuple[list, int]:
    """Each property's values, and where the element ends. If every row is laid out like the first, that is quick."""
    first, end = _row(body, at, order, properties)
    layout, lengths = [], {}
    for i, (listed, values) in enumerate(zip(properties, first, strict=True)):
        if listed.length_code:
            layout.append((f"length{i}", order + listed.length_code, (1,)))
            lengths[f"length{i}"] = len(values)
        layout.append((f"values{i}", order + listed.code, (len(values),)))
    if at + count * (end - at) <= len(body):
        table = np.frombuffer(body, np.dtype(layout), count, at)
        if all((table[name] == length).all() for name, length in lengths.items()):
            return [table[f"values{i}"] for i in range(len(properties))], at + table.nbytes
    rows = []
    for _ in range(count):
        row, at = _row(body, at, order, properties)
        rows.append(row)
    return list(zip(*rows, strict=True)), at


def _tables(data: bytes) -> dict[str, dict[str, Array]]:
    text = b"format binary" not in data[:200]
    if text:
        data = decode(data)[0].lower().encode()
    head, body = re.split(rb"end_header[ \t\r]*\n", data, maxsplit=1)
    if text:
        body = numbers(body.decode().replace(",", ".").split(), "a value").astype("<d").tobytes()
    order, at, tables = ">" if b"big_endian" in head else "<", 0, {}
    for name, (count, properties) in _elements(head.decode("latin-1"), text).items():
        if count > 0 and properties:
            columns, at = _columns(body, at, order, count, properties)
            tables[name] = {listed.name: column for listed, column in zip(properties, columns, strict=True)}
    if text and at < len(body):
        raise HullkitError(f"it holds {(len(body) - at) // 8} more numbers than its header declares")
    return tables


def _read(data: bytes, path: Path) -> Shape:
    try:
        with np.errstate(invalid="ignore"):
            tables = _tables(data)
            points = tables.pop("vertex")
            vertices = np.column_stack([points[axis] for axis in "xyz"]).astype(float)
            if "tristrips" in tables:
                raise HullkitError("it holds triangle strips, which hullkit does not read; export faces, or STL")
            if "face" not in tables:
                raise HullkitError(CURVES_ONLY)
            faces = tables.pop("face")
            mesh, notes = from_faces(vertices, faces["vertex_index" if "vertex_index" in faces else "vertex_indices"])
    except HullkitError:
        raise
    except (ValueError, KeyError, IndexError, OverflowError, struct.error):
        raise HullkitError("it is cut short, or is not a readable PLY file") from None
    others = Counter({name: len(next(iter(table.values()))) for name, table in tables.items()})
    return Shape(mesh, "PLY", reading=(*notes, *no_surfaces(others)))


FORMAT = Format((".ply",), _read, write_with_trimesh)

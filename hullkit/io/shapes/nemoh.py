"""Nemoh's meshes: numbered nodes and then panels, each list ended by zeros."""

import re
from pathlib import Path

import numpy as np

from hullkit.errors import HullkitError
from hullkit.io.files import decode
from hullkit.io.shapes.gdf import with_symmetry
from hullkit.io.shapes.polygons import from_faces
from hullkit.io.shapes.shape import Format, Shape, Unit, leading_numbers

_START = re.compile(r"\s*2[ \t,]+[01][ \t]*\n\s*1([ \t,]+[-+.\deEdD]+){3}[ \t]*\n\s*2[ \t,]")


def is_nemoh(data: bytes) -> bool:
    """Nemoh's own meshes are named .dat, as tables are."""
    return bool(_START.match(data[:400].decode("latin-1").replace("\r", "")))


def _read(data: bytes, path: Path) -> Shape:
    text = decode(data)[0].split("\n")
    lines = [(number, found) for number, line in enumerate(text, 1) if (found := leading_numbers(line))]
    if not lines or len(lines[0][1]) != 2 or lines[0][1][1] not in (0, 1):
        raise HullkitError("a Nemoh mesh starts with the line '2 0', or '2 1' if it is one side of the hull")
    lists: list[list[tuple[int, list[float]]]] = [[]]
    for number, values in lines[1:]:
        if values[0] == 0:
            lists.append([])
        elif len(values) == 4:
            lists[-1].append((number, values))
        else:
            raise HullkitError(f"line {number}: expected four numbers, found '{text[number - 1].strip()[:40]}'")
    if len(lists) < 3:
        raise HullkitError("it is cut short: the nodes and the panels must each end with a line of zeros")
    nodes, panels, *rest = lists
    if surplus := next(filter(None, rest), None):
        raise HullkitError(f"line {surplus[0][0]}: there are more numbers after the zeros that end the panels")
    index = {values[0]: i for i, (_, values) in enumerate(nodes)}
    if len(index) < len(nodes):
        raise HullkitError("two of its nodes have the same number")
    for number, values in panels:
        if not all(node in index for node in values):
            raise HullkitError(f"line {number}: the panel names a node that does not exist")
    vertices = np.array([values[1:] for _, values in nodes])
    mesh, notes = from_faces(vertices, [[index[node] for node in values] for _, values in panels])
    return with_symmetry(
        Shape(mesh, "Nemoh panels", Unit(1.0, "as Nemoh's files are"), notes), False, lines[0][1][1] == 1
    )


FORMAT = Format((".mar", ".nemoh"), _read)

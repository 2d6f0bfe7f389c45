"""GHS geometry files: sections in feet, with x positive aft and y positive to starboard."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from hullkit.errors import HullkitError
from hullkit.io.files import decode
from hullkit.io.limits import CELLS, TABLE_BYTES, at_most
from hullkit.io.shapes.shape import Format, Shape
from hullkit.units import LENGTHS

if TYPE_CHECKING:
    from hullkit.geometry.skin import Section

_Lines = list[tuple[int, str]]


def _values(record: _Lines, index: int, count: int, what: str) -> list[float]:
    if index >= len(record):
        raise HullkitError(f"line {record[-1][0]}: the record ends where {what} should follow")
    number, text = record[index]
    try:
        values = [float(word) for word in text.replace(",", " ").split()[:count]]
    except ValueError:
        values = []
    if len(values) < count or not np.isfinite(values).all():
        raise HullkitError(f"line {number}: expected {what}, found '{text[:40]}'")
    return values


def _shape(record: _Lines) -> list[Section]:
    from hullkit.geometry.skin import Section

    sections, at = [], 2
    for _ in range(int(_values(record, 1, 1, "the number of sections")[0])):
        x, count = _values(record, at, 2, "a section's position and number of points")
        points = [_values(record, at + 1 + i, 2, "a point") for i in range(int(count))]
        sections.append(Section(x=x, points=np.array(points)))
        at += 1 + len(points)
    return sections


def _component(record: _Lines, shapes: dict[str, list[Section]]) -> list[Section]:
    """Side 0 is a half shape that stands for both sides, 1 is the shape as given and -1 its mirror image."""
    side, effect = _values(record, 1, 1, "the side")[0], _values(record, 2, 1, "the effectiveness")[0]
    dx, dy, dz = _values(record, 3, 3, "the shift")
    if len(record) < 5 or record[4][1].upper() not in shapes:
        raise HullkitError(f"line {record[0][0]}: component '{record[0][1]}' names no shape of this file")
    if effect != 1:
        raise HullkitError(
            f"line {record[2][0]}: component '{record[0][1]}' has an effectiveness of {effect:g}; "
            "hullkit reads only components that add their whole volume"
        )
    if dy and side != 1:
        raise HullkitError(
            f"line {record[3][0]}: component '{record[0][1]}' is both mirrored and shifted sideways, and hullkit "
            "cannot tell in which order; put the shift into its shape"
        )
    shape = shapes[record[4][1].upper()]
    whole = any((section.points[:, 0] < 0).any() for section in shape)
    placed = []
    for section in shape:
        points = section.points
        if side == 0 and not whole:
            points = np.vstack([points, points[::-1] * [-1, 1]])
        points = np.vstack([points, points[:1]]) * [-1 if side < 0 else 1, 1] + [dy, dz]
        placed.append(replace(section, x=-(section.x + dx), points=points * [-1, 1], part=record[0][1]))
    return placed


def _sections(text: str) -> list[Section]:
    """The sections of the displacing parts, in hullkit's axes and the file's units."""
    lines = [(number, line.strip()) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    at_most(len(lines), CELLS, "lines")
    records: dict[int, list[_Lines]] = {1: [], 2: [], 3: [], 4: []}
    current: _Lines = []
    for number, line in lines:
        if not line.strip("*") and len(line) <= 4:
            current = []
            records[len(line)].append(current)
        else:
            current.append((number, line))
    shapes = {record[0][1].upper(): _shape(record) for record in records[1] if record}
    if not shapes:
        raise HullkitError("it has no shape: in a GHS geometry file each starts with a line that holds one *")
    components = [record for record in records[2] if record]
    if not components:
        first = next(iter(shapes))
        return _component([(0, first), (0, "0"), (0, "1"), (0, "0,0,0"), (0, first)], shapes)
    parts = [record for record in records[3] if len(record) > 6]
    names = {name.upper() for part in parts if part[2][1] == "1" for _, name in part[6:]}  # type 1 displaces
    chosen = [record for record in components if record[0][1].upper() in names] or components[:1]
    return [section for record in chosen for section in _component(record, shapes)]


def _read(data: bytes, suffix: str) -> Shape:
    at_most(len(data), TABLE_BYTES, "bytes in the file")
    return Shape(_sections(decode(data)[0]), LENGTHS["ft"])


FORMAT = Format((".gf", ".gf1", ".gft"), _read)

"""The records of a GHS geometry file, after Creative Systems' specification: shapes, components and parts."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError
from hullkit.io.limits import CELLS, at_most
from hullkit.io.shapes.shape import leading_numbers

_Lines = list[tuple[int, str]]
_MOST_POINTS = 1000  # on a section; the specification allows 255


class Sections(NamedTuple):
    """A shape: the x of each section, and its (y, z) points."""

    name: str
    x: list[float]
    points: list[Array]


class Component(NamedTuple):
    name: str
    line: int
    side: int
    effectiveness: float
    shift: list[float]
    shape: Sections


class Part(NamedTuple):
    name: str
    kind: int
    components: list[Component]


@dataclass
class Records:
    header: list[str] = field(default_factory=list)
    shapes: list[Sections] = field(default_factory=list)
    components: list[Component] = field(default_factory=list)
    parts: list[Part] = field(default_factory=list)
    critical_points: list[str] = field(default_factory=list)
    calibrated: list[str] = field(default_factory=list)  # the shapes that have a table of properties
    strange: list[str] = field(default_factory=list)  # the marks of records of no known kind
    ended: bool = False


def _text(record: _Lines, index: int, what: str) -> str:
    if index >= len(record):
        raise HullkitError(f"line {record[-1][0]}: the record ends where {what} should follow")
    return record[index][1]


def _values(record: _Lines, index: int, count: int, what: str) -> list[float]:
    text = _text(record, index, what)
    values = leading_numbers(text)[:count]
    if len(values) < count or not all(abs(value) < 1e9 for value in values):
        raise HullkitError(f"line {record[index][0]}: expected {what}, found '{text[:40]}'")
    return values


def _shape(record: _Lines, found: Records) -> Sections:
    shape, at = Sections(_text(record, 1, "the shape's name"), [], []), 3
    for _ in range(int(_values(record, 2, 1, "the number of sections")[0])):
        x, count = _values(record, at, 2, "a section's position and number of points")
        if count % 1 or count < 1:
            raise HullkitError(f"line {record[at][0]}: a section cannot have {count:g} points; is a count above wrong?")
        at_most(count, _MOST_POINTS, "points on a section")
        shape.x.append(x)
        shape.points.append(np.array([_values(record, at + 1 + i, 2, "a point") for i in range(int(count))]))
        at += 1 + int(count)
    steps = np.diff(shape.x)
    if not steps.any() or (steps.min() < 0 < steps.max()):
        raise HullkitError(f"line {record[1][0]}: shape '{shape.name}' needs two or more sections, in order along x")
    rest = record[at:]
    if rest and len(leading_numbers(rest[0][1])) == 3:  # the shell's thicknesses, which the sections include
        rest = rest[1:]
    if rest and rest[0][1].upper().startswith("PROP"):
        found.calibrated.append(shape.name)
    elif rest:
        raise HullkitError(
            f"line {rest[0][0]}: shape '{shape.name}' goes on after the {len(shape.x)} sections declared"
        )
    return shape


def _component(record: _Lines, shapes: list[Sections]) -> Component:
    name = _text(record, 1, "the component's name")
    (side,), (effectiveness,) = _values(record, 2, 1, "the side"), _values(record, 3, 1, "the effectiveness")
    if side not in (-1, 0, 1):
        raise HullkitError(f"line {record[2][0]}: the side must be -1, 0 or 1, not {side:g}")
    shift, wanted = _values(record, 4, 3, "the shift"), _text(record, 5, "the shape's name")
    shape = _latest(wanted, [shape.name for shape in shapes])
    if shape is None:
        raise HullkitError(f"line {record[5][0]}: component '{name}' names no shape that comes before it")
    return Component(name, record[1][0], int(side), effectiveness, shift, shapes[shape])


def _latest(name: str, names: list[str]) -> int | None:
    """Names recur, and may differ only in their case."""
    for spelling in (str, str.upper):
        for index in reversed(range(len(names))):
            if spelling(names[index]) == spelling(name):
                return index
    return None


def _part(record: _Lines, components: list[Component]) -> Part:
    name = _text(record, 1, "the part's name").partition("\\")[0].strip()
    blank_fluid = len(leading_numbers(_text(record, 4, "the part's specific gravity"))) == 3
    at = 2 if blank_fluid else 3
    part = Part(name, int(_values(record, at, 1, "the type of part")[0]), [])
    for index in range(int(_values(record, at + 3, 1, "the number of components")[0])):
        wanted = _text(record, at + 4 + index, "a component's name")
        owned = _latest(wanted, [component.name for component in components])
        if owned is None:
            line = record[at + 4 + index][0]
            raise HullkitError(
                f"line {line}: part '{name}' names '{wanted[:40]}', but no such component comes before it"
            )
        part.components.append(components[owned])
    return part


def read_records(text: str) -> Records:
    lines = [(number, line.strip()) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    at_most(len(lines), CELLS, "lines")
    found, records = Records(), list[_Lines]()
    for number, line in lines:
        if re.fullmatch(r"\*{1,4}", line) or (records and line.startswith("*")):
            records.append([(number, line)])
        elif not records:
            found.header.append(line)
        elif not line.startswith("\\"):
            records[-1].append((number, line))
    for record in records:
        mark = record[0][1].upper()
        if mark == "*":
            found.shapes.append(_shape(record, found))
        elif mark == "**":
            found.components.append(_component(record, found.shapes))
        elif mark == "***":
            found.parts.append(_part(record, found.components))
        elif mark == "*CRT":
            found.critical_points.append(_text(record, 1, "a critical point").partition(",")[2].strip())
        elif mark != "****":
            found.strange.append(mark)
    if not found.shapes:
        raise HullkitError("it has no shape: in a GHS geometry file each starts with a line that holds one *")
    found.ended = any(record[0][1] == "****" for record in records)
    return found

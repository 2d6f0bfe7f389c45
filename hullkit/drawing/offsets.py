"""The table of offsets on the sheet, measured from the curves that are drawn."""

from collections.abc import Callable
from itertools import groupby
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.drawing.canvas import Canvas, Text
from hullkit.drawing.lines import Line, Lines

_ROW, _PAD, _HEAD = 1.9, 0.9, 4.6  # in text heights


class Column(NamedTuple):
    group: str
    name: str
    values: list[float | None]


def crossings(pieces: list[Array], axis: int, level: float, slack: float) -> Array:
    """The points at which the curves reach a level, to within `slack`."""
    found = [np.empty((0, 3))]
    for piece in pieces:
        height = piece[:, axis] - level
        crossed = np.flatnonzero(height[:-1] * height[1:] < 0)
        share = height[crossed] / (height[crossed] - height[crossed + 1])
        found.append(piece[crossed] + share[:, None] * (piece[crossed + 1] - piece[crossed]))
        found.append(piece[np.abs(height) <= slack])
    return np.concatenate(found)


def offsets_of(lines: Lines) -> list[Column]:
    """Where a station meets a waterline twice, the outer point is given; where it meets a buttock twice, the lower."""
    datum, centre, slack = lines.datum, lines.hull.centreline, 2e-7 * lines.measures.size
    plane = centre + datum.y

    def own(points: Array) -> Array:
        return points[points[:, 1] > centre] if datum.twin else points

    def column(group: str, name: str, points_at: Callable[[Line], Array], pick: Callable[[Array], float]) -> Column:
        found = [own(points_at(station)) for station in lines.stations]
        return Column(group, name, [float(pick(points)) if len(points) else None for points in found])

    def on(curves: list[Array]) -> Callable[[Line], Array]:
        return lambda station: crossings(curves, 0, station.position, slack)

    def at(axis: int, level: float) -> Callable[[Line], Array]:
        return lambda station: crossings(station.pieces, axis, level, slack)

    def outwards(side: int) -> Callable[[Array], float]:
        return lambda points: (side * (points[:, 1] - plane)).max()

    def whole(station: Line) -> Array:
        return np.concatenate([np.empty((0, 3)), *station.pieces])

    def along(z: float) -> Callable[[Array], float]:
        return lambda points: np.hypot(points[:, 1] - plane, points[:, 2] - z).max()

    def lowest(points: Array) -> float:
        return points[:, 2].min()

    def outer_height(points: Array) -> float:
        return points[np.lexsort((points[:, 2], np.round(points[:, 1] / slack / 100)))[-1], 2]

    edges = {crease.name: [crease.curve] for crease in lines.creases if crease.outer}
    edges["deck"] = lines.deck
    columns = []
    for side, word in datum.sides.items():
        group = f"half-breadths {word}".strip()
        for line in lines.levels:
            level = line.pieces[0][0, 2] if line.pieces else line.position  # a flat bottom is cut a hair above it
            columns.append(column(group, line.label, at(2, level), outwards(side)))
        if side > 0:
            columns += [column(group, name, on(curves), outwards(side)) for name, curves in edges.items()]
    columns.append(column("heights", "keel", whole, lowest))
    columns += [column("heights", b.label, at(1, b.position), lowest) for b in lines.buttocks]
    columns += [column("heights", name, on(curves), lowest) for name, curves in edges.items() if name != "deck"]
    columns.append(column("heights", "deck", on(lines.deck), outer_height))
    for line in lines.diagonals:
        columns.append(column("diagonals", line.label, on(line.pieces), along(line.position)))
    return [found for found in columns if any(value is not None for value in found.values)]


class _Cells(NamedTuple):
    group: str
    texts: list[str]  # the heading, and a value for each station
    width: float


def _cells(group: str, texts: list[str]) -> _Cells:
    return _Cells(group, texts, _PAD + max(Text(text, 0, 0, 1, "left").box[2] for text in texts))


class OffsetsTable:
    """A row for each station. `stacked`, the heights stand under the half-breadths. Sizes are in text heights."""

    def __init__(self, lines: Lines, columns: list[Column], stacked: bool) -> None:
        write = lines.measures.offset
        keys = [
            _cells("", ["frame" if lines.frames else "stn", *(line.label for line in lines.stations)]),
            _cells("", ["x", *(write(line.position) for line in lines.stations)]),
        ]
        cells = [
            _cells(group, [name, *("-" if value is None else write(value) for value in values)])
            for group, name, values in columns
        ]
        first = [column for column in cells if column.group.startswith("half")]
        self._blocks = [keys + first, keys + cells[len(first) :]] if stacked else [keys + cells]
        self._rows = len(lines.stations) + 2
        datum = "the hull's centre plane" if lines.datum.twin else "the centreline"
        self._note = f"In {lines.measures.offset_unit}, from {datum} and z = 0"
        width = max(sum(column.width for column in block) for block in self._blocks)
        self.size = np.array([max(width, 44), _HEAD + 1 + len(self._blocks) * (self._rows * _ROW + 1)])

    def draw(self, page: Canvas, corner: Array, size: Array, height: float) -> None:
        """Spread over `size` from its lower left `corner`."""
        left, top = corner[0], corner[1] + size[1]
        row = _ROW * size[1] / self.size[1]
        page.write(
            Text("TABLE OF OFFSETS", left + size[0] / 2, top - 1.2 * page.letter, 1.8 * page.letter, layer="DETAIL")
        )
        top -= _HEAD * row / _ROW
        for block in self._blocks:
            widths = np.array([column.width for column in block])
            edges, bottom = left + size[0] * np.r_[0, np.cumsum(widths)] / widths.sum(), top - self._rows * row
            for column, right in zip(block, edges[1:].tolist(), strict=True):
                for number, text in enumerate(column.texts):
                    page.write(Text(text, right - 0.5 * height, top - (number + 1.5) * row, height, "right", "DETAIL"))
                page.draw("DETAIL", [(right, bottom), (right, top - row)])
            start = 0
            for group, members in groupby(column.group for column in block):
                stop = start + len(list(members))
                title = Text(group, (edges[start] + edges[stop]) / 2, top - row / 2, height, layer="DETAIL")
                if group and title.box[2] - title.box[0] < edges[stop] - edges[start]:
                    page.write(title)
                page.draw("TITLE", [(edges[stop], bottom), (edges[stop], top)])
                start = stop
            rules = [top - number * row for number in (1, *range(7, self._rows, 5))]
            page.draw("DETAIL", *([(left, y), (edges[-1], y)] for y in rules))
            page.draw("TITLE", *([(left, y), (edges[-1], y)] for y in (top, top - 2 * row, bottom)))
            page.draw("TITLE", [(left, bottom), (left, top)])
            top = bottom - row / _ROW
        page.write(Text(self._note, left, top - 0.3 * height, height, "left", "DETAIL"))

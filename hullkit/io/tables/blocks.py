"""Sections one after another, each a heading and then its y and z: DELFTship's stations, and counted blocks."""

import re
from dataclasses import dataclass, field

import numpy as np

from hullkit._arrays import Array
from hullkit.geometry.offsets import Section
from hullkit.io.tables.cells import Cell, Grid, filled, is_remark
from hullkit.io.tables.labels import STATION, label
from hullkit.io.tables.lengths import is_length, metres
from hullkit.io.tables.names import name_in
from hullkit.io.tables.options import Offsets, Options
from hullkit.io.tables.plain import one_unit, stations_at, text_of
from hullkit.io.tables.titles import Titles
from hullkit.io.tables.unit_words import LENGTH

_HEADING = re.compile(
    rf"#? ?(?:(?:{STATION})\b.*?)?\b(x) ?[=:] ?(\S+(?: [a-z]+)?)|#? ?(?:{STATION}) ?([=:]?) ?(\S+(?: [a-z]+)?)"
)
_CORNER = r"knuckle|chine|corner|\*"
Point = tuple[Cell, Cell, bool]


@dataclass
class _Block:
    label: Cell
    measured: bool
    segments: list[list[Point]] = field(default_factory=lambda: [[]])


def _words(row: list[Cell]) -> list[Cell]:
    """A file that is mostly words may have been split at the wrong mark."""
    cells = filled(row)
    if len(cells) == 1 or re.search(_CORNER, cells[-1].key):
        return [cell._replace(text=word) for cell in cells for word in cell.text.split()]
    return cells


def _point(row: list[Cell]) -> Point | None:
    words = _words(row)
    if len(words) < 2 or [is_length(cell.key) for cell in words] != [True, True, *[False] * (len(words) - 2)]:
        return None
    return words[0], words[1], bool(re.search(_CORNER, text_of(row)))


def _headed(grid: Grid, rows: list[list[Cell]]) -> list[_Block]:
    """Blocks that start with a line such as "Station :2.5" or "x = 2.5"."""
    blocks, counts = list[_Block](), []
    for row in rows:
        text, first = text_of(row), filled(row)[0]
        heading = _HEADING.fullmatch(text)
        if heading and label(named := first._replace(text=heading[2] or heading[4])):
            blocks.append(_Block(named, bool(heading[1] or heading[3])))
            counts.append(row)
        elif blocks and re.fullmatch(r"(?:number of segments ?:?|segment) ?\d+", text):
            blocks[-1].segments.append([])
            counts.append(row)
        elif blocks and not is_remark(row) and (point := _point(row)):
            blocks[-1].segments[-1].append(point)
        elif blocks and not is_remark(row) and sum(is_length(cell.key) for cell in row) > 2:
            return []
    blocks = [block for block in blocks if any(block.segments)]
    if len(blocks) > 1:
        grid.account.take(cell for row in counts for cell in row)
    return blocks


def _counted(grid: Grid, rows: list[list[Cell]]) -> list[_Block]:
    """Blocks that start with a line "x, count, name"."""
    rows = [row for row in rows if not is_remark(row) and sum(is_length(cell.key.rstrip("*")) for cell in row) > 1]
    blocks, at = list[_Block](), 0
    while at < len(rows):
        x, count = filled(rows[at])[:2]
        size = int(count.text.removesuffix(".0")) if re.fullmatch(r"[1-9]\d{0,5}(\.0)?", count.text) else 0
        points = [point for row in rows[at + 1 : at + 1 + size] if (point := _point(row))]
        if not size or len(points) < size or not is_length(x.key.rstrip("*")):
            if len(blocks) < 2:
                return []
            raise count.error("expected a section's x and its number of points, and then as many rows of y and z")
        blocks.append(_Block(x, True, [points]))
        at += 1 + size
    if len(blocks) > 1:
        starts = {block.label.row for block in blocks}
        grid.account.take(cell for row in rows if row[0].row in starts for cell in row)
    return blocks


def _curve(grid: Grid, block: _Block, unit: float) -> Array:
    """Rows of y, z and whether it is a corner. Separate segments are joined from the keel upwards."""
    pieces = [
        np.array([(metres(grid, y, unit), metres(grid, z, unit), sharp) for y, z, sharp in segment])
        for segment in block.segments
        if segment
    ]
    if len(pieces) > 1:
        pieces = [
            piece if piece[0, 1] + 0.01 * piece[0, 0] < piece[-1, 1] + 0.01 * piece[-1, 0] else piece[::-1]
            for piece in pieces
        ]
        pieces.sort(key=lambda piece: (piece[0, 1], piece[0, 0]))
    return np.concatenate(pieces)


def read(grid: Grid, rows: list[list[Cell]], options: Options, titles: Titles) -> Offsets | None:
    blocks = _headed(grid, rows)
    if len(blocks) < 2:
        blocks = _counted(grid, rows)
    if len(blocks) < 2:
        return None
    grid.account.say("sections one after another, each with its x and then rows of y and z")
    unit = one_unit(grid, rows, options, titles)
    if not (options.unit or titles.units):
        unit = next(filter(None, (LENGTH.find(block.label.key)[0] for block in blocks)), unit)
    quantities = ([name_in(cell).quantity for cell in _words(row)] for row in rows)
    if next((found for found in quantities if sorted(found) == ["breadth", "height"]), [""])[0] == "height":
        grid.account.say("z stands before y, as the headings say")
        for block in blocks:
            block.segments = [[(y, z, sharp) for z, y, sharp in segment] for segment in block.segments]
    curves = [
        _curve(grid, block, unit) * [options.half_beam or 1, options.waterline_spacing or 1, 1] for block in blocks
    ]
    x, bow = stations_at(grid, [block.label for block in blocks], curves, unit, blocks[0].measured, options, titles)
    sections = [
        Section(
            x=at,
            points=curve[:, :2],
            chines=tuple(np.flatnonzero(curve[:, 2]).tolist()),
            knuckle=block.label.text.endswith("*"),
        )
        for at, curve, block in zip(x.tolist(), curves, blocks, strict=True)
    ]
    return Offsets(sections, unit, bow)

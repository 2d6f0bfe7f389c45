"""Offset tables of stations by waterlines, either way round."""

import re
from typing import NamedTuple

import numpy as np

from hullkit.errors import HullkitError
from hullkit.geometry.loft import OffsetTable
from hullkit.io.tables.cells import Cell, Grid, heading, is_remark
from hullkit.io.tables.labels import Axis, Layout, hint, label, missing_spacings, stations_down
from hullkit.io.tables.lengths import NO_HULL, is_imperial, is_length, length, stated_unit
from hullkit.units import LENGTHS

_DECK = ("deck z", "deck height", "sheer z", "sheer height")


def _header_index(grid: Grid) -> int:
    """The first row of labels that stands over a row of numbers as wide."""
    filled = [[k for k, cell in enumerate(row) if label(cell)] for row in grid.rows]
    widest = max(map(len, filled))
    for index, columns in enumerate(filled[:-1]):
        words = [cell for cell in grid.rows[index][columns[0] :] if cell.text and not label(cell)] if columns else []
        if len(columns) >= max(2, widest - 2) or (len(columns) >= max(2, widest / 2) and len(words) < 2):
            return index
    raise HullkitError(
        "found no offsets: expected a row of waterlines (or stations) over rows of half-breadths, "
        "or columns headed x, y and z"
    )


def _body(grid: Grid, start: int, labels: int, columns: list[int]) -> tuple[list[list[Cell]], list[Cell] | None]:
    """The rows of offsets, and the row of deck heights if there is one."""
    rows, deck = [], None
    for row in grid.rows[start + 1 :]:
        numbers = sum(is_length(row[k].key) for k in columns)
        if [row[k].key for k in (labels, *columns)] == [
            grid.rows[start][k].key for k in (labels, *columns)
        ] and not label(row[labels]):
            continue  # the header again, after a page break
        if heading(row[labels])[0] in _DECK:
            deck = [row[k] for k in columns]
        elif label(row[labels]):
            rows.append(row)
        elif numbers and not is_remark(row) and not re.match(r"total|sum", row[labels].key):
            raise row[labels].error(f"'{row[labels].text[:40]}' is not a station or waterline, but the row has offsets")
    return rows, deck


class _Block(NamedTuple):
    """The offsets' cells, row by row, and what stands around them."""

    corner: Cell
    top: list[Cell]
    side: list[Cell]
    cells: list[list[Cell]]
    deck: list[Cell] | None
    remarks: list[list[Cell]]


def _block(grid: Grid) -> _Block:
    start = _header_index(grid)
    header, below = list(grid.rows[start]), grid.rows[start + 1 :]
    numeric = [row for row in below if sum(bool(label(cell)) for cell in row) > 1]
    first = min((next(k for k, cell in enumerate(row) if cell.text) for row in numeric), default=0)
    last = max(k for k, cell in enumerate(header) if cell.text)
    if label(header[first]) and last + 1 < len(header) and any(is_length(row[last + 1].key) for row in below):
        header = [*header[:first], header[first]._replace(text=""), *header[first:-1]]  # it has no corner cell
    columns = [k for k, cell in enumerate(header) if k > first and label(cell)]
    before = range(first, columns[0] if columns else first)
    labels = next((k for k in before if heading(header[k])[0] in ("x", "z", "distance", "position")), first)
    rows, deck = _body(grid, start, labels, columns)
    if min(len(rows), len(columns)) < 2:
        raise header[first].error("an offset table needs at least two waterlines and two stations")
    for k in (k for k in range(labels + 1, len(header)) if k not in columns):
        if heading(header[k])[0] in _DECK:
            deck = [row[k] for row in rows]
        elif (k > columns[0] or not hint([header[k]])) and any(is_length(row[k].key) for row in rows):
            raise grid.rows[start][k].error(
                f"the column headed '{header[k].text}' has offsets but no position; head it with its distance, "
                "or remove it"
            )
    remarks = [row for row in [*grid.rows[:start], *below[:1]] if row is not rows[0]]
    cells = [[row[k] for k in columns] for row in rows]
    return _Block(header[labels], [header[k] for k in columns], [row[labels] for row in rows], cells, deck, remarks)


def _units(block: _Block, side: Axis, top: Axis, layout: Layout) -> tuple[float, float]:
    """The unit of the offsets and the top labels, and that of the side labels."""
    if layout.unit:
        return layout.unit, layout.unit
    titled, cornered = next(filter(None, map(stated_unit, block.remarks)), None), stated_unit([block.corner])
    if titled and cornered and titled != cornered and not top.has_unit:
        raise block.top[0].error("the table states two units; write the unit after each heading of this row")
    labelled = next((float(np.nanmax(axis.units)) for axis in (top, side) if axis.has_unit), None)
    imperial = any(is_imperial(cell) for row in block.cells for cell in row)
    unit = LENGTHS["ft"] if imperial else titled or cornered or labelled or 1.0
    return unit, cornered or unit


def _metres(grid: Grid, cell: Cell, unit: float, signed: bool = False) -> float:
    if cell.key in NO_HULL:
        return np.nan
    if cell.text.endswith("*"):
        raise cell.error("in a table of waterlines, * goes on a heading; list the sections as x, y, z for other chines")
    value, own = length(grid, cell)
    if value < 0 and not signed:
        raise cell.error(f"the half-breadth {cell.text} is negative")
    return value * (own or unit)


def read_offset_grid(grid: Grid, layout: Layout) -> tuple[OffsetTable, list[str], list[str]]:
    """The table in metres, notes on how it was read, and doubts about that."""
    block = _block(grid)
    side, top = Axis(grid, block.side), Axis(grid, block.top)
    down = stations_down(side, top, hint([block.corner]), layout)
    stations, waterlines = (side, top) if down else (top, side)
    unit, side_unit = _units(block, side, top, layout)
    y = np.array([[_metres(grid, cell, unit) for cell in row] for row in block.cells])
    x = stations.metres(side_unit if down else unit, layout.station_spacing)
    z = waterlines.metres(unit if down else side_unit, layout.waterline_spacing)

    measured = bool(
        stated_unit([block.corner]) or re.search(r"(?<![a-z])(x|z|distance|position)(?![a-z])", block.corner.key)
    )
    stubby = np.ptp(x) < 3 * np.nanmax(y, initial=0)
    if asks := missing_spacings(stations, waterlines, layout, measured, hint([block.corner]), stubby):
        kinds = " and ".join(f"{kind}s" for kind in asks)
        options = " and ".join(f"--{kind}-spacing" for kind in asks)
        raise HullkitError(
            f"the {kinds} look numbered, not measured; give {options} in the table's units (1 if they are distances)"
        )
    doubts = []
    if stations.counts() and not (measured or layout.station_spacing):
        doubts.append("took the stations 0, 1, 2 ... as distances; if they are station numbers, give --station-spacing")
    short = [row[0].row for row in block.cells if not row[-1].text]
    if grid.delimiter == " " and short and all(row[0].text for row in block.cells):
        doubts.append(f"row {short[0]} is short, and its last cells were taken as the empty ones; write - for no hull")
    deck = None if block.deck is None else np.array([_metres(grid, cell, unit, signed=True) for cell in block.deck])
    if deck is not None and len(deck) == len(x) and not np.isnan(deck).all():
        order = np.argsort(x)[~np.isnan(deck[np.argsort(x)])]
        deck = np.interp(x, x[order], deck[order])
    corners = {"chines": tuple(z[waterlines.marked]), "knuckles": tuple(x[stations.marked])}
    table = OffsetTable(stations=x, waterlines=z, half_breadths=y if down else y.T, deck=deck, **corners)
    return table, [f"read the table in {name}" for name, size in LENGTHS.items() if size == unit != 1], doubts

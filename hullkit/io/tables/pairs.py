"""A column for each station, with "y,z" in each cell or with y and z side by side."""

import re

import numpy as np

from hullkit.geometry.offsets import Section
from hullkit.io.tables.cells import Cell, Grid, filled, is_remark
from hullkit.io.tables.labels import label
from hullkit.io.tables.lengths import NO_HULL, is_length, metres
from hullkit.io.tables.names import name_in
from hullkit.io.tables.options import Offsets, Options
from hullkit.io.tables.plain import one_unit, stations_at
from hullkit.io.tables.titles import Titles

_PAIR = re.compile(r"[(\[]? ?(-?[\d.]+) ?[,;] ?(-?[\d.]+) ?[)\]]?|[(\[]? ?(-?[\d,]+) ?; ?(-?[\d,]+) ?[)\]]?")
Pairs = dict[Cell, list[tuple[Cell, Cell]]]


def _in_cells(header: list[Cell], body: list[list[Cell]]) -> Pairs:
    """A cell "1,5" could be one number, so some cell must show that it is two, or every column be a station."""
    columns = [k for k, cell in enumerate(header) if label(cell)]
    cells = [row[k] for row in body for k in columns if row[k].key not in NO_HULL]
    found = [_PAIR.fullmatch(cell.text) for cell in cells]
    if len(columns) < 2 or sum(map(bool, found)) <= 0.8 * len(cells):
        return {}
    all_stations = all((named := label(cell)) and named.kind == "station" for cell in filled(header))
    unlabelled = not any(row[k].text for row in body for k in range(columns[0]))
    if not (all_stations and unlabelled) and all(is_length(cell.key) and "." not in cell.text for cell in cells):
        return {}
    pairs: Pairs = {header[k]: [] for k in columns}
    for cell, match in zip(cells, found, strict=True):
        if match is None:
            raise cell.error(f"'{cell.text[:40]}' is not a pair of numbers y,z")
        y, z = (cell._replace(text=text) for text in match.groups() if text)
        pairs[next(top for top in pairs if top.column == cell.column)].append((y, z))
    return pairs


def _side_by_side(header: list[Cell], body: list[list[Cell]]) -> Pairs:
    quantities = [name_in(cell).quantity if name_in(cell).kind == "" else "" for cell in body[0]]
    pairs: Pairs = {}
    for k, cell in enumerate(header[:-1]):
        named = label(cell)
        if named and named.kind != "waterline" and {*quantities[k : k + 2]} == {"breadth", "height"}:
            y, z = (k, k + 1) if quantities[k] == "breadth" else (k + 1, k)
            pairs[cell] = [(row[y], row[z]) for row in body[1:] if {row[y].key, row[z].key} - set(NO_HULL)]
    return pairs


def read(grid: Grid, rows: list[list[Cell]], options: Options, titles: Titles) -> Offsets | None:
    start = next((i for i, row in enumerate(rows[:-1][:50]) if sum(bool(label(cell)) for cell in row) > 1), None)
    body = [] if start is None else [row for row in rows[start + 1 :] if not is_remark(row)]
    if start is None or not body:
        return None
    pairs = {
        cell: points
        for cell, points in (_side_by_side(rows[start], body) or _in_cells(rows[start], body)).items()
        if points
    }
    if len(pairs) < 2:
        return None
    grid.account.say("a column for each station, with the y and z of its points")
    unit = one_unit(grid, rows[:start], options, titles)
    unit = options.unit or next(filter(None, (name_in(cell).unit for cell in body[0])), unit)
    scales = options.half_beam or 1, options.waterline_spacing or 1
    curves = [
        np.array([[metres(grid, cell, unit) for cell in pair] for pair in points]) * scales for points in pairs.values()
    ]
    x, bow = stations_at(grid, list(pairs), [np.nan_to_num(curve) for curve in curves], unit, False, options, titles)
    sections = [
        Section(x=at, points=curve, knuckle=name.text.endswith("*"))
        for at, curve, name in zip(x.tolist(), curves, pairs, strict=True)
    ]
    return Offsets(sections, unit, bow)

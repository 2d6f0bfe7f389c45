"""A grid of half-breadths with no labels at all."""

import numpy as np

from hullkit.errors import HullkitError
from hullkit.geometry.offsets import OffsetTable
from hullkit.io.tables.cells import Cell, Grid, filled, is_remark
from hullkit.io.tables.labels import label_or_letter
from hullkit.io.tables.lengths import NO_HULL, is_length, metres
from hullkit.io.tables.names import name_in
from hullkit.io.tables.options import Offsets, Options
from hullkit.io.tables.plain import one_unit
from hullkit.io.tables.titles import Titles


def _is_steady(values: np.ndarray) -> bool:
    steps = np.diff(values[~np.isnan(values)])
    return bool((steps > 0).all() or (steps < 0).all())


def _has_labels(table: np.ndarray) -> bool:
    """Whether the first row and column could be labels: in order, but for a slip, and longer than the hull is wide."""
    top, side, cells = table[0, 1:], table[1:, 0], table[1:, 1:]
    if np.isnan(table[0, 0]) and not np.isnan(top).any() and not np.isnan(side).any():
        return True
    if np.isnan(table[0, -1]):  # between spaces, the header has no corner cell
        top = table[0, :-1]
    distinct = all(len(set(labels.tolist())) >= len(labels) - (len(labels) > 3) for labels in (top, side))
    span = max(np.ptp(np.nan_to_num(labels)) for labels in (top, side))
    counted = any((labels * 2 % 1 == 0).all() and _is_steady(labels) for labels in (top, side))
    return distinct and (span > 1.5 * np.nanmax(cells, initial=0) or (counted and _is_steady(top) and _is_steady(side)))


def read(grid: Grid, rows: list[list[Cell]], options: Options, titles: Titles) -> Offsets | None:
    numeric = [i for i, row in enumerate(rows) if not is_remark(row) and sum(is_length(c.key) for c in row) > 1]
    body = [rows[i] for i in numeric]
    above = filled(rows[numeric[0] - 1]) if numeric and numeric[0] else []
    if len(body) < 2 or any(cell.key not in NO_HULL and not is_length(cell.key) for row in body for cell in row):
        return None
    if sum(name_in(cell).is_known or bool(label_or_letter(cell)) for cell in above) > 1:
        return None
    columns = [k for k in range(len(body[0])) if any(row[k].text for row in body)]
    if _has_labels(np.array([[metres(grid.unrecorded, row[k], 1.0) for k in columns] for row in body])):
        return None
    unit = one_unit(grid, rows, options, titles)
    table = np.array([[metres(grid, row[k], unit) for k in columns] for row in body])
    along = options.station_spacing or (titles.metres("station spacing", unit) or 0) / unit
    up = options.waterline_spacing or (titles.metres("waterline spacing", unit) or 0) / unit
    if not (along and up):
        raise HullkitError(
            f"found {len(body)} rows of {len(columns)} numbers, whose first row and column are no labels; if all are "
            "half-breadths, give --station-spacing and --waterline-spacing, with --rows, and --half-beam if they are "
            "shares of it"
        )
    longer = "stations" if table.shape[0] >= table.shape[1] else "waterlines"
    if options.rows is None:
        grid.account.doubt(f"the rows were taken for {longer}, the first of each kind at zero; --rows settles that")
    y = table if (options.rows or longer) == "stations" else table.T
    grid.account.say(
        f"a grid with no labels: {len(y)} stations {along:g} apart by {y.shape[1]} waterlines {up:g} apart"
    )
    if options.half_beam is None and np.nanmax(y) / unit in (1, 100, 1000):
        grid.account.doubt(
            f"the largest offset is exactly {np.nanmax(y) / unit:g}; if they are shares of the half-beam, give "
            "--half-beam"
        )
    x, z = np.arange(len(y)) * along * unit, np.arange(y.shape[1]) * up * unit
    return Offsets(OffsetTable(stations=x, waterlines=z, half_breadths=y * (options.half_beam or 1)), unit)

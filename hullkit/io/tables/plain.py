"""What the layouts without headings share: one unit for all, and stations that may be numbered."""

import numpy as np

from hullkit._arrays import Array
from hullkit.io.tables.cells import Cell, Grid, filled
from hullkit.io.tables.labels import Axis
from hullkit.io.tables.leftovers import holds_number
from hullkit.io.tables.options import Options
from hullkit.io.tables.positions import Labels, place
from hullkit.io.tables.titles import Titles, read_units


def text_of(row: list[Cell]) -> str:
    return " ".join(cell.key for cell in filled(row))


def one_unit(grid: Grid, rows: list[list[Cell]], options: Options, titles: Titles) -> float:
    """The user's, or that which the rows of text state, or metres."""
    texts = [row for row in rows if 2 * sum(map(holds_number, row)) < len(filled(row))]
    read_units(grid, list(dict.fromkeys(map(text_of, texts))), titles)
    return options.unit or titles.unit("y") or 1.0


def stations_at(
    grid: Grid, cells: list[Cell], points: list[Array], unit: float, measured: bool, options: Options, titles: Titles
) -> tuple[Array, str | None]:
    """The x of sections that have these labels and (y, z) points, and "-x" if their names put the bow there."""
    axis = Axis(grid, cells)
    measured = measured or (axis.kind == "station" and not axis.counted and not axis.guessed)  # x=2.5
    widest = max(float(np.abs(section[:, 0]).max()) for section in points)
    x, _ = place(
        grid, Labels(axis, options.unit or titles.units.get("x") or unit, measured, True), None, widest, options, titles
    )
    return x, "-x" if axis.runs_aft else None

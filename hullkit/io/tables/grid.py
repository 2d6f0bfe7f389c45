"""The layout of stations by lines, either way round: plain tables, textbook sheets and boatbuilders' named lines."""

import re

import numpy as np

from hullkit.errors import HullkitError
from hullkit.io.tables.assembly import assemble
from hullkit.io.tables.cells import Cell, Grid, filled
from hullkit.io.tables.labels import Axis, hint, label_or_letter
from hullkit.io.tables.names import is_worked_out, name_in
from hullkit.io.tables.options import Offsets, Options
from hullkit.io.tables.panels import Panel, Row, find_panels
from hullkit.io.tables.sheet import read_sheet
from hullkit.io.tables.titles import Titles, read_units


def _top(panel: Panel) -> list[list[Cell]]:
    return [row[panel.sides :] for row in panel.rows[: panel.heads] if not any(map(is_worked_out, row[: panel.sides]))]


def _named_lines(panel: Panel) -> int:
    names = [name_in(cell) for row in _top(panel) for cell in filled(row)]
    names = [name for name in names if name.kind != "waterline"]
    has_both = {"height", "breadth"} <= {name.quantity for name in names}
    return sum(name.is_known or (has_both and bool(name.quantity)) for name in names)


def _axis(grid: Grid, panel: Panel) -> Axis:
    """The labels along the top, only to look at."""
    rows = [[cell for cell in row if label_or_letter(cell)] for row in _top(panel)]
    return Axis(grid.unrecorded, max(rows[::-1], key=len, default=list[Cell]()))


def _kind(panel: Panel) -> str:
    """What the labels along the top say that they are."""
    found = (label_or_letter(cell) for row in _top(panel) for cell in filled(row))
    return next((label.kind for label in found if label and label.kind), "")


def _stations_down(grid: Grid, panel: Panel, options: Options, titles: Titles) -> bool:
    if options.rows:
        return options.rows == "stations"
    turned = panel.turned()
    if _named_lines(panel) != _named_lines(turned):
        return _named_lines(panel) > _named_lines(turned)
    if _kind(panel) or _kind(turned):
        return _kind(turned) == "station" or _kind(panel) == "waterline"
    labelled = [row for row in panel.rows[: panel.heads] if any(map(label_or_letter, row[panel.sides :]))]
    corner = hint(labelled[0][: panel.sides]) if labelled else ""
    if corner and len(labelled) > 1:  # each row of labels is headed by what it holds
        return corner == "waterline"
    top, side = _axis(grid, panel), _axis(grid, turned)
    spans = [float(np.ptp(np.nan_to_num(axis.metres(1.0, None)))) if axis.cells else 0.0 for axis in (side, top)]
    clear = max(spans) > 1.5 * min(spans) and titles.unit("x") == titles.unit("z")
    if corner and not (clear and (spans[0] > spans[1]) != (corner == "station")):
        return corner == "station"
    if clear and not (corner and side.counts()) and not (options.station_spacing and side.counts() != top.counts()):
        return spans[0] > spans[1]
    raise HullkitError("it is not clear which way round the table is; give --rows stations or --rows waterlines")


def _doubt_short_rows(grid: Grid, panel: Panel) -> None:
    """Between spaces, an empty cell leaves no trace."""
    last = max(k for row in panel.rows[: panel.heads] for k, cell in enumerate(row) if cell.text)
    body = [row for row in panel.rows[panel.heads :] if filled(row[panel.sides :])]
    short = [row[0].row for row in body if not row[last].text]
    if grid.delimiter == " " and short and all(row[panel.sides].text for row in body):
        grid.account.doubt(
            f"row {short[0]} is short, and its last cells were taken as the empty ones; write - for no hull"
        )


def read(grid: Grid, rows: list[Row], options: Options, titles: Titles) -> Offsets | None:
    panels, texts = find_panels(grid, rows)
    panels = [panel for panel in panels if len(panel.rows) > panel.heads and panel.sides < len(panel.rows[0])]
    if not panels:
        return None
    end = panels[0].rows[-1][0].row if len(panels) > 1 else np.inf
    read_units(grid, [" ".join(cell.key for cell in filled(row)) for row in texts if row[0].row < end], titles)
    down = _stations_down(grid, panels[0], options, titles)
    grid.account.say(f"a table of offsets, with a {'row' if down else 'column'} for each station")
    for panel in panels:
        _doubt_short_rows(grid, panel)
        corner = panel.rows[panel.heads - 1][: panel.sides]
        grid.account.take(cell for cell in corner if re.fullmatch(r"0([.,]0*)?(e\+0+)?", cell.key))
    return assemble(read_sheet(grid, [panel.turned() if down else panel for panel in panels]), options, titles, down)

"""Weight lists."""

import re
import warnings
from itertools import pairwise
from pathlib import Path

import numpy as np

from hullkit.errors import HullkitError, located
from hullkit.io.files import PathLike
from hullkit.io.tables.account import Account
from hullkit.io.tables.cells import Cell, Grid, is_remark
from hullkit.io.tables.leftovers import close_account, holds_number
from hullkit.io.tables.opening import read_grid
from hullkit.io.tables.totals import without_totals
from hullkit.io.tables.weight_columns import find_weight_columns, weight_units
from hullkit.io.tables.weight_rows import RowReader
from hullkit.statics.weights import Weight


def _account_for_labels(grid: Grid, reader: RowReader, rows: list[list[Cell]]) -> None:
    """Names and groups may be numbers. A column "No." numbers the rows if it is the first, and has each once."""
    grid.account.take(reader.cell(row, role) for row in rows for role in ("name", "group"))
    cells = [cell for row in rows if (cell := reader.cell(row, "number")).text]
    if not cells:
        return
    heading = reader.headings["number"]
    leads = heading.place < reader.headings.get("name", heading).place or not heading.place
    numbers = [tuple(map(int, re.findall(r"\d+", cell.text))) for cell in cells]
    rising = numbers == sorted(set(numbers))
    counting = all(len(a) > 1 or a >= (10,) or b[:1] == (a[0] + 1,) for a, b in pairwise(filter(None, numbers)))
    if (leads and rising and counting) or "quantity" in reader.headings:
        grid.account.take(cells)
    else:
        grid.account.leave(
            cells, f"the column '{heading.text}' was not used; if it holds quantities, head it 'quantity'"
        )


def weights_in(grid: Grid) -> list[Weight]:
    found = find_weight_columns(grid)
    if found is None:
        raise HullkitError(
            "found no header row with a mass, an LCG and a VCG; head the columns like: name, group, mass_t, x_m, "
            "y_m, z_m"
        )
    account = grid.account
    account.say(f"a weight list: {found.described()}")
    reader = RowReader(grid, weight_units(grid, found))
    roles = ("mass", "unit mass", "x", "z", "x moment", "z moment")
    rows = {
        row[0].row: row
        for row in found.rows
        if not is_remark(row) and any(map(holds_number, row)) and any(found.cell(row, role).text for role in roles)
    }
    entries = without_totals([reader.entry(row) for row in rows.values()], account)
    if not entries:
        raise HullkitError("there are no weights under the header")
    weights = [reader.weight(rows[entry.row], entry) for entry in entries]
    _account_for_labels(grid, reader, list(rows.values()))
    _check_free_surface_totals(grid, reader, rows, {entry.row for entry in entries})
    if centred := [entry for entry in entries if np.isnan(entry.cog[1])]:
        which = (
            "the list gives no TCG"
            if len(centred) == len(entries)
            else f"{len(centred)} rows, from row {centred[0].row} on, give no TCG"
        )
        account.doubt(f"{which}, so those weights are on the centreline")
    if "quantity" in found.headings and not ("unit mass" in found.headings or "total" in found.headings["mass"].words):
        account.note(
            f"'{found.headings['mass'].text}' was multiplied by '{found.headings['quantity'].text}'; if it is each "
            "row's total, head it 'total mass'"
        )
    account.doubts += grid.encoding_doubts
    close_account(grid)
    return weights


def _check_free_surface_totals(grid: Grid, reader: RowReader, rows: dict[int, list[Cell]], items: set[int]) -> None:
    """A total's free-surface moment is used up if the items next to it give as much. Else it stays left over."""
    if "free-surface moment" not in reader.headings:
        return
    taken = set(grid.account.taken)
    moments = {number: float(np.nan_to_num(reader.amount(row, "free-surface moment"))) for number, row in rows.items()}
    grid.account.taken.intersection_update(taken)
    for number in rows.keys() - items:
        above = np.cumsum([0, *(moments[item] for item in sorted(items, reverse=True) if item < number)])
        if np.isclose(above, moments[number], rtol=0.005).any():
            grid.account.take([reader.cell(rows[number], "free-surface moment")])


def read_weights(path: Path, sheet: str | None = None) -> tuple[list[Weight], Account]:
    with located(path):
        grid = read_grid(path, sheet)
        return weights_in(grid), grid.account


def load_weights(path: PathLike, *, sheet: str | None = None) -> list[Weight]:
    """A weight list with the columns name, group, mass_t (or mass_kg), x_m, y_m and z_m, or their like.

    Totals are left out. They, and any other numbers that were not used, are named in Python warnings.
    """
    weights, account = read_weights(Path(path), sheet)
    for doubt in account.doubts:
        warnings.warn(f"{path}: {doubt}", stacklevel=2)
    return weights

"""Weight lists."""

import re
import warnings
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import numpy as np

from hullkit.errors import HullkitError, counted, located
from hullkit.io.files import PathLike
from hullkit.io.tables.account import Account
from hullkit.io.tables.cells import Cell, Grid, filled, is_remark
from hullkit.io.tables.columns import Columns
from hullkit.io.tables.leftovers import close_account, holds_number
from hullkit.io.tables.opening import read_grid
from hullkit.io.tables.totals import Entry, without_totals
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


def _entries(grid: Grid, found: Columns, reader: RowReader) -> Iterator[tuple[list[Cell], Entry]]:
    """The rows that have a mass or a place along the ship. What else holds numbers is left over."""
    section = next((" ".join(c.key for c in filled(row)) for row in grid.rows[::-1] if row[0].row < _top(found)), "")
    for row in found.rows:
        if not any(map(holds_number, row)):
            section = " ".join(cell.key for cell in filled(row))
        elif found.cell(row, "included").key in ("n", "no", "0", "false", "off"):
            grid.account.leave(row, f"row {row[0].row} is marked as not included, and was left out")
        elif not is_remark(row) and any(found.cell(row, role).text for role in ("mass", "unit mass", "x", "x moment")):
            grid.account.take([found.cell(row, "included")])
            yield row, reader.entry(row, section if len(section) < 60 else "")


def _top(found: Columns) -> int:
    return next(iter(found.headings.values())).cell.row


def _refuse_load_cases(items: list[Entry], breaks: list[int]) -> None:
    """A large item that comes again after a total or a header belongs to another load case."""
    first: dict[tuple[str, float], int] = {}
    largest = max(item.mass for item in items)
    for item in items:
        earlier = first.setdefault((item.name.lower(), item.mass), item.row)
        if item.name and item.mass == largest and any(earlier < row < item.row for row in breaks):
            raise HullkitError(
                f"row {item.row} repeats '{item.name}' of row {earlier}, as in a second load case; "
                "put each case in a file or sheet of its own, or give the two items different names"
            )


def _tell(grid: Grid, blocks: list[Columns], items: list[Entry]) -> None:
    account = grid.account
    if centred := [item for item in items if np.isnan(item.cog[1])]:
        some = f"{counted(len(centred), 'row')}, from row {centred[0].row} on"
        account.doubt(
            f"there is no TCG in {'the list' if len(centred) == len(items) else some}; that means the centreline"
        )
    if deducted := [f"'{item.name}'" for item in items if item.deducted]:
        account.doubt(
            f"taken off, as the list's words say: {', '.join(deducted[:12])}{' and more' if deducted[12:] else ''}"
        )
    multiplied = [item for item in items if abs(item.mass) != abs(item.typed_mass)]
    if multiplied and not any("unit mass" in found.headings for found in blocks):
        account.note(
            f"masses were multiplied by their quantities, from row {multiplied[0].row} on; "
            "if each is its row's total, head the column 'total mass'"
        )
    account.doubts += grid.encoding_doubts


def weights_in(grid: Grid) -> list[Weight]:
    blocks = find_weight_columns(grid)
    if not blocks:
        raise HullkitError(
            "found no header row with a mass, an LCG and a VCG; head the columns like: name, group, mass_t, x_m, "
            "y_m, z_m"
        )
    rows, entries = dict[int, tuple[RowReader, list[Cell]]](), list[Entry]()
    for found in blocks:
        grid.account.say(f"a weight list: {found.described()}")
        reader = RowReader(grid, weight_units(grid, found))
        read = list(_entries(grid, found, reader))
        rows |= {entry.row: (reader, row) for row, entry in read}
        entries += [entry for _, entry in read]
        _account_for_labels(grid, reader, [row for row, _ in read])
    items = without_totals(entries, grid.account)
    if not items:
        raise HullkitError("there are no weights under the header")
    totals = sorted(rows.keys() - {item.row for item in items})
    _refuse_load_cases(items, [*totals, *map(_top, blocks)])
    weights = {item.row: rows[item.row][0].weight(rows[item.row][1], item) for item in items}
    for number in totals:
        _check_free_surface_total(*rows[number], [weight for row, weight in weights.items() if row < number])
    _tell(grid, blocks, items)
    close_account(grid)
    return list(weights.values())


def _check_free_surface_total(reader: RowReader, row: list[Cell], above: list[Weight]) -> None:
    moment = reader.amount(row, "free-surface moment")
    sums = np.cumsum([0, *(weight.free_surface_moment for weight in above[::-1])])
    if not np.isnan(moment) and not np.isclose(sums, moment, rtol=0.005).any():
        reader.grid.account.doubt(
            f"the free-surface moment in row {row[0].row} is no sum of those above, and was not used"
        )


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

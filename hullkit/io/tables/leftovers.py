"""The last step of every reading: each number that the reader did not use is named."""

import re
from itertools import groupby

from hullkit.io.tables.cells import Cell, Grid
from hullkit.io.tables.lengths import is_length
from hullkit.io.tables.unit_words import MASS, SPEED

_FIGURE = re.compile(rf"[#(]? ?[-+]?\d[\d.,]* ?(?:%|[a-z]{{1,4}}|{MASS.pattern}|{SPEED.pattern})?\.?\)?")
_MOST = 8  # warnings of one kind


def holds_number(cell: Cell) -> bool:
    """A number with any unit, but not a date or a name with a digit in it."""
    return is_length(cell.key) or bool(_FIGURE.fullmatch(cell.key))


def _is_prose(grid: Grid, row: list[Cell]) -> bool:
    """Between spaces, a sentence falls into cells too."""
    numbers = sum(map(holds_number, row))
    return grid.delimiter == " " and sum(bool(cell.text) for cell in row) > 2 * numbers


def _rows(rows: list[list[Cell]]) -> str:
    start = ", ".join([cell.text[:24] for cell in rows[0] if cell.text][:4])
    if len(rows) == 1:
        return f"row {rows[0][0].row} ({start}) holds numbers that were not used"
    return f"rows {rows[0][0].row} to {rows[-1][0].row} (from {start}) hold numbers that were not used"


def _column(grid: Grid, index: int, cells: list[Cell]) -> str:
    above = [row[index] for row in grid.rows if row[index].row < cells[0].row and row[index].text]
    words = [cell.text[:40] for cell in above if not holds_number(cell)]
    name = f"column {cells[0].column}" + (f" ('{words[-1]}')" if words else "")
    if len(cells) == 1:
        return f"{name} holds {cells[0].text} in row {cells[0].row}, which was not used"
    return f"{name} holds {len(cells)} numbers that were not used, from row {cells[0].row} on"


def _limited(warnings: list[str], kind: str) -> list[str]:
    more = len(warnings) - _MOST
    return warnings if more <= 0 else [*warnings[:_MOST], f"{more} more {kind} hold numbers that were not used"]


def close_account(grid: Grid) -> None:
    account, columns, whole = grid.account, dict[int, list[Cell]](), list[int]()
    for number, row in enumerate(grid.rows):
        left = [k for k, cell in enumerate(row) if cell.text and not account.has_taken(cell) and holds_number(cell)]
        if left and any(map(account.has_taken, row)):
            for k in left:
                columns.setdefault(k, []).append(row[k])
        elif left and not _is_prose(grid, row):
            whole.append(number)
    runs = [[grid.rows[number] for _, number in run] for _, run in groupby(enumerate(whole), lambda n: n[1] - n[0])]
    stretches = [piece for run in runs for piece in ([run] if len(run) > 3 else [[row] for row in run])]
    account.doubts += _limited([_rows(stretch) for stretch in stretches], "places")
    account.doubts += _limited([_column(grid, k, cells) for k, cells in sorted(columns.items())], "columns")

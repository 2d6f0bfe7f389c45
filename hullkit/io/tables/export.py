"""Writing tables as CSV or xlsx. Text stays text: no cell is ever a formula."""

import csv
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from hullkit.errors import unknown
from hullkit.io.files import PathLike, writing

_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")


def csv_cell(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        return f"{value + 0.0:.10g}"
    if isinstance(value, str):  # a spreadsheet would run text that starts like a formula
        return f"'{value}" if value.lstrip(" ")[:1] in tuple("=+-@\t\r") else value
    return str(value).lower()


def write_sheets(path: PathLike, sheets: Mapping[str, Sequence[Sequence[Any]]], inputs: Iterable[Path] = ()) -> None:
    """A workbook gets every sheet, and a CSV file the first."""
    suffix = Path(path).suffix.lower()
    if suffix not in (".csv", ".xlsx"):
        raise unknown("table format", suffix, (".csv", ".xlsx"))
    with writing(path, inputs) as scratch:
        if suffix == ".csv":
            rows = [[csv_cell(value) for value in row] for row in next(iter(sheets.values()))]
            plain = all(cell.isascii() for row in rows for cell in row)  # Excel needs the mark to see UTF-8
            with scratch.open("w", encoding="utf-8" if plain else "utf-8-sig", newline="") as file:
                csv.writer(file).writerows(rows)
            return
        import openpyxl

        book = openpyxl.Workbook()
        book.remove(book.worksheets[0])
        for title, table in sheets.items():
            page = book.create_sheet(title)
            for i, row in enumerate(table, 1):
                for j, value in enumerate(row, 1):
                    cell = page.cell(i, j, _CONTROL.sub(" ", value) if isinstance(value, str) else value)
                    if isinstance(value, str):
                        cell.data_type = "s"
        book.save(scratch)

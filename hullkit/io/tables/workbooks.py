"""The cells of a workbook: .xlsx through openpyxl, .xls and .ods through calamine."""

import io
import re
import warnings
import zipfile
import zlib
from typing import Any

from hullkit.errors import HullkitError
from hullkit.io.limits import CELLS, TABLE_BYTES, at_most

Rows = list[list[str]]
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    KeyError,
    ValueError,
    OSError,
    SyntaxError,
    TypeError,
    EOFError,
    NotImplementedError,
)


def is_workbook(data: bytes) -> bool:
    return data[:4] == _OLD_OFFICE or (data[:2] == b"PK" and b"\0" in data[:100])


def _text(value: Any) -> str:
    if value is None:
        return ""
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def _chosen(sheet: str | None, every: list[str], visible: list[str]) -> list[str]:
    if sheet is not None and sheet not in every:
        raise HullkitError(f"it has no sheet '{sheet}'; its sheets are {', '.join(visible)}")
    return visible if sheet is None else [sheet]


def _shown(cell: Any, formula: Any) -> str:
    """A formula that was never calculated stays as its text, and so is refused rather than read as an empty cell."""
    if cell.value is None and cell.data_type != "str":
        return _text(formula)
    return _text(cell.value)


def _xlsx_page(values: Any, formulas: Any) -> Rows:
    rows, width = list[list[str]](), 1
    for page in (values, formulas):
        page.reset_dimensions()
    for row, typed in zip(values.rows, formulas.values, strict=True):
        width = max(width, len(row))
        at_most((len(rows) + 1) * width, 20 * CELLS, "cells")
        rows.append([_shown(cell, formula) for cell, formula in zip(row, typed, strict=True)])
    at_most(sum(map(len, rows)), CELLS, "cells")
    return rows


def _xlsx_pages(data: bytes, sheet: str | None) -> dict[str, Rows]:
    import openpyxl

    with warnings.catch_warnings(action="ignore"):
        books = [openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=only) for only in (True, False)]
        visible = [page.title for page in books[0].worksheets if page.sheet_state == "visible"]
        return {
            name: _xlsx_page(books[0][name], books[1][name]) for name in _chosen(sheet, books[0].sheetnames, visible)
        }


def _other_pages(book: Any, sheet: str | None) -> dict[str, Rows]:
    from python_calamine import SheetVisibleEnum

    visible = [page.name for page in book.sheets_metadata if page.visible == SheetVisibleEnum.Visible]
    pages = {}
    for name in _chosen(sheet, book.sheet_names, visible):
        page = book.get_sheet_by_name(name)
        at_most((page.total_height + 1) * (page.total_width + 1), CELLS, "cells")
        pages[name] = [[_text(value) for value in row] for row in page.to_python(skip_empty_area=False)]
    return pages


def _is_number(text: str) -> bool:
    return text.lstrip("-").replace(".", "").replace(",", "").replace("-", "").isdecimal()


def _fill_merged_names(rows: Rows, merged: Any) -> None:
    """A name that is merged down over several rows holds for each. A number does not: it would count twice."""
    for (top, column), (bottom, _) in merged or ():
        name = rows[top][column] if top < len(rows) and column < len(rows[top]) else ""
        if any(letter.isalpha() for letter in name):
            for row in rows[top + 1 : bottom + 1]:
                if column < len(row) and any(map(_is_number, row)):
                    row[column] = name


def hidden_rows(data: bytes, sheet: str) -> list[int]:
    """The numbers of an .xlsx sheet's hidden rows. Only a slow load shows them, so the text is searched first."""
    import openpyxl

    if data[:4] == _OLD_OFFICE:
        return []
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        pages = (archive.read(name) for name in archive.namelist() if name.startswith("xl/worksheets/"))
        if not any(re.search(rb'<(?:\w+:)?row [^<>]*hidden="(?:1|true)"', page) for page in pages):
            return []
    with warnings.catch_warnings(action="ignore"):
        rows = openpyxl.load_workbook(io.BytesIO(data))[sheet].row_dimensions
    return [number for number, row in rows.items() if row.hidden]


def read_workbook(data: bytes, sheet: str | None) -> tuple[Rows, str, list[str]]:
    """The rows of the sheet, or of the first with numbers; its name; and the names of the others with numbers."""
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        is_xlsx = False
        if data[:4] != _OLD_OFFICE:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                at_most(
                    sum(entry.file_size for entry in archive.infolist()), TABLE_BYTES, "bytes in the unpacked workbook"
                )
                is_xlsx = "content.xml" not in archive.namelist()
        pages = _xlsx_pages(data, sheet) if is_xlsx else {}
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        pages = pages or _other_pages(book, sheet)
        counts = {name: sum(_is_number(text) for row in rows for text in row) for name, rows in pages.items()}
        name = next((name for name, count in counts.items() if count > 3), next(iter(pages)))
        _fill_merged_names(pages[name], book.get_sheet_by_name(name).merged_cell_ranges)
    except HullkitError:
        raise
    except (*_DAMAGE, StopIteration, CalamineError) as error:
        raise HullkitError(f"it is not a readable workbook ({error}); if it has a password, save it without") from None
    return pages[name], name, [other for other, count in counts.items() if count > 1 and other != name]

"""The one reader of tables: CSV, TSV, aligned text and xlsx, as people and spreadsheets save them."""

import csv
import io
import re
import unicodedata
import warnings
import zipfile
import zlib
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from hullkit.errors import HullkitError
from hullkit.io.files import decode, read_bytes
from hullkit.io.limits import CELLS, TABLE_BYTES, at_most

SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".xyz", ".prn", ".xlsx", ".xlsm")
NUMBER = r"[-+]?(?:\d[\d.,' ]{0,30}|[.,]\d{1,30})(?:e[-+]?\d{1,3})?"
_PLAIN = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?", re.ASCII | re.IGNORECASE)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?")
_WORD = re.compile(
    r'"[^"]*"|(?:(?:wl|st|stn|sta|station|fr|frame|waterline)\.? (?=-?\d))?\S+(?: [(\[]\w+[)\]])?', re.IGNORECASE
)


class Cell(NamedTuple):
    text: str
    row: int
    column: int

    @property
    def key(self) -> str:
        return self.text.lower()

    def error(self, cause: str) -> HullkitError:
        return HullkitError(f"row {self.row}, column {self.column}: {cause}")


@dataclass(frozen=True)
class Grid:
    """The rows that hold anything, all equally long, without the columns that are empty throughout."""

    rows: list[list[Cell]]
    delimiter: str
    sheet_notes: list[str]
    text_notes: list[str]  # about the encoding, which matters only for names

    @cached_property
    def _decimal(self) -> str | None:
        """The decimal mark, if any number in the table shows which it is."""
        numbers = [cell.text for row in self.rows for cell in row if re.fullmatch(NUMBER, cell.key)]
        commas = any("," in text and not _GROUPED.fullmatch(text) for text in numbers)
        points = any("." in text and not _GROUPED.fullmatch(text.translate({44: 46, 46: 44})) for text in numbers)
        if commas != points:
            return "," if commas else "."
        if commas:
            return "," if self.delimiter == ";" else None
        used = {mark for mark in ".," if any(mark in text for text in numbers)}
        return "," if self.delimiter == ";" and "," in used else ("." if used == {"."} else None)

    def number(self, cell: Cell, text: str | None = None) -> float:
        """The cell's number, or that of `text`, a part of it."""
        text = cell.text if text is None else text.strip()
        plain = re.sub(r"(?<=\d)[' ](?=\d{3}(?!\d))", "", text)
        if "," in plain and "." in plain:
            grouping = "," if plain.rfind(".") > plain.rfind(",") else "."
            plain = re.sub(rf"\{grouping}(?=\d{{3}}(?!\d))", "", plain)
        elif self._decimal != "," and _GROUPED.fullmatch(plain):
            if self._decimal is None:
                raise cell.error(
                    f"'{text}' could have a decimal comma or a thousands comma; write it without, or with a point"
                )
            plain = plain.replace(",", "")
        elif self._decimal == "," and _GROUPED.fullmatch(plain.replace(".", ",")) and "." in plain:
            raise cell.error(
                f"'{text}' has a point where the rest of the table has decimal commas; write it like the rest"
            )
        plain = plain.replace(",", ".")
        if not _PLAIN.fullmatch(plain) or abs(float(plain)) > 1e15:
            raise cell.error(f"'{cell.text[:40]}' is not a number" if cell.text else "a number is missing")
        return float(plain)


def _tidy(text: str) -> str:
    if len(text) > 2000:
        text = text[:2000]
    if not text.isascii():
        text = unicodedata.normalize("NFC", text).translate(
            {0x2212: "-", 0x2013: "-", 0x2014: "-", 0x2019: "'", 0x200B: ""}
        )
    text = " ".join(text.split())
    return re.sub(r"^'(?=[-+=@\d])|^=\"(.*)\"$", lambda found: found[1] or "", text)


def _aligned(lines: list[str]) -> list[list[str]]:
    """Split at spaces. A row with fewer words than the longest puts each in the column that it stands under."""
    rows = [list(_WORD.finditer(line)) for line in lines]
    full = max(rows, key=lambda row: sum(word[0][0] in "+-.0123456789xX" for word in row))
    table = []
    for row in rows:
        cells = [word[0].strip('"') for word in row]
        if 0 < len(row) < len(full):
            under = [[k for k, top in enumerate(full) if top.start() < w.end() and w.start() < top.end()] for w in row]
            if all(len(found) == 1 for found in under) and len({found[0] for found in under}) == len(row):
                placed = {found[0]: cell for found, cell in zip(under, cells, strict=True)}
                cells = [placed.get(k, "") for k in range(len(full))]
        table.append(cells)
    return table


def _split(text: str) -> tuple[list[list[str]], str]:
    lines = text.split("\n")
    at_most(len(lines) + sum(text.count(mark) for mark in ",;\t|") / 2, 2 * CELLS, "cells")
    declared = re.match(r'"?sep=(.)"?\s*$', lines[0], re.IGNORECASE)
    lines = ["" if declared and not number else line for number, line in enumerate(lines)]
    sample = [line for line in lines[:400] if re.search(r"\d", line) and not line.lstrip().startswith("#")][:200]

    def numbers(rows: list[list[str]]) -> float:
        cells = [cell.strip() for row in rows for cell in row if cell.strip()]
        return sum(bool(re.fullmatch(r"[-+]?[\d.,-]+\*?", cell)) for cell in cells) / max(len(cells), 1)

    try:
        delimiter = (
            declared[1] if declared else next((m for m in "\t;|" if 2 * sum(m in s for s in sample) > len(sample)), "")
        )
        if not delimiter:
            spaced = [line.split() for line in sample]
            lone = sum(len(row) < 2 or any(word.endswith(",") for word in row) for row in spaced)
            commas = 2 * lone > len(sample) or numbers(list(csv.reader(sample))) > numbers(spaced)
            delimiter = "," if commas and any("," in line for line in sample) else " "
        if delimiter == " ":
            at_most(len(text.split(maxsplit=CELLS)), CELLS, "cells")
            return _aligned(lines), delimiter
        lines = [line.replace('"', "") if line.lstrip().startswith("#") else line for line in lines]
        return list(csv.reader((f"{line}\n" for line in lines), delimiter=delimiter, skipinitialspace=True)), delimiter
    except csv.Error as error:
        raise HullkitError(f"it is not a readable table ({error}); look for a quote that is not closed") from None


def _sheet_rows(data: bytes, sheet: str | None) -> tuple[list[list[str]], list[str]]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            at_most(sum(entry.file_size for entry in archive.infolist()), TABLE_BYTES, "bytes in the unpacked workbook")
        with warnings.catch_warnings(action="ignore"):
            books = [openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=only) for only in (True, False)]
            names = [page.title for page in books[0].worksheets if page.sheet_state == "visible"]
            if sheet is not None and sheet not in books[0].sheetnames:
                raise HullkitError(f"it has no sheet '{sheet}'; its sheets are {', '.join(names)}")
            pages = {name: _page(books[0][name], books[1][name]) for name in ([sheet] if sheet else names)}
    except HullkitError:
        raise
    except (
        zipfile.BadZipFile,
        zlib.error,
        KeyError,
        ValueError,
        OSError,
        SyntaxError,
        TypeError,
        EOFError,
        NotImplementedError,
    ) as error:
        raise HullkitError(f"it is not a readable xlsx workbook ({error})") from None
    filled = [name for name, rows in pages.items() if sum(bool(_PLAIN.fullmatch(c)) for row in rows for c in row) > 3]
    chosen = (filled or list(pages) or [""])[0]
    notes = [f"read sheet '{chosen}' of {len(filled)} with numbers; --sheet chooses another"] if len(filled) > 1 else []
    return pages.get(chosen, []), notes


def _page(values: Any, formulas: Any) -> list[list[str]]:
    rows, count = [], 0
    for page in (values, formulas):
        page.reset_dimensions()
    for row, typed in zip(values.values, formulas.values, strict=True):
        count += max(len(row), 1)
        at_most(count, CELLS, "cells")
        # A formula that was never calculated stays as its text, and so is refused rather than read as an empty cell.
        rows.append(
            [str(f if v is None and f is not None else "" if v is None else v) for v, f in zip(row, typed, strict=True)]
        )
    return rows


def read_grid(path: Path, sheet: str | None = None) -> Grid:
    data = read_bytes(path, TABLE_BYTES)
    if data[:4] == b"\xd0\xcf\x11\xe0":
        raise HullkitError("it is an old .xls or a protected workbook; save it as .xlsx or CSV")
    if data[:2] == b"PK" and b"\0" in data[:100]:
        (table, sheet_notes), delimiter, text_notes = _sheet_rows(data, sheet), "", list[str]()
    else:
        text, text_notes = decode(data)
        (table, delimiter), sheet_notes = _split(text), []
    at_most(sum(map(len, table)), CELLS, "cells")
    rows = {number: [_tidy(text) for text in row] for number, row in enumerate(table, 1)}
    rows = {number: row for number, row in rows.items() if any(row)}
    used = sorted({k for row in rows.values() for k, text in enumerate(row) if text})
    at_most(len(rows) * len(used), CELLS, "cells")
    if not rows:
        raise HullkitError("the table is empty")
    cells = [[Cell(row[k] if k < len(row) else "", number, k + 1) for k in used] for number, row in rows.items()]
    return Grid(cells, delimiter, sheet_notes, text_notes)


def is_remark(row: list[Cell]) -> bool:
    """A row that starts with #, unless that is a spreadsheet's error, such as #REF!."""
    return row[0].text.startswith("#") and not re.fullmatch(r"#+|#[A-Z/0-9]+[!?]|#N/?[AV]", row[0].text)


def heading(cell: Cell) -> tuple[str, str]:
    """A column's name and its unit: "Mass (t)", "mass [t]", "mass, t" and "mass_t" all give ("mass", "t")."""
    key = cell.key.lstrip("# ")
    found = re.fullmatch(
        r"(.*?)[ _,/(\[]+(m[/_ ]s|kn|knots|mm|cm|m|ft|feet|in|kg|t|tonnes?|n|lbs?|kw|hp|deg|%)[)\]]?", key
    )
    name, unit = found.groups() if found else (key, "")
    return re.sub(r"[ _.-]+", " ", name).strip(), re.sub("[_ ]", "/", unit)


def find_columns(
    grid: Grid, names: dict[str, tuple[str, ...]], required: tuple[str, ...]
) -> tuple[int, dict[str, int]] | None:
    """The header row, and the column of each thing that it names. `names` gives their spellings, the best first."""
    for index, row in enumerate(grid.rows[:100]):
        headings = [heading(cell)[0] for cell in row]
        columns = {
            thing: headings.index(found)
            for thing, spellings in names.items()
            if (found := next((spelling for spelling in spellings if spelling in headings), None))
        }
        if all(thing in columns for thing in required):
            for column in columns.values():
                if headings.count(headings[column]) > 1:
                    raise row[column].error(f"there are two columns '{row[column].text}'")
            return index, columns
    return None

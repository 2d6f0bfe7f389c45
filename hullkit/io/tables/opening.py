"""Opening a table of any kind as a grid of cells."""

import re
import unicodedata
from pathlib import Path

from hullkit.errors import HullkitError
from hullkit.io.files import decode, read_bytes
from hullkit.io.limits import CELLS, TABLE_BYTES, at_most
from hullkit.io.tables.cells import Cell, Grid
from hullkit.io.tables.text import split
from hullkit.io.tables.workbooks import hidden_rows, is_workbook, read_workbook

_LOOKALIKES = {0x2212: "-", 0x2013: "-", 0x2014: "-", 0x2019: "'", 0x2032: "'", 0x201D: '"', 0x2033: '"', 0x200B: ""}
_FRACTIONS = {0xBC: " 1/4", 0xBD: " 1/2", 0xBE: " 3/4", 0x215B: " 1/8", 0x215C: " 3/8", 0x215D: " 5/8", 0x215E: " 7/8"}
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}


def _tidy(text: str) -> str:
    text = text[:2000]
    if not text.isascii():
        text = unicodedata.normalize("NFC", text).translate(_LOOKALIKES | _FRACTIONS | _FULL_WIDTH)
    text = " ".join(text.split())
    return re.sub(r"^'(?=[-+=@\d])|^=\"(.*)\"$", lambda found: found[1] or "", text)  # Excel's ways to keep text


def _cells(table: list[list[str]]) -> list[list[Cell]]:
    at_most(sum(map(len, table)), CELLS, "cells")
    rows = {number: [_tidy(text) for text in row] for number, row in enumerate(table, 1)}
    rows = {number: row for number, row in rows.items() if any(row)}
    used = sorted({k for row in rows.values() for k, text in enumerate(row) if text})
    at_most(len(rows) * len(used), CELLS, "cells")
    if not rows:
        raise HullkitError("the table is empty")
    return [[Cell(row[k] if k < len(row) else "", number, k + 1) for k in used] for number, row in rows.items()]


def read_grid(path: Path, sheet: str | None = None) -> Grid:
    data = read_bytes(path, TABLE_BYTES)
    if not is_workbook(data):
        text, guessed = decode(data)
        table, delimiter = split(text)
        return Grid(_cells(table), delimiter, encoding_doubts=guessed)
    table, name, others = read_workbook(data, sheet)
    grid = Grid(_cells(table), "", name)
    grid.account.say(f"sheet '{name}'")
    hidden = [row for row in hidden_rows(data, name) if row <= len(table) and re.search(r"\d", "".join(table[row - 1]))]
    if hidden:
        listed = ", ".join(map(str, hidden[:10])) + (" and more" if len(hidden) > 10 else "")
        grid.account.doubt(f"hidden rows are read like the others: {listed}; delete those that should not count")
    if others:
        listed = ", ".join(f"'{other}'" for other in others[:5])
        grid.account.doubt(f"read sheet '{name}', and not {listed}; --sheet chooses another")
    return grid

"""Splitting text into cells: CSV, TSV, and columns lined up with spaces."""

import csv
import re

from hullkit.errors import HullkitError
from hullkit.io.limits import CELLS, at_most

_WORD = re.compile(
    r'"[^"]*"|(?:(?:wl|st|stn|sta|station|fr|frame|waterline)\.? (?=-?\d))?\S+(?: [(\[][\w./]+[)\]])?', re.IGNORECASE
)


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


def _share_of_numbers(rows: list[list[str]]) -> float:
    cells = [cell.strip() for row in rows for cell in row if cell.strip()]
    return sum(bool(re.fullmatch(r"[-+]?[\d.,-]+(?:\*| [a-zA-Z/]{1,4})?", cell)) for cell in cells) / max(len(cells), 1)


def _delimiter(lines: list[str]) -> str:
    sample = [line for line in lines[:400] if re.search(r"\d", line) and not is_comment(line.lstrip())][:200]
    for mark in "\t;|":
        if 2 * sum(mark in line for line in sample) > len(sample):
            return mark
    spaced = [line.split() for line in sample]
    lone = sum(len(row) < 2 or any(word.endswith(",") for word in row) for row in spaced)
    commas = 2 * lone > len(sample) or _share_of_numbers(list(csv.reader(sample))) > _share_of_numbers(spaced)
    return "," if commas and any("," in line for line in sample) else " "


def is_comment(text: str) -> bool:
    """Whether a row that starts so is a remark. "#1 hold" is a name, and #REF! a spreadsheet's error."""
    return text.startswith("#") and not re.match(r"#+$|#[A-Z/0-9]+[!?]|#N/?[AV]|#\d+[a-zA-Z]?(?:$|[ -]+[^\W\d])", text)


def split(text: str) -> tuple[list[list[str]], str]:
    """The rows of cells, and what parts them."""
    lines = text.split("\n")
    at_most(len(lines) + sum(text.count(mark) for mark in ",;\t|") / 2, 2 * CELLS, "cells")
    declared = re.match(r'"?sep=(.)"?\s*$', lines[0], re.IGNORECASE)
    if declared:
        lines[0] = ""
    try:
        delimiter = declared[1] if declared else _delimiter(lines)
        if delimiter == " ":
            at_most(len(text.split(maxsplit=CELLS)), CELLS, "cells")
            return _aligned(lines), delimiter
        lines = [line.replace('"', "") if line.count('"') % 2 and line.lstrip()[:1] == "#" else line for line in lines]
        return list(csv.reader((f"{line}\n" for line in lines), delimiter=delimiter, skipinitialspace=True)), delimiter
    except csv.Error as error:
        raise HullkitError(f"it is not a readable table ({error}); look for a quote that is not closed") from None

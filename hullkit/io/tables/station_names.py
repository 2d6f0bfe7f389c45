"""What a table calls its stations, for the drawings."""

import re

import numpy as np

from hullkit._arrays import Array
from hullkit.io.tables.cells import Cell, filled
from hullkit.io.tables.labels import STATION, label_or_letter
from hullkit.io.tables.measures import Measures

_LONGEST = 10  # letters


def _name(cell: Cell) -> str:
    """Without a word such as "Stn" before it."""
    found = label_or_letter(cell)
    text = " ".join(cell.text.split()) if found is None else found.text
    if re.fullmatch(r"[a-w]|ap|fp|[ivx]+", text):
        return text.upper()
    return re.sub(r"\.0+$", "", text.replace(",", "."))


def station_names(measures: Measures, x: Array) -> tuple[str, ...]:
    """By rising x. There are none where the labels are only distances, or where any is missing, long or repeated."""
    sheet = measures.sheet
    for row, title in enumerate(sheet.titles):
        heading = " ".join(cell.key for cell in filled(title))
        cells = [sheet.stations[number][row] for number in measures.numbers]
        if row == measures.row:
            gives_names = measures.are_numbered
        else:
            called = re.search(rf"\b(?:{STATION}|no|name)\b", heading) is not None
            gives_names = called or any((found := label_or_letter(cell)) and found.counted for cell in cells)
        names = [_name(cell) for cell in cells]
        if gives_names and len(set(names)) == len(x) and all(0 < len(name) <= _LONGEST for name in names):
            return tuple(names[number] for number in np.argsort(x))
    return ()

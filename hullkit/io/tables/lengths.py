"""Lengths as they are written in offset tables: with units, as feet-inches-eighths, or as labels."""

import re
from collections.abc import Iterable

from hullkit.io.tables.cells import NUMBER, Cell, Grid
from hullkit.units import LENGTHS

NO_HULL = ("", "-", "--", "---", "x", "n/a", "na", "nan", ".")
_UNIT = r"mm|cm|m|ft|feet|foot|in|inch|inches|met(?:re|er)s?|millimet(?:re|er)s?|centimet(?:re|er)s?"
_EIGHTHS = re.compile(r"(-?)(\d{1,4})-(\d{1,2})-(\d)([+-]?)")
_FEET = re.compile(r"(-?)(\d{1,4})' ?-? ?(?:(\d{1,2}(?:\.\d+)?)(?: (\d{1,2})/([1-9]\d?))?(?:\"|'')?)?")
_WITH_UNIT = re.compile(rf"({NUMBER}) ?[(\[]?({_UNIT})?[)\]]?")


def _factor(word: str) -> float:
    starts = {"milli": "mm", "centi": "cm", "met": "m", "f": "ft", "in": "in"}
    return LENGTHS[next((unit for start, unit in starts.items() if word.startswith(start)), word)]


def stated_unit(cells: Iterable[Cell]) -> float | None:
    """The unit that a title or heading states, in metres. "Lpp 146 m" states none: that is a figure's own unit."""
    keys = [cell.key for cell in cells if cell.key]
    words = _UNIT.replace("|in|", "|")
    pattern = rf"[(\[_]({_UNIT})(?:[)\]]|$)|(?:\bin|units?:?|,) ({words})\b|^({_UNIT})$"
    found = next(filter(None, (re.search(pattern, text) for text in [*keys, " ".join(keys)])), None)
    return _factor(found[1] or found[2] or found[3]) if found else None


def is_imperial(cell: Cell) -> bool:
    text = cell.key.rstrip("* ")
    return bool(_EIGHTHS.fullmatch(text) or _FEET.fullmatch(text))


def is_length(text: str) -> bool:
    text = text.rstrip("* ")
    return any(pattern.fullmatch(text) for pattern in (_WITH_UNIT, _EIGHTHS, _FEET))


def length(grid: Grid, cell: Cell, text: str | None = None) -> tuple[float, float | None]:
    """A cell's value, and its unit in metres if the cell itself says."""
    text = (cell.key if text is None else text).rstrip("* ")
    if found := _EIGHTHS.fullmatch(text):
        sign, feet, inches, eighths, bit = found.groups()
        if int(inches) > 11 or int(eighths) > 7:
            raise cell.error(f"'{cell.text}' is not feet-inches-eighths: inches run to 11 and eighths to 7")
        value = int(feet) + (int(inches) + int(eighths) / 8 + {"+": 1, "-": -1, "": 0}[bit] / 16) / 12
        return (-value if sign else value), LENGTHS["ft"]
    if found := _FEET.fullmatch(text):
        sign, feet, inches, top, bottom = found.groups()
        value = int(feet) + (float(inches or 0) + int(top or 0) / int(bottom or 1)) / 12
        return (-value if sign else value), LENGTHS["ft"]
    if re.match(r"\d{4}-\d\d-\d\d|\d\d?/\d\d?/\d", text):
        raise cell.error(
            f"'{cell.text}' is a date; the spreadsheet has changed it, so format the cells as text and retype it"
        )
    found = _WITH_UNIT.fullmatch(text)
    return grid.number(cell, found[1] if found else text), (_factor(found[2]) if found and found[2] else None)

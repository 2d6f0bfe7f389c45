"""Lengths as they are written in tables: with units, with fractions, or as feet-inches-eighths."""

import re

from hullkit.io.tables.cells import NUMBER, Cell, Grid
from hullkit.io.tables.unit_words import LENGTH, LENGTH_WORD
from hullkit.units import LENGTHS

NO_HULL = ("", "-", "--", "---", "x", "n/a", "na", "nan", ".", "..", "...")
_FRACTION = r"(?:(\d{1,4})[ -])?(\d{1,2})/([1-9]\d?)"
_EIGHTHS = re.compile(r"(-?)(\d{1,4}) ?[-, ] ?(\d{1,2}) ?[-, ] ?(\d) ?([+-]?)")
_AFTER_FEET = r"(?:'|ft\.?) ?-? ?|-(?=(?:\d|1[01])(?:\.\d+)?$)"  # 2' 7", or plain 2-7
_FEET = re.compile(rf"(-?)(\d{{1,4}}) ?(?:{_AFTER_FEET})(\d{{1,2}}(?:\.\d+)?|{_FRACTION}) ?(?:\"|''|in\.?)?")
_WITH_UNIT = re.compile(rf"({NUMBER}|-?{_FRACTION}) ?[(\[]?(?P<unit>{LENGTH_WORD}|\"|''|')?\.?[)\]]?")


def is_imperial(cell: Cell) -> bool:
    text = cell.key.rstrip("* ")
    return bool(_EIGHTHS.fullmatch(text) or _FEET.fullmatch(text) or (text.endswith("'") and is_length(text)))


def is_length(text: str) -> bool:
    text = text.rstrip("* ")
    return any(pattern.fullmatch(text) for pattern in (_WITH_UNIT, _EIGHTHS, _FEET))


def _mixed_number(grid: Grid, cell: Cell, text: str) -> float:
    found = re.fullmatch(f"(-?){_FRACTION}", text)
    if not found:
        return grid.number(cell, text)
    sign, whole, top, bottom = found.groups()
    if int(top) >= int(bottom) or int(bottom) not in (2, 3, 4, 8, 16, 32, 64):
        raise cell.error(f"'{cell.text}' is no usual fraction; write it as a decimal number")
    value = int(whole or 0) + int(top) / int(bottom)
    return -value if sign else value


def length(grid: Grid, cell: Cell, text: str | None = None) -> tuple[float, float | None]:
    """A cell's value, and its unit in metres if the cell itself says."""
    grid.account.take([cell])
    text = (cell.key if text is None else text).rstrip("* ")
    if found := _EIGHTHS.fullmatch(text):
        sign, feet, inches, eighths, bit = found.groups()
        if int(inches) > 11 or int(eighths) > 7:
            raise cell.error(f"'{cell.text}' is not feet-inches-eighths: inches run to 11 and eighths to 7")
        value = int(feet) + (int(inches) + int(eighths) / 8 + {"+": 1, "-": -1, "": 0}[bit] / 16) / 12
        return (-value if sign else value), LENGTHS["ft"]
    if found := _FEET.fullmatch(text):
        value = int(found[2]) + _mixed_number(grid, cell, found[3]) / 12
        return (-value if found[1] else value), LENGTHS["ft"]
    if re.match(r"\d{4}-\d\d-\d\d|\d\d?/\d\d?/\d|\d\d?-[a-z]{3}\b", text):
        raise cell.error(
            f"'{cell.text}' is a date; the spreadsheet has changed it, so format the cells as text and retype it"
        )
    found = _WITH_UNIT.fullmatch(text)
    if not found:
        return grid.number(cell, text), None
    marks = {"'": LENGTHS["ft"], '"': LENGTHS["in"], "''": LENGTHS["in"]}
    unit = marks.get(found["unit"]) or LENGTH.size(found["unit"] or "")
    number = found[1].strip()
    if number.endswith("'"):  # the mark for feet, which NUMBER takes for a thousands mark
        number, unit = number.rstrip("'"), marks["''" if number.endswith("''") else "'"]
    return _mixed_number(grid, cell, number), unit


def metres(grid: Grid, cell: Cell, unit: float) -> float:
    """The cell's length, in `unit` unless it has its own; NaN if it is empty or struck out."""
    if cell.key in NO_HULL:
        return float("nan")
    value, own = length(grid, cell)
    return value * (own or unit)

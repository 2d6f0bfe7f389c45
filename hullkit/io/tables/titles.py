"""What the text around a table says: its units, the ship's main dimensions, and the spacings."""

import re
from dataclasses import dataclass, field

from hullkit.errors import HullkitError
from hullkit.io.tables.cells import Cell, Grid, filled
from hullkit.io.tables.leftovers import holds_number
from hullkit.io.tables.lengths import length
from hullkit.io.tables.unit_words import LENGTH, LENGTH_WORD

_FIGURES = {
    "station spacing": r"(?:station|stn|frame|section|ordinate)s? (?:spacing|interval|(?:are )?spaced(?: "
    "at)?)|stations are",
    "waterline spacing": r"(?:water ?line|wl)s? (?:spacing|interval|(?:are )?spaced(?: at)?)",
    "lpp": r"l\.?(?:pp|b\.?p)\.?|length (?:between perpendiculars|b\.?p\.?)",
    "length": r"l\.?(?:o\.?a|w\.?l)\.?|length(?: over ?all| on the waterline)?|l(?= ?[=:])",
    "beam": r"(?:mou?lded |max\.? )?(?<!half )(?<!half-)(?:beam|breadth|boa)(?: mou?lded| over ?all)?|b(?= ?[=:])",
    "depth": r"(?:moulded |molded )?depth(?: mo?u?lded)?|d(?= ?[=:])",
    "draft": r"(?:design )?(?:draft|draught)|t(?= ?[=:])",
}
_MIXED = r"\d+(?:[ -]\d\d?/\d\d?|[.,]\d+)?"
_VALUE = (
    rf"\d+-\d+-\d[+-]?|\d+ ?(?:'|ft\.?) ?-? ?{_MIXED} ?(?:\"|''|in\b)?|{_MIXED}(?: ?(?:{LENGTH_WORD})(?![a-z])|\"|')?"
)
_STATEMENT = re.compile(
    "(?<![a-z])(?:" + "|".join(f"({pattern})" for pattern in _FIGURES.values()) + ")"
    rf"(?: \(?[a-z]{{1,3}}\)?(?= ?[=:(\[]))??[ _]?[(\[]?(?P<unit>{LENGTH_WORD})?[)\]]? ?[=:]? ?"
    rf"(?P<value>{_VALUE})(?![\d.,/]*\d)"
)
_SUBJECTS = {
    "x": r"station|frame|position|distance|\bx\b|longitudinal",
    "y": r"breadth|half.?beam|width|\by\b",
    "z": r"water ?line|height|\bwl\b|\bz\b",
}
_SCALED = (
    r"\bscale\b|multipl|divide|fraction|per ?cent|%|non-?dimensional|dimensionless|normali[sz]ed|\by ?/ ?\(?b|"
    r"\b(?:x|times) ?10+\b|10 ?\^|sixteenths|16ths|fathom|yards?\b|\byd\b|cubit|\bkm\b"
)


@dataclass
class Titles:
    """`figures` are by the names of _FIGURES, each with its own unit if it has one. `units` are by axis, or ""."""

    figures: dict[str, tuple[float, float | None]] = field(default_factory=dict)
    units: dict[str, float] = field(default_factory=dict)

    def unit(self, axis: str) -> float | None:
        """That of the axis; else the general one, or the only one that is stated."""
        sizes = set(self.units.values())
        return self.units.get(axis) or self.units.get("") or (sizes.pop() if len(sizes) == 1 else self.units.get("y"))

    def metres(self, name: str, unit: float) -> float | None:
        if name not in self.figures:
            return None
        value, own = self.figures[name]
        return value * (own or unit)


def _statements(row: list[Cell], beside: bool) -> list[re.Match[str]]:
    """The figures that a row states, if every number in it is one of them."""
    text = " ".join(cell.key for cell in filled(row))
    letter = re.fullmatch(r"([lbtd])(?: ?[(\[](\w+)[)\]])? (\S+(?: \w+)?)", text)
    if letter and (beside or letter[2]):  # "B (m), 8". Under a table, a bare letter may be a station
        text = f"{letter[1]} = {letter[3]} {letter[2] or ''}"
    found = list(_STATEMENT.finditer(text)) if len(text) < 400 else []
    rest = _STATEMENT.sub(" ", text) if found else ""
    numbers = [cell.key for cell in row if holds_number(cell)]
    return [] if any(number in rest.split() for number in numbers) else found


def _figures_start(row: list[Cell]) -> int | None:
    """Where the row's stated figures start: at its start, or beside a table after an empty cell."""
    for k, cell in enumerate(row):
        after_gap = not any(before.text for before in row[max(k - 1, 0) : k]) or cell.column > row[k - 1].column + 1
        if after_gap and re.match(r"[^\W\d_]|#", cell.text) and _statements(row[k:], beside=bool(filled(row[:k]))):
            return k
    return None


def without_figures(grid: Grid, titles: Titles) -> list[list[Cell]]:
    """The grid's rows without the cells that state dimensions or spacings, which go into `titles`."""
    rows = []
    for row in grid.rows:
        start = _figures_start(row)
        if start is not None:
            found = _statements(row[start:], beside=bool(filled(row[:start])))
            for statement in found:
                name = next(name for name, said in zip(_FIGURES, statement.groups(), strict=False) if said)
                value, own = length(grid, filled(row)[-1], statement["value"].strip())
                titles.figures.setdefault(name, (value, own or LENGTH.size(statement["unit"] or "")))
            grid.account.take(row[start:])
            rest = "" if filled(row[:start]) else _STATEMENT.sub(" ", found[0].string).strip(" ,;")
            row = [*row[:start], row[start]._replace(text=rest), *(cell._replace(text="") for cell in row[start + 1 :])]
        if filled(row):
            rows.append(row)
    return rows


def read_units(grid: Grid, texts: list[str], titles: Titles) -> None:
    """Take the units from the titles' clauses, such as "stations in m, half-breadths in mm"."""
    for text in [*texts, *re.findall(r"[(\[]\w+[)\]]", grid.sheet.lower())]:
        if re.search(_SCALED, text):
            grid.account.doubt(f"the text '{text[:70]}' speaks of a scale or a unit that was not applied")
        if re.search(r"\b(?:full|whole|total) (?:beam|breadth|width)", text):
            grid.account.doubt(
                f"the offsets were read as half-breadths, though the text says '{text[:70]}'; --half-beam 0.5 halves "
                "them"
            )
        named = re.search(r"\bunits? ?[:=] ?([^\W\d]+)", text)
        if named and not LENGTH.size(named[1]):
            raise HullkitError(f"the unit in '{text[:70]}' is not one of {LENGTH.names}")
        text = re.sub(r"(feet|ft)[ ,.&-]+(?:and )?(?:inch(?:es)?|ins?)\b", "feet", text)
        for clause in re.split(rf"(?:(?<=\bm)|(?<=[mc]m)|(?<=ft)|(?<=[st)\]])) ?[,;.] (?!(?:{LENGTH_WORD})\b)", text):
            sizes = LENGTH.in_title(clause)
            axes = [axis for axis, pattern in _SUBJECTS.items() if re.search(pattern, clause)]
            for axis in axes or [""]:
                if sizes and (len(sizes) > 1 or titles.units.setdefault(axis, sizes[0]) != sizes[0]):
                    grid.account.doubt(
                        f"the text '{text[:70]}' states another unit than the first; only that first was used"
                    )
                    titles.units.setdefault(axis, sizes[0])

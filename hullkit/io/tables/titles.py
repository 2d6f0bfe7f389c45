"""What the text around a table says: its units, the ship's main dimensions, and the spacings."""

import re
from dataclasses import dataclass, field

from hullkit.errors import HullkitError
from hullkit.io.tables.cells import Cell, Grid, filled
from hullkit.io.tables.leftovers import holds_number
from hullkit.io.tables.lengths import is_length, length
from hullkit.io.tables.unit_words import LENGTH, LENGTH_WORD

_FIGURES = {
    "station spacing": r"(?:station|stn|frame|section|ordinate)s? (?:spacing|interval)",
    "waterline spacing": r"(?:water ?line|wl)s? (?:spacing|interval)",
    "lpp": r"l\.?(?:pp|b\.?p)\.?|length (?:between perpendiculars|b\.?p\.?)",
    "length": r"l\.?(?:o\.?a|w\.?l)\.?|length(?: over ?all| on the waterline)?|l(?= ?[=:])",
    "beam": r"(?:mou?lded |max\.? )?(?<!half )(?<!half-)(?:beam|breadth|boa)(?: mou?lded| over ?all)?|b(?= ?[=:])",
    "depth": r"(?:moulded |molded )?depth(?: mo?u?lded)?|d(?= ?[=:])",
    "draft": r"(?:design )?(?:draft|draught)|t(?= ?[=:])",
}
_STATEMENT = re.compile(
    "(?<![a-z])(?:" + "|".join(f"({pattern})" for pattern in _FIGURES.values()) + ")"
    rf"(?: \(?[a-z]{{1,3}}\)?(?= ?[=:(\[]))??[ _]?[(\[]?(?P<unit>{LENGTH_WORD})?[)\]]? ?[=:]? ?"
    rf"(?P<value>\d+-\d+-\d|\d+' ?\d*\"?|\d+(?:[.,]\d+)?(?: ?(?:{LENGTH_WORD})(?![a-z])|\")?)(?![\d.,]*\d)"
)
_SUBJECTS = {
    "x": r"station|frame|position|distance|\bx\b|longitudinal",
    "y": r"breadth|half.?beam|width|\by\b",
    "z": r"water ?line|height|\bwl\b|\bz\b",
}
_SCALED = (
    r"\bscale\b|multipl|divide|fraction|per ?cent|%|non-?dimensional|dimensionless|normali[sz]ed|\by ?/ ?\(?b|"
    r"\b(?:x|times) ?10+\b|10 ?\^|full (?:beam|breadth|width)|fathom|yards?\b|\byd\b|cubit|\bkm\b"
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


def _statements(row: list[Cell]) -> list[re.Match[str]]:
    """The figures that a row states, if every number in it is one of them."""
    text = " ".join(cell.key for cell in filled(row))
    found = list(_STATEMENT.finditer(text)) if len(text) < 400 else []
    rest = _STATEMENT.sub(" ", text) if found else ""
    numbers = [cell.key for cell in row if holds_number(cell)]
    return [] if any(number in rest.split() for number in numbers) else found


def without_figures(grid: Grid, titles: Titles) -> list[list[Cell]]:
    """The grid's rows but those that state dimensions or spacings, which go into `titles`."""
    rows = []
    for row in grid.rows:
        found = _statements(row) if any(cell.text[:1].isalpha() or cell.text[:1] == "#" for cell in row) else []
        for statement in found:
            name = next(name for name, said in zip(_FIGURES, statement.groups(), strict=False) if said)
            if is_length(statement["value"]):
                value, own = length(grid, filled(row)[-1], statement["value"])
                titles.figures.setdefault(name, (value, own or LENGTH.size(statement["unit"] or "")))
        if found:
            grid.account.take(row)
            rest = _STATEMENT.sub(" ", " ".join(cell.key for cell in filled(row))).strip(" ,;")
            row = [cell._replace(text="" if k else rest) for k, cell in enumerate(row)]
        if filled(row):
            rows.append(row)
    return rows


def read_units(grid: Grid, texts: list[str], titles: Titles) -> None:
    """Take the units from the titles' clauses, such as "stations in m, half-breadths in mm"."""
    for text in texts:
        if re.search(_SCALED, text):
            grid.account.doubt(f"the text '{text[:70]}' speaks of a scale or a unit that was not applied")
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

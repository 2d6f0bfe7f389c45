"""The words that head a line of offsets: a waterline, a buttock, a diagonal, or an edge such as the sheer."""

import re
from typing import NamedTuple

from hullkit.io.tables.cells import Cell
from hullkit.io.tables.labels import label
from hullkit.io.tables.lengths import is_length
from hullkit.io.tables.unit_words import LENGTH

_QUANTITIES = {
    "breadth": r"(?:half|1/2)[ _-]?(?:breadths?|beams?|widths?|[bw])|halfbreadths?|breadths?|widths?|h\.?b|y",
    "height": r"heights?|hts?|hgt|elevations?|z",
}
_FILLERS = (
    r"(?:above|over|from|below|under|off|abv)\b.*|at side|edge|line|offsets?|of|at|the|in|on|and|"
    r"feet.inches.eighths|ft.in.8ths?|moulded|molded"
)
_GROUPS = {"water ?lines?|wls?|w l": "breadth", "butt(?:ock)?s?": "height", "diag(?:onal)?s?": "diagonal"}
_EDGES = {
    "crown": r"(?:deck )?crown|deck (?:cent(?:re|er)(?:line)?|cl)",
    "deck": r"(?:main |upper |weather )?deck(?: side)?",
    "sheer": r"sh[e]?er(?:line)?|sheer|shear|gunwale|gunnel",
    "keel": r"keel(?: bottom)?|bottom keel|profile|contour|cent(?:re|er) ?(?:line)?|cl|fairbody",
}
_KNOWN = (
    r"crown|deck|she[ea]r|gunwale|gunnel|chine|knuckle|rabbet|rebate|keel|bottom|profile|skeg|"
    r"coaming|bulwark|rail|plank"
)
_BUTTOCK = re.compile(
    r"(?:butt(?:ock)?s?|btk|bt|b|(y))[ ._=#-]*(?:no\.? ?)?(\d.*|\.\d.*|[ivx]+|(?<=[ ._-])[a-h])|(.+?) butt(?:ock)?"
)
_WORKED_OUT = (
    r"total|sum|area|volume|simpson|mean|max|min|multipl|s\.?m\b|product|moment|lever|girth|angle|remark|note|"
    r"f ?\(|func"
)
_DIAGONAL = re.compile(r"diag(?:onal)?[ ._-]*\w{1,3}|d[ ._-]*\d{1,2}")


class Name(NamedTuple):
    """What one cell says. `kind` is waterline, buttock, diagonal or edge; or "" if it only names a group."""

    kind: str
    text: str  # a waterline's label, a buttock's distance or number, or an edge's name
    quantity: str  # height, breadth, diagonal, or ""
    unit: float | None = None
    measured: bool = False

    @property
    def is_known(self) -> bool:
        return bool(self.kind) and (self.kind != "edge" or bool(re.search(_KNOWN, self.text)))


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![^\W_])(?:{pattern})(?![^\W_])")


def _line(cell: Cell, text: str) -> Name | None:
    found = label(cell._replace(text=text))
    if found and found.kind != "station":
        return Name("waterline", text, "breadth")
    buttock = _BUTTOCK.fullmatch(text.rstrip("* "))
    if buttock and (is_length(place := buttock[2] or buttock[3]) or (buttock[2] and place.isalpha())):
        return Name("buttock", place, "height", measured=bool(buttock[1]))
    return Name("diagonal", text, "diagonal") if _DIAGONAL.fullmatch(text) else None


def name_in(cell: Cell) -> Name:
    text = cell.key.lstrip("# ")[:80]
    if line := _line(cell, text):
        return line
    quantities = [quantity for quantity, pattern in _QUANTITIES.items() if _words(pattern).search(text)]
    rest = _words("|".join(_QUANTITIES.values())).sub(" ", text).replace("_", " ").strip(" :-")
    if line := _line(cell, re.sub(r"^(?:at|of|on) ", "", rest)):
        return line
    unit, rest = LENGTH.find(rest)
    rest = " ".join(re.findall(r"[^\W_]+", _words(_FILLERS).sub(" ", re.sub(r"[(\[][^)\]]*[)\]]", " ", rest))))
    quantity = quantities[0] if len(quantities) == 1 else ""
    for pattern, implied in _GROUPS.items():
        if re.fullmatch(pattern, rest):
            return Name("", rest, implied, unit)
    rest = next((name for name, pattern in _EDGES.items() if re.fullmatch(pattern, rest)), rest)
    return Name("edge" if rest else "", rest, quantity, unit)


def is_worked_out(cell: Cell) -> bool:
    """Whether the cell heads sums or remarks that were made beside the offsets."""
    return bool(re.match(_WORKED_OUT, cell.key))

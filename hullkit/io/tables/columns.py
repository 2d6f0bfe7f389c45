"""Tables with a header row: which column is which, and what each heading says."""

import re
from collections.abc import Collection, Mapping
from typing import NamedTuple

from hullkit.io.tables.cells import Cell, Grid, filled, is_remark
from hullkit.io.tables.leftovers import holds_number
from hullkit.io.tables.lengths import NO_HULL
from hullkit.io.tables.unit_words import Quantity

# Words that a heading may hold besides its name and unit. Those that give a direction are looked at by its reader.
_HARMLESS = (
    "in of from above abv over off to the at about positive pos ve is per each total unit item model measured "
    "ap aft perpendicular fwd forward fp midship midships amidships ms transom origin datum ref "
    "bl abl base baseline line keel cl centre center centreline centerline port p stbd starboard s ps sb up"
)


class Heading(NamedTuple):
    """`text` is the header's cell with the one under it, in brackets, where that holds the unit."""

    cell: Cell
    place: int
    text: str
    rest: str  # without the words that name the column

    @property
    def words(self) -> list[str]:
        return re.findall(r"[^\W_]+|%", self.rest)

    def unit(self, grid: Grid, quantity: Quantity) -> float | None:
        """The unit that it states. What else it says is harmless, or gets a warning or an error."""
        size, rest = quantity.find(self.rest)
        strange = [word for word in re.findall(r"[^\W_]+|%", rest) if word not in _HARMLESS.split()]
        for word in strange:
            like_a_unit = re.search(rf"[(\[][^)\]]*{word}|(?:[_,]|\bin) ?{word}\W*$", rest)
            if not word.isalpha() or (size is None and like_a_unit):
                raise self.cell.error(
                    f"the heading '{self.text}' must state its unit as one of {quantity.names}; "
                    f"'{word}' is not understood"
                )
        if strange:
            grid.account.doubt(f"'{' '.join(strange)}' in the heading '{self.text}' was not understood")
        return size


class Columns(NamedTuple):
    """`titles` is the text outside the table, and `rivals` the headings that lost a role to a plainer one."""

    headings: dict[str, Heading]
    rows: list[list[Cell]]
    titles: list[str]
    rivals: dict[str, list[Heading]]

    def cell(self, row: list[Cell], role: str) -> Cell:
        """An empty cell where there is no such column."""
        return row[self.headings[role].place] if role in self.headings else Cell("", row[0].row, 0)

    def described(self) -> str:
        return ", ".join(f"{role} from '{heading.text}'" for role, heading in self.headings.items())


def _role(text: str, roles: Mapping[str, str]) -> tuple[str, str] | None:
    """The first role whose pattern stands in the text, outside brackets if it can, and the rest of the text."""
    bracket = re.search(r"(?<=[^/])[(\[]", text)
    for stop in (bracket.start() if bracket else len(text), len(text)):
        for role, pattern in roles.items():
            words = re.compile(rf"(?<![^\W_])(?:{pattern})(?![^\W_])")
            if words.search(text[:stop]):
                return role, words.sub(" ", text[:stop]) + text[stop:]
    return None


def _headings(header: list[Cell], under: list[Cell] | None, roles: Mapping[str, str]) -> dict[str, list[Heading]]:
    found: dict[str, list[Heading]] = {}
    for index, cell in enumerate(header):
        text = cell.text if cell.text == "#" else cell.text.lstrip("# ")
        if under and under[index].key not in (*NO_HULL, *re.findall(r"[^\W_]+", cell.key)):
            text = f"{text} ({under[index].text.strip('()[]')})".strip()
        if len(text) < 80 and (match := _role(re.sub(r"(?<=\b[a-z])\.(?=[a-z]\b)", "", text.lower()), roles)):
            found.setdefault(match[0], []).append(Heading(cell, index, text, match[1]))
    return found


def _holds_units(row: list[Cell]) -> bool:
    """Whether the row under a header goes on with the header. A group's name alone on its row does not."""
    return not any(map(holds_number, row)) and any(cell.text for cell in row[1:]) and not is_remark(row)


def find_columns(grid: Grid, roles: Mapping[str, str], required: Collection[str]) -> Columns | None:
    """`roles` has the pattern of each column's names. Where a heading fits two, the earlier wins."""
    for start, header in enumerate(grid.rows[:100]):
        if sum(map(holds_number, header)) > 1 or len(filled(header)) < len(required):
            continue
        below = grid.rows[start + 1 :]
        under = below[0] if below and _holds_units(below[0]) else None
        if under and set(required) <= set(_headings(under, None, roles)):
            continue  # that is the header, and this a title
        found = _headings(header, under, roles)
        if set(required) <= set(found):
            ranked = {role: sorted(found[role], key=lambda heading: len(heading.words)) for role in found}
            repeats = [[cell.key for cell in row] for row in (header, under or header)]
            rows = [row for row in below if [cell.key for cell in row] not in repeats]
            outside = [*grid.rows[:start], *(row for row in rows if not any(map(holds_number, row)))]
            titles = [" ".join(cell.key for cell in filled(row)) for row in outside]
            best = {role: headings[0] for role, headings in ranked.items()}
            return Columns(best, rows, titles, {role: headings[1:] for role, headings in ranked.items()})
    return None


def refuse_rivals(columns: Columns, roles: Collection[str]) -> None:
    """Two columns that could each be the same thing are a question, unless they differ only in their unit."""
    for role in roles:
        for rival in columns.rivals.get(role, ()):
            best = columns.headings[role]
            if rival.text.lower() == best.text.lower() or 1 < len(best.words) == len(rival.words):
                raise rival.cell.error(
                    f"there are two columns for the {role}, '{best.text}' and '{rival.text}'; rename or remove one"
                )


def titled_unit(titles: list[str], quantity: Quantity) -> float | None:
    """The unit that the titles state, if they agree on one."""
    sizes = {size for title in titles for size in quantity.in_title(title)}
    return sizes.pop() if len(sizes) == 1 else None

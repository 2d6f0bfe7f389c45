"""Tables with a header row: which column is which, and what each heading says."""

import re
from collections.abc import Callable, Collection, Mapping
from itertools import takewhile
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
Test = Callable[[set[str]], bool]  # whether these roles make a header
_SECOND_WORD = r"(?:arm|lever|moment|mom\.?|mass|weight)(?: ?[(\[].*)?"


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


def _joined(heads: list[list[Cell]], index: int) -> str:
    """A column's heading, from a header of several rows. A merged cell at the top holds for the columns after it."""
    top, *under = (row[index].text for row in heads)
    text = top if top == "#" else top.lstrip("# ")
    for below in under:
        if re.fullmatch(_SECOND_WORD, below.lower()):
            merged = next((cell.text for cell in heads[0][index::-1] if cell.text), "")
            text = f"{text or merged} {below}"
        elif below.lower() not in (*NO_HULL, *re.findall(r"[^\W_]+", text.lower())):
            text = f"{text} ({below.strip('()[]')})"
    return text.strip()


def _headings(heads: list[list[Cell]], roles: Mapping[str, str]) -> dict[str, list[Heading]]:
    """By role, the plainest first."""
    found: dict[str, list[Heading]] = {}
    for index, cell in enumerate(heads[0]):
        text = _joined(heads, index)
        if len(text) < 80 and (match := _role(re.sub(r"(?<=\b[a-z])\.(?=[a-z]\b)", "", text.lower()), roles)):
            found.setdefault(match[0], []).append(Heading(cell, index, text, match[1]))
    return {role: sorted(headings, key=lambda heading: len(heading.words)) for role, headings in found.items()}


def _holds_units(row: list[Cell]) -> bool:
    """Whether the row under a header goes on with the header. A group's name alone on its row does not."""
    return not any(map(holds_number, row)) and any(cell.text for cell in row[1:]) and not is_remark(row)


def _header_at(rows: list[list[Cell]], start: int, roles: Mapping[str, str], suffices: Test) -> list[list[Cell]]:
    """The rows of the header that starts here, if one does."""
    if sum(map(holds_number, rows[start])) > 1 or len(filled(rows[start])) < 2:
        return []
    heads = [rows[start], *takewhile(_holds_units, rows[start + 1 : start + 3])]
    if any(suffices(set(_headings([row], roles))) for row in heads[1:]):
        return []  # that is the header, and this a title
    return heads if suffices(set(_headings(heads, roles))) else []


def find_blocks(grid: Grid, roles: Mapping[str, str], suffices: Test) -> list[Columns]:
    """Each header with the rows under it. `roles` has the pattern of each column's names, and the earlier wins."""
    blocks, titles, at = list[Columns](), list[str](), 0
    while at < len(grid.rows) and (blocks or at < 100):
        row, heads = grid.rows[at], _header_at(grid.rows, at, roles, suffices)
        if heads:
            found = _headings(heads, roles)
            best, rivals = {role: found[role][0] for role in found}, {role: found[role][1:] for role in found}
            blocks.append(Columns(best, [], titles, rivals))
        elif blocks:
            blocks[-1].rows.append(row)
        if not heads and not (blocks and any(map(holds_number, row))):
            titles.append(" ".join(cell.key for cell in filled(row)))
        at += len(heads) or 1
    return blocks


def find_columns(grid: Grid, roles: Mapping[str, str], suffices: Test) -> Columns | None:
    """The first block, with those that go on under the same header. The numbers under another stay unused."""
    blocks = find_blocks(grid, roles, suffices)
    if not blocks:
        return None
    layouts = [{role: (heading.place, heading.text) for role, heading in block.headings.items()} for block in blocks]
    same = [block for block, layout in zip(blocks, layouts, strict=True) if layout == layouts[0]]
    return blocks[0]._replace(rows=[row for block in same for row in block.rows])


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

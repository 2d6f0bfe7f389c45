"""Finding the blocks of a sheet of offsets: their header rows, their label columns and their cells."""

from typing import NamedTuple

from hullkit.io.tables.cells import Cell, Grid, filled, is_remark
from hullkit.io.tables.labels import hint, label, label_or_letter
from hullkit.io.tables.lengths import is_length
from hullkit.io.tables.names import is_worked_out, name_in
from hullkit.io.tables.unit_words import LENGTH

Row = list[Cell]


class Panel(NamedTuple):
    """A block whose first `heads` rows and first `sides` columns hold the labels."""

    rows: list[Row]
    heads: int
    sides: int

    def turned(self) -> "Panel":
        return Panel([list(column) for column in zip(*self.rows, strict=True)], self.sides, self.heads)


def _is_heading(cell: Cell) -> bool:
    return bool(cell.text) and (label_or_letter(cell) is not None or name_in(cell).is_known)


def _numbers(row: Row) -> int:
    return sum(is_length(cell.key) for cell in row)


def _heading_count(row: Row) -> int:
    """A row of "y, z, y, z" under the lines' names counts too."""
    words = [cell for cell in filled(row) if not _is_heading(cell)]
    return (
        len(filled(row)) - len(words) + sum(bool(name_in(cell).quantity) or is_worked_out(cell) for cell in words[1:])
    )


def _header_index(rows: list[Row]) -> int | None:
    """The first row of labels that stands over rows of numbers about as wide."""
    widest = max((_numbers(row) for row in rows[:300]), default=0)
    for index, row in enumerate(rows[: min(len(rows) - 1, 200)]):
        if is_remark(row) and sum(bool(label(cell)) for cell in row) < 2:
            continue
        count = _heading_count(row)
        words = len(filled(row)) - count
        if widest > 1 and (count >= max(2, widest - 2) or (count >= max(2, widest / 2) and words < 4)):
            return index
    return None


def _first_column(rows: list[Row]) -> int:
    return min((row.index(filled(row)[0]) for row in rows if _numbers(row) > 1), default=0)


def _is_body(row: Row, sides: int) -> bool:
    """Whether the row is that of a station or a line, by its label columns."""
    return any(_is_heading(cell) for cell in row[:sides])


def _continues_header(row: Row, header: Row, sides: int) -> bool:
    """A row of units, or of the positions that belong to the names above."""
    if _is_body(row, sides):
        return False
    if not _numbers(row[sides:]):
        return bool(filled(row[sides:]))
    if hint(row[:sides]) != "station" and any(name_in(cell).kind == "edge" for cell in filled(row[:sides])):
        return False  # a line of the builder's own naming
    worded = not any(is_length(cell.key) for cell in header[sides:])
    return bool(hint(row[:sides])) if filled(row[:sides]) else worded


def _starts_panel(row: Row, previous: Row, corner: Row, sides: int) -> bool:
    if _is_body(row, sides) or _heading_count(row) < 2:
        return False
    own = [cell.key for cell in row[:sides]]
    if not any(own):
        return not _numbers(previous) or not _numbers(row) or previous[0].row + 1 < row[0].row
    names = [name_in(cell) for cell in filled(row[:sides])]
    if (
        any(name.kind == "edge" for name in names)
        and hint(row[:1]) != "station"
        and own != [cell.key for cell in corner]
    ):
        return False  # a line of the builder's own naming
    return own == [cell.key for cell in corner] or bool(hint(row[:sides])) or any(name.quantity for name in names)


def _with_corner(header: Row, below: list[Row], first: int) -> Row:
    """Between spaces, a header with no corner cell starts a column early."""
    last = header.index(filled(header)[-1])
    if label(header[first]) and last + 1 < len(header) and any(is_length(row[last + 1].key) for row in below):
        return [*header[:first], header[first]._replace(text=""), *header[first:-1]]
    return header


def _sides(heads: list[Row], first: int) -> int:
    width = len(heads[0])
    for test in (_is_heading, lambda cell: bool(name_in(cell).quantity)):
        for k in range(first + 1, width):
            if any(test(row[k]) for row in heads):
                return k
    return first + 1


def _groups_above(grid: Grid, rows: list[Row]) -> list[Row]:
    """The rows over a header that name groups of its columns. Words between spaces stand over no column."""
    groups: list[Row] = []
    for row in rows[:-3:-1]:
        names = [name_in(cell) for cell in filled(row[1:])]
        if (
            grid.delimiter == " "
            or is_remark(row)
            or _numbers(row)
            or not any(name.quantity or name.is_known for name in names)
        ):
            break
        groups.insert(0, row)
    return groups


def _title_as_group(title: Row, sides: int) -> list[Row]:
    """A title such as "Heights (mm)" over a block, as a header row that names the group of the lines in it."""
    name = name_in(title[0]._replace(text=" ".join(cell.text for cell in filled(title))))
    if not name.quantity or name.is_known or _numbers(title):
        return []
    group = name.quantity if name.unit is None else f"{name.quantity} ({LENGTH.name(name.unit)})"
    return [[cell._replace(text=group if k == sides else "") for k, cell in enumerate(title)]]


def _refuse_unknown_header(grid: Grid, above: Row, header: Row) -> None:
    """A row of numbers under words that stand over its columns is the first station, and no header."""
    words = [top for top, cell in zip(above, header, strict=False) if top.text and is_length(cell.key)]
    numeric = _numbers(header) == len(filled(header)) and above and filled(above)[0].column >= filled(header)[0].column
    headed = numeric and (grid.delimiter != " " or hint(above[:1])) and not is_remark(above)
    if (
        headed
        and len(words) >= max(3, _numbers(header) - 1)
        and not all(LENGTH.size(top.key.strip("()[]")) for top in words[1:])
    ):
        unknown = next((top for top in words[1:] if not label(top)), words[1])
        raise unknown.error(
            f"the heading '{unknown.text[:40]}' is not understood; head each waterline with its height, such as z=0.5"
        )


def find_panels(grid: Grid, rows: list[Row]) -> tuple[list[Panel], list[Row]]:
    """The blocks from top to bottom, and the rows of text around them. There may be none."""
    start = _header_index(rows)
    if start is None:
        return [], rows
    _refuse_unknown_header(grid, rows[start - 1] if start else [], rows[start])
    panels, texts, waiting = list[Panel](), list[Row](), rows[:start]
    while start < len(rows):
        above, below = waiting, rows[start + 1 :]
        groups = _groups_above(grid, above)
        texts += [row for row in above if not any(row is group for group in groups)]
        first = _first_column(below[:200])
        header = _with_corner(rows[start], below[:200], first)
        sides = _sides([*groups, header], first)
        heads, at = [*groups, header], start + 1
        while at < len(rows) and _continues_header(rows[at], header, sides):
            heads.append(rows[at])
            at += 1
        body: list[Row] = []
        while at < len(rows) and not _starts_panel(rows[at], rows[at - 1], header[:sides], sides):
            body.append(rows[at])
            at += 1
        last = max((i for i, row in enumerate(body) if _numbers(row[sides:]) or _is_body(row, sides)), default=-1)
        body, waiting, start = body[: last + 1], body[last + 1 :], at
        texts += [row for row in body if is_remark(row) and not _numbers(row)]
        if not groups and above:
            heads = [*_title_as_group(above[-1], sides), *heads]
        panels.append(Panel([*heads, *(row for row in body if not is_remark(row))], len(heads), sides))
    return panels, texts + waiting

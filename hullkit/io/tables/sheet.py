"""A sheet's blocks as one set of stations, and the lines that have an offset at each."""

import re
from dataclasses import dataclass, field

from hullkit.io.tables.cells import Cell, Grid, filled
from hullkit.io.tables.labels import STATION, hint, label, label_or_letter, says_measured
from hullkit.io.tables.lengths import is_length, length
from hullkit.io.tables.names import Name, is_worked_out, name_in
from hullkit.io.tables.panels import Panel, Row
from hullkit.io.tables.unit_words import LENGTH


@dataclass
class Line:
    """`cells` are by station number. `place` is the cell with a waterline's or a buttock's position or number."""

    name: Name
    heading: Cell
    place: Cell
    cells: dict[int, Cell] = field(default_factory=dict)
    block: int = 0

    @property
    def identity(self) -> tuple[str, str, str]:
        found = label(self.place) if self.name.kind == "waterline" else None
        return self.name.kind, found.text if found else self.name.text, self.name.quantity


@dataclass
class Sheet:
    """`stations` has each one's labels, one from each row of `titles`, which are the words that head those rows."""

    grid: Grid
    titles: list[Row] = field(default_factory=list)
    stations: list[Row] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    corner: Row = field(default_factory=list)
    blocks: int = 0


def _says_station(words: Row) -> bool:
    names = [name_in(cell) for cell in filled(words)]
    return hint(words) == "station" and not any(name.is_known for name in names)


def _has_numbers(cells: Row) -> bool:
    return any(is_length(cell.key) for cell in cells)


def _label_rows(rows: list[Row], sides: int) -> list[Row]:
    """Those of the rows that label the stations. A row of numbers that is not headed like one is an error."""
    found = [row for row in rows if any(map(label_or_letter, row[sides:])) and not any(map(is_worked_out, row[:sides]))]
    for row in found:
        if len(found) > 1 and row is not found[0] and _has_numbers(row[sides:]) and not hint(row[:sides]):
            cell = (filled(row[:sides]) or row[:sides])[-1]
            raise cell.error(
                f"the line headed '{cell.text}' has offsets but no position; head it with its distance, or remove it"
            )
    return found


def _key(sheet: Sheet, cell: Cell) -> str:
    found = label_or_letter(cell)
    if found and is_length(found.text):
        return str(length(sheet.grid.unrecorded, cell, found.text))
    return found.text if found else ""


def _station_columns(sheet: Sheet, labels: list[Row], body: list[Row], sides: int) -> dict[int, Row]:
    """The labels of each column that is a station."""
    columns = {}
    for k in range(sides, len(labels[0])):
        own = [row[k] for row in labels]
        if any(map(label_or_letter, own)):
            columns[k] = own
        elif _has_numbers([row[k] for row in body]) and not is_worked_out(own[0]):
            beside = columns and own[0].column > labels[0][k - 1].column + 1  # notes, with a gap before them
            if not beside:
                raise own[0].error(
                    f"'{own[0].text[:40]}' is not a station or waterline, but has offsets and no position"
                )
    return columns


def _numbered(sheet: Sheet, titles: list[Row], columns: dict[int, Row]) -> dict[int, int] | None:
    """The sheet's number for each station of a block, or -1 for a new one. None if the block's are all others."""
    if not sheet.stations:
        sheet.titles = titles
        return dict.fromkeys(columns, -1)
    matches = []
    for old in range(len(sheet.titles)):
        known = {_key(sheet, station[old]): number for number, station in enumerate(sheet.stations)}
        known.pop("", None)
        matches += [
            {k: known.get(_key(sheet, own[new]), -1) for k, own in columns.items()} for new in range(len(titles))
        ]
    best = max(matches, key=lambda match: sum(number >= 0 for number in match.values()))
    same_titles = [[cell.key for cell in row] for row in titles] == [[cell.key for cell in row] for row in sheet.titles]
    return best if min(best.values(), default=0) >= 0 or same_titles else None


def _named(words: Row, group: Name, last: Name) -> tuple[Name | None, Cell, Cell]:
    """What a line is, from its own words and its group's; the cell that heads it; and that with its position."""
    found = [(name_in(cell), cell) for cell in filled(words)]
    quantity = next((name.quantity for name, _ in found[::-1] if name.quantity), group.quantity)
    unit = next((name.unit for name, _ in found[::-1] if name.unit), group.unit)
    named = sorted(
        ((name, cell) for name, cell in found if name.kind),
        key=lambda pair: (not pair[0].is_known, bool(pair[0].quantity)),
    )
    if not named:  # "height" and "half-breadth" under one name
        inherited = last._replace(quantity=quantity, unit=unit) if found and last.kind == "edge" else None
        return inherited, (filled(words) or words)[-1], words[-1]
    name, heading = named[0]
    marked = heading.text.endswith("*") and not name.text.endswith("*")
    place = heading._replace(text=f"{name.text}*" if marked else name.text)
    numbers = [cell for _, cell in found if is_length(cell.key)]
    if is_length(heading.key) and group.text.startswith("butt"):
        name = Name("buttock", heading.key, "height")
    if name.kind in ("waterline", "buttock") and numbers and numbers[-1] is not heading:
        name, place = name._replace(measured=True), numbers[-1]
    return name._replace(quantity=quantity if name.kind == "edge" else name.quantity, unit=unit), heading, place


def _lines(sheet: Sheet, body: list[Row], sides: int, columns: dict[int, Row], group: Name) -> tuple[list[Line], Name]:
    """A block's lines, with their cells by column, and the group that holds at its end."""
    lines, last = [], Name("", "", "")
    for row in body:
        words, cells = row[:sides], {k: row[k] for k in columns}
        for name in map(name_in, filled(words)):
            heads_others = not name.kind or len(filled(words)) > 1 or not _has_numbers(row)
            if name.quantity and heads_others and not name.is_known:
                group = name
        if not filled(list(cells.values())) and not any(map(label, words)):
            continue
        found, heading, place = _named(words, group, last)
        if found and (found.is_known or found.quantity) and not is_worked_out(heading):
            lines.append(Line(found, heading, place, cells, sheet.blocks))
            sheet.grid.account.take(words)
            last = found
        elif _has_numbers(list(cells.values())) and not is_worked_out(heading):
            beside = not heading.text and len(lines) > 0 and heading.column > lines[-1].heading.column + 1
            if not beside:
                raise heading.error(
                    f"the line headed '{heading.text[:40]}' has offsets but no position; head it with its distance, "
                    "or as the height or half-breadth of a named line, or remove it"
                )
    return lines, group


def _merge(sheet: Sheet, lines: list[Line], numbers: dict[int, int], columns: dict[int, Row]) -> None:
    """Add a block's lines. One that the sheet has already, or has in another unit, stays unused."""
    known = {line.identity: line for line in sheet.lines}
    units = {line.name.unit for line in sheet.lines if line.name.kind == "waterline"}
    for line in lines:
        old = known.get(line.identity)
        if old and old.block == line.block and old.name.unit == line.name.unit:
            advice = "; say in a heading which are heights and which half-breadths" if line.name.kind == "edge" else ""
            raise line.heading.error(f"'{line.heading.text}' repeats an earlier line{advice}")
        if line.name.kind == "waterline" and line.name.unit and units and line.name.unit not in units:
            continue
        cells, target = line.cells, old or line
        if old is None:
            known[line.identity], line.cells = line, {}
            sheet.lines.append(line)
            units |= {line.name.unit} if line.name.kind == "waterline" else set()
        for k, cell in cells.items():
            if numbers[k] < 0:
                numbers[k] = len(sheet.stations)
                sheet.stations.append(columns[k])
            target.cells.setdefault(numbers[k], cell)
            if line.block and target.cells[numbers[k]] is cell:
                sheet.grid.account.take(columns[k])


def _blocks(panel: Panel) -> list[tuple[list[Row], list[Row]]]:
    """The rows that label stations, with the lines under them. A block beside another has its own."""
    blocks = [(panel.rows[: panel.heads], list[Row]())]
    for row in panel.rows[panel.heads :]:
        if not (_says_station(row[: panel.sides]) and any(map(label_or_letter, row[panel.sides :]))):
            blocks[-1][1].append(row)
        elif blocks[-1][1]:
            blocks.append(([row], []))
        else:
            blocks[-1][0].append(row)
    return blocks


def read_sheet(grid: Grid, panels: list[Panel]) -> Sheet:
    """From panels that are turned so that their stations run across."""
    sheet = Sheet(grid)
    for panel in panels:
        group = Name("", "", "")
        sheet.corner = sheet.corner or [
            cell for row in panel.rows[: panel.heads] for cell in filled(row[: panel.sides])
        ]
        for heads, body in _blocks(panel):
            labels = _label_rows(heads, panel.sides)
            for cell in (cell for row in heads for cell in filled(row[: panel.sides])):
                name = name_in(cell)
                if name.quantity and not name.kind:
                    group = name
                elif cell.key not in [first.key for first in sheet.corner] and LENGTH.in_title(cell.key):
                    group = group._replace(unit=LENGTH.in_title(cell.key)[0])  # a later block in a unit of its own
            if not labels:
                continue
            columns = _station_columns(sheet, labels, body, panel.sides)
            numbers = _numbered(sheet, [row[: panel.sides] for row in labels], columns)
            lines, group = _lines(sheet, body, panel.sides, columns, group)
            if numbers is not None:
                _merge(sheet, lines, numbers, columns)
            sheet.blocks += 1
    return sheet


def position_row(sheet: Sheet) -> int:
    """Which of the stations' labels are their positions: those headed so, else the first that are numbers."""
    count = len(sheet.titles)
    numeric = [i for i in range(count) if any(label(station[i]) for station in sheet.stations)] or [0]
    plain = re.compile(rf"(?:{STATION})\W*(?:no\.?|number)?")
    measured = [i for i in numeric if says_measured(sheet.titles[i])]
    worded = [i for i in numeric if filled(sheet.titles[i]) and not plain.fullmatch(filled(sheet.titles[i])[-1].key)]
    return (measured or worded[1:] or numeric)[0]

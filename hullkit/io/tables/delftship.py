"""The table of offsets that DELFTship and FREE!ship write."""

import numpy as np

from hullkit._arrays import Array
from hullkit.geometry.offsets import OffsetTable
from hullkit.io.tables.cells import Cell, Grid, filled
from hullkit.io.tables.lengths import is_length
from hullkit.io.tables.options import Offsets, Options
from hullkit.io.tables.plain import one_unit
from hullkit.io.tables.titles import Titles


def _words(row: list[Cell]) -> list[Cell]:
    """The words before any //, each with the place of its cell."""
    words = []
    for cell in filled(row):
        before, remark, _ = cell.text.partition("//")
        words += [cell._replace(text=word) for word in before.split()]
        if remark:
            break
    return words


def _start(rows: list[list[Cell]]) -> int | None:
    """Where two counts and five flags stand, one to a line."""
    firsts = [row[0].text.removesuffix(".0") if sum(is_length(c.key) for c in row) == 1 else "" for row in rows[:40]]
    for start in range(len(firsts) - 10):
        counts, flags = firsts[start : start + 2], firsts[start + 2 : start + 7]
        if all(count.isdecimal() and int(count) > 1 for count in counts) and set(flags) <= {"0", "1"}:
            return start
    return None


def _numbers(grid: Grid, row: list[Cell], count: int, what: str) -> Array:
    if len(row) != count:
        raise row[0].error(f"a DELFTship table has {count} numbers here, {what}, and this row has {len(row)}")
    return np.array([grid.number(cell) for cell in row])


def read(grid: Grid, rows: list[list[Cell]], options: Options, titles: Titles) -> Offsets | None:
    lines = [words for row in grid.rows if (words := _words(row))]
    start = _start(lines)
    if start is None:
        return None
    head, body = [grid.number(line[0]) for line in lines[start : start + 10]], lines[start + 10 :]
    levels, stations, has_deck, has_keel, has_stern, has_stem, has_flat = map(int, head[:7])
    if len(body) < 1 + has_stern + stations + has_stem:
        raise lines[-1][0].error(f"the DELFTship table ends before its {stations} stations and its profiles")
    unit = one_unit(grid, [row for row in rows if row[0].row < lines[start][0].row], options, titles)
    grid.account.say(f"a DELFTship table of {stations} stations by {levels} waterlines")
    titles.figures |= {name: (value, unit) for name, value in zip(("length", "beam"), head[7:9], strict=True)}
    z = _numbers(grid, body.pop(0), levels, "the waterlines' heights") * unit
    stern = _numbers(grid, body.pop(0), levels, "the aft profile") * unit if has_stern else None
    width = 1 + levels + 2 * has_deck + has_keel + has_flat
    table = np.array([_numbers(grid, row, width, "a station's offsets") for row in body[:stations]]) * unit
    stem = _numbers(grid, body[stations], levels, "the forward profile") * unit if has_stem else None
    if has_flat:
        grid.account.doubt("each station's last number was taken for the flat of bottom, and was not used")
    y, extras = table[:, 1 : 1 + levels], table[:, 1 + levels :]
    deck, deck_y = extras[:, :2].T if has_deck else (None, None)
    keel = extras[:, 2 * has_deck] if has_keel else None
    outside = (z < (-np.inf if keel is None else keel[:, None])) | (z > (np.inf if deck is None else deck[:, None]))
    y = np.where((y == 0) & outside, np.nan, y)
    for profile in (stern, stem):
        if profile is not None:
            profile[~(y > 0).any(axis=0)] = np.nan
    offsets = OffsetTable(
        stations=table[:, 0],
        waterlines=z,
        half_breadths=y,
        deck=deck,
        deck_breadths=deck_y,
        keel=keel,
        stem=stem,
        stern=stern,
    )
    return Offsets(offsets, unit, draft=head[9] * unit)

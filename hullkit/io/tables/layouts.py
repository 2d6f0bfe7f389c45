"""The table of layouts in which offsets are read, and from a grid of cells to a hull by it."""

from collections.abc import Callable
from typing import Any

from hullkit.errors import HullkitError, once
from hullkit.geometry.build import loft
from hullkit.geometry.hull import Hull, labelled
from hullkit.geometry.offsets import OffsetTable
from hullkit.geometry.origin import origin_of, with_origin
from hullkit.io.tables import bare, blocks, delftship, pairs, points
from hullkit.io.tables import grid as lines
from hullkit.io.tables.cells import Cell, Grid, filled
from hullkit.io.tables.leftovers import close_account
from hullkit.io.tables.options import Offsets, Options
from hullkit.io.tables.plausible import doubt_size, doubt_table, refuse_crossing
from hullkit.io.tables.titles import Titles, without_figures
from hullkit.io.tables.unit_words import LENGTH

# Each reader returns None unless it recognises the rows. Those with the most telling marks come first.
LAYOUTS: dict[str, Callable[[Grid, list[list[Cell]], Options, Titles], Offsets | None]] = {
    "a DELFTship table": delftship.read,
    "sections one after another": blocks.read,
    "a column of y,z for each station": pairs.read,
    "columns headed x, y and z": points.read,
    "a grid with no labels": bare.read,
    "stations by waterlines or named lines": lines.read,
}


def _offsets(grid: Grid, options: Options, titles: Titles) -> Offsets:
    rows = without_figures(grid, titles)
    for read in LAYOUTS.values():
        if rows and (offsets := read(grid, rows, options, titles)):
            return offsets
    start = " | ".join(cell.text[:20] for cell in filled(grid.rows[0])[:6])
    raise HullkitError(
        f"found no offsets in its {len(grid.rows)} rows of up to {len(grid.rows[0])} cells, which start '{start}'; "
        f"hullkit reads {'; '.join(reversed(LAYOUTS))}"
    )


def lofted(grid: Grid, options: Options, **lofting: Any) -> tuple[Hull, str | None]:
    """The hull in the table's own axes, and "-x" if the table says that its bow points that way."""
    titles, account = Titles(), grid.account
    shape, unit, bow, draft, names = _offsets(grid, options, titles)
    if isinstance(shape, OffsetTable):
        doubt_table(shape, account)
    else:
        refuse_crossing(shape)
    hull = loft(shape, **lofting)
    if len(names) == len(origin_of(hull).stations):
        hull = with_origin(hull, origin_of(hull)._replace(station_names=names))
    doubt_size(hull, titles, unit, account)
    close_account(grid)
    stated = "as --units says" if options.unit else "as the table says, or by default"
    account.say(f"half-breadths in {LENGTH.name(unit)}, {stated}")
    if unit != 1:
        account.note(f"read the table in {LENGTH.name(unit)}")
    if len(hull.lid):
        account.note(f"closed the top with a flat lid at the highest waterline, z = {hull.lid[0, 2]:.4g}")
    if draft is not None and hull.bounds[0, 2] < draft < hull.bounds[1, 2]:
        hull = labelled(hull, design_draft=draft)
        account.say(f"the design draft is {draft:g} m")
    elif draft is not None:
        account.doubt(f"the stated draft of {draft:g} m lies outside the hull, and was not used")
    repairs, warnings = (*account.notes, *hull.repairs), once(account.doubts, hull.warnings)
    return labelled(hull, reading=(*account.reading, *hull.reading), repairs=repairs, warnings=warnings), bow

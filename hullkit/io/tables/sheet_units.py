"""The units of a sheet of offsets, from the user, its titles, its corner, its labels and its cells."""

import re
from typing import NamedTuple

import numpy as np

from hullkit.io.tables.cells import Cell, filled
from hullkit.io.tables.labels import Axis, hint
from hullkit.io.tables.lengths import is_imperial, is_length
from hullkit.io.tables.options import Options
from hullkit.io.tables.sheet import Sheet
from hullkit.io.tables.titles import Titles
from hullkit.io.tables.unit_words import LENGTH
from hullkit.units import LENGTHS

_RELATIVE = r"\b[xyz] ?/ ?\(?(?:l|lpp|lwl|b|t|d|0\.5 ?b)\b|%"
_ASIDES = (
    r"no|nr|num(?:ber)?|from|above|fwd|forward|aft|of|[af]\.?p|b\.?l|base(?:line)?|c\.?l|[xyz]|wl|stn|stations?|in"
)


class SheetUnits(NamedTuple):
    """In metres: of the stations, the half-breadths, the heights in cells, and the waterlines' labels."""

    x: float
    y: float
    z: float
    levels: float
    half_beam: float = 1.0
    x_is_assumed: bool = False


def _stated(cells: list[Cell], options: Options) -> float | None:
    """The unit in the words at the head of a row of labels. One that is not understood is an error."""
    for cell in filled(cells):
        if re.search(_RELATIVE, cell.key) and not (options.station_spacing or options.waterline_spacing):
            raise cell.error(
                f"'{cell.text}' is a share of a main dimension; give the length as --station-spacing, the draft as "
                "--waterline-spacing and half the beam as --half-beam, where the table is over them"
            )
        for inside in re.findall(r"[(\[]([^\W\d_]+)\.?[)\]]|(?<=[xyz])_([^\W\d_]+)$", cell.key):
            word = "".join(inside)
            if not (LENGTH.size(word) or re.fullmatch(_ASIDES, word) or options.unit):
                raise cell.error(f"the unit '{word}' is not one of {LENGTH.names}; convert the table, or give --units")
    return next((size for cell in cells if (size := LENGTH.find(cell.key)[0])), None)


def _in_feet(sheet: Sheet) -> bool:
    """Whether the offsets are in feet and inches. One such cell among decimals is a slip."""
    cells = [cell for line in sheet.lines for cell in line.cells.values() if is_length(cell.key)]
    imperial = [cell for cell in cells if is_imperial(cell)]
    decimals = [cell for cell in cells if re.search(r"\.\d*[1-9]", cell.text) and not is_imperial(cell)]
    if imperial and len(imperial) < len(decimals):
        sheet.grid.account.doubt(
            f"row {imperial[0].row}, column {imperial[0].column}: '{imperial[0].text}' was read as feet and inches, "
            "among decimal numbers"
        )
        return False
    return bool(imperial)


def sheet_units(
    sheet: Sheet, row: int, stations: Axis, levels: Axis | None, options: Options, titles: Titles, down: bool
) -> SheetUnits:
    """`row` is that of the stations' positions. `down` says that the stations run down the file's side."""
    own, cornered, half_beam = (
        _stated(sheet.titles[row], options),
        _stated(sheet.corner, options),
        options.half_beam or 1.0,
    )
    if options.unit:
        return SheetUnits(options.unit, options.unit, options.unit, options.unit, half_beam)
    lined = next((line.name.unit for line in sheet.lines if line.name.kind == "waterline" and line.name.unit), None)
    axes = [axis for axis in ((levels, stations) if down else (stations, levels)) if axis and axis.has_unit]
    labelled = float(np.nanmax(axes[0].units)) if axes else None
    titled = lined or titles.unit("y")
    top = levels if down else stations
    bare_top = top is not None and not (top.has_unit or top.counted or titles.units.get("z" if down else "x"))
    if titled and cornered and titled != cornered and bare_top and top is not None:
        raise top.cells[0].error("the table states two units; write the unit after each heading of this row")
    any_line = next((line.name.unit for line in sheet.lines if line.name.unit), None)
    y = LENGTHS["ft"] if _in_feet(sheet) else titled or cornered or labelled or any_line or 1.0
    of_stations = own if down or hint(sheet.titles[row]) != "waterline" or len(sheet.titles) > 1 else None
    x = of_stations or titles.units.get("x") or y
    z = titles.units.get("z") or y
    of_levels = cornered if not down and hint(sheet.corner) == "waterline" else None
    return SheetUnits(
        x, y, z, of_levels or z, half_beam, not (of_stations or titles.units.get("x") or stations.has_unit)
    )

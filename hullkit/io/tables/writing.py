"""Writing a table of offsets that hullkit reads back."""

from typing import Any

import numpy as np

from hullkit._arrays import Numbers, series
from hullkit.geometry.hull import Hull
from hullkit.geometry.offsets import OffsetTable
from hullkit.geometry.tabulate import take_offsets
from hullkit.io.files import PathLike
from hullkit.io.tables.export import write_sheets


def offset_rows(
    hull: Hull, stations: Numbers | None, waterlines: Numbers | None, *, ends: bool = False
) -> tuple[list[list[Any]], tuple[str, ...]]:
    """The header and the rows, and any warnings. With `ends`, the last two rows may be named "stern" and "stem"."""
    x, z = (None if values is None else series(values, "offset positions") for values in (stations, waterlines))
    offsets, notes = take_offsets(hull, x, z, ends=ends)
    digits = 5 - int(np.floor(np.log10(np.ptp(hull.bounds[:, 2]))))

    def rounded(value: float) -> float | None:
        return None if np.isnan(value) else round(float(value), digits) + 0.0

    rows: list[list[Any]]
    if isinstance(offsets, OffsetTable):
        named = {
            "deck_z_m": offsets.deck,
            "keel_z_m": offsets.keel,
            "deck_y_m": offsets.deck_breadths,
            "crown_z_m": offsets.crown,
        }
        columns = {name: values for name, values in named.items() if values is not None}
        rows = [["x_m", *(f"z={rounded(height):.10g}" for height in offsets.waterlines), *columns]]
        table = np.column_stack([offsets.stations, offsets.half_breadths, *columns.values()])
        rows += [[rounded(value) for value in row] for row in table]
        for name, values in (("stern", offsets.stern), ("stem", offsets.stem)):
            if values is not None:
                rows.append([name, *map(rounded, values), *[None] * len(columns)])
    else:
        rows = [["part", "x_m", "y_m", "z_m", "chine"]]
        for section in offsets:
            rows += [
                [f"part {section.part}", rounded(section.x), rounded(y), rounded(z), int(i in section.chines)]
                for i, (y, z) in enumerate(section.points)
            ]
    return rows, (*hull.warnings, *notes)


def save_offsets(
    hull: Hull, path: PathLike, *, stations: Numbers | None = None, waterlines: Numbers | None = None
) -> tuple[str, ...]:
    """Write the offsets as .csv or .xlsx, and return any warnings.

    A symmetric monohull gives half-breadths by station and waterline; any other hull gives x-y-z sections.
    """
    rows, notes = offset_rows(hull, stations, waterlines, ends=True)
    write_sheets(path, {"offsets": rows}, hull.sources)
    return notes

"""Offsets as a list of x, y, z points, section by section."""

import re
from itertools import groupby

import numpy as np

from hullkit.errors import HullkitError
from hullkit.geometry.loft import OffsetTable
from hullkit.geometry.skin import Section
from hullkit.io.tables.cells import Cell, Grid, find_columns, heading, is_remark
from hullkit.io.tables.labels import Layout
from hullkit.io.tables.lengths import NO_HULL, is_imperial, is_length, length, stated_unit
from hullkit.units import LENGTHS

_NAMES = {
    "x": ("x", "distance", "station", "section", "frame"),
    "y": ("y", "half breadth", "halfbreadth", "half beam", "offset"),
    "z": ("z", "height", "waterline"),
    "chine": ("chine", "knuckle", "corner"),
    "part": ("part", "body"),
}
_NO = ("", "0", "0.0", "no", "n", "false", "-")


def list_columns(grid: Grid) -> tuple[int, dict[str, int]] | None:
    """Where a list's header and columns are, or None if this is no list. Without a header, the order is x, y, z."""
    if found := find_columns(grid, _NAMES, ("x", "y", "z")):
        return found
    rows = [[k for k, cell in enumerate(row) if is_length(cell.key)] for row in grid.rows]
    full = [(index, columns) for index, columns in enumerate(rows) if len(columns) >= 3]
    if len(full) < 4 or any(len(columns) > 3 for _, columns in full):
        return None
    start, columns = full[0]
    repeats = len({grid.rows[index][columns[0]].text for index, _ in full}) <= len(full) / 2
    return (start - 1, dict(zip("xyz", columns, strict=True))) if repeats else None


def read_offset_list(grid: Grid, start: int, columns: dict[str, int], layout: Layout) -> OffsetTable | list[Section]:
    rows = [
        row
        for row in grid.rows[start + 1 :]
        if any(is_length(row[columns[axis]].key) for axis in "yz") and not is_remark(row)
    ]
    if not rows:
        raise HullkitError("there are no points under the header")
    remarks = [row for row in grid.rows[: start + 2] if row is not rows[0]]
    general = next(filter(None, map(stated_unit, remarks)), None) or 1.0
    general = LENGTHS["ft"] if any(is_imperial(row[columns["y"]]) for row in rows) else general
    headers = {axis: grid.rows[start][columns[axis]] if start >= 0 else Cell("", 0, 0) for axis in "xyz"}
    units = {axis: layout.unit or stated_unit([headers[axis]]) or general for axis in "xyz"}
    spacings = {"x": layout.station_spacing or 1.0, "y": 1.0, "z": layout.waterline_spacing or 1.0}

    def metres(row: list[Cell], axis: str) -> float:
        cell = row[columns[axis]]
        if axis == "y" and cell.key in NO_HULL:
            return np.nan
        value, own = length(grid, cell, re.sub(r"^(?:station|stn|sta|st|wl)[ .]*", "", cell.key))
        return value * (own or units[axis] * spacings[axis])

    points: list[tuple[str, float, float, float, bool]] = []
    for row in rows:
        x = points[-1][1] if points and not row[columns["x"]].text else metres(row, "x")
        part = row[columns["part"]].text if "part" in columns else ""
        chine = ("chine" in columns and row[columns["chine"]].key not in _NO) or any(c.text.endswith("*") for c in row)
        points.append((part, x, metres(row, "y"), metres(row, "z"), chine))
    stations = np.unique([point[1] for point in points]) / units["x"]
    name, own_unit = heading(headers["x"])
    counted = len(stations) > 2 and np.isin(np.diff(stations), (0.25, 0.5, 1)).all()
    if name in ("station", "section", "frame") and counted and not (own_unit or layout.station_spacing):
        raise HullkitError("the stations look numbered, not measured; give --station-spacing (1 if they are distances)")

    sections = [list(group) for _, group in groupby(sorted(points, key=lambda p: p[:2]), key=lambda p: p[:2])]
    heights = np.array([point[3] for point in sections[0]])
    plain = not any(part or y < 0 or chine for part, _, y, _, chine in points)
    steady = len(heights) > 1 and ((np.diff(heights) > 0).all() or (np.diff(heights) < 0).all())
    if plain and steady and all(np.array_equal([point[3] for point in section], heights) for section in sections):
        breadths = np.array([[point[2] for point in section] for section in sections])
        return OffsetTable(stations=np.array([s[0][1] for s in sections]), waterlines=heights, half_breadths=breadths)
    sections = [kept for section in sections if (kept := [point for point in section if not np.isnan(point[2])])]
    return [
        Section(
            x=section[0][1],
            points=np.array([point[2:4] for point in section]),
            chines=tuple(i for i, point in enumerate(section) if point[4]),
            part=section[0][0],
        )
        for section in sections
    ]

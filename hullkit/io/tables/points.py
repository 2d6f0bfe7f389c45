"""Offsets as a list of x, y, z points, section by section."""

import re
from itertools import groupby
from typing import NamedTuple

import numpy as np

from hullkit.errors import HullkitError
from hullkit.geometry.offsets import OffsetTable, Section
from hullkit.io.tables.cells import Cell, Grid, is_remark
from hullkit.io.tables.columns import Columns, refuse_rivals
from hullkit.io.tables.labels import label
from hullkit.io.tables.lengths import NO_HULL, is_length, length
from hullkit.io.tables.options import Offsets, Options
from hullkit.io.tables.point_columns import INDEX, find_point_columns, point_units
from hullkit.io.tables.titles import Titles, read_units
from hullkit.io.tables.unit_words import LENGTH

_NO = ("", "0", "0.0", "no", "n", "false", "-")


class _Point(NamedTuple):
    part: str
    x: float
    y: float
    z: float
    chine: bool
    starred_x: bool  # on all of a section's points it marks a knuckle, and on some a chine


def _refuse_numbered(found: Columns, points: list[_Point], units: dict[str, float], options: Options) -> None:
    for axis, role, given in (("x", "station", options.station_spacing), ("z", "waterline", options.waterline_spacing)):
        heading = found.headings[axis]
        steps = np.round(np.diff(np.unique([getattr(point, axis) for point in points])) / units[axis], 9)
        counted = len(steps) > 1 and bool(np.isin(steps, (0.25, 0.5, 1)).all())
        if axis == "z":  # a column "waterline" may well hold heights
            counted = counted and bool(re.search(f"{INDEX}$|^wl$", heading.text.lower())) and bool((steps == 1).any())
        if heading is found.headings.get(role) and counted and not (LENGTH.find(heading.rest)[0] or given):
            raise HullkitError(
                f"the {role}s look numbered, not measured; give --{role}-spacing (1 if they are distances)"
            )


def _account_for_numbering(grid: Grid, found: Columns, rows: list[list[Cell]], points: list[_Point]) -> None:
    """Station and waterline numbers beside the coordinates must each stand for one position."""
    grid.account.take(
        found.cell(row, role) for row in rows for role in ("station", "waterline", "point", "part", "chine")
    )
    if found.headings.get("station", found.headings["x"]) is found.headings["x"]:
        return
    seen: dict[tuple[str, str], float] = {}
    for row, point in zip(rows, points, strict=True):
        cell = found.cell(row, "station")
        if cell.text and seen.setdefault((point.part, cell.key), point.x) != point.x:
            grid.account.doubt(f"row {cell.row}: station {cell.text} has more than one x, and the x was used")
            return


def _in_planes(points: list[_Point]) -> list[_Point]:
    """Measured sections scatter a little about their planes. Points that lie in none are refused."""
    x = np.array([point.x for point in points])
    if len(np.unique(x)) <= len(x) / 2 or len(x) < 12:
        return points
    order = np.argsort(x)
    planes = np.split(order, np.flatnonzero(np.diff(x[order]) > 0.005 * np.ptp(x)) + 1)
    if len(planes) > len(x) / 3 or max(np.ptp(x[plane]) for plane in planes) > 0.002 * np.ptp(x):
        raise HullkitError(
            f"its {len(x)} points do not lie in sections, so it is a point cloud; mesh it first (MeshLab and "
            "CloudCompare can), or cut it into sections of one x each"
        )
    for plane in planes:
        x[plane] = x[plane].mean()
    return [point._replace(x=at) for point, at in zip(points, x.tolist(), strict=True)]


def _section(points: list[_Point]) -> Section:
    knuckle = all(point.starred_x for point in points)
    return Section(
        x=points[0].x,
        points=np.array([(point.y, point.z) for point in points]),
        chines=tuple(i for i, point in enumerate(points) if point.chine or (point.starred_x and not knuckle)),
        part=points[0].part,
        knuckle=knuckle,
    )


def _shape(points: list[_Point]) -> OffsetTable | list[Section]:
    """A table if every section has the same heights."""
    sections = [list(group) for _, group in groupby(sorted(points, key=lambda p: p[:2]), key=lambda p: p[:2])]
    heights = np.array([point.z for point in sections[0]])
    plain = not any(point.part or point.y < 0 or point.chine or point.starred_x for point in points)
    steady = len(heights) > 1 and ((np.diff(heights) > 0).all() or (np.diff(heights) < 0).all())
    gaps = any(np.isnan(point.y) for point in points)
    if (
        plain
        and steady
        and (gaps or len(heights) > 4)
        and all(np.array_equal([point.z for point in section], heights) for section in sections)
    ):
        breadths = np.array([[point.y for point in section] for section in sections])
        return OffsetTable(stations=np.array([s[0].x for s in sections]), waterlines=heights, half_breadths=breadths)
    sections = [kept for section in sections if (kept := [point for point in section if not np.isnan(point.y)])]
    return [_section(section) for section in sections]


def read(grid: Grid, rows: list[list[Cell]], options: Options, titles: Titles) -> Offsets | None:
    found = find_point_columns(grid, rows)
    if found is None:
        return None
    refuse_rivals(found, "xyz")
    body = [row for row in found.rows if any(is_length(found.cell(row, a).key) for a in "yz") and not is_remark(row)]
    if not body:
        raise HullkitError("there are no points under the header")
    grid.account.say("a list of points: " + ", ".join(f"{axis} from '{found.headings[axis].text}'" for axis in "xyz"))
    read_units(grid, found.titles, titles)
    units, scales = point_units(grid, found, options, titles)

    def coordinate(row: list[Cell], axis: str) -> float:
        cell = found.cell(row, axis)
        if axis == "y" and cell.key in NO_HULL:
            return np.nan
        named = label(cell)
        value, own = length(grid, cell, named.text if named else None)
        return value * (own or units[axis] * scales[axis])

    points: list[_Point] = []
    for row in body:
        goes_on = bool(points) and not found.cell(row, "x").text
        x = points[-1].x if goes_on else coordinate(row, "x")
        starred = {cell for cell in row if cell.text.endswith("*")}
        at_station = starred & {found.cell(row, "x"), found.cell(row, "station")}
        chine = found.cell(row, "chine").key not in _NO or starred != at_station
        starred_x = points[-1].starred_x if goes_on else bool(at_station)
        y, z = coordinate(row, "y"), coordinate(row, "z")
        points.append(_Point(found.cell(row, "part").text, x, y, z, chine, starred_x))
    _refuse_numbered(found, points, units, options)
    points = _in_planes(points)
    _account_for_numbering(grid, found, body, points)
    return Offsets(_shape(points), units["y"])

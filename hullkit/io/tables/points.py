"""Offsets as a list of x, y, z points, section by section."""

import re
from itertools import groupby
from typing import NamedTuple

import numpy as np

from hullkit.errors import HullkitError
from hullkit.geometry.loft import OffsetTable
from hullkit.geometry.skin import Section
from hullkit.io.tables.cells import Cell, Grid, filled, is_remark
from hullkit.io.tables.columns import Columns, Heading, find_columns, refuse_rivals
from hullkit.io.tables.labels import label
from hullkit.io.tables.lengths import NO_HULL, is_imperial, is_length, length
from hullkit.io.tables.names import name_in
from hullkit.io.tables.options import Offsets, Options
from hullkit.io.tables.plain import text_of
from hullkit.io.tables.titles import Titles, read_units
from hullkit.io.tables.unit_words import LENGTH
from hullkit.units import LENGTHS

_INDEX = r"[ ._]*(?:no|nr|num(?:ber)?|index|idx|id)"
_ROLES = {
    "share of x": r"x ?/ ?l(?:pp|wl|bp)?",
    "share of y": r"2 ?y ?/ ?b|y ?/ ?\(?(?:b ?/ ?2|0\.5 ?b|half[ _-]?beam)",
    "share of z": r"z ?/ ?[td]",
    "x": r"(?:station[ _])?x(?:[ _]?(?:pos(?:ition)?|coord(?:inate)?))?|along|"
    r"long(?:itudinal)?(?: pos(?:ition)?)?|(?:station[ _])?position|^distance(?! (?:from|off) c)",
    "y": r"(?:half[ _-]?(?:breadth|beam|width)s?[ _]?)?y(?:[ _]?coord(?:inate)?)?|"
    r"half[ _-]?(?:breadth|beam|width)s?|hb|across|trans(?:verse)?|offsets?|^breadth|^width|athwartships?",
    "z": r"(?:waterline[ _])?z(?:[ _]?coord(?:inate)?)?|heights?|^up|vert(?:ical)?|elevation|^dra(?:f|ugh)t",
    "station": rf"(?:station|stn|sta|section|frame)(?:{_INDEX})?",
    "waterline": rf"(?:water ?line|wl)(?:{_INDEX})?",
    "chine": r"chine|knuckle|corner",
    "part": r"part|body",
    "point": rf"^(?:point|pt|vertex)(?:{_INDEX})?|^{_INDEX}|^#$",
}
_NO = ("", "0", "0.0", "no", "n", "false", "-")
_SCALES = {"x": ("station_spacing", "length"), "y": ("half_beam", "half-beam"), "z": ("waterline_spacing", "draft")}


class _Point(NamedTuple):
    part: str
    x: float
    y: float
    z: float
    chine: bool


def _headed(grid: Grid) -> Columns | None:
    found = find_columns(grid, _ROLES, ("y",)) or find_columns(grid, _ROLES, ("share of y",))
    if found is None or not found.rows:
        return None
    for axis, stand_ins in (
        ("x", ("share of x", "station")),
        ("y", ("share of y",)),
        ("z", ("share of z", "waterline")),
    ):
        role = next((role for role in (axis, *stand_ins) if role in found.headings), None)
        if role is None:
            return None
        found.headings[axis] = found.headings[role]
    # A sheet with a row for each station has such words too, but over waterlines or the names of lines.
    top, first = found.headings["y"].cell.row, found.rows[0][0].row
    if found.rivals.get("y"):  # the names may stand over pairs of y and z
        top -= 1
    header = [cell for row in grid.rows if top <= row[0].row < first for cell in row]
    repeats = len({found.cell(row, "x").text for row in found.rows}) < len(found.rows)
    return None if any(label(cell) or (name_in(cell).is_known and not repeats) for cell in header) else found


def _bare(grid: Grid, rows: list[list[Cell]]) -> Columns | None:
    """Without a header, the order is x, y, z."""
    numeric = [[k for k, cell in enumerate(row) if is_length(cell.key)] for row in rows]
    full = [(row, columns) for row, columns in zip(rows, numeric, strict=True) if len(columns) >= 3]
    if len(full) < 4 or any(len(columns) > 3 for _, columns in full):
        return None
    first, columns = full[0]
    if len(full) < 40 and len({row[columns[0]].text for row, _ in full}) > len(full) / 2:
        return None
    headings = {
        axis: Heading(first[k], k, f"column {first[k].column}", "") for axis, k in zip("xyz", columns, strict=True)
    }
    above = [row for row in rows if row[0].row < first[0].row]
    words = [above[-1][k].text for k in columns] if above else []
    if words and all(words) and len(filled(above[-1])) == len(filled(first)):
        grid.account.doubt(f"the headings {', '.join(words)} were not understood, and were taken for x, y and z")
    return Columns(headings, [row for row in rows if row[0].row >= first[0].row], list(map(text_of, above)), {})


def _sizes(grid: Grid, found: Columns, options: Options, titles: Titles) -> tuple[dict[str, float], dict[str, float]]:
    """The unit of each axis, and what its numbers are multiplied by."""
    stated = {
        axis: found.headings[axis].unit(grid, LENGTH)
        for axis in "xyz"
        if f"share of {axis}" not in found.headings or found.headings[axis] is not found.headings[f"share of {axis}"]
    }
    general = next(filter(None, stated.values()), 1.0)
    if any(is_imperial(found.cell(row, "y")) for row in found.rows):
        general = LENGTHS["ft"]
    units = {axis: options.unit or stated.get(axis) or titles.unit(axis) or general for axis in "xyz"}
    beam = titles.metres("beam", units["y"])
    dimensions = {
        "x": titles.metres("lpp", units["x"]) or titles.metres("length", units["x"]),
        "y": None if beam is None else beam / 2,
        "z": titles.metres("draft", units["z"]),
    }
    scales, asks = {}, []
    for axis, (option, dimension) in _SCALES.items():
        scales[axis] = getattr(options, option) or 1.0
        if axis not in stated and getattr(options, option) is None:
            scales[axis] = (dimensions[axis] or 0) / units[axis]
            if not scales[axis]:
                asks.append(f"the {dimension} as --{option.replace('_', '-')}")
    if asks:
        raise HullkitError(f"the list holds shares of the main dimensions; give {', '.join(asks)}")
    return units, scales


def _refuse_numbered(found: Columns, points: list[_Point], units: dict[str, float], options: Options) -> None:
    for axis, role, given in (("x", "station", options.station_spacing), ("z", "waterline", options.waterline_spacing)):
        heading = found.headings[axis]
        steps = np.round(np.diff(np.unique([getattr(point, axis) for point in points])) / units[axis], 9)
        counted = len(steps) > 1 and bool(np.isin(steps, (0.25, 0.5, 1)).all())
        if axis == "z":  # a column "waterline" may well hold heights
            counted = counted and bool(re.search(f"{_INDEX}$|^wl$", heading.text.lower())) and bool((steps == 1).any())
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


def _shape(points: list[_Point]) -> OffsetTable | list[Section]:
    """A table if every section has the same heights."""
    sections = [list(group) for _, group in groupby(sorted(points, key=lambda p: p[:2]), key=lambda p: p[:2])]
    heights = np.array([point.z for point in sections[0]])
    plain = not any(point.part or point.y < 0 or point.chine for point in points)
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
    return [
        Section(
            x=section[0].x,
            points=np.array([(point.y, point.z) for point in section]),
            chines=tuple(i for i, point in enumerate(section) if point.chine),
            part=section[0].part,
        )
        for section in sections
    ]


def read(grid: Grid, rows: list[list[Cell]], options: Options, titles: Titles) -> Offsets | None:
    found = _headed(Grid(rows, grid.delimiter)) or _bare(grid, rows)
    if found is None:
        return None
    refuse_rivals(found, "xyz")
    body = [row for row in found.rows if any(is_length(found.cell(row, a).key) for a in "yz") and not is_remark(row)]
    if not body:
        raise HullkitError("there are no points under the header")
    grid.account.say("a list of points: " + ", ".join(f"{axis} from '{found.headings[axis].text}'" for axis in "xyz"))
    read_units(grid, found.titles, titles)
    units, scales = _sizes(grid, found, options, titles)

    def coordinate(row: list[Cell], axis: str) -> float:
        cell = found.cell(row, axis)
        if axis == "y" and cell.key in NO_HULL:
            return np.nan
        named = label(cell)
        value, own = length(grid, cell, named.text if named else None)
        return value * (own or units[axis] * scales[axis])

    points: list[_Point] = []
    for row in body:
        x = points[-1].x if points and not found.cell(row, "x").text else coordinate(row, "x")
        chine = found.cell(row, "chine").key not in _NO or any(cell.text.endswith("*") for cell in row)
        points.append(_Point(found.cell(row, "part").text, x, coordinate(row, "y"), coordinate(row, "z"), chine))
    _refuse_numbered(found, points, units, options)
    points = _in_planes(points)
    _account_for_numbering(grid, found, body, points)
    return Offsets(_shape(points), units["y"])

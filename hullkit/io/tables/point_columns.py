"""The columns of a list of points, with their units."""

from hullkit.errors import HullkitError
from hullkit.io.tables.cells import Cell, Grid, filled
from hullkit.io.tables.columns import Columns, Heading, find_columns
from hullkit.io.tables.labels import label
from hullkit.io.tables.lengths import is_imperial, is_length
from hullkit.io.tables.names import name_in
from hullkit.io.tables.options import Options
from hullkit.io.tables.plain import text_of
from hullkit.io.tables.titles import Titles
from hullkit.io.tables.unit_words import LENGTH
from hullkit.units import LENGTHS

INDEX = r"[ ._]*(?:no|nr|num(?:ber)?|index|idx|id)"
_ROLES = {
    "share of x": r"x ?/ ?l(?:pp|wl|bp)?",
    "share of y": r"2 ?y ?/ ?b|y ?/ ?\(?(?:b ?/ ?2|0\.5 ?b|half[ _-]?beam)",
    "share of z": r"z ?/ ?[td]",
    "x": r"(?:station[ _])?x(?:[ _]?(?:pos(?:ition)?|coord(?:inate)?))?|along|"
    r"long(?:itudinal)?(?: pos(?:ition)?)?|(?:station[ _])?position|^distance(?! (?:from|off) c)",
    "y": r"(?:half[ _-]?(?:breadth|beam|width)s?[ _]?)?y(?:[ _]?coord(?:inate)?)?|"
    r"half[ _-]?(?:breadth|beam|width)s?|hb|across|trans(?:verse)?|offsets?|^breadth|^width|athwartships?",
    "z": r"(?:waterline[ _])?z(?:[ _]?coord(?:inate)?)?|heights?|^up|vert(?:ical)?|elevation|^dra(?:f|ugh)t",
    "station": rf"(?:station|stn|sta|section|frame)(?:{INDEX})?",
    "waterline": rf"(?:water ?line|wl)(?:{INDEX})?",
    "chine": r"chine|knuckle|corner",
    "part": r"part|body",
    "point": rf"^(?:point|pt|vertex)(?:{INDEX})?|^{INDEX}|^#$",
}
_COORDINATES = {"x": ("x", "share of x", "station"), "y": ("y", "share of y"), "z": ("z", "share of z", "waterline")}
_SCALES = {"x": ("station_spacing", "length"), "y": ("half_beam", "half-beam"), "z": ("waterline_spacing", "draft")}


def _headed(grid: Grid) -> Columns | None:
    found = find_columns(grid, _ROLES, lambda roles: all(roles & set(names) for names in _COORDINATES.values()))
    if found is None or not found.rows:
        return None
    for axis, names in _COORDINATES.items():
        found.headings[axis] = next(found.headings[role] for role in names if role in found.headings)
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
    order = "xyz"
    stations, second, third = (len({row[k].text for row, _ in full}) for k in columns)
    if stations > 2 and second * stations == len(full) and third > 2 * second:
        order = "xzy"
        grid.account.doubt(
            "the second column is the same at every station, so the columns were taken for x, z and y; head them to "
            "settle it"
        )
    headings = {
        axis: Heading(first[k], k, f"column {first[k].column}", "") for axis, k in zip(order, columns, strict=True)
    }
    above = [row for row in rows if row[0].row < first[0].row]
    words = [above[-1][k].text for k in columns] if above else []
    if words and all(words) and len(filled(above[-1])) == len(filled(first)):
        grid.account.doubt(f"the headings {', '.join(words)} were not understood, and were taken for x, y and z")
    return Columns(headings, [row for row in rows if row[0].row >= first[0].row], list(map(text_of, above)), {})


def point_units(
    grid: Grid, found: Columns, options: Options, titles: Titles
) -> tuple[dict[str, float], dict[str, float]]:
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


def find_point_columns(grid: Grid, rows: list[list[Cell]]) -> Columns | None:
    return _headed(Grid(rows, grid.delimiter)) or _bare(grid, rows)

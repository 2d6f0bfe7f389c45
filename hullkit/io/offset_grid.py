"""Offset tables of stations by waterlines, either way round."""

import re
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError, positive, unknown
from hullkit.geometry.loft import OffsetTable
from hullkit.io.cells import Cell, Grid, heading
from hullkit.io.lengths import NO_HULL, is_imperial, is_length, length, stated_unit
from hullkit.units import LENGTHS

_STATION, _WATERLINE = (
    r"stations?|stn|sta|st|frames?|fr|sections?|ord(?:inates?)?|s",
    r"water ?lines?|w\.?l|heights?|drafts?",
)
_LABEL = re.compile(rf"(?:({_STATION})|({_WATERLINE})|(x)|(z))(?:-|[ ._=:#]*)(?:no\.? ?)?(-?[\d.].*)")
_NAMED = {"ap": "station", "fp": "station", "base": "waterline", "baseline": "waterline", "bl": "waterline"}
_DECK = ("deck z", "deck height", "sheer z", "sheer height")


@dataclass(frozen=True, kw_only=True)
class Layout:
    """What the user says about a table that the table does not say itself. `unit` is in metres."""

    unit: float | None = None
    rows: str | None = None
    station_spacing: float | None = None
    waterline_spacing: float | None = None

    def __post_init__(self) -> None:
        if self.rows not in (None, "stations", "waterlines"):
            raise unknown("choice of rows", str(self.rows), ("stations", "waterlines"))
        positive(**{k: v for k, v in vars(self).items() if k.endswith("spacing") and v is not None})


class _Label(NamedTuple):
    text: str  # the number or the name in it
    kind: str  # "station", "waterline", or "" if it does not say
    counted: bool  # written like "WL 3", so that the number may count spacings


def _label(cell: Cell) -> _Label | None:
    key = cell.key.rstrip("* ")
    if key.replace(".", "") in _NAMED:
        return _Label(key.replace(".", ""), _NAMED[key.replace(".", "")], False)
    if is_length(key):
        return _Label(key, "", False)
    if (found := _LABEL.fullmatch(key)) and is_length(found[5]):
        return _Label(found[5], "station" if found[1] or found[3] else "waterline", bool(found[1] or found[2]))
    if (found := re.fullmatch(rf"(.+?) ?(?:{_WATERLINE})", key)) and is_length(found[1]):
        return _Label(found[1], "waterline", True)
    return None


class _Axis:
    """The labels down the side of a table, or along its top."""

    def __init__(self, grid: Grid, cells: list[Cell]) -> None:
        labels = [label for cell in cells if (label := _label(cell))]
        read = [
            (0.0, None) if label.text in _NAMED else length(grid, c, label.text)
            for c, label in zip(cells, labels, strict=True)
        ]
        self.values = np.array([value for value, _ in read])
        self.units = np.array([np.nan if unit is None else unit for _, unit in read])
        self.kind = next((label.kind for label in labels if label.kind), "")
        self.counted = any(label.counted for label in labels)
        self.marked = np.array([cell.text.endswith("*") for cell in cells])
        self.has_unit = not np.isnan(self.units).all()
        for i in (i for i, label in enumerate(labels) if label.text == "fp"):
            if self.values.max() > 40:
                raise cells[i].error("give the distance of the FP in place of its name")
            self.values[i] = np.floor(self.values.max()) + 1
        for i in (i for i, value in enumerate(self.values) if value in self.values[:i]):
            raise cells[i].error(f"'{cells[i].text}' repeats an earlier station or waterline")

    def counts(self) -> bool:
        """Whether the labels run 0, 1, 2 ..., perhaps with halves and quarters."""
        steps = np.diff(np.sort(self.values))
        return not self.has_unit and bool(np.isin(steps, (0.25, 0.5, 1)).all() and (steps == 1).mean() >= 0.25)

    def metres(self, unit: float, spacing: float | None) -> Array:
        if spacing is not None:
            return self.values * spacing * unit
        return self.values * np.where(
            np.isnan(self.units), np.nanmax(self.units) if self.has_unit else unit, self.units
        )


def _header_index(grid: Grid) -> int:
    """The first row of labels that stands over a row of numbers as wide."""
    filled = [[k for k, cell in enumerate(row) if _label(cell)] for row in grid.rows]
    widest = max(map(len, filled))
    for index, columns in enumerate(filled[:-1]):
        words = [cell for cell in grid.rows[index][columns[0] :] if cell.text and not _label(cell)] if columns else []
        if len(columns) >= max(2, widest - 2) or (len(columns) >= max(2, widest / 2) and len(words) < 2):
            return index
    raise HullkitError(
        "found no offsets: expected a row of waterlines (or stations) over rows of half-breadths, "
        "or columns headed x, y and z"
    )


def _hint(cells: list[Cell]) -> str:
    """Whether a heading speaks first of stations or of waterlines."""
    found = re.search(rf"(?<![a-z])(?:(x|{_STATION})|z|{_WATERLINE})(?![a-z])", " ".join(cell.key for cell in cells))
    return "" if not found else "station" if found[1] else "waterline"


def _stations_down(side: _Axis, top: _Axis, corner: str, layout: Layout) -> bool:
    if layout.rows:
        return layout.rows == "stations"
    if side.kind or top.kind:
        return side.kind == "station" or top.kind == "waterline"
    spans = [float(np.ptp(axis.metres(1.0, None))) for axis in (side, top)]
    clear = max(spans) > 1.5 * min(spans)
    if corner and not (clear and (spans[0] > spans[1]) != (corner == "station")):
        return corner == "station"
    if clear and not (corner and side.counts()) and not (layout.station_spacing and side.counts() != top.counts()):
        return spans[0] > spans[1]
    raise HullkitError("it is not clear which way round the table is; give --rows stations or --rows waterlines")


def _body(grid: Grid, start: int, labels: int, columns: list[int]) -> tuple[list[list[Cell]], list[Cell] | None]:
    """The rows of offsets, and the row of deck heights if there is one."""
    rows, deck = [], None
    for row in grid.rows[start + 1 :]:
        numbers = sum(is_length(row[k].key) for k in columns)
        if [row[k].key for k in (labels, *columns)] == [
            grid.rows[start][k].key for k in (labels, *columns)
        ] and not _label(row[labels]):
            continue  # the header again, after a page break
        if heading(row[labels])[0] in _DECK:
            deck = [row[k] for k in columns]
        elif _label(row[labels]):
            rows.append(row)
        elif numbers and not row[0].text.startswith("#") and not re.match(r"total|sum", row[labels].key):
            raise row[labels].error(f"'{row[labels].text[:40]}' is not a station or waterline, but the row has offsets")
    return rows, deck


def read_offset_grid(grid: Grid, layout: Layout) -> tuple[OffsetTable, list[str]]:
    """The table in metres, and notes on how it was read."""
    start = _header_index(grid)
    header, below = list(grid.rows[start]), grid.rows[start + 1 :]
    first = min(
        (next(k for k, c in enumerate(row) if c.text) for row in below if sum(bool(_label(c)) for c in row) > 1),
        default=0,
    )
    last = max(k for k, cell in enumerate(header) if cell.text)
    if _label(header[first]) and last + 1 < len(header) and any(is_length(row[last + 1].key) for row in below):
        header = [*header[:first], header[first]._replace(text=""), *header[first:-1]]  # it has no corner cell
    columns = [k for k, cell in enumerate(header) if k > first and _label(cell)]
    if len(columns) < 2:
        raise header[first].error("an offset table needs at least two waterlines and two stations")
    named = [k for k in range(first, columns[0]) if heading(header[k])[0] in ("x", "z", "distance", "position")]
    labels = named[0] if named else first
    rows, deck_cells = _body(grid, start, labels, columns)
    if len(rows) < 2:
        raise header[first].error("an offset table needs at least two waterlines and two stations")
    notes = []
    for k in (k for k in range(labels + 1, len(header)) if k not in columns):
        if heading(header[k])[0] in _DECK:
            deck_cells = [row[k] for row in rows]
        elif k > columns[0] and any(is_length(row[k].key) for row in rows):
            raise grid.rows[start][k].error(
                f"the column headed '{header[k].text}' has offsets but no position; head it with its distance, "
                "or remove it"
            )

    side, top = _Axis(grid, [row[labels] for row in rows]), _Axis(grid, [header[k] for k in columns])
    corner = [header[labels]]
    down = _stations_down(side, top, _hint(corner), layout)
    stations, waterlines = (side, top) if down else (top, side)

    cells = [row[k] for row in rows for k in columns]
    remarks = [cell for row in [*grid.rows[:start], *below[:1]] if row not in rows[:1] for cell in row if cell.text]
    titled, cornered = (
        next(filter(None, (stated_unit([cell]) for cell in remarks)), None) or stated_unit(remarks),
        stated_unit(corner),
    )
    labelled = next((float(np.nanmax(axis.units)) for axis in (top, side) if axis.has_unit), None)
    imperial = LENGTHS["ft"] if any(map(is_imperial, cells)) else None
    unit = layout.unit or imperial or titled or cornered or labelled or 1.0
    if not layout.unit and titled and cornered and titled != cornered and not top.has_unit:
        raise header[columns[0]].error("the table states two units; write the unit after each heading of this row")
    if unit != 1:
        notes.append(f"read the table in {next(name for name, factor in LENGTHS.items() if factor == unit)}")

    def metres(cell: Cell) -> float:
        if cell.key in NO_HULL:
            return np.nan
        value, own = length(grid, cell)
        return value * (own or unit)

    y = np.array([metres(cell) for cell in cells])
    for cell in (cell for cell, value in zip(cells, y, strict=True) if value < 0):
        raise cell.error(f"the half-breadth {cell.text} is negative")
    y = y.reshape(len(rows), -1) if down else y.reshape(len(rows), -1).T
    side_unit = layout.unit or cornered or unit
    x = stations.metres(side_unit if down else unit, layout.station_spacing)
    z = waterlines.metres(unit if down else side_unit, layout.waterline_spacing)

    in_corner = bool(cornered or re.search(r"(?<![a-z])(x|z|distance|position)(?![a-z])", header[labels].key))
    asks = _missing_spacings(
        stations, waterlines, layout, in_corner, _hint(corner), np.ptp(x) < 3 * np.nanmax(y, initial=0)
    )
    if asks:
        kinds = " and ".join(f"{kind}s" for kind in asks)
        options = " and ".join(f"--{kind}-spacing" for kind in asks)
        raise HullkitError(
            f"the {kinds} look numbered, not measured; give {options} in the table's units (1 if they are distances)"
        )
    if stations.counts() and not (in_corner or layout.station_spacing):
        notes.append("took the stations 0, 1, 2 ... as distances; if they are station numbers, give --station-spacing")
    deck = None if deck_cells is None else np.array([metres(cell) for cell in deck_cells])
    if deck is not None and len(deck) == len(x) and not np.isnan(deck).all():
        order = np.argsort(x)[~np.isnan(deck[np.argsort(x)])]
        deck = np.interp(x, x[order], deck[order])
    chines, knuckles = tuple(z[waterlines.marked]), tuple(x[stations.marked])
    for cell in (cell for cell in cells if cell.text.endswith("*")):
        raise cell.error("in a table of waterlines, * goes on a heading; list the sections as x, y, z for other chines")
    return OffsetTable(stations=x, waterlines=z, half_breadths=y, chines=chines, knuckles=knuckles, deck=deck), notes


def _missing_spacings(
    stations: _Axis, waterlines: _Axis, layout: Layout, measured: bool, corner: str, stubby: bool
) -> list[str]:
    """Which labels are numbers that need a spacing. `stubby`: as distances they make a hull nearly square."""
    asks = []
    numbered_waterlines = waterlines.counted and waterlines.counts()
    called_stations = stations.counted or (corner == "station" and not measured)
    suspect = called_stations or (not measured and (stubby or numbered_waterlines))
    if (
        layout.station_spacing is None
        and not stations.has_unit
        and ((stations.counts() and suspect) or (called_stations and stubby))
    ):
        asks.append("station")
    if layout.waterline_spacing is None and numbered_waterlines:
        asks.append("waterline")
    return asks

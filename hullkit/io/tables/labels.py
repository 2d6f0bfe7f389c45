"""The labels of an offset table: which are stations and which waterlines, and whether they are distances."""

import re
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError, positive, unknown
from hullkit.io.tables.cells import Cell, Grid
from hullkit.io.tables.lengths import is_length, length

_STATION, _WATERLINE = (
    r"stations?|stn|sta|st|frames?|fr|sections?|ord(?:inates?)?|s",
    r"water ?lines?|w\.?l|heights?|drafts?",
)
_LABEL = re.compile(rf"(?:({_STATION})|({_WATERLINE})|(x)|(z))(?:-|[ ._=:#]*)(?:no\.? ?)?(-?[\d.].*)")
_NAMED = {"ap": "station", "fp": "station", "base": "waterline", "baseline": "waterline", "bl": "waterline"}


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


def label(cell: Cell) -> _Label | None:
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


class Axis:
    """The labels down the side of a table, or along its top."""

    def __init__(self, grid: Grid, cells: list[Cell]) -> None:
        labels = [found for cell in cells if (found := label(cell))]
        read = [
            (0.0, None) if found.text in _NAMED else length(grid, c, found.text)
            for c, found in zip(cells, labels, strict=True)
        ]
        self.values = np.array([value for value, _ in read])
        self.units = np.array([np.nan if unit is None else unit for _, unit in read])
        self.kind = next((found.kind for found in labels if found.kind), "")
        self.counted = any(found.counted for found in labels)
        self.marked = np.array([cell.text.endswith("*") for cell in cells])
        self.has_unit = not np.isnan(self.units).all()
        for i in (i for i, found in enumerate(labels) if found.text == "fp"):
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


def hint(cells: list[Cell]) -> str:
    """Whether a heading speaks first of stations or of waterlines."""
    found = re.search(rf"(?<![a-z])(?:(x|{_STATION})|z|{_WATERLINE})(?![a-z])", " ".join(cell.key for cell in cells))
    return "" if not found else "station" if found[1] else "waterline"


def stations_down(side: Axis, top: Axis, corner: str, layout: Layout) -> bool:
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


def missing_spacings(
    stations: Axis, waterlines: Axis, layout: Layout, measured: bool, corner: str, stubby: bool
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

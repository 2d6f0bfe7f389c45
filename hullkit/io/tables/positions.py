"""Where a sheet's stations and waterlines lie: as distances, or as numbers that need a spacing."""

from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError
from hullkit.io.tables.cells import Grid
from hullkit.io.tables.labels import DESIGN, Axis
from hullkit.io.tables.options import Options
from hullkit.io.tables.titles import Titles
from hullkit.io.tables.unit_words import LENGTH


class Labels(NamedTuple):
    """One axis, its unit, and what the words at its head say: that it is `measured`, or only `called` stations."""

    axis: Axis
    unit: float
    measured: bool
    called: bool


def _stations_are_numbered(stations: Labels, waterlines_numbered: bool, half_beam: float) -> bool:
    axis = stations.axis
    stubby = np.ptp(axis.metres(stations.unit, None)) < 3 * half_beam  # as distances they make a hull nearly square
    called = axis.counted or (stations.called and not stations.measured)
    suspect = called or (not stations.measured and (stubby or waterlines_numbered))
    return axis.lettered or (not axis.has_unit and ((axis.counts() and suspect) or (called and stubby)))


def _spacing(
    grid: Grid, kind: str, labels: Labels, given: float | None, titles: Titles, numbered: bool
) -> float | None:
    """The user's spacing; else the table's own, if the labels may be numbers."""
    stated = titles.metres(f"{kind} spacing", labels.unit)
    if stated is None or given is not None:
        return given
    is_a_step = np.isclose(np.diff(np.sort(labels.axis.metres(labels.unit, None))), stated, rtol=0.01).any()
    may_count = not (labels.measured or labels.axis.has_unit) and bool(
        (np.nan_to_num(labels.axis.values) * 4 % 1 == 0).all()
    )
    if numbered or (may_count and (labels.axis.counts() or not is_a_step)):
        return stated / labels.unit
    if not is_a_step:
        grid.account.doubt(f"the stated {kind} spacing of {stated:.4g} m was not used, and is not that of the {kind}s")
    return None


def _refuse_unplaced(axis: Axis, kind: str) -> None:
    seen: dict[float, int] = {}
    for i, value in enumerate(axis.metres(1.0, None).tolist()):
        cell = axis.cells[i]
        if np.isnan(value):
            raise cell.error(f"the {kind} '{cell.text}' has no position; give its distance in place of its name")
        if seen.setdefault(value, i) != i:
            raise cell.error(f"'{cell.text}' repeats an earlier station or waterline")


def _place_design_waterline(waterlines: Labels, titles: Titles, spacing: float | None) -> None:
    """A waterline called DWL is the zero of heights that run both ways, or else lies at the stated draft."""
    axis = waterlines.axis
    for i in (i for i, name in enumerate(axis.names) if name in DESIGN):
        draft = titles.metres("draft", waterlines.unit)
        others = np.delete(axis.values, i)
        if (others < 0).any() and not (others == 0).any():
            axis.values[i] = 0.0
        elif draft is not None and not axis.has_unit:
            axis.values[i] = draft / waterlines.unit / (spacing or 1)
        elif draft is not None:
            axis.values[i], axis.units[i] = draft, 1.0


def _tell(grid: Grid, kind: str, labels: Labels, spacing: float | None, at: Array) -> None:
    name = LENGTH.name(labels.unit)
    how = "distances" if spacing is None else f"numbers, times a spacing of {spacing:g} {name}"
    grid.account.say(f"{len(at)} {kind}s from {at.min():.6g} to {at.max():.6g} m; their labels are {how}")
    if labels.axis.lettered:
        grid.account.doubt(f"the lettered {kind}s were taken as evenly spaced, with A at zero")


def _doubt_stations(grid: Grid, stations: Labels, spacing: float | None, x: Array) -> None:
    axis = stations.axis
    whole = bool((axis.values * 4 % 1 == 0).all()) and not axis.has_unit
    like_numbers = whole and (
        axis.counted or (stations.called and axis.values.max() in (10, 20) and axis.values.min() <= 0)
    )
    if spacing is None and not stations.measured and (axis.counts() or like_numbers):
        first = ", ".join(f"{value:g}" for value in np.sort(axis.values)[:3])
        grid.account.doubt(
            f"took the stations {first} ... as distances; if they are station numbers, give --station-spacing"
        )
    for i in axis.guessed:
        if spacing is None or axis.names[i] not in ("ap", "fp"):
            grid.account.doubt(
                f"'{axis.cells[i].text}' has no position and was put at x = {x[i]:.6g} m, where the stations lead; "
                "if it lies elsewhere, give its distance in place of its name"
            )


def place(
    grid: Grid, stations: Labels, waterlines: Labels | None, half_beam: float, options: Options, titles: Titles
) -> tuple[Array, Array]:
    """The stations' x and the waterlines' z, in metres."""
    lpp = titles.metres("lpp", stations.unit)
    if lpp and stations.measured and "fp" in stations.axis.names and not stations.axis.has_unit:
        fp = stations.axis.names.index("fp")
        if stations.axis.values[fp] != 0:
            stations.axis.values[fp], stations.axis.guessed = lpp / stations.unit, []
    _refuse_unplaced(stations.axis, "station")
    counted = False
    if waterlines is not None:
        counted = waterlines.axis.lettered or (
            waterlines.axis.counted and waterlines.axis.counts() and not waterlines.measured
        )
    numbered = _stations_are_numbered(stations, counted, half_beam)
    along = _spacing(grid, "station", stations, options.station_spacing, titles, numbered)
    if numbered and along is None and lpp and stations.axis.values.max() in (10, 20):
        along = lpp / stations.unit / stations.axis.values.max()
    up = (
        None
        if waterlines is None
        else _spacing(grid, "waterline", waterlines, options.waterline_spacing, titles, counted)
    )
    asks = [
        kind for kind, lacking in (("station", numbered and not along), ("waterline", counted and not up)) if lacking
    ]
    if asks:
        kinds, flags = " and ".join(f"{kind}s" for kind in asks), " and ".join(f"--{kind}-spacing" for kind in asks)
        raise HullkitError(
            f"the {kinds} look numbered, not measured; give {flags} in the table's units (1 if they are distances), "
            "or label each with its distance or height"
        )
    x = stations.axis.metres(stations.unit, along)
    _tell(grid, "station", stations, along, x)
    _doubt_stations(grid, stations, along, x)
    if waterlines is None:
        return x, np.empty(0)
    _place_design_waterline(waterlines, titles, up)
    _refuse_unplaced(waterlines.axis, "waterline")
    z = waterlines.axis.metres(waterlines.unit, up)
    _tell(grid, "waterline", waterlines, up, z)
    if along is not None and up is None and waterlines.axis.counts() and not waterlines.measured:
        grid.account.doubt(
            "the stations are numbered, but the waterlines were taken as heights; "
            "if they are numbered too, give --waterline-spacing (1 if they are heights)"
        )
    return x, z

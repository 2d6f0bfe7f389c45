"""A sheet's lines and stations as lengths in metres."""

import re

import numpy as np

from hullkit._arrays import Array
from hullkit.io.tables.cells import Cell, filled
from hullkit.io.tables.edges import Edge
from hullkit.io.tables.labels import Axis, hint, label, label_or_letter, names_run_aft, says_measured
from hullkit.io.tables.lengths import NO_HULL, is_imperial, is_length, length, metres
from hullkit.io.tables.options import Options
from hullkit.io.tables.positions import Labels, place
from hullkit.io.tables.sheet import Line, Sheet, position_row
from hullkit.io.tables.sheet_units import SheetUnits, sheet_units
from hullkit.io.tables.titles import Titles

_EMPTY = Cell("", 0, 0)


class Measures:
    """Reads a sheet's cells as lengths in metres."""

    def __init__(self, sheet: Sheet, options: Options, titles: Titles, down: bool) -> None:
        self.sheet, self.grid, self.account, self.options = sheet, sheet.grid, sheet.grid.account, options
        self.waterlines = self.of_kind("waterline")
        self.row = position_row(sheet)
        self.ends = {name: number for number, name in self._end_names().items()}
        self.numbers = [number for number in range(len(sheet.stations)) if number not in self.ends.values()]
        self._drop_blank_stations()
        if len(self.numbers) < 2 or len(self.waterlines) == 1 == len(sheet.lines):
            raise sheet.stations[0][0].error("an offset table needs at least two waterlines and two stations")
        cells = [sheet.stations[number][self.row] for number in self.numbers]
        for cell in cells:
            if not label_or_letter(cell):
                raise cell.error(f"'{cell.text[:40]}' is not a position, which this station needs")
        self.stations = Axis(self.grid, cells)
        self.are_numbered = False  # the stations' labels count spacings; known once they are placed
        self.levels = Axis(self.grid, [line.place for line in self.waterlines]) if self.waterlines else None
        self.units: SheetUnits = sheet_units(sheet, self.row, self.stations, self.levels, options, titles, down)

    def _drop_blank_stations(self) -> None:
        """One with no offsets, between others that have some, is a gap in the table and not in the hull."""
        lines = [line for line in self.sheet.lines if line.name.quantity == "breadth"]
        given = [n for n in self.numbers if any(line.cells.get(n, _EMPTY).key not in NO_HULL for line in lines)]
        for number in [n for n in self.numbers if given and given[0] < n < given[-1] and n not in given]:
            labels = self.sheet.stations[number]
            self.account.leave(
                labels, f"station {filled(labels)[0].text} has no offsets, so the hull was lofted across it"
            )
            self.numbers.remove(number)

    def of_kind(self, kind: str) -> list[Line]:
        return [line for line in self.sheet.lines if line.name.kind == kind]

    def _end_names(self) -> dict[int, str]:
        """The "stations" stem and stern with no position of their own hold the x at which each waterline ends."""
        names = {number: filled(station)[0].key for number, station in enumerate(self.sheet.stations)}
        found = {n: m[1] for n, name in names.items() if (m := re.fullmatch(r"(stem|stern)", name))}
        unplaced = {n: name for n, name in found.items() if not is_length(self.sheet.stations[n][self.row].key)}
        return unplaced if self.waterlines else {}

    def values(self, line: Line) -> Array:
        """At each station."""
        breadth = line.name.quantity == "breadth"
        unit = self.options.unit or line.name.unit or (self.units.y if breadth else self.units.z)
        cells = [line.cells.get(number, _EMPTY) for number in self.numbers]
        for cell in cells:
            if cell.text.endswith("*"):
                raise cell.error(
                    "in a table of waterlines, * goes on a heading; list the sections as x, y, z for other chines"
                )
        values = np.array([metres(self.grid, cell, unit) for cell in cells])
        if breadth and (values < 0).any():
            cell = cells[int(np.nanargmin(values))]
            raise cell.error(f"the half-breadth {cell.text} is negative")
        return values * (self.units.half_beam if breadth else 1)

    def leave(self, lines: list[Line], why: str) -> None:
        if lines:
            names = ", ".join(f"'{line.heading.text}'" for line in lines[:6])
            cells = [cell for line in lines for cell in line.cells.values()]
            self.account.leave(cells, f"{names}{' and others' if len(lines) > 6 else ''}: not used, {why}")

    def edges(self) -> dict[str, Edge]:
        lines = self.of_kind("edge")
        self.leave([line for line in lines if not line.name.quantity], "as no heading says height or half-breadth")
        self.leave(
            [line for line in self.sheet.lines if line.name.quantity == "diagonal"],
            "as the table does not give the diagonals' planes",
        )
        edges: dict[str, Edge] = {}
        for line in lines:
            if line.name.quantity in ("breadth", "height"):
                edge = edges.setdefault(line.name.text, Edge(line.name.text))
                setattr(edge, "y" if line.name.quantity == "breadth" else "z", self.values(line))
        return edges

    def buttocks(self) -> tuple[Array, Array]:
        """Their half-breadths, and their heights as [station, buttock]."""
        lines, spacing = self.of_kind("buttock"), self.options.buttock_spacing
        places = [
            line.place._replace(text=f"wl {line.place.text}") if line.place.text.isalpha() else line.place
            for line in lines
        ]
        axis = Axis(self.grid, places) if lines else None
        if axis is not None and spacing is None and not any(line.name.measured for line in lines):
            whole = not axis.has_unit and set(axis.values.tolist()) <= set(range(len(lines) + 1))
            if whole or np.isnan(axis.values).any():
                self.leave(lines, "as the buttocks look numbered; give --buttock-spacing, or head them like y=0.5")
                axis = None
        if axis is None:
            return np.empty(0), np.empty((len(self.numbers), 0))
        axis.values += axis.lettered  # buttock A is the first off the centreline
        return axis.metres(self.units.y, spacing), np.column_stack([self.values(line) for line in lines])

    def profile(self, name: str, x: Array, y: Array) -> Array | None:
        """The x of the stem or the stern on each waterline, which must lie beyond the offsets."""
        if name not in self.ends:
            return None
        cells = [line.cells.get(self.ends[name], _EMPTY) for line in self.waterlines]
        ends = np.array([metres(self.grid, cell, self.units.x) for cell in cells])
        for cell, end, breadths in zip(cells, ends, y.T, strict=True):
            wide = x[breadths > 0.05 * np.nanmax(y)]
            if len(wide) and wide.min() + 0.002 * np.ptp(x) < end < wide.max() - 0.002 * np.ptp(x):
                raise cell.error(
                    f"the {name} ends this waterline at x = {end:.6g} m, but it has offsets from x = {wide.min():.6g} "
                    f"to {wide.max():.6g} m; if these are half-breadths, give the station's position in place of its "
                    "name"
                )
        return ends

    def in_inches_if_need_be(self, x: Array, half_beam: float) -> Array:
        """Beside offsets in feet-inches-eighths, plain positions are often inches."""
        cells = (cell for line in self.sheet.lines for cell in line.cells.values())
        unsettled = self.units.x_is_assumed and self.options.station_spacing is None
        if not (unsettled and any(map(is_imperial, cells)) and 20 < np.ptp(x) / (2 * half_beam or np.nan) < 144):
            return x
        self.account.doubt(
            f"the stations' positions were taken as inches: in feet the boat would be {np.ptp(x) / 2 / half_beam:.0f} "
            "beams long. To settle it, write the unit in their heading"
        )
        self.account.reading[:] = [text for text in self.account.reading if " stations from " not in text]
        self.account.say(f"{len(x)} stations from {x.min() / 12:.6g} to {x.max() / 12:.6g} m; their labels are inches")
        return x / 12

    def positions(self, half_beam: float, titles: Titles, down: bool) -> tuple[Array, Array]:
        """The stations' x and the waterlines' z."""
        words = self.sheet.titles[self.row]
        measured = says_measured(words if down else self.sheet.corner)
        stations = Labels(self.stations, self.units.x, measured, "station" in (hint(words), hint(self.sheet.corner)))
        waterlines = None
        if self.levels is not None:
            given = all(line.name.measured for line in self.waterlines) or (measured and not self.levels.counted)
            waterlines = Labels(self.levels, self.units.levels, given, False)
        x, z = place(self.grid, stations, waterlines, half_beam, self.options, titles)
        self.are_numbered = not np.allclose(x, self.stations.metres(self.units.x, None))
        return self.in_inches_if_need_be(x, half_beam), z

    def account_for_names(self, x: Array) -> bool:
        """The other labels only name the stations. Returns whether any say that x runs aft."""
        runs_aft = False
        for row, title in enumerate(self.sheet.titles):
            cells = [self.sheet.stations[number][row] for number in self.numbers]
            runs_aft |= names_run_aft(cells, x) or bool(
                re.search(r"from (?:the )?(?:fp|bow|stem)|aft of", " ".join(c.key for c in title))
            )
            numbered = [
                (at, cell, found.text)
                for at, cell in zip(x, cells, strict=True)
                if (found := label(cell)) and is_length(found.text)
            ]
            if row != self.row and numbered:
                steps = np.diff([length(self.grid, cell, text)[0] for _, cell, text in sorted(numbered)])
                name = " ".join(cell.text for cell in filled(title))
                self.account.say(f"the labels under '{name}' only name the stations")
                if not ((steps > 0).all() or (steps < 0).all()):
                    self.account.doubt(f"the numbers under '{name}' are not in the order of the stations' positions")
        return runs_aft

"""The cells of a weight list's row, as a mass and its centre."""

import re
from typing import Any

import numpy as np

from hullkit.errors import HullkitError, located
from hullkit.io.tables.cells import NUMBER, Cell, Grid, filled
from hullkit.io.tables.leftovers import holds_number
from hullkit.io.tables.lengths import NO_HULL, is_length, length
from hullkit.io.tables.totals import Entry
from hullkit.io.tables.unit_words import MASS
from hullkit.io.tables.weight_columns import WeightColumns
from hullkit.statics.weights import SPREADS, Weight

_OFF = r"remov(?:e|ed|als?)|deduct(?:ed|ions?)?|subtract(?:ed)?|(?:come|take|taken) off"
_ENDS = ("aft end", "forward end")
_MIDDLE = "where there is no LCG, it is the middle of the extent"
_SIDES = {"x": {"f": 1, "fwd": 1, "a": -1, "aft": -1}, "y": {"p": 1, "port": 1, "s": -1, "stbd": -1}, "z": {}}


def _step(cell: Cell) -> float:
    """One in the last digit that was typed."""
    decimals = re.search(r"[.,](\d+)\D*$", cell.text)
    return 10.0 ** -len(decimals[1]) if decimals else 1.0


class RowReader:
    """Reads the cells of a row by their roles. An empty cell is NaN."""

    def __init__(self, grid: Grid, table: WeightColumns) -> None:
        self.grid, self.cell, self.units = grid, table.columns.cell, table.units
        self.headings = table.columns.headings

    def amount(self, row: list[Cell], role: str) -> float:
        cell = self.cell(row, role)
        if cell.key in NO_HULL:
            return np.nan
        typed = re.fullmatch(rf"({NUMBER}) ?({MASS.pattern})\.?", cell.key) if role.endswith("mass") else None
        if typed:
            return self.grid.number(cell, typed[1]) * (MASS.size(typed[2]) or 1)
        bracketed = re.fullmatch(r"\((.+)\)", cell.text)  # the accountants' minus
        return self.units[role] * (-self.grid.number(cell, bracketed[1]) if bracketed else self.grid.number(cell))

    def quantity(self, row: list[Cell]) -> float:
        cell = self.cell(row, "quantity")
        if cell.key in NO_HULL:
            return 1.0
        return self.grid.number(cell, cell.text[:-1]) / 100 if cell.text.endswith("%") else self.grid.number(cell)

    def mass(self, row: list[Cell], name: str) -> float:
        count, each, given = self.quantity(row), self.amount(row, "unit mass"), self.amount(row, "mass")
        if np.isnan(given):
            return count * each
        if "unit mass" not in self.headings and "total" not in self.headings["mass"].words:
            if not self._moment_shows_a_total(row, given, count):
                return count * given
            self.grid.account.doubt(
                f"row {row[0].row}, '{name}': its moments show that its mass is that of all {count:g}"
            )
            return given
        rounding = self.units["mass"] * _step(self.cell(row, "mass"))
        if abs(count * each - given) > min(rounding, 0.05 * abs(given)) + 0.002 * abs(given):
            self.grid.account.doubt(
                f"row {row[0].row}, '{name}': its quantity times its unit mass is {count * each / 1000:.6g} t, "
                f"but its total of {given / 1000:.6g} t was used"
            )
        return given

    def _moment_shows_a_total(self, row: list[Cell], given: float, count: float) -> bool:
        """Whether the row's own moment is that of the mass as it stands, and not times the quantity."""
        for axis in "xz":
            share = self.amount(row, f"{axis} moment") / (given * self.coordinate(row, axis) or np.nan)
            if abs(share - 1) < 0.02 < abs(count - 1):
                return True
        return False

    def coordinate(self, row: list[Cell], axis: str) -> float:
        cell, unit = self.cell(row, axis), self.units[axis]
        if cell.key in NO_HULL:
            return np.nan
        if axis == "y" and cell.key in ("cl", "c", "c/l"):
            return 0.0
        sided = re.fullmatch(r"([\d.,]+) ?([a-z]+)", cell.key)
        if sided and sided[2] in _SIDES[axis]:
            return self.grid.number(cell, sided[1]) * abs(unit) * _SIDES[axis][sided[2]]
        value, own = length(self.grid, cell)
        return value * (unit if own is None else np.sign(unit) * own)

    def _end(self, row: list[Cell], role: str) -> float:
        cell = self.cell(row, role)
        if cell.key in NO_HULL or not is_length(cell.key):
            return np.nan
        try:
            value, own = length(self.grid, cell)
        except HullkitError:
            return np.nan
        return value * (own or self.units[role])

    def ends(self, row: list[Cell]) -> list[float]:
        return sorted(self._end(row, role) for role in _ENDS)

    def _placing(self, row: list[Cell], entry: Entry) -> dict[str, Any]:
        """An extent or a spread that cannot be used is no error: only strength needs them."""
        (aft, forward), lcg, placing = self.ends(row), entry.cog[0], dict[str, Any]()
        place, typed = f"row {entry.row}, '{entry.name}'", [self.cell(row, role) for role in _ENDS]
        if aft < lcg < forward:
            placing["extent"] = aft, forward
        elif entry.mass and not aft == lcg == forward and any(cell.key not in NO_HULL for cell in typed):
            self.grid.account.doubt(
                f"{place}: its extent, '{typed[0].text}' to '{typed[1].text}', was not used; it needs two values of x, "
                "with the LCG between them"
            )
        spread = self.cell(row, "spread")
        if spread.key in SPREADS:
            placing["spread"] = spread.key
        elif spread.key not in (*NO_HULL, "point", "uniform", "trapezoid"):
            self.grid.account.doubt(f"{place}: the spread '{spread.text}' was not used; it is linear or hull")
        return placing

    def position(self, row: list[Cell], axis: str, mass: float, name: str) -> float:
        """The coordinate, checked against its moment; or the moment over the mass."""
        arm, moment = self.coordinate(row, axis), self.amount(row, f"{axis} moment")
        if np.isnan(moment) or not mass:
            return arm
        if np.isnan(arm):
            return moment / mass
        rounding = abs(self.units[f"{axis} moment"]) * _step(self.cell(row, f"{axis} moment"))
        if abs(moment - mass * arm) > min(rounding, 0.05 * abs(moment)) + 0.01 * abs(moment):
            self.grid.account.doubt(
                f"row {row[0].row}, '{name}': its {axis} moment is not its mass times its {axis}, and was not used"
            )
        return arm

    def entry(self, row: list[Cell], section: str) -> Entry:
        """`section` is the last line of text above the row, which may say that the rows under it come off."""
        name = self.cell(row, "name").text
        if "name" not in self.headings or not name:
            others = [cell for cell in filled(row) if not holds_number(cell) and cell != self.cell(row, "group")]
            name = others[0].text if others else ""
        mass, mass_role = self.mass(row, name), "mass" if "mass" in self.headings else "unit mass"
        if np.isnan(mass):
            raise self.cell(row, mass_role).error(f"weight '{name}' has no mass")
        cog = np.array([self.position(row, axis, mass, name) for axis in "xyz"])
        if np.isnan(cog[0]) and not np.isnan(middle := np.mean(self.ends(row))):
            cog[0] = middle
            if _MIDDLE not in self.grid.account.notes:
                self.grid.account.note(_MIDDLE)
        words = [cell.key for cell in filled(row) if cell != self.cell(row, "name")]
        comes_off = re.search(rf"\b(?:{_OFF})\b", section) and not re.search(r"\badd", section)
        deducted = mass > 0 and bool(comes_off or any(re.fullmatch(_OFF, word) for word in words))
        return Entry(
            code=filled(row)[0].text,
            deducted=deducted,
            row=row[0].row,
            name=name,
            label=" ".join(
                cell.key for cell in filled(row[: self.headings[mass_role].place]) if not holds_number(cell)
            ),
            mass=-mass if deducted else mass,
            typed_mass=self.amount(row, mass_role),
            cog=cog,
            mass_step=self.units[mass_role] * _step(self.cell(row, mass_role)),
            cog_steps=np.array([abs(self.units[axis]) * _step(self.cell(row, axis)) for axis in "xyz"]),
        )

    def weight(self, row: list[Cell], entry: Entry) -> Weight:
        for axis, value in (("x", entry.cog[0]), ("z", entry.cog[2])):
            if np.isnan(value) and entry.mass:
                role = next(role for role in (axis, f"{axis} moment", *_ENDS) if role in self.headings)
                cell = self.cell(row, role)
                raise cell.error(f"weight '{entry.name}' has no position: its {axis} is missing")
        slack = float(np.nan_to_num(self.amount(row, "free-surface moment")))
        with located(f"row {entry.row}"):
            return Weight(
                name=entry.name or f"row {entry.row}",
                mass=entry.mass,
                cog=tuple(np.nan_to_num(entry.cog).tolist()),
                group=self.cell(row, "group").text,
                free_surface_moment=slack if self.quantity(row) else 0.0,
                **self._placing(row, entry),
            )

"""The runs of a model test."""

import warnings
from pathlib import Path

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError, located
from hullkit.io.files import PathLike
from hullkit.io.tables.account import Account
from hullkit.io.tables.cells import Cell, Grid, is_remark
from hullkit.io.tables.columns import Columns, find_columns, refuse_rivals, titled_unit
from hullkit.io.tables.leftovers import close_account, holds_number
from hullkit.io.tables.opening import read_grid
from hullkit.io.tables.unit_words import FORCE, SPEED, Quantity

_ROLES = {
    "speed": r"speed|velocity|^v_?m?",
    "resistance": r"resistance|drag|force|^r_?(?:t_?m?|m)?|^total",
    "run": r"^(?:run|test|no|nr|id)(?:[ ._]+(?:no|nr|number|id))?|^#$",
}


def find_run_columns(grid: Grid) -> Columns | None:
    return find_columns(grid, _ROLES, lambda roles: {"speed", "resistance"} <= roles)


def _value(grid: Grid, cell: Cell, quantity: Quantity, unit: float) -> float:
    own, number = quantity.find(cell.key)
    return grid.number(cell, number) * (own or unit)


def runs_in(grid: Grid) -> tuple[Array, Array]:
    found = find_run_columns(grid)
    if found is None:
        raise HullkitError("found no header row with speed, resistance; head the columns like: speed_m_s, resistance_N")
    refuse_rivals(found, ("speed", "resistance"))
    grid.account.say(f"the runs of a model test: {found.described()}")
    quantities = {"speed": SPEED, "resistance": FORCE}
    rows = [
        row for row in found.rows if not is_remark(row) and any(holds_number(found.cell(row, k)) for k in quantities)
    ]
    if not rows:
        raise HullkitError("there are no runs under the header")
    series = []
    for role, quantity in quantities.items():
        stated = found.headings[role].unit(grid, quantity) or titled_unit(found.titles, quantity)
        tell = grid.account.say if stated else grid.account.note
        tell(f"the {role} is in {quantity.name(stated or 1)}" + ("" if stated else ", since the table states no unit"))
        cells = [found.cell(row, role) for row in rows]
        values = np.array([_value(grid, cell, quantity, stated or 1) for cell in cells])
        if values.min() <= 0:
            raise cells[values.argmin()].error(f"'{cells[values.argmin()].text}' must be greater than zero")
        series.append(values)
    grid.account.take(found.cell(row, "run") for row in rows)
    close_account(grid)
    return series[0], series[1]


def read_runs(path: Path, sheet: str | None = None) -> tuple[Array, Array, Account]:
    with located(path):
        grid = read_grid(path, sheet)
        return *runs_in(grid), grid.account


def load_runs(path: PathLike, *, sheet: str | None = None) -> tuple[Array, Array]:
    """A model's speeds in m/s and resistances in N, from the columns speed_m_s and resistance_N, or their like.

    Numbers that were not used are named in Python warnings.
    """
    speeds, forces, account = read_runs(Path(path), sheet)
    for doubt in account.doubts:
        warnings.warn(f"{path}: {doubt}", stacklevel=2)
    return speeds, forces

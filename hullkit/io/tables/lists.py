"""Weight lists and model-test runs, from the same tables as offsets."""

from pathlib import Path

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError, located
from hullkit.io.files import PathLike
from hullkit.io.tables.cells import Cell, Grid, find_columns, heading, is_remark, read_grid
from hullkit.statics.weights import Weight
from hullkit.units import KNOT, LENGTHS

_MASSES = {"t": 1000.0, "tonne": 1000.0, "tonnes": 1000.0, "kg": 1.0, "lb": 0.45359237, "lbs": 0.45359237}
_WEIGHT_COLUMNS = {
    "name": ("name", "item", "description"),
    "group": ("group", "category"),
    "mass": ("mass", "weight", "t", "kg"),
    "x": ("x", "lcg"),
    "y": ("y", "tcg"),
    "z": ("z", "vcg", "kg"),
}
_RUN_COLUMNS = {
    "speed": ("speed", "v", "vm", "velocity"),
    "resistance": ("resistance", "rt", "rtm", "r", "drag", "total"),
}


def _body(
    grid: Grid, names: dict[str, tuple[str, ...]], required: tuple[str, ...], example: str
) -> tuple[dict[str, Cell], list[dict[str, Cell]]]:
    """The header's cells, each with its unit from the row below if it is there, and the rows under them."""
    found = find_columns(grid, names, required)
    if found is None:
        raise HullkitError(f"found no header row with {', '.join(required)}; head the columns like: {example}")
    start, columns = found
    header, *rows = (
        {name: row[k] for name, k in columns.items()}
        for row in grid.rows[start:]
        if row is grid.rows[start] or not is_remark(row)
    )
    if rows and rows[0][required[-1]].text and not any(c.isdigit() for name in required for c in rows[0][name].text):
        header = {
            name: cell._replace(text=f"{cell.text} {'' if heading(cell)[1] else rows[0][name].text}".strip(" -"))
            for name, cell in header.items()
        }
        rows = rows[1:]
    return header, [
        row for row in rows if any(row[name].key != header[name].key and row[name].text for name in required)
    ]


def _factor(cell: Cell, factors: dict[str, float], default: float | None) -> float:
    name, unit = heading(cell)
    factor = factors.get(unit or name, None if unit else default)
    if factor is None:
        raise cell.error(f"the heading '{cell.text}' must state its unit, one of {', '.join(factors)}")
    return factor


def read_weights(path: Path, sheet: str | None = None) -> tuple[list[Weight], list[str]]:
    with located(path):
        grid = read_grid(path, sheet)
        header, rows = _body(grid, _WEIGHT_COLUMNS, ("x", "y", "z", "mass"), "name, group, mass_t, x_m, y_m, z_m")
        factors = {axis: _factor(header[axis], LENGTHS | {"feet": 0.3048}, 1.0) for axis in "xyz"}
        per_unit, weights, notes = _factor(header["mass"], _MASSES, None), [], [*grid.sheet_notes, *grid.text_notes]
        for row in rows:
            name = row["name"].text if "name" in row else ""
            if name.lower().split(" ")[0].rstrip(":") in ("total", "totals", "subtotal", "sum"):
                notes.append(f"row {row['mass'].row}, '{name}', is taken for a total and left out")
                continue
            for axis in (axis for axis in "xyz" if not row[axis].text):
                raise row[axis].error(f"weight '{name}' has no position: its {axis} is missing")
            x, y, z = (grid.number(row[axis]) * factors[axis] for axis in "xyz")
            mass, group = grid.number(row["mass"]) * per_unit, row["group"].text if "group" in row else ""
            weights.append(Weight(name=name or f"row {row['mass'].row}", mass=mass, cog=(x, y, z), group=group))
        if not weights:
            raise HullkitError("there are no weights under the header")
        return weights, [f"{path.name}: {note}" for note in notes]


def load_weights(path: PathLike, *, sheet: str | None = None) -> list[Weight]:
    """A weight list with the columns name, group, mass_t (or mass_kg), x_m, y_m and z_m. Totals are left out."""
    return read_weights(Path(path), sheet)[0]


def load_runs(path: PathLike, *, sheet: str | None = None) -> tuple[Array, Array]:
    """A model's speeds in m/s and resistances in N, from the columns speed_m_s (or speed_kn) and resistance_N."""
    with located(path):
        grid = read_grid(Path(path), sheet)
        header, rows = _body(grid, _RUN_COLUMNS, ("speed", "resistance"), "speed_m_s, resistance_N")
        if not rows:
            raise HullkitError("there are no runs under the header")
        speed = _factor(header["speed"], {"m/s": 1.0, "kn": KNOT, "knots": KNOT}, 1.0)
        force = _factor(header["resistance"], {"n": 1.0, "kn": 1000.0}, 1.0)
        for cell in (cell for row in rows for cell in row.values() if grid.number(cell) <= 0):
            raise cell.error(f"'{cell.text}' must be greater than zero")
        speeds, forces = (np.array([grid.number(row[name]) for row in rows]) for name in ("speed", "resistance"))
        return speeds * speed, forces * force

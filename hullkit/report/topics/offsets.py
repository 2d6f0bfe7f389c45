"""The table of offsets."""

from collections.abc import Sequence
from typing import Any

from hullkit.report.table import Table
from hullkit.units import UnitSystem


def _converted(cell: Any, unit: float) -> Any:
    return round(cell / unit, 6) if isinstance(cell, float) else cell


def _heading(text: str, system: UnitSystem) -> str:
    if text.startswith("z="):
        return f"z={_converted(float(text[2:]), system.length):.10g}"
    return system.key(text)[0]


def offsets_table(header: list[str], rows: list[list[Any]], notes: Sequence[str], system: UnitSystem) -> Table:
    """Already in the `system`'s units, since a waterline's heading has no suffix by which to convert its column."""
    if system.us:
        header = [_heading(text, system) for text in header]
        rows = [[_converted(cell, system.length) for cell in row] for row in rows]
    return Table([dict(zip(header, row, strict=True)) for row in rows], warnings=notes)

"""The tables and examples that ship with the package."""

import csv
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).parent


def shipped(relative: str) -> Path:
    """A wheel has everything under data/; a checkout has offsets/ and examples/ beside the package."""
    inside = _PACKAGE / "data" / relative
    return inside if inside.exists() else _PACKAGE.parent / relative


@cache
def records(relative: str) -> tuple[dict[str, str], ...]:
    with shipped(relative).open(encoding="utf-8", newline="") as file:
        return tuple(csv.DictReader(file))


def column(relative: str, name: str) -> list[float]:
    """A column of numbers; an empty cell is NaN."""
    return [float(row[name] or "nan") for row in records(relative)]

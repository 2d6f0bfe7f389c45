"""A table of results, and its forms: for people, as JSON, and as CSV or xlsx."""

import json
import math
import re
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from hullkit.io.files import PathLike
from hullkit.io.tables.export import write_sheets
from hullkit.report.digits import formatted
from hullkit.units import UnitSystem, split_key

Row = dict[str, Any]
_CAPITALS = "lcb tcb kb lcf tcf tpc tpi mct cb cm cp cwp gz gm kg kn lcg tcg vcg mcr kt kq"
_WORDS = {word: word.upper() for word in _CAPITALS.split()} | {
    "lwl": "Lwl",
    "bwl": "Bwl",
    "pct": "%",
    "ittc57": "ITTC-57",
    "ittc78": "ITTC-78",
}
_WORDS |= {word: word[:2].upper() + word[2] for word in ("bmt", "bml", "kmt", "kml", "gmt", "gml")}
_WORDED = ("note", "size", "reason")  # hullkit's own words, in which figures are converted
_QUOTING = ("finding", "read_as", "warnings")  # these may quote a file, so the metric figures stay too


def named(source: Any, keys: str, index: int | None = None) -> Row:
    """Attributes of `source` under keys that carry their units, such as "mass_t lcb_m". `index` picks from arrays."""
    row = {}
    for key in keys.split():
        name, size, _ = split_key(key)
        value = getattr(source, name)
        value = value if value is None or index is None else value[index]
        row[key] = value if value is None or size == 1 else value / size
    return row


def _plain(value: Any) -> Any:
    value = value.item() if isinstance(value, np.generic) else value
    if isinstance(value, float) and math.isnan(value):  # a ship that has sunk has no draft
        return None
    return float(f"{value:.14g}") + 0.0 if isinstance(value, float) else value


def row_in_units(row: Row, system: UnitSystem) -> Row:
    """A number's unit is in its key, or else in the row's `unit`."""
    unit, own_factor = system.unit(row.get("unit") or "")
    converted = {}
    for key, value in row.items():
        name, factor = system.key(key)
        if not split_key(key)[2]:
            factor = own_factor
        if factor != 1 and isinstance(value, int | float) and not isinstance(value, bool):
            value = value * factor
        elif isinstance(value, str) and (key in (*_WORDED, *_QUOTING) or key.endswith("_size")):
            value = system.text(value, beside=key in _QUOTING)
        converted[name.replace("tpc_lt", "tpi_lt")] = value
    return converted | ({"unit": unit} if row.get("unit") else {})


def label(key: str) -> tuple[str, str]:
    """A key as people read it, and its unit."""
    if (path := re.fullmatch(r"(.+)\.(\d+)", key)) and split_key(path[1])[2]:  # a sweep's key into a list
        name, unit = label(path[1])
        return f"{name} [{path[2]}]", unit
    name, _, unit = split_key(key)
    return " ".join(_WORDS.get(word, word) for word in name.split("_")), unit


@dataclass
class Table:
    """Keys carry their units. `failed` is set when a criterion in it fails.

    With the ship's `length`, numbers are shown with only the digits that mean something for her.
    The first `naming` columns tell the rows apart.
    """

    rows: list[Row]
    summary: Row = field(default_factory=dict)
    warnings: Sequence[str] = ()
    failed: bool = False
    title: str = ""
    length: float | None = None
    naming: int = 1

    def __post_init__(self) -> None:
        keys = dict.fromkeys(key for row in self.rows for key in row)
        self.rows = [{key: _plain(row.get(key)) for key in keys} for row in self.rows]
        self.summary = {key: _plain(value) for key, value in self.summary.items()}

    def in_units(self, system: UnitSystem) -> "Table":
        if not system.us:
            return self
        return replace(
            self,
            rows=[row_in_units(row, system) for row in self.rows],
            summary=row_in_units(self.summary, system),
            warnings=[system.text(warning, beside=True) for warning in self.warnings],
        )

    def _texts(self, key: str) -> list[str]:
        if "unit" not in self.rows[0]:
            return formatted(key, [row[key] for row in self.rows], length=self.length)
        if self.length is None or split_key(key)[2]:
            return [formatted(key, [row[key]], length=self.length)[0] for row in self.rows]
        texts = []
        for row in self.rows:  # the numbers of one row share its unit, and so their decimals
            alike = [value for name, value in row.items() if isinstance(value, float) and not split_key(name)[2]]
            texts.append(formatted(key, [row[key]], unit=row["unit"] or "", length=self.length, beside=alike)[0])
        return texts

    def columns(self) -> list[tuple[str, str, list[str], bool]]:
        """Each column that holds anything: its name, unit, texts, and whether it is numeric."""
        found = []
        for key in next(iter(self.rows), {}):
            values = [row[key] for row in self.rows]
            if key == "passed" or any(value not in (None, "") for value in values):
                numeric = any(type(value) in (int, float) for value in values)
                found.append((*label(key), self._texts(key), numeric))
        return found

    def facts(self) -> list[tuple[str, str]]:
        """The summary's names and values with their units."""
        shown = {key: value for key, value in self.summary.items() if value is not None or key == "passed"}
        return [
            (
                label(key)[0],
                "not fully assessed"
                if value is None
                else f"{formatted(key, [value], length=self.length)[0]} {label(key)[1]}".strip(),
            )
            for key, value in shown.items()
        ]

    def text(self, width: int) -> str:
        """Columns that do not fit the width go on in another block, which repeats those that name the rows."""
        columns = []
        for name, unit, texts, numeric in self.columns():
            size = max(map(len, [unit, *name.split(), *texts]))
            heading = [*["", "", ""], *textwrap.wrap(name, max(size, 8) if len(name.split()) > 2 else size), unit][-4:]
            size = max(size, *map(len, heading))
            columns.append(
                [cell.rjust(size) if numeric else cell.ljust(size) for cell in [*heading, "-" * size, *texts]]
            )
        blocks = [columns[: self.naming]]
        for column in columns[self.naming :]:
            if len(blocks[-1]) > self.naming and sum(len(shown[0]) + 2 for shown in [*blocks[-1], column]) > width + 2:
                blocks.append(columns[: self.naming])
            blocks[-1].append(column)
        parts = [
            "\n".join(line for cells in zip(*block, strict=True) if (line := "  ".join(cells).rstrip()))
            for block in blocks
        ]
        facts = self.facts()
        parts.append("\n".join(f"{name.ljust(max(len(name) for name, _ in facts))}  {value}" for name, value in facts))
        return re.sub(r"[\x00-\x09\x0b-\x1f\x7f]", " ", "\n\n".join(filter(None, parts)))

    def json(self) -> str:
        return json.dumps(
            {"rows": self.rows, "summary": self.summary, "warnings": list(self.warnings)}, indent=1, allow_nan=False
        )

    def save(self, path: PathLike, inputs: Iterable[Path] = ()) -> None:
        rows = self.rows or [self.summary]
        sheets = {
            "rows": [list(rows[0]), *(list(row.values()) for row in rows)],
            "summary": list(self.summary.items()),
            "warnings": [[warning] for warning in self.warnings],
        }
        write_sheets(path, {name: sheet for name, sheet in sheets.items() if sheet}, inputs)  # type: ignore[misc]

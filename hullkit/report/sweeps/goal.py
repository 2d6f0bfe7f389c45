"""What a search is after: the column to make least, and what a design must meet to win."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from hullkit.errors import HullkitError, finite, unknown
from hullkit.io.vessel.keys import respelled
from hullkit.report.sweeps.journal import is_number
from hullkit.report.table import Row

Limits = tuple[float | None, float | None]
BROKEN = 10.0  # the shortfall of a design that has no figure at all, which is worse than most that have one


class Bound(NamedTuple):
    """On a column. `way` is 1 for a least value, and -1 for a greatest."""

    column: str
    value: float
    way: int
    scale: float

    def __str__(self) -> str:
        return f"{self.column} {'at least' if self.way > 0 else 'at most'} {self.value:.6g}"


def column_for(name: str, columns: Sequence[str]) -> tuple[str, float]:
    """The column that a name stands for in either system of units, and the factor that takes a value there."""
    numbers = [column for column in columns if is_number(column)]
    if name in numbers:
        return name, 1.0
    if other := respelled(name, numbers):
        return other[:2]
    raise unknown("column of numbers", name, numbers)


def bounds_from(limits: Mapping[str, Limits], columns: Sequence[str]) -> tuple[Bound, ...]:
    found = []
    for name, pair in limits.items():
        column, factor = column_for(name, columns)
        if not isinstance(pair, tuple | list) or len(pair) != 2 or all(value is None for value in pair):
            raise HullkitError(f"the bounds on {name} are (low, high), of which one may be None")
        given = {way: value for way, value in zip((1, -1), pair, strict=True) if value is not None}
        for value in given.values():
            finite(**{f"a bound on {name}": value})
        if given.get(1, -math.inf) >= given.get(-1, math.inf):
            raise HullkitError(f"the bounds on {name} leave no room: give a low one, then a higher one")
        scale = factor * max(map(abs, given.values())) or 1.0
        found += [Bound(column, factor * value, way, scale) for way, value in given.items()]
    return tuple(found)


@dataclass(frozen=True, kw_only=True)
class Goal:
    """`sign` is 1 to make the column least, and -1 to make it greatest."""

    column: str
    sign: int
    bounds: tuple[Bound, ...]
    extrapolate: bool

    def cost(self, row: Row) -> float:
        worked_out = not row["error"] and row[self.column] is not None
        afloat = row.get("lwl_m", row.get("lwl_ft")) != 0  # a design draft may be above the deck
        return self.sign * row[self.column] if worked_out and afloat else math.inf

    def slacks(self, row: Row) -> dict[str, float]:
        """What the design has to spare on each demand, as a share of it; negative where it falls short."""
        found = {"a result": -BROKEN if math.isinf(self.cost(row)) else 1.0}
        for key in (key for key in row if key.endswith("_margin_pct")):
            topic = key.removesuffix("_margin_pct")
            failed = row.get("passed" if topic == "stability" else f"{topic}_passed") is False
            margin = 1.0 if row[key] is None else row[key] / 100
            found[f"the {topic} criteria"] = -1.0 if failed and margin >= 0 else margin
        for bound in self.bounds:
            value = row[bound.column]
            found[str(bound)] = -BROKEN if value is None else bound.way * (value - bound.value) / bound.scale
        if not self.extrapolate:
            found["the methods' ranges"] = 1.0 if row["in_range"] else -1.0
        return dict.fromkeys(found, -BROKEN) if row["error"] else found

    def shortfall(self, row: Row) -> float:
        return -sum(min(slack, 0.0) for slack in self.slacks(row).values())

    def met(self, row: Row) -> bool:
        return self.shortfall(row) == 0

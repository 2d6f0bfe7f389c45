"""Telling a weight list's totals from its items, by their arithmetic."""

import re
from dataclasses import dataclass

import numpy as np

from hullkit._arrays import Array
from hullkit.io.tables.account import Account

_TOTAL = r"(?:grand|sub)?[ -]?tot(?:als?|aal|ale)|sum(?:me|ma)?|gesamt|σ|∑"  # noqa: RUF001
_CONDITIONS = r"light ?(?:ship|weight)|displacement|dead ?weight|departure|arrival|condition"
_LOOK_BACK = 2000  # rows


@dataclass
class Entry:
    """A row as it was typed, in kg and m. `cog` has NaN for an empty cell, and `steps` is one in each last digit."""

    row: int
    code: str  # its first cell, which may be a number in a breakdown such as SWBS
    deducted: bool  # its words, and not its sign, say that it comes off
    name: str
    label: str  # the name and the group, wherever "Total" stands
    mass: float
    typed_mass: float  # before the quantity, which a total's row may have summed too
    cog: Array
    mass_step: float
    cog_steps: Array

    @property
    def says_total(self) -> bool:
        return bool(re.search(rf"(?<![^\W_])(?:{_TOTAL})(?![^\W_])", self.label))

    @property
    def says_only_total(self) -> bool:
        return (
            bool(re.fullmatch(rf"\W*(?:(?:{_TOTAL}|weights?|mass)\W*)+", self.name.lower() or self.label))
            and self.says_total
        )


def _is_parent(entry: Entry, child: Entry) -> bool:
    """Whether the codes are those of a group and of something in it, such as 200 and 233, or 2 and 2.1."""
    by_digits = (
        re.fullmatch(r"\d\d+0", entry.code) and child.code.isdecimal() and int(child.code) != int(entry.code) + 1
    )
    within = child.code.startswith(entry.code.rstrip("0")) and child.code != entry.code
    return bool(by_digits and within) or child.code.startswith(f"{entry.code}.")


class _Stack:
    """The rows so far as running sums, each total in the place of the rows that it covers."""

    def __init__(self, size: int) -> None:
        self.sums = np.zeros((size + 1, 5))  # mass, its three moments, and its rounding
        self.count = 0
        self.top: Entry | None = None  # None if that is a total

    def push(self, entry: Entry) -> None:
        self.sums[self.count + 1] = self.sums[self.count] + [
            entry.mass,
            *entry.mass * np.nan_to_num(entry.cog),
            entry.mass_step,
        ]
        self.count, self.top = self.count + 1, entry

    def fold(self, start: int) -> None:
        self.sums[start + 1] = self.sums[self.count]
        self.count, self.top = start + 1, None

    def tails(self) -> tuple[Array, Array]:
        """Where each run that ends at the top starts, the shortest first, and its sums."""
        starts = np.unique(np.r_[0, max(self.count - _LOOK_BACK, 0) : self.count])[::-1]
        return starts, self.sums[self.count] - self.sums[starts]


def _mass_agrees(entry: Entry, sums: Array) -> Array:
    rounding = np.minimum((sums[..., 4] + entry.mass_step) / 2, 0.005 * abs(entry.mass))
    miss = np.fmin(np.abs(sums[..., 0] - entry.mass), np.abs(sums[..., 0] - entry.typed_mass))
    return miss <= rounding + 1e-9 * abs(entry.mass)


def _centre_agrees(entry: Entry, sums: Array, axes: int = 3) -> bool:
    centre = sums[1:4] / (sums[0] or np.nan)
    size = np.abs(centre).max()
    return not (np.abs(centre - entry.cog) > np.minimum(entry.cog_steps, 0.03 * size) + 0.002 * size)[:axes].any()


def _run_of(entry: Entry, stack: _Stack) -> tuple[int, Array] | None:
    """The run of rows at the top of the stack whose total this row is."""
    is_centre_tank = re.search(r"\w\W+(?:c|cl|cent(?:re|er))\W*$", entry.name.lower()) and not entry.says_total
    if not stack.count or not entry.mass or is_centre_tank:  # which may hold as much as its two wing tanks
        return None
    starts, sums = stack.tails()
    fits = _mass_agrees(entry, sums)
    if stack.top and not (entry.says_total or np.isnan(entry.cog).all() or _is_parent(entry, stack.top)):
        fits[0] = False  # two like items in one place are two items
    runs = [(int(starts[i]), sums[i]) for i in np.flatnonzero(fits)]
    named = entry.says_total or re.search(_CONDITIONS, entry.label)
    exact = [run for run in runs if _centre_agrees(entry, run[1])]
    with_margin = [run for run in runs if named or _centre_agrees(entry, run[1], axes=2)]  # on the height, as a rule
    return next(iter(exact or with_margin), None)


def _sweep(entries: list[Entry], account: Account, found: list[Entry]) -> list[Entry]:
    """The entries that are no total of rows before them. The others are added to `found`."""
    stack, items, totals = _Stack(len(entries)), [], list[Array]()
    for entry in entries:
        run = _run_of(entry, stack)
        if run is not None:
            start, sums = run
            if not _centre_agrees(entry, sums):
                centre = ", ".join(f"{value:.4g}" for value in sums[1:4] / sums[0])
                account.doubt(f"row {entry.row}, '{entry.name}', gives another centre than its items, ({centre}) m")
            stack.fold(start)
            totals.append(sums)
        elif not any(_mass_agrees(entry, sums) and _centre_agrees(entry, sums) for sums in totals[-100:]):
            items.append(entry)  # nor is it an earlier total again, in a summary
            if not entry.says_only_total:
                stack.push(entry)
            continue
        found.append(entry)
    return items


def _nearest_sum(entry: Entry, items: list[Entry]) -> float:
    above = [item.mass for item in items if item.row < entry.row and not item.says_total][::-1]
    sums = np.cumsum(above or [0.0])
    return float(sums[np.abs(sums - entry.mass).argmin()])


def without_totals(entries: list[Entry], account: Account) -> list[Entry]:
    """The items alone. A total may stand under its rows or over them, and may cover other totals."""
    found: list[Entry] = []
    rest = _sweep(_sweep(entries, account, found)[::-1], account, found)[::-1]
    if found:
        names = ", ".join(
            f"row {entry.row} '{entry.name or entry.label}'" for entry in sorted(found, key=lambda e: e.row)[:12]
        )
        more = f" and {len(found) - 12} more" if len(found) > 12 else ""
        account.doubt(f"taken for a total of other rows, and left out: {names}{more}")
    items = []
    for entry in rest:
        if not entry.says_total:
            items.append(entry)
            continue
        near = _nearest_sum(entry, rest)
        said = f"row {entry.row}, '{entry.name or entry.label}', has {entry.mass / 1000:.6g} t"
        if entry.says_only_total or abs(near - entry.mass) < 0.05 * abs(entry.mass):
            account.doubt(f"{said} where the rows above add up to {near / 1000:.6g} t; it is left out as a total")
        else:
            account.doubt(f"{said}, which is no sum of other rows, so it is counted as an item")
            items.append(entry)
    return items

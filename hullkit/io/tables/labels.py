"""The labels of stations and waterlines: what they say, and whether they are distances."""

import re
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.io.tables.cells import Cell, Grid
from hullkit.io.tables.lengths import is_length, length

STATION = r"stations?|stns?|sta|st|frames?|fr|sections?|ord(?:inates?)?|mou?lds?|s"
_WATERLINE = r"water ?lines?|w\.?l\.?s?|heights?|drafts?|draughts?"
_LABEL = re.compile(rf"(?:({STATION})|({_WATERLINE})|(x)|(z))(?:-|[ ._=:#]*)(?:no\.? ?)?([-+]? ?[\d.].*)")
_LETTERED = re.compile(rf"(?:({STATION})|({_WATERLINE}))[ ._-]+([a-w]|[ivx]{{2,5}})")
_RELATIVE = re.compile(r"(?:wl )?(\d.*?) (above|over|below|under) (?:the )?(?:[dl]?wl|base ?(?:line)?|bl|keel)")
AFT, FORWARD = ("ap", "transom", "stern"), ("fp", "stem", "bow")
_MIDDLE, _BASE, DESIGN = ("midship", "midships", "amidships", "⊗"), ("base", "baseline", "bl"), ("dwl", "lwl", "cwl")
_ROMAN = "i ii iii iv v vi vii viii ix x xi xii xiii xiv xv xvi xvii xviii xix xx"


class Label(NamedTuple):
    text: str  # the number, the letter or the name in it
    kind: str  # "station", "waterline", or "" if it does not say
    counted: bool  # written like "WL 3", so that the number may count spacings


def label(cell: Cell) -> Label | None:
    key = cell.key.rstrip("* ")
    if is_length(key):
        return Label(key, "", False)
    name = re.sub(r"[. ]", "", re.sub(rf"^(?:{STATION})\b", "", key))
    if name in (*AFT, *FORWARD, *_MIDDLE):
        return Label(name, "station", False)
    if name in (*_BASE, *DESIGN):
        return Label(name, "waterline", False)
    if (found := _LABEL.fullmatch(key)) and is_length(number := re.sub(r"^([-+]) ", r"\1", found[5])):
        return Label(number, "station" if found[1] or found[3] else "waterline", bool(found[1] or found[2]))
    if (found := re.fullmatch(rf"(.+?) ?(?:{_WATERLINE})", key)) and is_length(found[1]):
        return Label(found[1], "waterline", True)
    if (found := _RELATIVE.fullmatch(key)) and is_length(found[1]):
        return Label(found[1] if found[2] in ("above", "over") else f"-{found[1]}", "waterline", False)
    if found := _LETTERED.fullmatch(key):
        return Label(found[3], "station" if found[1] else "waterline", True)
    if (found := re.fullmatch(r"(.+?) ?\((.+)\)|(.+?) (.+)", key)) and len(key) < 24:  # "0 (AP)", "FP 10"
        parts = sorted(filter(None, found.groups()), key=is_length)
        if parts[0].replace(".", "") in (*AFT, *FORWARD, *_MIDDLE, *DESIGN, *_BASE):
            figure, named = (label(cell._replace(text=part)) for part in parts[::-1])
            return figure._replace(kind=named.kind) if figure and named and is_length(figure.text) else None
    return None


def label_or_letter(cell: Cell) -> Label | None:
    return Label(cell.key, "", True) if re.fullmatch(r"[a-w]", cell.key) else label(cell)


def hint(cells: list[Cell]) -> str:
    """Whether a heading speaks first of stations or of waterlines."""
    text = " ".join(cell.key for cell in cells)
    found = re.search(
        rf"(?<![^\W\d_])(?<!')(?:(x|distance|dist|position|length|{STATION})|z|{_WATERLINE})(?![^\W\d_])", text
    )
    if not found:
        return ""
    return "station" if found[1] else "waterline"


def says_measured(cells: list[Cell]) -> bool:
    words = r"x|z|dist(?:ance)?|position|location|length|from|fwd|forward|aft|above|mm|cm|m|ft|feet|in|inches"
    return any(re.search(rf"(?<![a-z])(?:{words})(?![a-z])", cell.key) for cell in cells)


class Axis:
    """The labels down the side of a table, or along its top. A name that gives no position has NaN."""

    def __init__(self, grid: Grid, cells: list[Cell]) -> None:
        self.cells, labels = cells, [found for cell in cells if (found := label_or_letter(cell))]
        self.names = [found.text for found in labels]
        self.kind = next((found.kind for found in labels if found.kind), "")
        self.counted = any(found.counted for found in labels)
        self.marked = np.array([cell.text.endswith("*") for cell in cells])
        self.values, self.units = np.full((2, len(cells)), np.nan)
        for i, (cell, name) in enumerate(zip(cells, self.names, strict=True)):
            if is_length(name):
                self.values[i], unit = length(grid, cell, name)
                self.units[i] = unit or np.nan
            elif name in _BASE:
                self.values[i] = 0.0
        self.has_unit = not np.isnan(self.units).all()
        self.lettered = self._number_the_letters()
        self.guessed = self._place_the_ends()

    def _number_the_letters(self) -> bool:
        """Letters count from A = 0, unless they stand among numbers. Returns whether there are any."""
        roman = _ROMAN.split()
        letters = {i: name for i, name in enumerate(self.names) if len(name) == 1 or name in roman}
        letters = {i: name for i, name in letters.items() if name.isalpha()}
        if not letters or any(map(is_length, self.names)):
            return False
        is_roman = all(name in roman for name in letters.values())
        for i, name in letters.items():
            self.values[i] = roman.index(name) + 1 if is_roman else ord(name[0]) - ord("a")
        return not is_roman

    def _place_the_ends(self) -> list[int]:
        """Give AP, FP and their like the place that continues their neighbours. Returns those that are a guess."""
        known = np.flatnonzero(~np.isnan(self.values))
        named = [i for i, name in enumerate(self.names) if name in (*AFT, *FORWARD, *_MIDDLE)]
        if not len(known):
            return []
        rising, guessed = self.values[known[-1]] >= self.values[known[0]], []
        for i in named:
            before, after = self.values[known[known < i]], self.values[known[known > i]]
            lower, higher = (before, after) if rising else (after, before)
            if self.names[i] in _MIDDLE and len(lower) and len(higher):
                self.values[i] = (lower.max() + higher.min()) / 2
            elif (lower < 0).all() and len(higher) and higher.min() > 0:
                self.values[i] = 0.0
            elif len(lower):
                self.values[i] = _next_station(np.sort(lower))
                guessed.append(i)
            if len(higher) and self.values[i] >= higher.min():
                self.values[i] = np.nan
        return guessed

    @property
    def runs_aft(self) -> bool:
        """Whether the names of the ends say that the bow has the lowest number."""
        return names_run_aft(self.cells, self.values)

    def counts(self) -> bool:
        """Whether the labels run 0, 1, 2 ..., perhaps with halves and quarters."""
        steps = np.diff(np.sort(self.values[~np.isnan(self.values)]))
        usual = np.isin(steps, (0.25, 0.5, 1))
        return not self.has_unit and len(steps) > 0 and bool(usual.all() and (steps == 1).mean() >= 0.25)

    def metres(self, unit: float, spacing: float | None) -> Array:
        if spacing is not None:
            return self.values * spacing * unit
        usual = np.nanmax(self.units) if self.has_unit else unit
        return self.values * np.where(np.isnan(self.units), usual, self.units)


def _next_station(values: Array) -> float:
    """The number after these: the next whole one, or as far on as the usual step; NaN if there is no pattern."""
    steps = np.diff(np.unique([0.0, *values]))
    if not len(steps):
        return np.nan
    if np.isin(steps, (0.25, 0.5, 1)).all():
        return float(np.floor(values[-1]) + 1)
    return (
        float(values[-1] + steps[0]) if np.allclose(steps, steps[::-1]) or np.isclose(steps[0], steps[-1]) else np.nan
    )


def names_run_aft(names: list[Cell], x: Array) -> bool:
    """Whether stations named like "stem" or "AP" lie where they would if x ran aft."""
    middle = (np.nanmin(x) + np.nanmax(x)) / 2
    votes = 0
    for cell, value in zip(names, x, strict=True):
        words = re.findall(r"[a-z]+", cell.key.replace(".", ""))
        side = any(word in FORWARD for word in words) - any(word in AFT for word in words)
        votes += side * int(np.sign(np.nan_to_num(value - middle)))
    return votes < 0

"""How a result shows itself: a short repr, a table in a notebook, a plot, and rows for pandas."""

from __future__ import annotations

from functools import partialmethod
from importlib import import_module
from operator import attrgetter
from typing import TYPE_CHECKING, Any

import numpy as np

from hullkit.errors import counted
from hullkit.units import split_key

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LONGEST_NAME = 60


def _displays() -> Any:
    """Tables and plots live in a layer far above the results, and load only when one is asked for."""
    return import_module("hullkit.report.notebook.showing")


def _phrase(result: object, key: str) -> str:
    path, size, unit = split_key(key)
    value, name = attrgetter(path)(result), path.split(".")[0]
    if isinstance(value, str):
        shortened = value if len(value) <= _LONGEST_NAME else value[:_LONGEST_NAME] + "..."
        return repr(shortened) if name == "name" else f"{name} {shortened!r}"
    if isinstance(value, tuple | list):
        return f"{len(value)} {name}" if len(value) != 1 else f"1 {name.removesuffix('s')}"
    if value is None or isinstance(value, bool | np.bool_):
        return f"{name} {value}"
    low, high = (f"{round(float(end) / size, 9) + 0.0:.6g}" for end in (np.min(value), np.max(value)))
    span = low if low == high else f"{low} to {high}"
    return f"{name} {span} {unit}".rstrip()


def _brief(result: object, keys: str) -> str:
    phrases = [_phrase(result, key) for key in keys.split()]
    if warnings := getattr(result, "warnings", ()):
        phrases.append(counted(len(warnings), "warning"))
    return f"<{type(result).__name__}: {', '.join(phrases)}>"


class Shown:
    """`brief` names what the repr gives, as keys with their units. Table and plot: report/notebook/displays.py."""

    def __init_subclass__(cls, brief: str = "") -> None:
        if brief:  # set on the class itself, where the dataclass decorator leaves it alone
            cls.__repr__ = partialmethod(_brief, brief)  # type: ignore[method-assign, assignment]

    def rows(self) -> list[dict[str, Any]]:
        """The table, with units in its keys as in the commands' JSON: `pandas.DataFrame(result.rows())`."""
        return _displays().rows(self)

    def plot(self) -> Figure:
        """A matplotlib figure. It shows in a notebook; in a script, use its `savefig`."""
        return _displays().plot(self)

    def _repr_html_(self) -> str:
        return _displays().html(self)

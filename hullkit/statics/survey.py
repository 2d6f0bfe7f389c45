"""The waterline that a set of draft readings describes."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hullkit.errors import HullkitError, between
from hullkit.geometry.hull import Hull


class Waterline(NamedTuple):
    draft: float
    trim: float
    heel: float
    warnings: tuple[str, ...]


def surveyed(hull: Hull, drafts: Sequence[Sequence[float]], heel: float | None) -> Waterline:
    """The plane through readings (x, z) or (x, y, z), by least squares. Marks to both sides give the heel.

    With marks amidships as well as near the ends, hog or sag is allowed for by the mean (F + 6 M + A) / 8.
    """
    if not 2 <= len(drafts) <= 100 or any(len(mark) not in (2, 3) or not np.isfinite(mark).all() for mark in drafts):
        raise HullkitError("give 2 to 100 drafts, each as (x, draft) or (x, y, draft)")
    length, (low, high) = hull.ends[1] - hull.ends[0], hull.bounds
    marks = np.array([(mark[0], mark[1] if len(mark) == 3 else hull.centreline, mark[-1]) for mark in drafts], float)
    slack = 0.1 * (high - low) * [1, 1, 0]
    astray = ((marks < low - slack) | (marks > high + slack)).any(axis=1)
    if astray.any():
        mark = marks[astray.argmax()]
        raise HullkitError(f"the draft of {mark[2]:g} m at x = {mark[0]:g} m, y = {mark[1]:g} m is not on the hull")
    x, y, z = (marks - [hull.amidships, hull.centreline, 0]).T
    x = 2 * x / length  # from -1 at the aft perpendicular to 1
    if np.ptp(x) < 0.5:
        raise HullkitError("the drafts do not give the trim: read them near both ends")
    columns = {"draft": np.ones(len(x)), "slope": x}
    if x.min() < -0.5 and x.max() > 0.5 and np.abs(x).min() < 0.34:
        columns["hog"] = x**2
    if heel is None and np.linalg.matrix_rank(np.column_stack([*columns.values(), y])) > len(columns):
        columns["list"] = -y
    between(-30, 30, initial_heel=heel or 0)
    level = z + y * math.tan(math.radians(heel or 0))
    terms = np.column_stack(list(columns.values()))
    solution = np.linalg.lstsq(terms, level)[0]
    fit = dict(zip(columns, solution.tolist(), strict=True))
    heel = heel or math.degrees(math.atan(fit.get("list", 0.0)))
    trim = math.degrees(math.atan(-2 * fit["slope"] / length * math.cos(math.radians(heel))))
    hog, scatter, notes = fit.get("hog", 0.0), float(np.abs(terms @ solution - level).max()), []
    if abs(hog) > length / 500:
        notes.append(f"the drafts show {abs(hog):.3f} m of {'hog' if hog > 0 else 'sag'}, which is much; check them")
    if scatter > 0.01 + length / 10_000:
        notes.append(f"a draft is {scatter:.3f} m off the waterline that the readings give; check them")
    return Waterline(fit["draft"] + hog / 4, trim + 0.0, heel + 0.0, tuple(notes))

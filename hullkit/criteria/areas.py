"""Measures of a curve that several rule sets share."""

from dataclasses import replace

from hullkit.criteria.criterion import Criterion
from hullkit.criteria.levers import Levers

_GREATEST_RATIO = 100.0


def area_ratio(reserve: float, spent: float) -> float:
    """Up to 100, which it also is where nothing is spent."""
    if reserve <= 0:
        return 0.0
    return reserve / max(spent, reserve / _GREATEST_RATIO)


def residual_area(row: Criterion, left: Levers) -> Criterion:
    """The row with the area under what is `left` of GZ, from the steady heel to its peak, 40 deg or flooding."""
    steady = left.crossings()
    if steady is None:
        return replace(row, note="the ship capsizes")
    start = steady[0]
    end = max(min(left.largest(max(start, 0.0))[0], 40.0), start)
    return replace(row, actual=left.area(start, end), note=f"from {start:z.1f} to {end:.1f} deg", shade=((start, end),))


def stable_range(levers: Levers) -> tuple[float, str]:
    """From upright or the list, until stability vanishes or an opening floods; and a note that says so."""
    stable = levers.crossings()
    if stable is None:
        return 0.0, "the ship capsizes"
    start, end = max(stable[0], 0.0), levers.before_flooding(stable[1])
    return max(end - start, 0.0), f"to {end:.1f} deg" + (", the flooding angle" if end < stable[1] else "")

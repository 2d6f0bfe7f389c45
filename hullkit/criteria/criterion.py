"""One row of a verdict."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from hullkit._arrays import Array


@dataclass(frozen=True, kw_only=True)
class Criterion:
    """`actual` must be at least `required`, or at most if `at_most` is set.

    With `missing`, which names the lacking input, it is not assessed. Otherwise an `actual` of None is a failure: the
    ship never reaches the state in question. `lever` is a heeling lever to draw, and `shade` the pairs of angles
    between which the area between GZ and that lever is shaded. A lever that varies with heel has a `lever_curve`, its
    heels and its values, and `lever` is the upright one. `unverified` names what in the row has not been checked
    against a text of the rule.
    """

    name: str
    required: float | None
    actual: float | None
    unit: str = ""
    paragraph: str = ""
    at_most: bool = False
    missing: str = ""
    note: str = ""
    side: str = ""
    lever: float = 0.0
    shade: tuple[tuple[float, float], ...] = ()
    warnings: tuple[str, ...] = ()
    lever_curve: tuple[tuple[float, ...], tuple[float, ...]] | None = field(default=None, repr=False)
    unverified: str = ""

    def lever_at(self, heel: float | Array) -> Array:
        """The heeling lever at these angles."""
        heels, values = self.lever_curve or ((0.0,), (self.lever,))
        return np.asarray(np.interp(heel, heels, values))

    @property
    def margin(self) -> float | None:
        """What there is to spare, in the criterion's unit."""
        if self.missing or self.actual is None or self.required is None:
            return None
        return float(self.required - self.actual if self.at_most else self.actual - self.required)

    @property
    def relative_margin(self) -> float | None:
        """The margin over the required value."""
        return None if self.margin is None else self.margin / (abs(self.required or 0) or 1)

    @property
    def passed(self) -> bool | None:
        """None if it was not assessed."""
        return None if self.missing else self.margin is not None and self.margin >= 0


def severity(criterion: Criterion) -> float:
    """Orders criteria from the worst failure to the easiest pass, and then those not assessed."""
    if criterion.missing:
        return 1e9
    return -1e3 if criterion.relative_margin is None else criterion.relative_margin


def overall(results: Iterable[bool | None]) -> bool | None:
    """False if any failed; else None if any was not assessed, or there is none; else True."""
    found = list(results)
    if False in found:
        return False
    return None if None in found or not found else True


def verdict(criteria: Iterable[Criterion]) -> bool | None:
    return overall(criterion.passed for criterion in criteria)

"""Criteria and heeling moments that a vessel file states for itself."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from hullkit.criteria.areas import area_ratio, stable_range
from hullkit.criteria.criterion import Criterion
from hullkit.criteria.levers import Lever, Levers, highest, lever_fields, waterlines_of
from hullkit.criteria.weather import wind_lever

SHAPES = {"constant": 0, "cos": 1, "cos2": 2}  # the power of cos(heel)
UNITS = {
    "area": "m rad",
    "area_ratio": "",
    "gz": "m",
    "gm": "m",
    "heel": "deg",
    "freeboard": "m",
    "range": "deg",
    "angle_of_max_gz": "deg",
    "vanishing_angle": "deg",
    "flooding_angle": "deg",
}


@dataclass(frozen=True, kw_only=True)
class HeelingMoment:
    """The sum of a `moment` in kg m and a wind's on the ship's side, times a power of cos(heel)."""

    moment: float = 0.0
    wind_pressure: float = 0.0
    shape: str = "constant"

    def lever(self, levers: Levers) -> Lever:
        mass, power = levers.upright.displacement, SHAPES[self.shape]
        upright = self.moment / mass
        if self.wind_pressure:
            sides = levers.windage()
            upright += wind_lever(self.wind_pressure, sides.area, sides.height + sides.underwater_depth, mass)
        if not power:
            return upright
        return lambda heel: upright * np.maximum(np.cos(np.radians(heel)), 0) ** power


@dataclass(frozen=True, kw_only=True)
class OwnCriterion:
    """A rule: the `quantity`, on what the `moment` leaves of GZ, is at least the `limit`; a heel is at most that.

    Areas and GZ are taken from `start` (the steady heel) to `stop` (where the curve ends), and never beyond flooding.
    """

    name: str
    quantity: str
    limit: float
    paragraph: str = "own"
    moment: HeelingMoment | None = None
    start: float | None = None
    stop: float | None = None

    def __call__(self, levers: Levers) -> Iterator[Criterion]:
        lever = self.moment.lever(levers) if self.moment else 0.0
        if self.quantity == "heel":
            yield levers.heel_under(lever, limit=self.limit, name=self.name, paragraph=self.paragraph)
            return
        row = Criterion(
            name=self.name, paragraph=self.paragraph, required=self.limit, actual=None, unit=UNITS[self.quantity]
        )
        yield self._measured(replace(row, **lever_fields(levers, lever)), levers.less(lever) if self.moment else levers)

    def _measured(self, row: Criterion, left: Levers) -> Criterion:
        if self.quantity == "gm":
            return replace(row, actual=left.gm)
        if self.quantity == "flooding_angle":
            return replace(row, actual=left.before_flooding(180.0))
        stable = left.crossings()
        if stable is None:
            return replace(row, note="the ship capsizes")
        if self.quantity == "freeboard":
            waterlines = waterlines_of(left)
            if not waterlines.has_deck_edge:
                return replace(row, missing="deck_edge_m")
            return replace(row, actual=waterlines.freeboard(stable[0]), note=f"at {stable[0]:z.1f} deg")
        if self.quantity == "range":
            reach, note = stable_range(left)
            return replace(row, actual=reach, note=note)
        if self.quantity == "vanishing_angle":
            return replace(row, actual=stable[1])
        if self.quantity == "angle_of_max_gz":
            return replace(row, actual=left.largest()[0])
        return self._over_a_span(row, left, max(stable[0], 0.0), stable[1])

    def _over_a_span(self, row: Criterion, left: Levers, steady: float, vanishing: float) -> Criterion:
        start = steady if self.start is None else self.start
        end = left.before_flooding(max(vanishing, start) if self.stop is None else self.stop)
        if end < start:
            return replace(row, actual=0.0, note=f"the curve ends at {end:.1f} deg, before {start:.1f}")
        if self.quantity == "gz":
            angle = highest(left, start, end)
            return replace(row, actual=left.gz(angle), note=f"at {angle:.1f} deg")
        area, row = (
            left.area(start, end),
            replace(row, note=f"from {start:.1f} to {end:.1f} deg", shade=((start, end),)),
        )
        if self.quantity == "area":
            return replace(row, actual=area)
        return replace(row, actual=area_ratio(area, -left.area(0, steady)), shade=((0, steady), (start, end)))

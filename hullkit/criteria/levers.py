"""The GZ curve as the criteria see it: a smooth function of heel, on a grid of its own."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import Any

import numpy as np

from hullkit._arrays import Array
from hullkit._shown import Shown
from hullkit.criteria.arrangement import Arrangement
from hullkit.criteria.criterion import Criterion
from hullkit.criteria.immersion import Waterlines
from hullkit.criteria.spline import Spline
from hullkit.criteria.windage import Windage, windage
from hullkit.errors import HullkitError
from hullkit.geometry.hull import Hull
from hullkit.statics.hydrostatics import Hydrostatics

_OUTWARDS = np.r_[0:50:1.0, 50:181:2.0]
HEELS = np.r_[-_OUTWARDS[:0:-1], _OUTWARDS]
Lever = float | Callable[[Array], Array]


@cache
def _sine(count: int) -> Spline:
    """sin(heel) over the middle `count` of the heels."""
    heels = HEELS[np.abs(HEELS) <= _OUTWARDS[count // 2]]
    return Spline.through(heels, np.sin(np.radians(heels)))


@dataclass(frozen=True, kw_only=True, eq=False)
class Levers(Shown, brief="side gm_m flooding_angle_deg"):
    """A loaded ship heeling to one `side`. Heel and GZ are positive towards that side, and angles are degrees.

    `kg` is G's height above the keel amidships and `gm` allows for free surfaces. `upright` holds the hydrostatics
    with no heel. The flooding and deck-edge angles are None if the water never gets there.
    """

    hull: Hull
    arrangement: Arrangement
    upright: Hydrostatics
    side: str
    heel: Array
    values: Array
    gm: float
    kg: float
    flooding_angle: float | None
    flooding_opening: str | None
    deck_edge_angle: float | None
    _waterlines: Waterlines | None = field(default=None, repr=False)
    _dropped: "Levers | None" = field(default=None, repr=False)

    @cached_property
    def _spline(self) -> Spline:
        return Spline.through(self.heel, self.values)

    def gz(self, heel: float) -> float:
        """Beyond the curve's end, where stability has vanished, it keeps its last value."""
        return self._spline(self._within(heel))

    def _within(self, heel: float) -> float:
        return min(max(heel, float(self.heel[0])), float(self.heel[-1]))

    def area(self, start: float, stop: float, lever: float = 0.0) -> float:
        """The area between GZ and a constant lever, in m rad; zero unless stop is beyond start."""
        start, stop = self._within(start), self._within(stop)
        if stop <= start:
            return 0.0
        return math.radians(self._spline.integral(stop) - self._spline.integral(start) - lever * (stop - start))

    def crossings(self, lever: float = 0.0) -> tuple[float, float] | None:
        """The steady heel under a constant lever, and where GZ falls below it again; None if the ship capsizes."""
        roots = self._spline.crossings(lever)
        if self.gz(0) > lever + 1e-9:  # listing the other way by more than the lever
            steady = max((heel for heel, rising in roots if rising and heel < 0), default=float(self.heel[0]))
        else:
            steady = min((heel for heel, rising in roots if rising and heel >= -1e-3), default=90.0)
        if steady >= 90:
            return None
        return steady, min((heel for heel, _ in roots if heel > max(steady, 0) + 1e-3), default=float(self.heel[-1]))

    def largest(self, start: float = 0.0) -> tuple[float, float]:
        """The angle and the value of the largest GZ from `start` until stability vanishes or an opening floods."""
        if self.before_flooding(start) < start:
            return float(start), 0.0
        stop = max(self.before_flooding(self.vanishing_angle or 90.0), start)
        angle = highest(self, start, stop)
        return angle, self.gz(angle)

    @cached_property
    def _peaks(self) -> list[float]:
        return [heel for heel, rising in self._spline.derivative().crossings(0) if not rising]

    @cached_property
    def vanishing_angle(self) -> float | None:
        """Where GZ falls to zero again, with the openings shut. None if the ship is never stable."""
        stable = self.crossings()
        return stable[1] if stable else None

    @property
    def opening_angles(self) -> dict[str, float | None]:
        """The heel at which each opening floods, or None if it stays dry."""
        angles = waterlines_of(self).opening_angles
        return angles | ({self.flooding_opening: self.flooding_angle} if self.flooding_opening else {})

    def less(self, lever: Lever) -> "Levers":
        """What is left of GZ under a heeling lever: a constant, or a function of an array of heels."""
        return replace(self, values=self.values - (lever(self.heel) if callable(lever) else lever))

    def windage(self, draft: float | None = None) -> Windage:
        """The lateral areas at the ship's own waterline, or at a level one at `draft`."""
        waterline = (self.upright.draft, self.upright.trim) if draft is None else (draft, 0.0)
        return windage(self.hull, self.arrangement.profiles, *waterline)

    def before_flooding(self, angle: float) -> float:
        """The lesser of `angle` and the flooding angle."""
        return angle if self.flooding_angle is None else min(angle, self.flooding_angle)

    def heel_under(
        self, lever: Lever | None, *, limit: float, name: str, paragraph: str, missing: str = "", unverified: str = ""
    ) -> Criterion:
        """The criterion that the steady heel under `lever` is at most `limit`, and floods nothing.

        A lever of None is not assessed.
        """
        row = Criterion(
            name=name, paragraph=paragraph, required=limit, actual=None, unit="deg", at_most=True, unverified=unverified
        )
        if lever is None:
            return replace(row, required=limit or None, missing=missing)
        drawn = lever_fields(self, lever)
        steady = self.less(lever).crossings() if callable(lever) else self.crossings(lever)
        notes = [f"lever {drawn['lever']:.4g} m"] if drawn["lever"] else []
        if steady is None:
            return replace(row, note="; ".join([*notes, "the ship capsizes"]), **drawn)
        if steady[0] >= 0 and self.before_flooding(limit) < limit:
            limit = self.before_flooding(limit)
            notes.append(f"limited by opening '{self.flooding_opening}'")
        return replace(row, required=limit, actual=abs(steady[0]), note="; ".join(notes), **drawn)


Rule = Callable[[Levers], Iterable[Criterion]]


def highest(levers: Levers, start: float, stop: float) -> float:
    """The heel between these two at which GZ is largest."""
    return max([float(start), float(stop), *(peak for peak in levers._peaks if start < peak < stop)], key=levers.gz)


def lever_fields(levers: Levers, lever: Lever) -> dict[str, Any]:
    """The fields with which a `Criterion` describes this heeling lever."""
    if not callable(lever):
        return {"lever": lever}
    values = lever(levers.heel)
    upright = float(values[np.abs(levers.heel).argmin()])
    return {"lever": upright, "lever_curve": (tuple(levers.heel.tolist()), tuple(values.tolist()))}


def afloat_levers(waterlines: Waterlines, dropped: Levers | None, **fields: Any) -> Levers:
    return Levers(_waterlines=waterlines, _dropped=dropped, **fields)


def waterlines_of(levers: Levers) -> Waterlines:
    if levers._waterlines is None:
        raise HullkitError("this needs levers that `stability` has found")
    return levers._waterlines


def without_hook_load(levers: Levers) -> Levers | None:
    """The same ship and side once a lifted load has fallen."""
    return levers._dropped


def with_g_raised(levers: Levers, rise: float) -> Levers:
    """With G higher, and the trim at each heel as it was."""
    values, dropped = levers.values - rise * np.sin(np.radians(levers.heel)), levers._dropped
    if dropped:  # the hook stays where it is, so the rest of the ship rises by more
        dropped = with_g_raised(dropped, rise * levers.upright.displacement / dropped.upright.displacement)
    raised = replace(levers, values=values, gm=levers.gm - rise, kg=levers.kg + rise, _dropped=dropped)
    # The spline is linear in its values, so the new one needs no solving.
    vars(raised)["_spline"] = Spline(levers.heel, levers._spline.terms - rise * _sine(len(levers.heel)).terms)
    return raised

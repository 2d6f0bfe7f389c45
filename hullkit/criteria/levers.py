"""The GZ curve as the criteria see it: a smooth function of heel, on a grid of its own."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np
from scipy.optimize import brentq

from hullkit._arrays import Array
from hullkit._shown import Shown
from hullkit.criteria.arrangement import Arrangement, Windage, windage
from hullkit.criteria.criterion import Criterion
from hullkit.criteria.spline import Spline
from hullkit.errors import HullkitError
from hullkit.geometry.hull import Hull
from hullkit.geometry.outline import deck_edges
from hullkit.statics.floating import Attitudes, Floating
from hullkit.statics.hydrostatics import Hydrostatics, hydrostatics
from hullkit.water import Water

_OUTWARDS = np.r_[0:50:1.0, 50:181:2.0]
_HEELS = np.r_[-_OUTWARDS[:0:-1], _OUTWARDS]


@cache
def _sine(count: int) -> Spline:
    """sin(heel) over the middle `count` of the heels."""
    heels = _HEELS[np.abs(_HEELS) <= _OUTWARDS[count // 2]]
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
        """The angle and the value of the largest GZ from `start` until stability vanishes."""
        vanishing, peaks = self._peaks
        stop = max(vanishing, start)
        angle = max([float(start), stop, *(peak for peak in peaks if start < peak < stop)], key=self.gz)
        return angle, self.gz(angle)

    @cached_property
    def _peaks(self) -> tuple[float, list[float]]:
        stable = self.crossings()
        return stable[1] if stable else 90.0, [x for x, rising in self._spline.derivative().crossings(0) if not rising]

    def windage(self, draft: float | None = None) -> Windage:
        """The lateral areas at the ship's own waterline, or at a level one at `draft`."""
        waterline = (self.upright.draft, self.upright.trim) if draft is None else (draft, 0.0)
        return windage(self.hull, self.arrangement, *waterline)

    def before_flooding(self, angle: float) -> float:
        """The lesser of `angle` and the flooding angle."""
        return angle if self.flooding_angle is None else min(angle, self.flooding_angle)

    def heel_under(
        self, lever: float | None, *, limit: float, name: str, paragraph: str, missing: str = ""
    ) -> Criterion:
        """The criterion that the steady heel under `lever` is at most `limit`. A lever of None is not assessed."""
        steady, note = None, ""
        if lever is not None:
            steady = self.crossings(lever)
            note = f"lever {lever:.4g} m" if steady else f"lever {lever:.4g} m; the ship capsizes under it"
        return Criterion(
            name=name,
            paragraph=paragraph,
            required=limit,
            actual=abs(steady[0]) if steady else None,
            unit="deg",
            at_most=True,
            missing=missing if lever is None else "",
            note=note,
            lever=lever or 0.0,
        )


Rule = Callable[[Levers], Iterable[Criterion]]


def deck_points(hull: Hull, arrangement: Arrangement) -> Array:
    return (
        np.array(arrangement.deck_edge)
        if arrangement.deck_edge
        else np.concatenate([np.empty((0, 3)), *deck_edges(hull)])
    )


def _immersion(floating: Floating, found: Attitudes, points: Array, side: int) -> tuple[float | None, int]:
    """The heel to one side at which the first of the points meets the water, and which point that is."""
    order = np.flatnonzero(side * found.heel >= 0)[::side]
    heights = found.heights(points)[order]
    wet = np.flatnonzero((heights <= 0).any(axis=1))
    if not len(wet):
        return None, 0
    if wet[0] == 0:
        return 0.0, int(heights[0].argmin())

    dry, under = found.heel[order[wet[0] - 1 : wet[0] + 1]].tolist()
    seen = {dry: heights[wet[0] - 1], under: heights[wet[0]]}

    def lowest(heel: float) -> float:
        if heel not in seen:
            seen[heel] = floating.near(heel, found).heights(points)[0]
        return float(seen[heel].min())

    heel = brentq(lowest, dry, under, xtol=1e-6)
    return abs(heel), int(seen[heel].argmin())


def both_sides(floating: Floating, arrangement: Arrangement, water: Water) -> tuple[list[Levers], Attitudes]:
    """The levers to starboard and to port, to 90 deg, and on to 180 if GZ is still positive there."""
    found = floating.at(_HEELS[np.abs(_HEELS) <= 90])
    if found.gz[-1] > 0 or found.gz[0] < 0:
        found = floating.at(_HEELS)
    hull, centre = floating.hull, len(found.heel) // 2
    trim, up = float(found.trim[centre]), found.up[centre]
    if abs(trim) > 60:
        raise HullkitError(f"the hull up-ends, trimming {trim:.0f} deg; check the longitudinal centre of gravity")
    upright = hydrostatics(
        hull, draft=float((found.level[centre] - up[0] * hull.amidships) / up[2]), trim=trim, water=water
    )
    if not upright.hulls:
        raise HullkitError("the hull floats awash, with no waterplane; check the mass")
    names = [*arrangement.openings, *["rim"] * len(hull.rim)]
    openings = np.vstack([*arrangement.openings.values(), hull.rim])
    sides = []
    for side, name in ((1, "starboard"), (-1, "port")):
        flooding, which = _immersion(floating, found, openings, side)
        sides.append(
            Levers(
                hull=hull,
                arrangement=arrangement,
                upright=upright,
                side=name,
                heel=found.heel,
                values=side * found.gz[::side],
                gm=float(found.gmt[centre]),
                kg=floating.condition.cog[2] - upright.draft + upright.immersed_depth,
                flooding_angle=flooding,
                flooding_opening=None if flooding is None else names[which],
                deck_edge_angle=_immersion(floating, found, deck_points(hull, arrangement), side)[0],
            )
        )
    return sides, found


def with_g_raised(levers: Levers, rise: float) -> "Levers":
    """With G higher, and the trim at each heel as it was."""
    values = levers.values - rise * np.sin(np.radians(levers.heel))
    raised = replace(levers, values=values, gm=levers.gm - rise, kg=levers.kg + rise)
    # The spline is linear in its values, so the new one needs no solving.
    vars(raised)["_spline"] = Spline(levers.heel, levers._spline.terms - rise * _sine(len(levers.heel)).terms)
    return raised

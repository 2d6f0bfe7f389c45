"""What stability a damaged ship has left: her position of rest, and her levers beyond it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.criteria.arrangement import Arrangement
from hullkit.criteria.immersion import opening_points
from hullkit.damage.watertight import Watertight
from hullkit.geometry.hull import Hull
from hullkit.statics.condition import Condition
from hullkit.statics.floating import UP_ENDED, Attitudes, Capsizes, Floating, Flooded, Founders
from hullkit.statics.rest import at_rest, check_not_up_ended, heel_where, lolls
from hullkit.water import Water

_RUN = np.arange(0.0, 17, 2)  # the degrees of one run of levers
_UPRIGHT = 1.0  # degrees: with less of a list, she may as well roll to the other side
EVERYTHING = (math.inf, math.inf)


class Openings(NamedTuple):
    """The first `unprotected` of them end the range. The rest are weathertight."""

    names: list[str]
    points: Array
    unprotected: int
    into: list[str | None]

    @classmethod
    def of(cls, hull: Hull, arrangement: Arrangement, watertight: Watertight) -> "Openings":
        names, points = opening_points(hull, arrangement)
        every = [*names, *watertight.weathertight]
        places = np.vstack([points, *watertight.weathertight.values()])
        return cls(every, places, len(names), [watertight.into.get(name) for name in every])

    def counting(self, flooded: Sequence[Flooded]) -> "Openings":
        """Without those that lead into a room that is flooded already."""
        names = {room.name for room in flooded}
        if names.isdisjoint(self.into):
            return self
        kept = [i for i, room in enumerate(self.into) if room not in names]
        unprotected = sum(i < self.unprotected for i in kept)
        return Openings([self.names[i] for i in kept], self.points[kept], unprotected, [self.into[i] for i in kept])


class Residual:
    """The levers to one `side`, 1 being starboard, from rest to the end of the range. Angles are positive that way.

    The range ends where GZ turns negative, an unprotected opening dips, she up-ends, or at 90 deg. It is cut short once
    it has both the range and the lever that are `enough`.
    """

    def __init__(
        self, floating: Floating, rest: Attitudes, side: int, openings: Openings, enough: tuple[float, float]
    ) -> None:
        self.side, self.start, self.opening, self.cut_short = side, side * float(rest.heel[0]), "", False
        self._floating, self._points, self._enough = floating, openings.points[: openings.unprotected], enough[1]
        runs, angles, largest = [rest], np.minimum(self.start + np.maximum(_RUN, 0.05), 90.0), 0.0
        while True:
            run = floating.onwards(side * angles, runs[-1])
            ended = np.flatnonzero(self._margin(run) <= 0)
            if len(ended):
                runs += self._ending(run, int(ended[0]))
                break
            runs.append(run)
            largest = max(largest, float((side * run.gz).max()))
            if angles[-1] >= 90 or (angles[-1] - self.start >= enough[0] - 1e-9 and largest >= enough[1]):
                self.cut_short = bool(angles[-1] < 90)
                break
            angles = np.minimum(angles[-1] + _RUN, 90.0)
        found = Attitudes(*map(np.concatenate, zip(*runs, strict=True)))
        self.found = _picked(found, np.diff(found.heel, prepend=np.nan) != 0)
        self.heel, self.gz = side * self.found.heel, side * self.found.gz
        if len(self._points) and (heights := self.found.heights(self._points)[-1]).min() < 1e-5:
            self.opening = openings.names[int(heights.argmin())]

    def _margin(self, found: Attitudes) -> Array:
        """Positive within the range."""
        margin = np.minimum(self.side * found.gz, UP_ENDED - np.abs(found.trim))
        return np.minimum(margin, found.heights(self._points).min(axis=1)) if len(self._points) else margin

    def _ending(self, run: Attitudes, i: int) -> list[Attitudes]:
        if i == 0:
            return []
        last = heel_where(self._floating, run, i, self._margin, 1e-7)
        before = _picked(run, slice(i))
        return [before, last] if self._margin(last)[0] > -1e-4 else [before]  # if not, she pitches over there

    @property
    def range(self) -> float:
        return float(self.heel[-1]) - self.start

    def levers(self, angles: Array) -> Array:
        known = np.abs(angles[:, None] - self.heel) < 1e-9
        if known.any(axis=1).all():
            return self.gz[known.argmax(axis=1)]
        return self.side * self._floating.onwards(self.side * angles, self.found).gz

    def largest(self, within: float = math.inf) -> float:
        """The greatest lever over so many degrees from rest."""
        stop = min(self.start + within, float(self.heel[-1]))
        sampled = self.gz[self.heel <= stop + 1e-9]
        i = int(sampled.argmax())
        if sampled[i] >= self._enough or stop <= self.start:
            return max(float(sampled[i]), 0.0)
        around = self.heel[max(i - 1, 0)], min(self.heel[min(i + 1, len(self.heel) - 1)], stop)
        fine = self.levers(np.linspace(*around, 13))
        i = int(fine.argmax())
        if i in (0, len(fine) - 1) or (bend := 2 * fine[i] - fine[i - 1] - fine[i + 1]) <= 0:
            return float(fine[i])
        return float(fine[i] + (fine[i + 1] - fine[i - 1]) ** 2 / (8 * bend))  # the top of their parabola

    def area(self, start: float, stop: float, lever: float = 0.0) -> float:
        """Between GZ and a constant lever, in m rad, and no further than the range.

        By Simpson's rule on half degrees, or on two degrees if the curve was cut short.
        """
        stop = min(stop, float(self.heel[-1]))
        if stop <= start:
            return 0.0
        pairs = math.ceil((stop - start) / (1.0 if self._enough == math.inf else 4.0) - 1e-9)
        angles, step = np.linspace(start, stop, 2 * max(pairs, 1) + 1, retstep=True)
        excess = self.levers(angles) - lever
        return math.radians(step) / 3 * float((excess[:-2:2] + 4 * excess[1::2] + excess[2::2]).sum())

    def under(self, lever: float) -> tuple[float, float] | None:
        """The steady heel under a constant lever, and where GZ falls below it again. None if it is never reached."""
        above = self.gz > lever
        if lever <= 0 or not above.any():
            return None if lever > 0 else (self.start, float(self.heel[-1]))

        def crossing(i: int) -> float:
            found = heel_where(self._floating, self.found, i, lambda at: self.side * at.gz - lever, 1e-7)
            return self.side * float(found.heel[0])

        first = int(above.argmax())
        below = np.flatnonzero(~above[first:])
        return crossing(first), crossing(first + int(below[0])) if len(below) else float(self.heel[-1])


def _picked(found: Attitudes, which: Array | slice) -> Attitudes:
    return Attitudes(*(column[which] for column in found))


class Afloat(NamedTuple):
    """A damaged ship at rest."""

    floating: Floating
    rest: Attitudes
    openings: Openings
    lolls: bool

    @property
    def heel(self) -> float:
        return float(self.rest.heel[0])

    @property
    def inclination(self) -> float:
        """In any direction."""
        return math.degrees(math.acos(min(float(self.rest.up[0, 2]), 1.0)))

    def lowest_opening(self) -> tuple[str, float] | None:
        """Its name, and its height above the water."""
        if not self.openings.names:
            return None
        heights = self.rest.heights(self.openings.points)[0]
        return self.openings.names[int(heights.argmin())], float(heights.min())

    def residuals(self, enough: tuple[float, float] = EVERYTHING) -> list[Residual]:
        """To the side that she lists to, or to both if she is all but upright."""
        side = 1 if self.heel >= 0 else -1
        sides = (side, -side) if abs(self.heel) < _UPRIGHT else (side,)
        return [Residual(self.floating, self.rest, side, self.openings, enough) for side in sides]


def flood(
    hull: Hull, load: Condition, water: Water, rooms: Sequence[Flooded], openings: Openings
) -> list[Afloat] | str:
    """Where she comes to rest: to either side if she lolls. Or else that she "sinks" or "capsizes"."""
    try:
        floating = Floating(hull, load, water, flooded=rooms)
        upright = floating.at(np.zeros(1))
        check_not_up_ended(upright)
        rest = at_rest(floating, 90)[0]
        check_not_up_ended(rest)
    except Capsizes:
        return "capsizes"
    except Founders:
        return "sinks"
    lolling, counting = lolls(upright, rest), openings.counting(rooms)
    found = [Afloat(floating, rest, counting, lolling)]
    if lolling and abs(upright.gz[0]) < 1e-9 * np.ptp(hull.bounds[:, 1]):
        found.append(Afloat(floating, floating.at(-rest.heel), counting, lolling))
    return found

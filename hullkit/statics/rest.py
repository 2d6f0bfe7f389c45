"""The heel at which a floating hull comes to rest."""

import math
from collections.abc import Callable

import numpy as np

from hullkit._arrays import Array
from hullkit._roots import root
from hullkit.statics.floating import UP_ENDED, Attitudes, Capsizes, Floating, Founders
from hullkit.statics.on_wave import OnWave

_OUTWARDS = np.r_[0.1, 1:361]
_RUN = 8  # angles solved at a time


def _first_righting(floating: Floating | OnWave, upright: Attitudes, side: float, limit: float) -> Attitudes | None:
    """A run of positions that ends on or after the first with a righting lever, and starts before it."""
    angles, run, start = side * _OUTWARDS[limit >= _OUTWARDS], upright, 0
    likely = math.degrees(abs(upright.gz[0]) / upright.gmt[0]) if upright.gmt[0] > 0 else _RUN
    for stop in range(min(2 + int(likely), _RUN), len(angles) + _RUN, _RUN):
        run, start = floating.onwards(np.concatenate((run.heel[-1:], angles[start:stop])), run), stop
        if (side * run.gz[1:] > 0).any():
            return run
    return None


def heel_where(
    floating: Floating | OnWave, run: Attitudes, i: int, measure: Callable[[Attitudes], Array], within: float = 1e-12
) -> Attitudes:
    """The position, between the run's (i - 1)th and ith, at which a measure of positions changes its sign."""
    ends = dict(zip(run.heel[i - 1 : i + 1].tolist(), measure(run)[i - 1 : i + 1].tolist(), strict=True))
    solved: dict[float, Attitudes] = {}

    def at(heel: float) -> float:
        if heel in ends:
            return ends[heel]
        solved[heel] = floating.near(heel, run)
        return float(measure(solved[heel])[0])

    heel = (
        root(at, min(ends), max(ends), xtol=within)
        if math.prod(ends.values()) < 0
        else min(ends, key=lambda h: abs(ends[h]))
    )
    return solved.get(heel) or floating.near(heel, run)


def lolls(upright: Attitudes, rest: Attitudes) -> bool:
    """Whether her heel owes more to a negative GM than to a lever that she has when upright."""
    return bool(-upright.gmt[0] * abs(math.sin(math.radians(rest.heel[0]))) > abs(upright.gz[0]))


def at_rest(floating: Floating | OnWave, limit: float = 360) -> tuple[Attitudes, list[str]]:
    """Let the hull heel from upright, the way its lever pushes it, until it is first stable or passes the `limit`."""
    upright = floating.at(np.zeros(1))
    nothing = 1e-11 * float(floating.hull.bounds[1, 1] - floating.hull.bounds[0, 1])
    balanced = abs(upright.gz[0]) <= nothing
    if balanced and upright.gmt[0] >= -nothing:
        return upright, []
    side = 1.0 if balanced or upright.gz[0] < 0 else -1.0
    run = _first_righting(floating, floating.near(0.01, upright) if balanced else upright, side, limit)
    if run is None and limit < 360:
        raise Capsizes(f"the hull capsizes: it heels beyond {limit:g} deg")
    if run is None:
        raise Founders("the hull has no stable floating position; check its centre of gravity")
    rest = heel_where(floating, run, 1 + int(np.argmax(side * run.gz[1:] > 0)), lambda found: found.gz)
    heel = float(rest.heel[0])
    if abs(heel) > 180:
        rest = floating.near(heel - 360 * round(heel / 360), rest)
    if abs(rest.gz[0]) > 1e4 * nothing:
        raise Founders(f"the hull has no steady floating position: it pitches over at {heel:.1f} deg of heel")
    if abs(heel) >= 90:
        return rest, [f"the hull capsizes: it comes to rest at {rest.heel[0]:.1f} deg of heel"]
    if upright.gmt[0] < 0 and not lolls(upright, rest):
        return rest, [f"the hull lists to {abs(heel):.2f} deg, and upright her GM would be {upright.gmt[0]:.3f} m"]
    if upright.gmt[0] < 0:
        either = ", to either side" if balanced else ""
        return rest, [f"GM is {upright.gmt[0]:.3f} m upright, so the hull lolls to {abs(heel):.2f} deg{either}"]
    return rest, []


def check_not_up_ended(rest: Attitudes) -> None:
    """A damaged ship that stands on her end is lost, whatever air her closed mesh may hold."""
    if abs(rest.trim[0]) > UP_ENDED:
        raise Founders(f"she sinks by the {'stern' if rest.trim[0] > 0 else 'head'}")

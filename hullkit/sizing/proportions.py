"""Length, beam and draft for a volume: as near the usual proportions as the limits allow."""

import math
from typing import NamedTuple

import numpy as np
from scipy.optimize import linprog

from hullkit._arrays import Array
from hullkit.units import GRAVITY

BLOCKS = (0.8, 0.875)


class Ratio(NamedTuple):
    """Its usual value, the MARAD series' range, and how far beyond that a limit may push it."""

    usual: float
    series: tuple[float, float]
    widest: tuple[float, float]


LENGTH_OVER_BEAM = Ratio(6.2, (4.5, 6.5), (4.0, 7.5))  # the usual values are those of Usic's ship
BEAM_OVER_DRAFT = Ratio(3.0, (3.0, 4.75), (2.2, 5.5))


def usual_block(speed: float, lpp: float) -> float:
    """Watson and Gilfillan's mean line, as Townsin fitted it."""
    froude = speed / math.sqrt(GRAVITY * lpp)
    return 0.7 + math.atan((23 - 100 * froude) / 4) / 8


def usual_depth(lpp: float, draft: float) -> float:
    """The freeboard of a dry cargo ship, and a girder that is not too shallow."""
    return max(draft / 0.7, lpp / 14)


class Wishes(NamedTuple):
    """What the user fixes. None leaves it free."""

    cb: float | None
    length_over_beam: float | None
    beam_over_draft: float | None


class _Step(NamedTuple):
    """A way to change the hull at the same volume: its `effect` on ln L, ln B and ln T, its reach and its cost."""

    effect: Array
    most: float
    cost: float


_LENGTHENING, _WIDENING, _FILLING = np.array([[2, -1, -1], [1, 1, -2], [-1, -1, -1]]) / 3  # ln L/B, ln B/T, ln CB


def _steps(ratio: Ratio, effect: Array, cost: float) -> list[_Step]:
    usual, (low, high), (lowest, highest) = np.log(ratio.usual), np.log(ratio.series), np.log(ratio.widest)
    inside = [_Step(effect, high - usual, cost), _Step(-effect, usual - low, cost)]
    beyond = [(effect, highest - high), (-effect, low - lowest)]
    return inside + [_Step(way, most / 3, dearer * cost) for way, most in beyond for dearer in (20, 30, 40)]


def proportioned(
    volume: float, cb: float, limits: tuple[float | None, ...], wishes: Wishes
) -> tuple[float, float, float, float] | None:
    """L, B, T and CB whose product is `volume`, with the first three within their limits; or None.

    In logarithms this is a linear programme. It changes B/T first, then L/B, and then fills the hull out from `cb`.
    Only after that does it leave the series' range.
    """
    logs = np.full(3, math.log(volume / cb) / 3)
    logs += _LENGTHENING * math.log(wishes.length_over_beam or LENGTH_OVER_BEAM.usual)
    logs += _WIDENING * math.log(wishes.beam_over_draft or BEAM_OVER_DRAFT.usual)
    steps = [_Step(_FILLING, 0.0 if wishes.cb else math.log(BLOCKS[1] / cb), 5.0)]
    if wishes.length_over_beam is None:
        steps += _steps(LENGTH_OVER_BEAM, _LENGTHENING, 1.1)
    if wishes.beam_over_draft is None:
        steps += _steps(BEAM_OVER_DRAFT, _WIDENING, 1.0)
    effects, room = np.column_stack([step.effect for step in steps]), np.log([most or 1e9 for most in limits]) - logs
    found = linprog([step.cost for step in steps], effects, room, bounds=[(0, step.most) for step in steps])
    if not found.success:
        return None
    length, beam, draft = np.exp(logs + effects @ found.x).tolist()
    return length, beam, draft, min(cb * math.exp(found.x[0]), BLOCKS[1])

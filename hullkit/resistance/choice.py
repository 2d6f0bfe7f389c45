"""Which methods `auto` uses at each speed, and with what weight. Only their ranges decide."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError, MissingInput
from hullkit.resistance import holtrop, molland
from hullkit.resistance.method import Method, Tow
from hullkit.resistance.particulars import Particulars, end_drafts
from hullkit.resistance.ranges import Limit, fit, held
from hullkit.resistance.result import Resistance

LAST_RESORT = holtrop.METHOD
_BULB_DEPTH = 0.65  # of its centre, over the root of its area; a round one touches the surface at 0.56
_OWN_TO_A_HULL = ("friction", "appendages", "correlation", "spray")  # a twin does not change these


class Estimate(NamedTuple):
    """One method's answer at the speeds that it `served`; its `fit` is zero at the others."""

    method: Method
    result: Resistance
    served: Array
    fit: Array
    in_range: Array

    def everywhere(self, values: Array, elsewhere: float = 0.0) -> Array:
        full = np.full(len(self.served), elsewhere)
        full[self.served] = values
        return full


def is_barge(p: Particulars) -> bool:
    """A square bow or a body with hardly any ends: no displacement method was made from such hulls."""
    fullness = p.prismatic if p.cm or p.cp else p.block
    return (p.half_entrance or 0) >= 80 or fullness >= 0.93


def one_hull(tow: Tow) -> Tow:
    """Held back from two places where Holtrop's formulas run away.

    A bulb at the surface is made no larger than would be under water. The LCB of a hull that is fullest at its
    transom, as a planing boat is, goes no further aft than leaves it a run.
    """
    p = tow.particulars
    depth = max(end_drafts(p)[1] - p.bulb_height, 0)
    changes = {"hulls": 1, "bulb_area": min(p.bulb_area, (depth / _BULB_DEPTH) ** 2)}
    if p.lcb_pct_fwd is not None and (p.cm or p.cp):
        changes["lcb_pct_fwd"] = max(p.lcb_pct_fwd, -0.8 * max(1 - p.prismatic, 0) / 0.0225)
    if all(getattr(p, name) == value for name, value in changes.items()):
        return tow
    return tow._replace(particulars=replace(p, **changes))  # type: ignore[arg-type]


def limits_of(method: Method, tow: Tow) -> list[Limit]:
    """A method for monohulls serves a catamaran through the measured interference, and no other multihull."""
    p = tow.particulars
    if p.hulls == 1 or method.multihulls:
        return method.limits(tow)
    twins = p.hulls == 2 and p.spacing
    return [*method.limits(one_hull(tow)), molland.spacing_limit(p) if twins else Limit("hulls", p.hulls, 0, 1)]


def answer(method: Method, tow: Tow) -> Resistance:
    p = tow.particulars
    result = method.run(tow if method.multihulls else one_hull(tow))
    if not (np.isfinite(result.total) & (result.total > 0)).all():
        raise HullkitError(f"{method.title} gives this hull no positive resistance")
    if p.hulls == 1 or method.multihulls:
        return result
    forces = {name: p.hulls * force for name, force in result.components.items()}
    if p.hulls > 2 or not p.spacing:
        alone = f"{method.title} is applied to one hull and taken {p.hulls} times; it leaves out their interference"
        return replace(result, components=forces, warnings=(*result.warnings, alone))
    residuary = sum(force for name, force in forces.items() if name not in _OWN_TO_A_HULL)
    return replace(result, components=forces | {"interference": residuary * molland.interference_ratio(p, tow.froude)})


class _Trial:
    """Runs the methods, and keeps the reasons of those that had no answer."""

    def __init__(self, tow: Tow) -> None:
        self.tow, self.count = tow, len(tow.speeds)
        self.refusals: dict[str, HullkitError] = {}

    def _answers(self, method: Method, speed: int) -> bool:
        try:
            answer(method, self.tow.at(np.array([speed])))
        except HullkitError:
            return False
        return True

    def estimate(self, method: Method, *, anyway: bool) -> Estimate | None:
        """At the speeds that its range reaches, or at all of them `anyway`."""
        try:
            limits = limits_of(method, self.tow)
        except HullkitError as error:
            self.refusals[method.name] = type(error)(str(error))  # without the frames that its traceback holds
            return None
        weight = fit(limits, self.count)
        served = (weight > 0) | anyway
        if not served.any():
            return None
        try:
            result = answer(method, self.tow.at(served))
        except HullkitError as error:  # one speed's refusal must not change another's result
            self.refusals[method.name] = type(error)(str(error))
            served = np.array([served[i] and self._answers(method, i) for i in range(self.count)])
            if not served.any():
                return None
            result = answer(method, self.tow.at(served))
        inside = held(limits, self.count) & served
        inside[served] &= result.in_range
        return Estimate(method, result, served, weight * served, inside)


class Choice(NamedTuple):
    """`shares` add up to 1 at each speed, or to 0 where nothing has an answer."""

    estimates: dict[str, Estimate]
    shares: dict[str, Array]
    refusals: dict[str, HullkitError]


def choose(tow: Tow, methods: Sequence[Method]) -> Choice:
    """A series of the hull's own type comes first, then the regressions, then theory, and last Holtrop out of range.

    Each rank shares what the ranks before it leave, by the fit of its methods, and leaves what they do not cover.
    """
    trial, left = _Trial(tow), np.ones(len(tow.speeds))
    estimates: dict[str, Estimate] = {}
    shares: dict[str, Array] = {}
    usable = [method for method in methods if method.planing or not is_barge(tow.particulars)]
    for basis in ("series", "regression", "theory"):
        tried = [trial.estimate(m, anyway=m is LAST_RESORT) for m in usable if m.basis == basis]
        rank = {found.method.name: found for found in tried if found}
        uncovered = math.prod((1 - found.fit for found in rank.values()), start=np.ones(len(left)))
        together = np.maximum(sum(found.fit for found in rank.values()), 1e-300)
        shares |= {name: left * (1 - uncovered) * found.fit / together for name, found in rank.items()}
        estimates, left = estimates | rank, left * uncovered
    if last := estimates.get(LAST_RESORT.name):
        shares[LAST_RESORT.name] += left * last.served
    whole = sum(shares.values(), 0 * left)
    whole[whole < 0.5] = math.inf  # with no last resort, a method that has all but faded is no answer
    shares = {name: share / whole for name, share in shares.items()}
    return Choice(estimates, {name: share for name, share in shares.items() if share.any()}, trial.refusals)


def refusal(tow: Tow, choice: Choice, speeds: str) -> HullkitError:
    """Why there is no answer at these speeds, which are worded as they go into the sentence."""
    p, holtrops = tow.particulars, choice.refusals.get(LAST_RESORT.name)
    if isinstance(holtrops, MissingInput) and not is_barge(p):
        return holtrops
    why = str(holtrops).partition("; try")[0]
    if is_barge(p):
        bow = "a square bow, " if (p.half_entrance or 0) >= 80 else ""
        fullness = f"CP {p.prismatic:.3f}" if p.cm or p.cp else f"CB {p.block:.3f}"
        why = f"it is shaped like a barge ({bow}{fullness}), and the methods were made from hulls with a pointed bow"
    remedy = "Ask for the other speeds" if speeds else "It takes a model test or CFD"
    return HullkitError(f"no resistance method covers this hull{speeds}: {why}. {remedy}")

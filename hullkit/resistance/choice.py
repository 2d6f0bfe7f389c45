"""Which methods `auto` uses at each speed, and with what weight. Only their ranges decide."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError, MissingInput
from hullkit.resistance import holtrop, molland
from hullkit.resistance.method import Method, Tow
from hullkit.resistance.particulars import Particulars, end_drafts
from hullkit.resistance.ranges import Limit, falling, fit, held, rising
from hullkit.resistance.result import Resistance

LAST_RESORT = holtrop.METHOD
HEARD_FROM = 0.5  # the fit from which a method with no weight counts in the band
_RANKS = ("series", "regression", "theory")
_FADED = 0.5  # with no last resort, methods that have less weight than this are no answer
_BLUNTEST = 70  # deg of half entrance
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


def _pointed(p: Particulars) -> float:
    """From 1 down to 0 for a square bow or a body with hardly any ends, which no displacement method was made from."""
    fullness = p.prismatic if p.cm or p.cp else p.block
    return float(falling(p.half_entrance or 0, 60, 80) * falling(fullness, 0.88, 0.93))


def is_barge(p: Particulars) -> bool:
    return not _pointed(p)


def one_hull(tow: Tow) -> Tow:
    """Held back from the places where Holtrop's formulas run away.

    A bulb at the surface is made no larger than would be under water, and a transom no larger than the midship section.
    The LCB of a hull that is fullest at its transom, as a planing boat is, goes no further aft than leaves it a run.
    """
    p = tow.particulars
    depth = max(end_drafts(p)[1] - p.bulb_height, 0)
    changes = {"hulls": 1, "bulb_area": min(p.bulb_area, (depth / _BULB_DEPTH) ** 2)}
    if p.half_entrance:
        changes["half_entrance"] = min(p.half_entrance, _BLUNTEST)
    if p.cm or p.cp:
        changes["transom_area"] = min(p.transom_area, p.volume / (p.lwl * p.prismatic))
    if p.lcb_pct_fwd is not None and (p.cm or p.cp):
        cp = p.prismatic
        no_run = max(1 - cp, 0) * min(1 / 0.0225, max(4 * cp - 1, 0) / (0.06 * cp))  # the LCB, aft, where his fail
        changes["lcb_pct_fwd"] = max(p.lcb_pct_fwd, -0.8 * no_run)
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


def _last_resort(tow: Tow) -> Resistance:
    """Past Holtrop's highest speed his form drag and waves grow too fast, so they are continued from there."""
    result = LAST_RESORT.run(tow)
    if tow.froude.max() <= holtrop.FASTEST:
        return result
    last = tow._replace(speeds=tow.speeds * np.minimum(holtrop.FASTEST / tow.froude, 1))
    there, growth = LAST_RESORT.run(last).components, molland.growth(tow.particulars, last.froude, tow.froude)
    return replace(result, components={**result.components, **{n: there[n] * growth for n in ("form", "wave")}})


def answer(method: Method, tow: Tow) -> Resistance:
    p = tow.particulars
    result = (_last_resort if method is LAST_RESORT else method.run)(tow if method.multihulls else one_hull(tow))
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

    def estimate(self, method: Method, wanted: Array) -> Estimate | None:
        """At the speeds that its range reaches, if it is `wanted` there or counts in the band."""
        try:
            limits = limits_of(method, self.tow)
        except HullkitError as error:
            self.refusals[method.name] = type(error)(str(error))  # without the frames that its traceback holds
            return None
        weight = fit(limits, self.count)
        served = (weight > np.where(wanted, 0, HEARD_FROM)) | (method is LAST_RESORT)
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
        if method.trust:
            weight[served] *= method.trust(result)
        inside = held(limits, self.count) & served
        inside[served] &= result.in_range
        return Estimate(method, result, served, weight * served, inside)


class Choice(NamedTuple):
    """`shares` add up to 1 at each speed, or to 0 where nothing has an answer."""

    estimates: dict[str, Estimate]
    shares: dict[str, Array]
    refusals: dict[str, HullkitError]


def _ranked(estimates: Collection[Estimate], count: int) -> tuple[dict[str, Array], Array]:
    """Each rank shares what the ranks before it leave, by the fit of its methods. The last resort takes the rest.

    With the shares comes their sum, which is under 1 where there is no last resort.
    """
    shares: dict[str, Array] = {}
    left = np.ones(count)
    for basis in _RANKS:
        rank = [found for found in estimates if found.method.basis == basis]
        uncovered = math.prod((1 - found.fit for found in rank), start=np.ones(count))
        together = np.maximum(sum(found.fit for found in rank), 1e-300)
        shares |= {found.method.name: left * (1 - uncovered) * found.fit / together for found in rank}
        left = left * uncovered
    for found in estimates:
        if found.method is LAST_RESORT:
            shares[LAST_RESORT.name] += left * found.served
    whole = sum(shares.values(), 0 * left)
    return {name: share / np.maximum(whole, 1e-300) for name, share in shares.items()}, whole


def choose(tow: Tow, methods: Sequence[Method]) -> Choice:
    """A series of the hull's own type comes first, then the regressions, then theory, and last Holtrop out of range.

    As a hull comes to be a barge, the planing methods take over at the speeds that they reach.
    """
    trial, pointed = _Trial(tow), _pointed(tow.particulars)
    estimates: dict[str, Estimate] = {}
    for basis in _RANKS:
        wanted = np.all([np.ones(trial.count, bool), *(found.fit < 1 for found in estimates.values())], axis=0)
        usable = [method for method in methods if method.basis == basis and (pointed or method.planing)]
        tried = [trial.estimate(method, wanted | method.planing) for method in usable]
        estimates |= {found.method.name: found for found in tried if found}
    shares, whole = _ranked(estimates.values(), trial.count)
    if 0 < pointed < 1:
        planing, reach = _ranked([found for found in estimates.values() if found.method.planing], trial.count)
        taken = (1 - pointed) * rising(reach, 0, _FADED)
        shares = {name: share + taken * (planing.get(name, 0) - share) for name, share in shares.items()}
    shares = {name: share * (whole >= _FADED) for name, share in shares.items()}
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

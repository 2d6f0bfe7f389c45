"""Molland, Wellicome and Couser 1994: the Southampton series of fast round-bilge hulls, alone and as catamarans.

The table holds CR for ten hulls at four values of M = L/Vol^(1/3). B/T matters little, so hulls of one M are averaged.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit._data import records
from hullkit.errors import HullkitError
from hullkit.resistance.method import Method, Tow, refuse_above
from hullkit.resistance.particulars import Particulars, need, planes, slenderness, transom_ratio
from hullkit.resistance.ranges import Limit
from hullkit.resistance.residuary import bare_area, continued, with_friction
from hullkit.resistance.result import Resistance

_SPACINGS = np.array([0.2, 0.3, 0.4, 0.5])
_COLUMNS = [*(f"s_{spacing:g}" for spacing in _SPACINGS), "mono"]
_SLENDERNESS = (6.27, 9.5)
_REFUSED, _FADED = 1.1, 2.0


class _Series(NamedTuple):
    froude: Array
    log_m: Array
    log_cr: Array  # by M, Froude number and column


@cache
def _series(without: str | None) -> _Series:
    rows = [row for row in records("southampton.csv") if row["model"] != without]
    froude = np.unique([float(row["froude"]) for row in rows])
    log_m, log_cr = [], []
    for family in sorted({row["model"][0] for row in rows}):
        own = [row for row in rows if row["model"][0] == family]
        runs = np.array([[row[name] or "nan" for name in _COLUMNS] for row in own], float) / 1000
        log_m.append(np.log([float(row["slenderness"]) for row in own]).mean())
        by_hull = np.ma.masked_invalid(np.log(runs)).reshape(-1, len(froude), len(_COLUMNS))
        log_cr.append(by_hull.mean(axis=0).filled(np.nan))
    series = _Series(froude, np.array(log_m), np.array(log_cr))
    for m, speed, column in np.argwhere(np.isnan(series.log_cr)):  # not measured: from the other values of M
        others = series.log_cr[:, speed, column]
        known = np.isfinite(others)
        series.log_cr[m, speed, column] = continued(series.log_m[m], series.log_m[known], others[known])
    return series


def residuary_coefficients(m: float, spacing: float, fn: Array, without: str | None = None) -> tuple[Array, Array]:
    """CR of a hull alone, and with a twin at `spacing` over its length.

    Under the slowest run it is held, and over the fastest it falls as the power of Fn that it had from 0.8 to 1.
    The interference is held under the closest spacing, and dies away as its inverse square beyond the widest.
    """
    series = _series(without)
    log_cr = continued(math.log(m), series.log_m, series.log_cr)
    power = (log_cr[-1] - log_cr[-5]) / math.log(series.froude[-1] / series.froude[-5])
    beyond = np.maximum(fn / series.froude[-1], 1) ** power[:, None]
    *pairs, alone = np.array([np.interp(fn, series.froude, column) for column in np.exp(log_cr).T]) * beyond
    paired = continued(float(np.clip(spacing, _SPACINGS[0], _SPACINGS[-1])), _SPACINGS, np.array(pairs))
    return alone, alone + (paired - alone) * min(_SPACINGS[-1] / spacing, 1) ** 2


def interference_ratio(p: Particulars, fn: Array) -> Array:
    """What a twin adds to a hull's residuary resistance, as a share of it, on the series' nearest hull."""
    alone, paired = residuary_coefficients(
        float(np.clip(slenderness(p), *_SLENDERNESS)), _spacing(p), np.minimum(fn, 1)
    )
    return paired / alone - 1


def growth(p: Particulars, start: Array, end: Array) -> Array:
    """The residuary resistance at the Froude numbers `end` over that at `start`, to continue another method by.

    It is that of the series' nearest hull; but with more speed a planing boat's levels off.
    """
    m = float(np.clip(slenderness(p), *_SLENDERNESS))
    before, after = (fn**2 * residuary_coefficients(m, math.inf, fn)[0] for fn in (start, end))
    return (after / before) ** np.where(end > start, 1 - planes(p), 1)


def _spacing(p: Particulars) -> float:
    if p.hulls > 2:
        raise HullkitError(f"{METHOD.title} is for one hull or two; try michell")
    return need(p, "a catamaran of two like hulls", "spacing")[0] / p.lwl if p.hulls == 2 else math.inf


def spacing_limit(p: Particulars) -> Limit:
    return Limit("spacing over Lwl", _spacing(p), _SPACINGS[0], math.inf, held_below=True)


def molland(tow: Tow, without: str | None = None) -> Resistance:
    """`without` leaves one model out of the series, to test the interpolation on it."""
    p = tow.particulars
    if not 5 <= slenderness(p) <= 12:
        raise HullkitError(
            f"{METHOD.title} has no meaningful value for L/Vol^(1/3) {slenderness(p):.2f} "
            "(its hulls have 6.3 to 9.5); try another method"
        )
    if not tow.fading:
        refuse_above(METHOD.title, tow, tow.froude, _REFUSED)
    force = tow.pressure * bare_area(p)
    alone, paired = residuary_coefficients(slenderness(p), _spacing(p), tow.froude, without)
    forces = with_friction(tow, force * alone) | {"interference": p.hulls * force * (paired - alone)}
    return Resistance(method=METHOD.name, speed=tow.speeds, components=forces, particulars=p)


def _limits(tow: Tow) -> list[Limit]:
    """All ten have CP 0.693 and a transom of about half the largest section; the latitude in those is hullkit's own."""
    p = tow.particulars
    return [
        Limit("Fn", tow.froude, 0.2, 1, _FADED - 1, held_below=True),
        Limit("L/Vol^(1/3)", slenderness(p), *_SLENDERNESS, 1.25),
        Limit("L/B", p.lwl / p.beam, 7, 15.1),
        Limit("B/T", p.beam / p.draft, 1.5, 2.5),
        Limit("CP", p.prismatic, 0.62, 0.78, 0.12),
        Limit("transom over largest section", transom_ratio(p), 0.25, math.inf, 0.2),
        spacing_limit(p),
    ]


METHOD = Method(
    name="molland",
    title="the Southampton series",
    credit="Molland, Wellicome and Couser 1994",
    limits=_limits,
    run=molland,
    basis="series",
    multihulls=True,
    small_craft=True,
)

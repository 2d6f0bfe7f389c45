"""Hollenbach 1998: the mean resistance of the Vienna basin's merchant ships. L is Lpp, and CB is on it."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit._data import records
from hullkit.errors import HullkitError
from hullkit.resistance.factors import of_a_ship
from hullkit.resistance.method import Method, Tow, refuse_above
from hullkit.resistance.particulars import Particulars, end_drafts, single_hull
from hullkit.resistance.ranges import COEFFICIENT, Limit, rising
from hullkit.resistance.residuary import with_friction
from hullkit.resistance.result import Resistance
from hullkit.units import GRAVITY

_TWIN_SCREW_FITTINGS = {"a7": 2, "a8": 2}  # rudders and brackets; no bossings or thrusters
_BEYOND = 1.25  # of its highest Froude number: where it is refused


class _Models(NamedTuple):
    """The range of one of the three regressions."""

    length: tuple[float, float]
    slenderness: tuple[float, float]
    cb: tuple[float, float]
    length_over_beam: tuple[float, float]
    beam_over_draft: tuple[float, float]
    lwl_over_length: tuple[float, float]
    diameter_over_draft: tuple[float, float]
    slowest: tuple[float, float, float]  # min(f1, f1 + f2 (f3 - CB))
    fastest: tuple[float, float, float]  # g1 + g2 CB + g3 CB^2


_MODELS = {
    "single_design": _Models(
        (42, 205), (4.49, 6.01), (0.60, 0.83), (4.71, 7.11), (1.99, 4.00), (1, 1.06), (0.43, 0.84),
        (0.17, 0.20, 0.60), (0.642, -0.635, 0.15),
    ),
    "single_ballast": _Models(
        (50, 225), (5.45, 7.05), (0.56, 0.79), (4.95, 6.62), (2.97, 6.12), (0.95, 1), (0.66, 1.05),
        (0.15, 0.10, 0.50), (0.42, -0.20, 0),
    ),
    "twin": _Models(
        (31, 207), (4.41, 7.27), (0.51, 0.78), (3.96, 7.13), (2.31, 6.11), (1, 1.07), (0.50, 0.86),
        (0.16, 0.24, 0.60), (0.642, -0.635, 0.15),
    ),
}  # fmt: skip


class _Ship(NamedTuple):
    L: float
    Los: float
    CB: float
    Fn: Array

    @classmethod
    def of(cls, tow: Tow) -> "_Ship":
        p = tow.particulars
        length = float(np.clip(p.lpp or p.lwl, p.lwl / 1.07, p.lwl / 0.95))
        los = max(p.wetted_length or p.lwl + math.sqrt(p.bulb_area), p.lwl)
        froude_length = min(los, length + 2 / 3 * (los - length), 1.0667 * length)
        return cls(length, los, p.block * p.lwl / length, tow.speeds / math.sqrt(GRAVITY * froude_length))


@cache
def _coefficients(regression: str) -> dict[str, float]:
    return {row["name"]: float(row[regression]) for row in records("hollenbach.csv")}


def _regressions(p: Particulars) -> dict[str, float]:
    """Their shares. A single-screw ship passes into ballast as her trim grows from 0.1 to 0.4 of her draft."""
    if p.screws == 2:
        return {"twin": 1.0}
    aft, forward = end_drafts(p)
    ballast = float(rising((aft - forward) / p.draft, 0.1, 0.4))
    return {name: share for name, share in (("single_design", 1 - ballast), ("single_ballast", ballast)) if share}


def _range(p: Particulars) -> _Models:
    shares = _regressions(p)
    if len(shares) == 1:
        return _MODELS[next(iter(shares))]
    fields = zip(*(_MODELS[name] for name in shares), strict=True)
    return _Models(*(tuple(np.dot(list(shares.values()), field)) for field in fields))


def _speed_range(models: _Models, cb: float) -> tuple[float, float]:
    (f1, f2, f3), (g1, g2, g3) = models.slowest, models.fastest
    return min(f1, f1 + f2 * (f3 - cb)), g1 + g2 * cb + g3 * cb**2


def residuary_coefficient(p: Particulars, ship: _Ship, regression: str, *, fading: bool = False) -> Array:
    """CR, on B T / 10. Under the slowest of the runs it is held, and so over the fastest is kF in ballast, `fading`."""
    c, models, cb = _coefficients(regression), _MODELS[regression], ship.CB
    fn = np.maximum(ship.Fn, _speed_range(models, cb)[0])
    standard = sum(c[f"b{i + 1}{j + 1}"] * cb**i * fn**j for i in range(3) for j in range(3))
    driven = np.minimum(fn, _speed_range(models, cb)[1]) if fading and regression == "single_ballast" else fn
    over_critical = np.maximum(driven / (c["d1"] + c["d2"] * cb + c["d3"] * cb**2), 1)
    k_froude = over_critical ** (10 * cb * (over_critical - 1) if regression == "single_ballast" else over_critical)
    k_length = c["e1"] * (p.scale * ship.L) ** c["e2"]
    aft, forward = end_drafts(p)
    screw = p.propeller_diameter / aft if p.propeller_diameter else np.mean(models.diameter_over_draft)
    bases = {
        "a1": min(p.draft / p.beam, 1 / models.beam_over_draft[0]),
        "a2": max(p.beam / ship.L, 1 / models.length_over_beam[1]),
        "a3": min(ship.Los / p.lwl, 1.05),
        "a4": np.clip(p.lwl / ship.L, *models.lwl_over_length),
        "a5": 1 + (aft - forward) / ship.L,
        "a6": np.clip(screw, *models.diameter_over_draft),
    } | {name: 1 + count for name, count in _TWIN_SCREW_FITTINGS.items()}
    return standard * k_froude * k_length * math.prod(base ** c[name] for name, base in bases.items())


def hollenbach(tow: Tow) -> Resistance:
    p, ship = tow.particulars, _Ship.of(tow)
    single_hull(p, METHOD.title)
    models = _range(p)
    if not models.cb[0] - 0.12 <= ship.CB <= models.cb[1] + 0.08:
        raise HullkitError(
            f"Hollenbach's regression has no meaningful value for CB {ship.CB:.3f} "
            f"(it is meant for {models.cb[0]:.2f} to {models.cb[1]:.2f}); try another method"
        )
    refuse_above(METHOD.title, tow, ship.Fn, _BEYOND * _speed_range(models, ship.CB)[1])
    cr = sum(share * residuary_coefficient(p, ship, name, fading=tow.fading) for name, share in _regressions(p).items())
    if np.min(cr) <= 0:
        raise HullkitError(
            "Hollenbach's regression gives this hull a negative residuary resistance; try another method"
        )
    ca = max(0.35 - 0.002 * ship.L, 0) / 1000
    forces = with_friction(tow, cr * tow.pressure * p.beam * p.draft / 10, ships_allowance=ca)
    return Resistance(method=METHOD.name, speed=tow.speeds, components=forces, particulars=p, **of_a_ship(tow))  # type: ignore[arg-type]


def _limits(tow: Tow) -> list[Limit]:
    p, ship = tow.particulars, _Ship.of(tow)
    models = _range(p)
    slowest, fastest = _speed_range(models, min(ship.CB, 1))
    return [
        Limit("Fn", ship.Fn, slowest, fastest, 0.2 * fastest, held_below=True),
        Limit("CB", ship.CB, *models.cb, COEFFICIENT),
        Limit("L/B", ship.L / p.beam, *models.length_over_beam),
        Limit("B/T", p.beam / p.draft, *models.beam_over_draft),
        Limit("L/Vol^(1/3)", ship.L / p.volume ** (1 / 3), *models.slenderness),
        # A form's residuary resistance scales by Froude's law, so a longer ship than any tested keeps its weight.
        Limit("the ship's length, m", p.scale * ship.L, *models.length, models.length[0] / 2, held_above=True),
    ]


METHOD = Method(
    name="hollenbach", title="Hollenbach's method", credit="Hollenbach 1998", limits=_limits, run=hollenbach
)

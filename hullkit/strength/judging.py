"""Stresses from the moments, and both against their limits."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.criteria.criterion import Criterion
from hullkit.errors import HullkitError
from hullkit.geometry.hull import Hull
from hullkit.strength.girder import KINDS, Girder, GirderLimits, limit_at
from hullkit.strength.iacs import UNVERIFIED, RuleShip
from hullkit.strength.loads import Curves
from hullkit.strength.section import Sections

_SIZES = {"kN": 1e3, "kN m": 1e3, "MPa": 1e6}
_UNITS = {"hogging": "kN m", "sagging": "kN m", "shear": "kN"}


def _one_sign(moment: Array) -> Array:
    """Its positive part. A millionth of the curve's range, as trim leaves at the very ends, is nothing."""
    return np.where(moment > 1e-6 * np.ptp(moment), moment, 0.0)


DEMANDS: dict[str, Callable[[Curves], Array]] = {
    "hogging": lambda curves: _one_sign(curves.moment),
    "sagging": lambda curves: _one_sign(-curves.moment),
    "shear": lambda curves: np.abs(curves.shear),
}


def middle_body(hull: Hull) -> Array:
    """The ends of the 0.4 L amidships, over which the midship scantlings are kept."""
    return hull.amidships + 0.2 * (hull.ends[1] - hull.ends[0]) * np.array([-1.0, 1.0])


class Moduli(NamedTuple):
    """Straight between the x, and not known (NaN) beyond them."""

    x: Array
    deck: Array
    keel: Array

    def stresses(self, x: Array, moment: Array) -> tuple[Array, Array]:
        """In the deck and in the keel. Tension is positive."""
        deck, keel = (np.interp(x, self.x, modulus, np.nan, np.nan) for modulus in (self.deck, self.keel))
        return moment / deck, -moment / keel

    def greatest(self, curves: Curves) -> Array:
        return np.nan_to_num(np.fmax(*np.abs(self.stresses(curves.x, curves.moment))))


def _least(x: Array, values: Array, hull: Hull) -> float:
    """Over the 0.4 L amidships."""
    aft, forward = middle_body(hull)
    return float(np.interp(np.r_[aft, x[(x > aft) & (x < forward)], forward], x, values).min())


def moduli_of(hull: Hull, girder: Girder, sections: Sections | None) -> Moduli | None:
    """Those that are given; and for one that is not, the structure's."""
    deck, keel = girder.deck_modulus, girder.keel_modulus
    if deck is None and keel is None:
        return None if sections is None else Moduli(sections.x, sections.deck_modulus, sections.keel_modulus)
    _, beam, depth = np.ptp(hull.bounds, axis=0)
    if (most := max(deck or 0, keel or 0)) > beam * depth**2 / 6:
        raise HullkitError(
            f"a modulus of {most:g} m3 is more than a solid hull's; if it is in cm3, write {most / 1e6:g}"
        )
    if sections is not None:
        deck = deck or _least(sections.x, sections.deck_modulus, hull)
        keel = keel or _least(sections.x, sections.keel_modulus, hull)
    x = middle_body(hull) + 1e-9 * np.ptp(hull.ends) * np.array([-1, 1])
    return Moduli(x, np.full(2, deck or np.nan), np.full(2, keel or np.nan))


def lacking(moduli: Moduli | None) -> str:
    """The input without which the worse of deck and keel is not known."""
    if moduli is None:
        return "deck_modulus_m3 and keel_modulus_m3, or a [structure]"
    return "".join(f"{side}_modulus_m3" for side in ("deck", "keel") if np.isnan(getattr(moduli, side)).any())


class Check(NamedTuple):
    """A `demand` along the ship, and the `limit` at each x. Both are in SI, and the criterion is in `unit`."""

    name: str
    unit: str
    demand: Callable[[Curves], Array]
    limit: Callable[[Array], Array]
    paragraph: str = "given"
    note: str = ""
    unverified: str = ""

    def used(self, curves: Curves) -> Array:
        """The share of the limit. A limit that leaves nothing is worst where the demand is greatest."""
        limit = self.limit(curves.x)
        return self.demand(curves) / (limit if limit.min() > 0 else 1.0)

    def criterion(self, curves: Curves) -> Criterion:
        i = int(self.used(curves).argmax())
        actual, place = float(self.demand(curves)[i]), f"at x {round(curves.x[i], 6) + 0.0:.5g} m"
        return Criterion(
            name=self.name,
            required=float(self.limit(curves.x)[i]) / _SIZES[self.unit],
            actual=actual / _SIZES[self.unit],
            unit=self.unit,
            paragraph=self.paragraph,
            at_most=True,
            note=", ".join(filter(None, (place if actual else "", self.note))),
            unverified=self.unverified,
        )


def _level(value: float) -> Callable[[Array], Array]:
    return lambda x: np.full(len(x), value)


def given_checks(limits: GirderLimits, where: str) -> Iterator[Check]:
    for kind in (kind for kind in KINDS if getattr(limits, kind) is not None):
        yield Check(f"{where} {kind}", _UNITS[kind], DEMANDS[kind], partial(limit_at, limits, kind))


def stress_checks(girder: Girder, moduli: Moduli | None, where: str) -> Iterator[Check | Criterion]:
    if girder.allowable_stress is None:
        return
    if moduli is not None:
        yield Check(f"{where} stress", "MPa", moduli.greatest, _level(girder.allowable_stress))
    if lack := lacking(moduli):
        side = f"{lack.partition('_')[0]} " if moduli else ""
        name, allowed = f"{where} {side}stress", girder.allowable_stress / 1e6
        yield Criterion(name=name, required=allowed, actual=None, unit="MPa", at_most=True, missing=lack)


def _rule_shear(ship: RuleShip, sections: Sections | None) -> Check | Criterion:
    name, paragraph = "rule shear stress", "UR S11.4"
    if sections is None:
        allowed, lack = ship.shear_stress / 1e6, "shear_kN, or a [structure]"
        return Criterion(
            name=name, required=allowed, actual=None, unit="MPa", paragraph=paragraph, at_most=True, missing=lack
        )

    def stress(curves: Curves) -> Array:
        positive, negative = ship.wave_shear(curves.x)
        force = np.maximum(curves.shear + positive, negative - curves.shear)
        return force / np.interp(curves.x, sections.x, sections.shear_area, np.inf, np.inf)

    return Check(name, "MPa", stress, _level(ship.shear_stress), paragraph, "with the rule's wave", UNVERIFIED["shear"])


def rule_checks(
    hull: Hull, girder: Girder, ship: RuleShip, moduli: Moduli | None, sections: Sections | None
) -> Iterator[Check | Criterion]:
    """What the permissible stress leaves for still water, after the rule's wave amidships; and the least section."""
    unverified = " and ".join(ship.unverified)
    known = np.inf if moduli is None else _least(moduli.x, np.fmin(moduli.deck, moduli.keel), hull)
    modulus = min(known, ship.least_modulus) if lacking(moduli) else known
    basis = f"for a modulus of {modulus:.4g} m3" if modulus == known else "for the least modulus of S7"
    for kind, wave in (("hogging", ship.wave_hogging), ("sagging", ship.wave_sagging)):
        if getattr(girder.limits, kind) is None:
            allowance = _level(ship.bending_stress * modulus - wave)
            yield Check(f"still-water {kind}", "kN m", DEMANDS[kind], allowance, "UR S11.3", basis, unverified)
    if girder.limits.shear is None:
        yield _rule_shear(ship, sections)
    section = partial(Criterion, paragraph="UR S7, S11.3", note="the least over 0.4 L amidships", unverified=unverified)
    if moduli is not None:
        lack = lacking(moduli) if known >= ship.least_modulus else ""
        yield section(name="section modulus", required=ship.least_modulus, actual=known, unit="m3", missing=lack)
    if sections is not None:
        inertia = float(np.interp(hull.amidships, sections.x, sections.inertia))
        yield section(name="section inertia", required=ship.least_inertia, actual=inertia, unit="m4", note="amidships")

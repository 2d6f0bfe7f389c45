"""What a deterministic rule is, and the rows that the rules share."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from hullkit.criteria.criterion import Criterion
from hullkit.damage.holes import Opened
from hullkit.damage.layout import Room
from hullkit.damage.residual import Afloat, Residual
from hullkit.damage.ship import Ship
from hullkit.statics.hydrostatics import Hydrostatics


class Damaged(NamedTuple):
    """A ship that was `intact` like this, now at rest, with her levers to one side."""

    ship: Ship
    intact: Hydrostatics
    afloat: Afloat
    levers: Residual


Standard = Callable[[Damaged], Iterable[Criterion]]


class Holes(NamedTuple):
    """The damages of one `kind`, whose `extent` is in words. A `standard` replaces the rule's own."""

    kind: str
    extent: str
    opened: Iterable[Opened]
    standard: Standard | None = None


@dataclass(frozen=True, kw_only=True)
class DamageRule:
    """`name` chooses it, `source` is the text that it follows, and `ships` are those that it is meant for.

    `stages` is what must hold while she floods. `doubts` gives warnings about the ship and her load.
    """

    name: str
    source: str
    ships: str
    holes: Callable[[Ship], Iterable[Holes]]
    standard: Standard
    stages: Standard | None = None
    permeability: Callable[[Room], float] = lambda room: room.permeability.usual
    doubts: Callable[[Ship, Hydrostatics], list[str]] = lambda ship, intact: []


def clear_openings(afloat: Afloat, clearance: float, paragraph: str) -> Iterator[Criterion]:
    if lowest := afloat.lowest_opening():
        yield Criterion(
            name="lowest opening", paragraph=paragraph, required=clearance, actual=lowest[1], unit="m", note=lowest[0]
        )


def heel_limit(damaged: Damaged, wet: float, dry: float, paragraph: str) -> Criterion:
    """The limit is `dry` if no part of the deck edge is under water."""
    deck = damaged.ship.deck
    is_dry = len(deck) > 0 and damaged.afloat.rest.heights(deck).min() > 0
    return Criterion(
        name="heel",
        paragraph=paragraph,
        required=dry if is_dry else wet,
        actual=abs(damaged.afloat.heel),
        unit="deg",
        at_most=True,
        note="the deck edge is dry" if is_dry else "the deck edge is under water",
    )


def range_row(levers: Residual, required: float, paragraph: str, unverified: str = "") -> Criterion:
    note = f"to opening '{levers.opening}'" if levers.opening else ""
    return Criterion(
        name="range",
        paragraph=paragraph,
        required=required,
        actual=levers.range,
        unit="deg",
        note=note,
        unverified=unverified,
    )


def twenty_degrees(levers: Residual, paragraph: str) -> Iterator[Criterion]:
    """The residual stability of MARPOL and the Load Lines."""
    yield range_row(levers, 20.0, paragraph)
    note = "within 20 deg of rest"
    yield Criterion(
        name="largest GZ", paragraph=paragraph, required=0.1, actual=levers.largest(20), unit="m", note=note
    )
    span = levers.start, min(levers.start + 20, float(levers.heel[-1]))
    yield Criterion(
        name="area", paragraph=paragraph, required=0.0175, actual=levers.area(*span), unit="m rad", shade=(span,)
    )

"""Floodable length: the longest room, centred at each x, that leaves the margin line dry."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from hullkit._arrays import Array, Numbers, Point, series
from hullkit._roots import root
from hullkit._shown import Shown
from hullkit.errors import HullkitError, finite, positive
from hullkit.geometry.booleans import mesh_from, solid_box
from hullkit.geometry.hull import Hull, mesh_of
from hullkit.geometry.origin import bare_hull
from hullkit.geometry.outline import deck_edges
from hullkit.geometry.sections import cut
from hullkit.statics.carving import NOTHING, envelope
from hullkit.statics.compartments import check_purpose
from hullkit.statics.condition import Condition, as_condition
from hullkit.statics.floating import Floating, Flooded, Founders
from hullkit.water import SEA, Water

MARGIN = 0.076
MOST_PLACES = 500


@dataclass(frozen=True, kw_only=True)
class FloodableLength(Shown, brief="permeability x_m length_m"):
    """`at_end` is true where the room reaches an end of the hull before the water reaches the margin line."""

    x: Array
    length: Array
    at_end: Array
    permeability: float
    mass: float
    ends: tuple[float, float]
    warnings: tuple[str, ...]


def _margin_line(hull: Hull, deck: float | Sequence[Point] | None) -> Array:
    if deck is None:
        curves = deck_edges(hull)
    elif isinstance(deck, Iterable):
        curves = [np.array(deck, dtype=float).reshape(-1, 3)]
    else:
        finite(deck=deck)
        curves = cut(mesh_of(bare_hull(hull)), (0, 0, 1), deck)
    if not curves:
        raise HullkitError("the hull has no deck there, so no margin line; give the bulkhead deck's height")
    return np.concatenate(curves) - (0, 0, MARGIN)


def floodable_length(
    hull: Hull,
    *,
    x: Numbers | None = None,
    permeability: float = 0.95,
    mass: float | None = None,
    cog: Iterable[float] | None = None,
    condition: Condition | None = None,
    deck: float | Sequence[Point] | None = None,
    water: Water = SEA,
) -> FloodableLength:
    """The ship stays upright, free to sink and trim, and her liquids stay on board and in place.

    The margin line is 76 mm under the bulkhead `deck`: a height, points of its edge, or by default the hull's deck.
    """
    positive(permeability=permeability)
    check_purpose("void", permeability)
    given = as_condition(mass, cog, condition)
    load, margin = as_condition(given.mass, given.cog, None), _margin_line(hull, deck)
    (aft, forward), inside = bare_hull(hull).bounds[:, 0].tolist(), envelope(hull)
    places = np.linspace(aft, forward, 41) if x is None else series(x, "x")
    if len(places) > MOST_PLACES:
        raise HullkitError(f"there are more places than the limit of {MOST_PLACES}")
    for outside in places[np.abs(places - np.clip(places, aft, forward)) > 1e-9 * (forward - aft)]:
        raise HullkitError(f"x = {outside:g} m is outside the hull, which spans {aft:.5g} to {forward:.5g} m")
    intact = Floating(hull, load, water)
    upright = intact.at(np.zeros(1))
    clear = float(upright.heights(margin).min())
    if clear <= 0:
        raise HullkitError(f"the margin line is {-clear:.3g} m under water before anything floods")
    low, high = hull.bounds[0, 1:] - 1, hull.bounds[1, 1:] + 1

    def freeboard(length: float, centre: float) -> float:
        room = solid_box((centre - length / 2, *low), (centre + length / 2, *high)) ^ inside if length else None
        if room is None or room.volume() <= NOTHING * hull.volume:
            return clear
        try:
            floating = Floating(hull, load, water, flooded=[Flooded("", Hull(*mesh_from(room)), permeability)])
        except Founders:
            return float(low[1] - high[1])
        return float(floating.at(np.zeros(1)).heights(margin).min())

    def longest(centre: float, guess: float) -> tuple[float, bool]:
        most = max(2 * min(centre - aft, forward - centre), 0.0)
        dry, trial = 0.0, min(guess, most)
        while freeboard(trial, centre) > 0:
            if trial == most:
                return most, True
            dry, trial = trial, min(1.3 * trial, most)
        return root(lambda length: freeboard(length, centre), dry, trial, xtol=1e-8 * (forward - aft)), False

    found = [(0.1 * (forward - aft), False)]
    for centre in places.tolist():
        found.append(longest(centre, max(found[-1][0], 0.02 * (forward - aft))))
    lengths, at_end = map(np.array, zip(*found[1:], strict=True))
    return FloodableLength(
        x=places,
        length=lengths,
        at_end=at_end,
        permeability=permeability,
        mass=load.mass,
        ends=(aft, forward),
        warnings=tuple(intact.warnings(upright)),
    )

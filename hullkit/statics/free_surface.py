"""Which free surfaces count, and by how much: the 2008 IS Code, Part B, 3.1."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from hullkit.geometry import kernel
from hullkit.geometry.hull import Hull, remembered, tree_of
from hullkit.statics.tanks import CONSUMABLES, NOMINALLY_FULL, Liquid, Tank, surface_moment

CARGO_HEEL = 5.0


@dataclass(frozen=True, kw_only=True)
class FreeSurface:
    """The `moment` in kg m that a liquid counts with.

    Its `treatment` is "empty", "full", "actual", "at 5 deg" or "greatest".
    """

    liquid: Liquid
    moment: float
    treatment: str


@remembered
def _greatest_inertia(shape: Hull, low: float, high: float) -> float:
    """Of a level surface between two soundings. Each pass looks closer round the best of the last."""
    tree, bottom, best = tree_of(shape), shape.bounds[0, 2], 0.0
    for count in (49, 13, 13, 13):
        soundings = np.linspace(low, high, count)
        answers = np.array([kernel.query(tree, np.eye(3), bottom + sounding) for sounding in soundings])
        inertia = answers[:, kernel.IVV] - answers[:, kernel.MV] ** 2 / np.maximum(answers[:, kernel.AREA], 1e-30)
        i = int(inertia.argmax())
        low, high, best = soundings[max(i - 1, 0)], soundings[min(i + 1, count - 1)], max(best, float(inertia[i]))
    return best


def _greatest_moment(tank: Tank) -> float:
    low, high = (tank.filled(fraction=limit).sounding for limit in tank.fill_limits)
    return _greatest_inertia(tank.shape, low, high) * tank.permeability * tank.density


def _are_a_pair(first: Tank, second: Tank) -> bool:
    """Abreast of each other, and on opposite sides of y = 0 or else as alike as mirror images are."""
    a, b = first.shape.bounds, second.shape.bounds
    shared = (np.minimum(a[1], b[1]) - np.maximum(a[0], b[0])) / np.minimum(a[1] - a[0], b[1] - b[0])
    if shared[0] < 0.5 or shared[1] > 0.1 or shared[2] <= 0:
        return False
    port, starboard = sorted((a[:, 1], b[:, 1]), key=sum, reverse=True)
    opposite = port[0] > -0.1 * np.ptp(port) and starboard[1] < 0.1 * np.ptp(starboard)
    return bool(opposite or abs(first.shape.volume / second.shape.volume - 1) < 0.01)


def _in_use(tanks: Sequence[Tank], greatest: dict[str, float]) -> set[str]:
    """Of tanks that hold one liquid, the single one or the pair whose free surface is the worst."""
    groups = [*((tank,) for tank in tanks), *(pair for pair in combinations(tanks, 2) if _are_a_pair(*pair))]
    worst = max(groups, key=lambda group: sum(greatest[tank.name] for tank in group), default=())
    return {tank.name for tank in worst}


def _nominal(liquid: Liquid) -> Liquid:
    """A full cargo tank counts as 98 % full."""
    return liquid.tank.filled(fraction=NOMINALLY_FULL) if liquid.tank.holds == "cargo" else liquid


def _treated(liquid: Liquid, greatest: dict[str, float], in_use: set[str]) -> FreeSurface:
    tank, slack = liquid.tank, liquid.fraction < NOMINALLY_FULL - 1e-9
    if liquid.fraction == 0:
        return FreeSurface(liquid=liquid, moment=0.0, treatment="empty")
    if tank.name in in_use or (slack and tank.name in greatest):
        moment = max(greatest[tank.name], liquid.free_surface_moment if slack else 0.0)
        return FreeSurface(liquid=liquid, moment=moment, treatment="greatest")
    if slack:
        return FreeSurface(liquid=liquid, moment=liquid.free_surface_moment, treatment="actual")
    # A tank that does not say what it holds may hold cargo, so it is free of this only when it is pressed full.
    if tank.holds == "cargo" or (tank.holds is None and liquid.fraction < 1):
        moment = max(surface_moment(_nominal(liquid), heel) for heel in (CARGO_HEEL, -CARGO_HEEL))
        return FreeSurface(liquid=liquid, moment=moment, treatment="at 5 deg")
    return FreeSurface(liquid=liquid, moment=0.0, treatment="full")


def free_surfaces(liquids: Sequence[Liquid]) -> tuple[FreeSurface, ...]:
    drawn_on = [liquid.tank for liquid in liquids if liquid.fraction > 0 and liquid.tank.holds in CONSUMABLES]
    greatest = {tank.name: _greatest_moment(tank) for tank in drawn_on}
    in_use = set[str]()
    for kind in CONSUMABLES:
        in_use |= _in_use([tank for tank in drawn_on if tank.holds == kind], greatest)
    return tuple(_treated(liquid, greatest, in_use) for liquid in liquids)


def moving_liquid(surface: FreeSurface) -> Liquid | None:
    """What really shifts in the tank as the ship heels. A greatest moment is no real state, so nothing does."""
    if surface.treatment == "at 5 deg":
        return _nominal(surface.liquid)
    return surface.liquid if surface.treatment == "actual" else None

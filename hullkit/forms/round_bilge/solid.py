"""From the shell's patch to the closed hull: its deck and its transom."""

from functools import partial

import numpy as np

from hullkit._arrays import Array
from hullkit.forms.deck import Deck
from hullkit.forms.round_bilge.splines import at_greville, greville, through
from hullkit.geometry.solids import Solid, shell
from hullkit.geometry.surface.patch import Body, Patch

_LINE, _PARABOLA = np.array([0.0, 0, 1, 1]), np.array([0.0, 0, 0, 1, 1, 1])
_MIRROR = np.array([1, -1, 1])


def sampled(patch: Patch, resolution: int) -> Array:
    """Points on it, as [station, point from the keel upwards, xyz]."""
    rows = max(resolution * 2 // 5, 5) if len(patch.points) < 12 else max(resolution * 3 // 5, 8)
    return patch.at(np.linspace(0, 1, rows + 1), np.linspace(0, 1, resolution + 1)).swapaxes(0, 1)


def _deck(patch: Patch, deck: Deck, transom_lean: float) -> Patch:
    """Parabolas from the port edge to the starboard one. The aftmost lies in the transom's plane."""
    edge, along = patch.points[-1], patch.v_knots
    if not deck.camber:
        return Patch(_LINE, along, np.stack([edge, edge * _MIRROR]))
    at = greville(len(edge))
    rise = np.maximum(through(deck.camber * (2 * at_greville(edge[:, 1]) / deck.beam) ** 2), 0)
    middle = edge * [1, 0, 1] + np.column_stack([-2 * rise * transom_lean * (1 - at) ** 4, 0 * rise, 2 * rise])
    middle[-1] = edge[-1]
    return Patch(_PARABOLA, along, np.stack([edge, middle, edge * _MIRROR]))


def _transom(patch: Patch, top: Patch) -> Patch:
    """Lines from side to side, which bend up to the camber at the top."""
    side = patch.points[:, 0]
    if len(top.points) == 2:
        return Patch(patch.u_knots, _LINE, np.stack([side * _MIRROR, side], axis=1))
    middle = side * [1, 0, 1]
    middle[-1] = top.points[1, 0]
    return Patch(patch.u_knots, _PARABOLA, np.stack([side * _MIRROR, middle, side], axis=1))


def _bodies(patch: Patch, top: Patch) -> list[Body]:
    return [(patch, patch.mirrored(), top, _transom(patch, top))]


def closed(patch: Patch, deck: Deck, transom_lean: float, resolution: int) -> tuple[Solid, Array | None]:
    """The hull, and points along the middle of its deck unless that is flat."""
    grid, top = sampled(patch, resolution), _deck(patch, deck, transom_lean)
    beams = top.at(np.linspace(0, 0.5, 13)[1:], np.linspace(0, 1, len(grid))).swapaxes(0, 1)
    beams[:, -1, 1], beams[-1] = 0, grid[-1, -1]
    if deck.camber:
        grid = np.concatenate([grid, beams], axis=1)
    return Solid(shell(grid).mesh, partial(_bodies, patch, top)), None if deck.flat else beams[:, -1]

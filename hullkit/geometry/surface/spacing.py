"""Where a net's columns and lines go: close where the surface bends, so that all its chords sag about alike."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from hullkit._arrays import Array

_EDGES = 0.1  # how much the first curve and the last, which show in outline, count beside all the others


def _split(places: Array, parts: Array) -> Array:
    owner = np.repeat(np.arange(len(parts)), parts)
    share = (np.arange(len(owner)) - (np.cumsum(parts) - parts)[owner]) / parts[owner]
    return np.r_[places[owner] + share * np.diff(places)[owner], places[-1]]


def refined(fixed: Array, points_at: Callable[[Array], Array], count: float) -> Array:
    """Trial places, among them the `fixed` ones, so close that no curve takes more than 1/count of its length a step.

    `points_at` gives the points of all the curves at some places, as [place, curve, xyz].
    """
    places = _split(fixed, np.maximum(np.ceil(np.diff(fixed) / np.ptp(fixed) * count / 2 - 1e-6), 2).astype(np.int64))
    for _ in range(3):
        steps = np.linalg.norm(np.diff(points_at(places), axis=0) * [0.3, 1, 1], axis=2)
        lengths = steps.sum(axis=0)
        shares = (steps / np.maximum(lengths, 0.5 * lengths.max() + 1e-300)).max(axis=1)
        parts = np.clip(np.ceil(shares / max(shares.sum() / 2, 1) * count - 0.3), 1, 8).astype(np.int64)
        if parts.max() == 1:
            break
        places = _split(places, parts)
    return places


def _needs(points: Array, fixed: Array) -> Array:
    """For each step of the trial curves, the root of its sag: a step cut in n parts sags n squared times less."""
    steps = np.diff(points, axis=0)
    lengths = np.linalg.norm(steps, axis=2)
    tangents = steps / np.maximum(lengths, 1e-300)[..., None]
    spans = lengths[1:] + lengths[:-1]
    real = np.minimum(lengths[1:], lengths[:-1]) > 1e-9 * lengths.max()
    turns = np.linalg.norm(np.diff(tangents, axis=0), axis=2)
    curvature = 2 * np.maximum(turns - 1e-7, 0) * real / np.maximum(spans, 1e-300)
    curvature[fixed[1:-1]] = 0  # a corner there costs nothing
    curvature = np.pad(curvature, ((1, 1), (0, 0)))
    roots = np.sqrt(np.maximum(curvature[1:], curvature[:-1]) / 8) * lengths
    return np.sqrt((roots**2).mean(axis=1) + _EDGES * (roots[:, [0, -1]] ** 2).sum(axis=1))


def divided(trial: Array, fixed: Array, points: Array, count: float, edges: int) -> Array:
    """About `count` places, beside the fixed ones, given the points at the trial places as [place, curve, xyz].

    They crowd towards the first place, or with two `edges` towards the last as well.
    """
    is_fixed = np.isin(trial, fixed)
    needs = _needs(points, is_fixed)
    lengths = np.linalg.norm(np.diff(points, axis=0), axis=2).mean(axis=1)
    lengths += 1e-12
    # Some go by length alone, since a twisted panel needs them though all its edges are straight.
    weights = 0.75 * needs / max(needs.sum(), 0.2 * np.sqrt(lengths.sum())) + 0.25 * lengths / lengths.sum()
    # And some go to the keel, the stern and the stem, where the least twist shows.
    along = np.r_[0, np.cumsum(lengths)] / lengths.sum()
    for away in (along, 1 - along)[:edges]:
        weights += 0.04 * np.abs(np.diff(np.sqrt(np.clip(away / 0.05, 0, 1))))
    total = np.r_[0, np.cumsum(weights + 1e-9)] * count
    pieces = []
    for first, last in pairwise(np.flatnonzero(is_fixed)):
        parts = max(int(np.ceil(total[last] - total[first] - 0.2)), 1)
        inner = np.interp(np.linspace(total[first], total[last], parts + 1)[1:-1], total, trial)
        pieces += [trial[first : first + 1], inner]
    return np.concatenate([*pieces, trial[-1:]])

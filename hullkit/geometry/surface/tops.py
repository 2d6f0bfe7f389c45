"""How a table's stations end at the top: at the deck, in a reverse transom, or closed over, as a bulb is."""

import numpy as np

from hullkit._arrays import Array

CLOSE = 1e-4  # of the table's length or depth: what rounding may put between numbers that are meant to be equal
_BULB = 0.35  # of the greatest half-breadth: the most that a bulb has


def _reaches_deck(y: Array, z: Array, deck: float, deck_y: float) -> bool:
    if deck_y > 0:
        return True
    if not (y > 0).any():
        return False
    top = np.flatnonzero(y > 0)[-1]
    if top + 1 == len(z) or not np.isnan(deck):
        return bool(top + 1 == len(z) or z[top + 1] > deck - CLOSE * np.ptp(z))
    # A section that stops at full breadth has met the deck; one that is closing (a bulb) has not.
    return bool(np.isnan(y[top + 1 :]).all() and y[top] >= 0.9 * np.nanmax(y) and z[top] > (z[0] + z[-1]) / 2)


def blank_overhead(y: Array) -> Array:
    """Where zeros stand for empty cells under the hull, they do so over a deck too, and do not close it overhead."""
    hull = y > 0
    over = ~np.logical_or.accumulate(hull[:, ::-1], axis=1)[:, ::-1] & hull.any(axis=1, keepdims=True)
    if (np.isnan(y) & ~over & hull.any(axis=1, keepdims=True)).any():
        return y
    y = y.copy()
    for row, above in zip(y, over, strict=True):
        if above.any():
            top = int(above.argmax()) - 1
            walled = (row > 0).sum() > 2 and row[top] >= 0.97 * np.nanmax(row)
            if walled or (hull[:, top + 1].any() and row[top] >= 0.9 * np.nanmax(row)):
                row[above] = np.nan
    return y


def under_reverse_transom(x: Array, z: Array, y: Array, stern: Array, stem: Array) -> Array:
    """The heights at which stations come out of a steep, given end that leans inwards; NaN for the others."""
    heights = np.full(len(x), np.nan)
    for i in np.flatnonzero((y > 0).any(axis=1)):
        top = np.flatnonzero(y[i] > 0)[-1]
        for ends, inwards in ((stern, 1), (stem, -1)) if top + 1 < len(z) else ():
            (low, high), rise = inwards * (ends[top : top + 2] - x[i]), z[top + 1] - z[top]
            if low <= 0 < high < low + 2.5 * rise and y[i, top] > _BULB * np.nanmax(y):
                heights[i] = z[top] - low / (high - low) * rise
    return heights


def closed_over(y: Array, z: Array, deck: Array, deck_y: Array) -> Array:
    """The stations that are said to close overhead, lower than the deck: under an inverted stem, or on a round nose."""
    return (deck_y == 0) & (y > 0).any(axis=1) & (deck < np.nanmax(np.r_[deck, z[0]]) - 0.01 * np.ptp(z))


def _bulbs(y: Array, tops: Array) -> Array:
    """The stations at the ends that are narrow and stop short, where the hull further in is pinched above them."""
    bulbs, breadths = np.zeros(len(y), bool), np.nan_to_num(y)
    short = (tops < tops.max()) & (breadths.max(axis=1) < _BULB * breadths.max())
    for order in (np.arange(len(y)), np.arange(len(y))[::-1]):
        count = int(np.argmin(short[order]))
        outer, inner = order[:count], breadths[order[count]]
        level = tops[outer].max(initial=-1)
        if level >= 0 and inner[level + 1 : level + 2].min(initial=np.inf) < inner[: level + 1].max():
            bulbs[outer] = tops[order[count]] > level
    return bulbs


def deck_of(
    x: Array, z: Array, y: Array, deck: Array, deck_y: Array, tips: Array, cut: Array
) -> tuple[Array, Array, Array]:
    """Which stations are decked, and the deck's height and half-breadth with what the offsets imply filled in.

    Those that are `cut` end in the profile instead.
    """
    tops = np.where(y > 0, np.arange(len(z)), -1).max(axis=1)
    reached = tips | np.array([_reaches_deck(y[i], z, deck[i], deck_y[i]) for i in range(len(x))])
    reached &= ~(_bulbs(y, tops) & np.isnan(deck) & np.isnan(deck_y))
    if not np.isnan(deck).all():
        reached |= ~np.isnan(deck) & (tops == tops.max())
    reached &= ~cut
    first, last = np.flatnonzero(reached if reached.any() else tops == tops.max())[[0, -1]]
    decked = (np.arange(len(x)) >= first) & (np.arange(len(x)) <= last)
    deck, deck_y = deck.copy(), deck_y.copy()
    for i in np.flatnonzero(decked & np.isnan(deck)):
        deck[i] = z[tops[i]]
        if not reached[i] and tops[i] + 1 < len(z):  # it closes overhead, as a submarine's does
            widest, below = y[i, tops[i]], y[i, max(tops[i] - 1, 0)]
            closing = widest**2 / (below**2 - widest**2) * (z[tops[i]] - z[tops[i] - 1]) if below > widest else np.inf
            deck[i], deck_y[i] = min(z[tops[i]] + closing, z[tops[i] + 1]), 0.0
    return decked, deck, deck_y


def end_tips(hull: Array, z: Array, keel: Array, deck: Array, deck_y: Array) -> Array:
    """The stations next to the hull that have no breadth, but whose deck is given as the head of the stem or stern."""
    filled, slack = np.asarray(hull.any(axis=1)), CLOSE * np.ptp(z)
    aft = ~np.logical_or.accumulate(filled) & np.r_[filled[1:], False]
    forward = ~np.logical_or.accumulate(filled[::-1])[::-1] & np.r_[False, filled[:-1]]
    given = ((deck_y == 0) & ~(keel > deck + slack)) | (np.abs(keel - deck) <= slack)
    return (aft | forward) & given & (deck > z[0] + slack)

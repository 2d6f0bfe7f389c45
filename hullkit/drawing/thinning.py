"""Fewer points for a curve in space."""

import numpy as np

from hullkit._arrays import Array


def thinned(curve: Array, tolerance: float) -> Array:
    """Douglas and Peucker's method: no point left out lies further than `tolerance` from what remains."""
    keep, waiting = np.zeros(len(curve), bool), [(0, len(curve) - 1)]
    keep[[0, -1]] = True
    while waiting:
        first, last = waiting.pop()
        between, chord = curve[first + 1 : last] - curve[first], curve[last] - curve[first]
        shares = np.clip(between @ chord / max(chord @ chord, 1e-300), 0, 1)
        distances = np.linalg.norm(between - shares[:, None] * chord, axis=1)
        if distances.max(initial=0) > tolerance:
            worst = first + 1 + int(distances.argmax())
            keep[worst] = True
            waiting += [(first, worst), (worst, last)]
    return curve[keep]

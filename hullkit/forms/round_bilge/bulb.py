"""A bulb, faired into the shell's own patch."""

import numpy as np
from scipy.interpolate import BSpline

from hullkit._arrays import Array
from hullkit.geometry.surface.patch import Patch

_SPANS = 30  # from keel to deck, which gives the bulb about fifteen rows of the net
_TOP, _NOSE = 0.9, 0.55  # the heights of its top and of its foremost point, in drafts


def _refined(patch: Patch) -> Patch:
    """The same surface with more rows."""
    rows = BSpline(patch.u_knots, patch.points.reshape(len(patch.points), -1), 3)
    for knot in np.linspace(0, 1, _SPANS + 1):
        if np.abs(rows.t - knot).min() > 1e-9:
            rows = rows.insert_knot(knot)
    return Patch(rows.t, patch.v_knots, rows.c[: len(rows.t) - 4].reshape(-1, *patch.points.shape[1:]))


def _girth(height: Array) -> Array:
    """The bulb's section: an egg with its point down, as a share of its greatest half-breadth at each z/T."""
    away = np.where(height < _NOSE, (_NOSE - height) / _NOSE, (height - _NOSE) / (_TOP - _NOSE))
    square = np.maximum(1 - away**2, 0)
    return square / np.sqrt(0.9 * square + 0.1)  # an ellipse, eased where it meets the stem and the keel


def with_bulb(patch: Patch, *, length: float, draft: float, reach: float, half: float) -> Patch:
    """The rows under water are drawn out to `reach` ahead of x = `length`, and swell to the half-breadth `half`."""
    patch = _refined(patch)
    x, y, z = patch.points.transpose(2, 0, 1)
    girth, stem = _girth(z[:, -1:] / draft), x[:, -1:]
    nose = stem + (length + reach - stem) * girth
    drawn = x + (nose - stem) * np.exp(-(stem - x) / (0.05 * length))
    bare = np.array([np.interp(new, old, breadths) for new, old, breadths in zip(drawn, x, y, strict=True)])
    from_nose = np.minimum((nose - drawn) / (1.2 * reach), 1)
    swelling = half * girth * np.sqrt(1 - (1 - from_nose) ** 2) * np.exp(-(((nose - drawn) / (0.25 * length)) ** 4))
    return patch._replace(points=np.stack([drawn, np.cbrt(bare**3 + swelling**3), z], axis=2))

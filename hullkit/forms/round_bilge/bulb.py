"""A bulb, faired into the shell's own patch."""

import numpy as np

from hullkit._arrays import Array
from hullkit.forms.round_bilge.splines import knots, refinement
from hullkit.geometry.surface.patch import Patch

_ROWS = 33  # of the net, on knots that include the plain shell's; the bulb gets about half
_TOP, _NOSE = 0.9, 0.5  # the heights of its top and of its foremost point, in drafts


def _girth(height: Array) -> Array:
    """The bulb's section: an egg with its point down, as a share of its greatest half-breadth at each z/T."""
    away = np.where(height < _NOSE, (_NOSE - height) / _NOSE, (height - _NOSE) / (_TOP - _NOSE))
    square = np.maximum(1 - away**2, 0)
    return square / np.sqrt(
        square + (1 - square) * np.where(height < _NOSE, 0.1, 0.6)
    )  # an ellipse, eased where it meets the stem and the keel


def with_bulb(patch: Patch, *, length: float, draft: float, reach: float, half: float) -> Patch:
    """The rows under water are drawn out to `reach` ahead of x = `length`, and swell to the half-breadth `half`."""
    x, y, z = refinement(len(patch.points), _ROWS) @ patch.points.transpose(2, 0, 1)
    y[0] = 0
    girth, stem = _girth(z[:, -1:] / draft), x[:, -1:]
    nose = stem + (length + reach - stem) * girth
    drawn = x + (nose - stem) * np.exp(-(stem - x) / (0.05 * length))
    bare = np.array([np.interp(new, old, breadths) for new, old, breadths in zip(drawn, x, y, strict=True)])
    from_nose = np.minimum((nose - drawn) / (1.2 * reach), 1)
    swelling = half * girth * np.sqrt(1 - (1 - from_nose) ** 2) * np.exp(-(((nose - drawn) / (0.25 * length)) ** 4))
    return Patch(knots(_ROWS), patch.v_knots, np.stack([drawn, np.cbrt(bare**3 + swelling**3), z], axis=2))

"""The box and the Wigley hull, whose hydrostatics are known exactly."""

import numpy as np

from hullkit.errors import HullkitError, between, positive
from hullkit.geometry.hull import Hull
from hullkit.geometry.skin import skin


def box(*, length: float, beam: float, depth: float, draft: float | None = None) -> Hull:
    """A rectangular barge. `draft` is only recorded as its design draft."""
    positive(length=length, beam=beam, depth=depth)
    if draft is not None:
        between(0, depth, draft=draft)
    side = np.array([[(x, beam / 2, z) for z in (0, depth)] for x in (0, length)])
    return Hull(*skin(side), name="box", perpendiculars=(0.0, length), design_draft=draft)


def wigley(*, length: float, beam: float, draft: float, depth: float | None = None, resolution: int = 160) -> Hull:
    """Wigley's parabolic hull, wall-sided from the draft up to `depth` (by default 1.6 times the draft)."""
    depth = 1.6 * draft if depth is None else depth
    positive(length=length, beam=beam, draft=draft, depth=depth)
    between(4, 2000, resolution=resolution)
    if depth < draft:
        raise HullkitError(f"the depth ({depth:g} m) cannot be less than the draft ({draft:g} m)")
    heights = np.r_[np.linspace(0, draft, resolution // 2 + 1), depth]
    x, z = np.meshgrid(np.linspace(0, length, 2 * (resolution // 2) + 1), heights, indexing="ij")
    y = beam / 2 * (1 - (2 * x / length - 1) ** 2) * (1 - np.maximum(1 - z / draft, 0) ** 2)
    return Hull(*skin(np.stack([x, y, z], axis=2)), name="Wigley", perpendiculars=(0.0, length), design_draft=draft)

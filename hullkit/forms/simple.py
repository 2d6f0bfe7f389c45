"""The box and the Wigley hull, whose hydrostatics are known exactly."""

import numpy as np

from hullkit.errors import HullkitError, between, positive
from hullkit.forms.deck import Deck
from hullkit.geometry.hull import Hull
from hullkit.geometry.origin import Origin, with_origin


def box(
    *,
    length: float,
    beam: float,
    depth: float,
    draft: float | None = None,
    sheer_aft: float = 0.0,
    sheer_fwd: float = 0.0,
    camber: float = 0.0,
) -> Hull:
    """A rectangular barge. `draft` is only recorded as its design draft.

    The deck's edge rises from `depth` amidships by the sheer at each end, and its middle by `camber`, in parabolas.
    """
    positive(length=length, beam=beam, depth=depth)
    if draft is not None:
        between(0, depth, draft=draft)
    deck = Deck((0, length), beam, depth, sheer_aft, sheer_fwd, camber)
    x = np.linspace(0, length, 81 if sheer_aft or sheer_fwd else 2)
    side = np.array([[(at, beam / 2, 0), (at, beam / 2, top)] for at, top in zip(x, deck.edge(x), strict=True)])
    solid = deck.closing(side)
    hull = Hull(*solid.mesh, name="box", perpendiculars=(0.0, length), design_draft=draft)
    return with_origin(hull, Origin(solid.bodies, crown=deck.crown(side[:, -1])))


def wigley(
    *,
    length: float,
    beam: float,
    draft: float,
    depth: float | None = None,
    sheer_aft: float = 0.0,
    sheer_fwd: float = 0.0,
    camber: float = 0.0,
    resolution: int = 160,
) -> Hull:
    """Wigley's parabolic hull, wall-sided from the draft up to `depth` (by default 1.6 times the draft).

    Sheer and camber are as for `box`.
    """
    depth = 1.6 * draft if depth is None else depth
    positive(length=length, beam=beam, draft=draft, depth=depth)
    between(4, 2000, resolution=resolution)
    if depth < draft:
        raise HullkitError(f"the depth ({depth:g} m) cannot be less than the draft ({draft:g} m)")
    deck = Deck((0, length), beam, depth, sheer_aft, sheer_fwd, camber)
    heights = np.r_[np.linspace(0, draft, resolution // 2 + 1), depth]
    x, z = np.meshgrid(np.linspace(0, length, 2 * (resolution // 2) + 1), heights, indexing="ij")
    z[:, -1] = deck.edge(x[:, -1])
    y = beam / 2 * (1 - (2 * x / length - 1) ** 2) * (1 - np.maximum(1 - z / draft, 0) ** 2)
    grid = np.stack([x, y, z], axis=2)
    solid = deck.closing(grid, columns=[resolution // 2])
    hull = Hull(*solid.mesh, name="Wigley", perpendiculars=(0.0, length), design_draft=draft)
    return with_origin(hull, Origin(solid.bodies, crown=deck.crown(grid[:, -1])))

"""A hard-chine planing monohull."""

import numpy as np

from hullkit.errors import HullkitError, between, positive
from hullkit.forms.deck import Deck
from hullkit.geometry.hull import Hull
from hullkit.geometry.origin import Origin, with_origin


def hard_chine(
    *,
    length: float,
    chine_beam: float,
    depth: float,
    deadrise: float,
    deadrise_amidships: float | None = None,
    beam: float | None = None,
    entrance: float = 0.5,
    sheer_aft: float = 0.0,
    sheer_fwd: float = 0.0,
    camber: float = 0.0,
    draft: float | None = None,
    resolution: int = 80,
) -> Hull:
    """A vee bottom with a transom at x = 0 and a raked stem.

    `deadrise` holds at the transom and warps to `deadrise_amidships`, which is the same unless given. Over the forward
    `entrance` share of the length the keel and the chine rise to the stem. `beam` is at the deck (1.12 chine beams).
    Sheer and camber are as for `box`.
    """
    beam = 1.12 * chine_beam if beam is None else beam
    amidships = deadrise if deadrise_amidships is None else deadrise_amidships
    positive(length=length, chine_beam=chine_beam, depth=depth, beam=beam)
    between(0, 44, deadrise=deadrise, deadrise_amidships=amidships)
    between(0.15, 0.9, entrance=entrance)
    between(4, 2000, resolution=resolution)
    if beam < chine_beam:
        raise HullkitError(f"the beam at the deck ({beam:g} m) cannot be less than the chine beam ({chine_beam:g} m)")
    rise = chine_beam / 2 * np.tan(np.radians(max(deadrise, amidships)))
    if rise > 0.9 * depth:
        raise HullkitError(f"the chine would be {rise:.3g} m above the keel, too near the deck; raise the depth")
    deck = Deck((0, length), beam, depth, sheer_aft, sheer_fwd, camber)

    start, nose = (1 - entrance) * length, length * (1 - 0.14 * entrance)  # the chine meets the stem at `nose`
    spans = [(0, start, resolution // 3), (start, nose, resolution // 2), (nose, length, resolution // 6)]
    x = np.unique(np.concatenate([np.linspace(a, b, count + 2) for a, b, count in spans]))
    s = np.clip((x - start) / (nose - start), 0, 1)
    angle = np.radians(deadrise + (amidships - deadrise) * np.minimum(2 * x / length, 1))
    nose_height = max(0.62 * depth, (rise + depth) / 2)
    stem = (depth + sheer_fwd - nose_height) * np.maximum(x - nose, 0) / (length - nose)
    keel = nose_height * s**4 + stem
    chine_z = chine_beam / 2 * np.tan(angle) * (1 - s**2) + nose_height * s**2 + stem
    deck_y = beam / 2 * (1 - np.clip((x - start) / (length - start), 0, 1) ** 2.8)
    lines = np.array([(x, 0 * x, keel), (x, chine_beam / 2 * (1 - s**2.4), chine_z), (x, deck_y, deck.edge(x))])
    lines[:, 2, -1] = depth + sheer_fwd
    t = np.linspace(0, 1, 7)[:, None, None]
    strakes = np.concatenate([lines[0] + t[:-1] * (lines[1] - lines[0]), lines[1] + t * (lines[2] - lines[1])])
    strakes[-1] = lines[2]
    solid = deck.closing(strakes.transpose(2, 0, 1), np.searchsorted(x, [start, nose]).tolist(), [6])
    hull = Hull(*solid.mesh, name="hard chine", design_draft=draft)
    return with_origin(hull, Origin(solid.bodies, crown=deck.crown(lines[2].T)))

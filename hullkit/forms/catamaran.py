"""Catamarans: a parametric demihull, and two of any demihull joined by a bridge."""

from dataclasses import replace

import numpy as np

from hullkit.errors import HullkitError, between, finite, not_negative, positive, unknown
from hullkit.geometry import booleans
from hullkit.geometry.hull import Hull
from hullkit.geometry.mesh import Mesh, mirrored
from hullkit.geometry.skin import skin


def demihull(
    *,
    length: float,
    beam: float,
    depth: float,
    bilge: str = "round",
    bilge_height: float | None = None,
    entrance: float = 0.4,
    entrance_fullness: float = 2.0,
    rocker: float = 0.0,
    run: float = 0.5,
    forefoot: float = 0.0,
    skeg_length: float = 0.0,
    skeg_width: float | None = None,
    draft: float | None = None,
    resolution: int = 60,
) -> Hull:
    """One hull with a transom at x = 0, its baseline at z = 0, upright sides and a plumb stem.

    The bottom is a quarter ellipse (`bilge="round"`) or a vee (`"chine"`) up to `bilge_height` (half the beam). The
    waterlines close as 1 - s^entrance_fullness over the forward `entrance` share of the length, where the keel rises by
    `forefoot`. Over the aft `run` share the bottom rises by `rocker`. A skeg fills that rise down to z = 0, for
    `skeg_length` aft of where it starts.
    """
    positive(length=length, beam=beam, depth=depth)
    height = min(beam / 2, 0.6 * depth) if bilge_height is None else bilge_height
    not_negative(bilge_height=height, rocker=rocker, forefoot=forefoot, skeg_length=skeg_length)
    between(0.05, 0.95, entrance=entrance, run=run)
    between(1, 6, entrance_fullness=entrance_fullness)
    between(4, 2000, resolution=resolution)
    if bilge not in ("round", "chine"):
        raise unknown("bilge", bilge, ("round", "chine"))
    if max(height, rocker, forefoot) >= depth:
        raise HullkitError(f"bilge_height, rocker and forefoot must each be less than the depth ({depth:g} m)")

    shoulder = (1 - entrance) * length
    x = np.r_[np.linspace(0, shoulder, resolution // 2, endpoint=False), np.linspace(shoulder, length, resolution // 2)]
    s = np.clip((x - shoulder) / (length - shoulder), 0, 1)
    keel = np.maximum(rocker * np.maximum(1 - x / (run * length), 0) ** 2, forefoot * s**3)
    turn = height + keel * (1 - height / depth) ** 2  # the bilge rises less than the keel, and stays under the deck
    t = np.linspace(0, 1, max(resolution // 3, 4) if bilge == "round" else 7)
    across, up = (np.sin(t * np.pi / 2), 1 - np.sin((1 - t) * np.pi / 2)) if bilge == "round" else (t, t)
    y = np.outer(beam / 2 * (1 - s**entrance_fullness), np.r_[across, 1])
    z = np.column_stack([keel[:, None] + np.outer(np.maximum(turn - keel, 0), up), np.full(len(x), depth)])
    mesh = skin(np.stack([np.broadcast_to(x[:, None], y.shape), y, z], axis=2))
    if skeg_length:
        width = 0.06 * beam if skeg_width is None else skeg_width
        between(1e-3 * beam, beam / 2, skeg_width=width)
        if not rocker or skeg_length > run * length:
            raise HullkitError(f"a skeg needs some rocker, and can be at most as long as the run ({run * length:g} m)")
        low = (run * length - skeg_length, -width / 2, 0.0)
        mesh = booleans.unite(mesh, booleans.cuboid(low, (run * length, width / 2, (turn[0] + depth) / 2)))
    return Hull(*mesh, name="demihull", design_draft=draft)


def catamaran(
    demihull: Hull,
    *,
    spacing: float,
    bridge_height: float | None = None,
    bridge_span: tuple[float, float] | None = None,
) -> Hull:
    """Two hulls as one body, with their centre planes `spacing` apart. `demihull` becomes the port one.

    With `bridge_height` (the z of its underside) a bridge joins them up to the deck, over `bridge_span` (two x values;
    by default from the stern over 85 % of the length).
    """
    positive(spacing=spacing)
    (aft, inner, _), (forward, _, deck) = demihull.bounds
    shift = np.array([0, spacing / 2 - demihull.centreline, 0])
    if inner + shift[1] <= 0:
        least = 2 * (demihull.centreline - inner)
        raise HullkitError(f"at a spacing of {spacing:g} m the hulls touch; it must be more than {least:.4g} m")
    port = Mesh(demihull.vertices + shift, demihull.faces)
    parts = [port, mirrored(port)]
    if bridge_height is not None:
        finite(bridge_height=bridge_height)
        start, end = bridge_span or (aft, aft + 0.85 * (forward - aft))
        between(aft - 1e-9, forward + 1e-9, bridge_start=start, bridge_end=end)
        if not (start < end and demihull.bounds[0, 2] < bridge_height < deck):
            raise HullkitError(f"the bridge must run forward and lie between the keel and the deck (z = {deck:g})")
        parts.append(booleans.cuboid((start, -spacing / 2, bridge_height), (end, spacing / 2, deck)))
    elif bridge_span is not None:
        raise HullkitError("bridge_span needs a bridge_height")
    mesh = booleans.unite(*parts)
    lid = np.concatenate([demihull.lid + shift, (demihull.lid + shift) * [1, -1, 1]])
    return replace(demihull, vertices=mesh.vertices, faces=mesh.faces, name="catamaran", lid=lid)

"""The form's arguments, their limits, and the order in which it is built."""

import math

import numpy as np

from hullkit.errors import HullkitError, between, finite, positive
from hullkit.forms.deck import Deck
from hullkit.forms.round_bilge.bulb import with_bulb
from hullkit.forms.round_bilge.fit import Figures, fitted, measured
from hullkit.forms.round_bilge.net import Outline, Shape, highest_transom, shell_patch, to_length, transom_height
from hullkit.forms.round_bilge.skeg import Skeg
from hullkit.forms.round_bilge.solid import closed, sampled
from hullkit.geometry import booleans
from hullkit.geometry.hull import Hull
from hullkit.geometry.origin import Origin, with_origin
from hullkit.geometry.solids import Solid, together
from hullkit.geometry.surface.patch import Patch

_RESOLUTION = 100  # the coefficients are met on this mesh, so that the surface does not depend on the user's


def _tan(degrees: float) -> float:
    return math.tan(math.radians(degrees))


def _usual_rise(cm: float, beam: float, draft: float, lean: float) -> float:
    """The slope of a floor that takes its usual share of the area that the section lacks. The bilge takes the rest."""
    inset = 2 * lean * draft / beam  # of the side at the baseline, over the half-breadth
    lacking = max(1 - inset / 2 - cm, 0)
    share = float(np.interp(cm, [0.6, 0.75, 0.9, 0.97], [0.9, 0.68, 0.4, 0.0]))
    height = 2 * share * lacking / (1 - inset)  # of the chine, over the draft
    return height * draft / (beam / 2 * (1 - inset * (1 - height)))


def _angle(slope: float, most: float) -> float:
    """The whole degrees in a slope, up to `most`."""
    return min(math.floor(math.degrees(math.atan(slope))), most)


def _in_shares(low: float, high: float, of: str, whole: float, **lengths: float) -> None:
    """For lengths whose limits are shares of a main dimension, which reads the same in any unit."""
    finite(**lengths)
    for name, value in lengths.items():
        if not low * (1 - 1e-9) <= value / whole <= high * (1 + 1e-9):
            raise HullkitError(
                f"{name} must lie between {low:.3g} and {high:g} of the {of} "
                f"({low * whole:.4g} to {high * whole:.4g} m), not {value / whole:.3g} of it ({value:.4g} m)"
            )


def _check_proportions(length: float, beam: float, draft: float, depth: float) -> None:
    positive(length=length, beam=beam, draft=draft, depth=depth)
    between(2, 12, **{"length over beam": length / beam})
    between(1.6, 8, **{"beam over draft": beam / draft})
    between(1.1, 5, **{"depth over draft": depth / draft})
    between(2, 40, **{"length over depth": length / depth})


def _bulb_reach(outline: Outline, bulb: float, reach: float | None) -> float:
    if not bulb:
        if reach is not None:
            raise HullkitError("bulb_length needs a bulb: its section as a share of the largest, such as 0.08")
        return 0.0
    reach = 0.035 * outline.length if reach is None else reach
    between(0.03, 0.15, bulb=bulb)
    _in_shares(0.015, 0.06, "length", outline.length, bulb_length=reach)
    if outline.forefoot:
        raise HullkitError("a bulb stands on the baseline; leave the forefoot out")
    return reach


def _skeg(outline: Outline, width: float, end: float | None) -> Skeg | None:
    if not width:
        if end is not None:
            raise HullkitError("skeg_end needs a skeg_width")
        return None
    foot = max(outline.transom_lean * outline.transom_depth, 0) + 0.01 * outline.length
    end = foot + 0.09 * outline.length if end is None else end
    _in_shares(0.005, 0.15, "beam", outline.deck.beam, skeg_width=width)
    _in_shares(foot / outline.length, 0.3, "length", outline.length, skeg_end=end)
    return Skeg(width, end, outline.draft)


def round_bilge(
    *,
    length: float,
    beam: float,
    draft: float,
    depth: float,
    cp: float,
    cm: float,
    lcb_pct_fwd: float = 0.0,
    deadrise: float | None = None,
    flare: float = 0.0,
    bow_flare: float = 0.5,
    stem_rake: float = 15.0,
    forefoot: float = 0.0,
    transom: float = 0.8,
    transom_depth: float | None = None,
    transom_rake: float = 0.0,
    overhang: float = 0.0,
    bulb: float = 0.0,
    bulb_length: float | None = None,
    skeg_width: float = 0.0,
    skeg_end: float | None = None,
    sheer_aft: float = 0.0,
    sheer_fwd: float = 0.0,
    camber: float = 0.0,
    resolution: int = _RESOLUTION,
) -> Hull:
    """A fair displacement hull: a tug, a trawler, a coaster, or a yacht's canoe body. Angles are in degrees.

    `length` and `beam` are the waterline's, which runs from x = 0. `cp`, `cm` and `lcb_pct_fwd` (from amidships) count
    the bulb and the skeg. Amidships the floor rises by `deadrise`, and the side leans out by `flare`; `bow_flare`,
    from 0 to 1, spreads the deck forward. The keel rises by `forefoot` at the stem. The `transom` is that share of the
    deck's breadth, and either `transom_depth` under water (a tenth of the draft) or `overhang` aft of it. `bulb` is a
    share of the largest section, at the stem. A skeg of `skeg_width` fills in under the run, back to x = `skeg_end`.
    Sheer and camber are as for `box`, with the sheer at the waterline's ends.
    """
    _check_proportions(length, beam, draft, depth)
    between(0.52, 0.8, cp=cp)
    between(0.55, 0.99, cm=cm)
    between(-8, 4, lcb_pct_fwd=lcb_pct_fwd)
    between(30, 1000, resolution=resolution)
    deck = Deck((0, length), beam, depth, sheer_aft, sheer_fwd, camber)
    between(0, 1, bow_flare=bow_flare)
    between(0, _angle(0.25 * beam / draft, 30), flare=flare)
    between(0, _angle(1.6 * draft / beam, 45), deadrise=deadrise or 0)
    between(0, _angle(length / max(11 * draft, 4 * (depth + sheer_fwd - draft)), 60), stem_rake=stem_rake)
    _in_shares(0, 0.85, "draft", draft, forefoot=forefoot, transom_depth=transom_depth or 0)
    between(0.3, 1, transom=transom)
    most = _angle(0.15 * length / (depth + sheer_aft), 45)
    between(-most, most, transom_rake=transom_rake)
    _in_shares(0, 0.2, "length", length, overhang=overhang)
    if overhang and transom_depth:
        raise HullkitError("an overhang lifts the transom out of the water; give either that or a transom_depth")
    if transom_depth is None:
        transom_depth = 0.0 if overhang else 0.1 * draft
    outline = Outline(
        length=length,
        draft=draft,
        deck=deck,
        rise=_usual_rise(cm, beam, draft, _tan(flare)) if deadrise is None else _tan(deadrise),
        side_lean=_tan(flare),
        stem_lean=_tan(stem_rake),
        transom_lean=_tan(transom_rake),
        bow_flare=bow_flare,
        forefoot=forefoot,
        transom=transom,
        transom_depth=transom_depth,
        overhang=overhang,
        columns=48 if bulb else 32,
    )
    reach, skeg = _bulb_reach(outline, bulb, bulb_length), _skeg(outline, skeg_width, skeg_end)

    def patch_of(shape: Shape) -> Patch:
        patch = shell_patch(outline, shape)
        if bulb:
            patch = with_bulb(patch, length=length, draft=draft, reach=reach, half=shape.bulb)
        return to_length(patch, length, draft)

    def figures_of(shape: Shape) -> Figures:
        grid = sampled(patch_of(shape), _RESOLUTION)
        return measured(grid, length, draft, skeg.added(grid) if skeg else (0.0, 0.0))

    shape = fitted(figures_of, Figures(beam, cm, cp, lcb_pct_fwd, bulb), draft)
    if transom_height(outline, shape) > highest_transom(outline):
        raise HullkitError(f"over {overhang:g} m of overhang the keel would rise too near the deck; shorten it")
    patch = patch_of(shape)
    solid, crown = closed(patch, deck, outline.transom_lean, resolution)
    if skeg:
        fin = skeg.solid(sampled(patch, _RESOLUTION), depth)
        solid = Solid(booleans.unite(solid.mesh, fin.mesh), together(solid.bodies, fin.bodies))
    hull = Hull(*solid.mesh, name="round bilge", perpendiculars=(0.0, length), design_draft=draft)
    return with_origin(hull, Origin(solid.bodies, crown=crown))

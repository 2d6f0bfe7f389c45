"""Hull variations that aim at a hydrostatic target, which is always measured on the new mesh."""

from dataclasses import replace
from functools import partial

import numpy as np
from scipy.optimize import brentq

from hullkit._arrays import Array
from hullkit.errors import HullkitError, between, finite, positive
from hullkit.geometry.hull import Hull, mesh_of
from hullkit.geometry.mesh import clip
from hullkit.geometry.origin import bare_hull
from hullkit.geometry.transform import design_draft, stretched, warped
from hullkit.statics.hydrostatics import Hydrostatics, hydrostatics, waterline_spans
from hullkit.water import SEA, Water

_LARGEST_SHIFT = 0.9  # at 1, neighbouring sections at an end or amidships would meet


def _afloat(hull: Hull, draft: float | None) -> tuple[Hull, Hydrostatics]:
    """The hull with this design draft, and its bare hull's hydrostatics there."""
    hull = replace(hull, design_draft=design_draft(hull, draft))
    state = hydrostatics(bare_hull(hull), draft=design_draft(hull))
    if not state.hulls:
        raise HullkitError(f"the hull has no waterline at a draft of {state.draft:g} m")
    return hull, state


def family_member(hull: Hull, *, length_over_beam: float, beam_over_draft: float, draft: float | None = None) -> Hull:
    """The same form and displaced volume with other ratios of waterline length, waterline beam and draft."""
    positive(length_over_beam=length_over_beam, beam_over_draft=beam_over_draft)
    hull, state = _afloat(hull, draft)
    present = np.array([state.lwl, state.bwl, state.immersed_depth])
    beam = (present.prod() * beam_over_draft / length_over_beam) ** (1 / 3)
    return stretched(hull, np.array([beam * length_over_beam, beam, beam / beam_over_draft]) / present)


def _shift_sections(middle: float, half: float, fullness: float, lean: float, points: Array) -> Array:
    s = np.clip((points[:, 0] - middle) / half, -1, 1)
    return points + np.outer((fullness + lean * np.sign(s)) * s * (1 - np.abs(s)) * half, [1, 0, 0])


def lackenby(
    hull: Hull, *, cp: float | None = None, lcb_pct_fwd: float | None = None, draft: float | None = None
) -> Hull:
    """Lackenby's shift of the sections to a prismatic coefficient and an LCB; the one not given stays.

    The LCB is in percent of the length, forward of its middle: between the perpendiculars if the hull has them, else
    along the waterline. In each half, a section at s from the middle (0 to 1) moves by c s (1 - s).
    """
    hull, state = _afloat(hull, draft)
    bare = bare_hull(hull)
    wet, rim = clip(mesh_of(bare), bare.vertices[:, 2] - state.draft)
    aft, forward = hull.perpendiculars or (wet.vertices[rim, 0].min(), wet.vertices[rim, 0].max())
    middle, half = (aft + forward) / 2, (forward - aft) / 2

    def shifted(body: Hull, fullness: float, lean: float) -> Hull:
        return warped(body, partial(_shift_sections, middle, half, fullness, lean))

    def measure(fullness: float, lean: float) -> Array:
        new = hydrostatics(shifted(bare, fullness, lean), draft=state.draft)
        return np.array([new.cp, 50 * (new.lcb - middle) / half])

    start = measure(0, 0)
    target = np.array([start[0] if cp is None else cp, start[1] if lcb_pct_fwd is None else lcb_pct_fwd])
    finite(cp=target[0], lcb_pct_fwd=target[1])
    if np.abs(target - start).max() < 1e-9:
        return hull
    most = _LARGEST_SHIFT
    finest, fullest = measure(-most, 0)[0], measure(most, 0)[0]
    if not finest < target[0] < fullest:
        raise HullkitError(f"CP {target[0]:.4f} is out of reach; this hull can go from {finest:.4f} to {fullest:.4f}")
    # The volume is linear in the shifts, so the pairs that give this CP lie along a straight line.
    per_fullness, per_lean = (fullest - finest) / (2 * most), (measure(0, most)[0] - start[0]) / most
    base, slope = (target[0] - start[0]) / per_fullness, -per_lean / per_fullness
    leans = np.linspace(-most, most, 4001)
    leans = np.r_[0, leans[np.abs(base + slope * leans) + np.abs(leans) <= most]]
    aftmost, foremost = (measure(base + slope * lean, lean)[1] for lean in (leans.min(), leans.max()))
    if not aftmost < target[1] < foremost:
        raise HullkitError(
            f"an LCB of {target[1]:.2f} % is out of reach; at CP {target[0]:.4f} "
            f"this hull can go from {aftmost:.2f} to {foremost:.2f} % of its length forward"
        )
    lean = brentq(lambda lean: measure(base + slope * lean, lean)[1] - target[1], leans.min(), leans.max(), xtol=1e-6)
    fullness = base + slope * lean
    reached = measure(fullness, lean)
    if (np.abs(reached - target) > (5e-4, 0.02)).any():
        raise HullkitError(f"the shift reaches only CP {reached[0]:.4f} and LCB {reached[1]:.2f} %; use a finer mesh")
    return shifted(hull, fullness, lean)


def _resize(middle: float, draft: float, sides: Array, deepening: float, points: Array) -> Array:
    """`sides` holds the distances of the inner and outer sides from the middle, before and after."""
    y, z = points[:, 1] - middle, points[:, 2] - draft
    outboard = np.maximum(np.abs(y) - sides[0, -1], 0)  # of a part that overhangs
    y = np.sign(y) * (np.interp(np.abs(y), *sides) + outboard)
    return np.column_stack([points[:, 0], y + middle, np.where(z < 0, z * deepening, z) + draft])


def resize_demihulls(
    hull: Hull, *, displacement: float, widen: float = 0.5, draft: float | None = None, water: Water = SEA
) -> Hull:
    """Make a catamaran float `displacement` kg on the same waterline, so at the same length, beam and freeboard.

    `widen` is the share of the change that comes from moving the inner sides; the rest comes from moving the keels.
    """
    positive(displacement=displacement)
    between(0, 1, widen=widen)
    hull, state = _afloat(hull, draft)
    if state.hulls != 2:
        raise HullkitError(f"only a catamaran has demihulls, and this waterline cuts {state.hulls} hull(s)")
    bare = bare_hull(hull)
    spans = waterline_spans(bare, np.eye(3), state.draft)
    middle, gap, outer = spans.mean(), (spans[1, 0] - spans[0, 1]) / 2, np.ptp(bare.bounds[:, 1]) / 2

    def resized(factor: float) -> Hull:
        sides = np.array([(0, gap, outer), (0, outer - (outer - gap) * factor**widen, outer)])
        return warped(hull, partial(_resize, middle, state.draft, sides, factor ** (1 - widen)))

    def floated(factor: float) -> float:
        return hydrostatics(resized(factor), draft=state.draft, water=water).displacement

    # The hulls keep a tenth of their gap, and change at most threefold.
    most = float(np.exp(min(np.log(3), np.log((outer - 0.1 * gap) / (outer - gap)) / max(widen, 1e-9))))
    lightest, heaviest = floated(1 / 3), floated(most)
    if not lightest <= displacement <= heaviest:
        raise HullkitError(
            f"{displacement / 1000:.4g} t is out of reach; these demihulls can float "
            f"from {lightest / 1000:.4g} to {heaviest / 1000:.4g} t"
        )
    return resized(brentq(lambda factor: floated(factor) - displacement, 1 / 3, most, xtol=1e-8))

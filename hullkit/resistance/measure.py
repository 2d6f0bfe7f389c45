"""Measuring the resistance methods' inputs from a floating hull."""

import math
from collections.abc import Iterable

import numpy as np

from hullkit._arrays import Array, point
from hullkit.geometry.hull import Hull
from hullkit.geometry.mesh import area_vectors
from hullkit.geometry.outline import whole_silhouette
from hullkit.geometry.sections import Stations
from hullkit.resistance.bare import Underwater, underwater
from hullkit.resistance.chines import planing_bottom
from hullkit.resistance.particulars import Particulars
from hullkit.resistance.ranges import rising


def _half_breadths(body: Underwater, x: Array) -> Array:
    (x0, x1), (y0, y1) = body.waterline[:, :, 0].T, body.waterline[:, :, 1].T
    at = x[:, None]
    crosses = (x0 < at) != (x1 < at)
    y = y0 + (at - x0) * (y1 - y0) / np.where(x1 == x0, 1, x1 - x0)
    return np.abs((crosses * np.sign(x1 - x0) * y).sum(axis=1)) / (2 * body.state.hulls)


def _half_entrance(body: Underwater) -> float:
    """The slope at the stem of a parabola through the waterline from 2 to 10 % of its length, which skips the nose.

    A waterline that ends in a straight edge, as a barge's or a pram's does, is square by the breadth of that edge.
    """
    back = np.linspace(0.02, 0.10, 9) * body.lwl
    half = _half_breadths(body, body.forward - back)
    _, slope, nose = np.polyfit(back, half, 2)
    if nose > 0.4 * body.state.hull_bwl:  # the "nose" is most of the beam: a square end
        return 90.0
    chord = (half[-1] - half[0]) / (back[-1] - back[0])  # a hollow waterline ends finer than it runs
    angle = math.degrees(math.atan(max(slope, chord, 1e-3)))
    edge = 2 * _half_breadths(body, np.array([body.waterline[:, :, 0].max() - 2e-4 * body.lwl]))[0]
    return angle + float(rising(edge / body.state.hull_bwl, 0.25, 0.6)) * (90 - angle)


def _bulb(body: Underwater, draft_fwd: float) -> tuple[float, float]:
    """The wet section just ahead of the stem, and its centre above the keel. A dome under it is no bulb."""
    section = Stations.of(body.triangles, np.array([body.forward + 1e-4 * body.lwl]))
    area = float(section.areas()[0])
    if area < 0.005 * body.state.section_area:
        return 0.0, 0.0
    height = draft_fwd + float(section.moments()[0]) / area
    return (area / body.state.hulls, height) if height > 0 else (0.0, 0.0)


def measure_particulars(
    hull: Hull, *, draft: float, trim: float = 0.0, cog: Iterable[float] | None = None
) -> Particulars:
    """The bare hull upright at this draft and trim, with its wet parts, keels and rudders as appendages.

    `cog` is for a planing boat.
    """
    body = underwater(hull, draft, trim)
    state, count = body.state, body.state.hulls
    notes = [*state.warnings, *body.notes]
    widths = np.diff(body.spans).ravel()
    alike = np.ptp(widths) <= 0.05 * widths.max()
    if not alike:
        notes.append(
            f"the {count} hulls differ, and the particulars are their mean; auto and michell take each as it is"
        )
    drop = math.tan(math.radians(trim)) * body.lwl / 2
    draft_aft, draft_fwd = state.immersed_depth + drop, max(state.immersed_depth - drop, 0.0)
    transom = body.transom()
    facing = -area_vectors(transom)[:, 0]
    bulb_area, bulb_height = _bulb(body, draft_fwd)
    foot = float(transom[:, :, 0].max()) if len(transom) else body.aft
    centre = None if cog is None else point(cog, "cog")
    planing = planing_bottom(body.hull, state, foot, centre) if count == 1 else {}
    if planing:
        import shapely

        front = whole_silhouette(hull, 0)
        far = 2 * np.abs(front.bounds).max()
        planing["frontal_area"] = front.intersection(shapely.box(-far, draft, far, far)).area
    middle = (body.aft + body.forward) / 2
    return Particulars(
        lwl=body.lwl,
        beam=state.hull_bwl,
        draft=state.immersed_depth,
        volume=state.volume / count,
        hulls=count,
        draft_aft=max(draft_aft, 1e-3 * state.immersed_depth),
        draft_fwd=draft_fwd,
        wetted_area=state.wetted_area / count,
        cm=state.cm,
        cwp=min(state.waterplane_area / (count * body.lwl * state.hull_bwl), 1.0),
        lcb_pct_fwd=100 * (state.lcb - middle) / body.lwl,
        lcf_pct_fwd=100 * (state.lcf - middle) / body.lwl,
        half_entrance=_half_entrance(body),
        bulb_area=bulb_area,
        bulb_height=bulb_height,
        transom_area=float(facing.sum()) / count,
        transom_depth=float(-facing @ transom[:, :, 2].mean(axis=1) / facing.sum()) if len(transom) else 0.0,
        appendage_area=body.appendage_area / count,
        lpp=hull.ends[1] - hull.ends[0] if hull.perpendiculars else None,
        wetted_length=float(np.ptp(body.triangles[:, :, 0])),
        spacing=float(np.ptp(body.spans.mean(axis=1))) if count == 2 and alike else None,
        **planing,  # type: ignore[arg-type]
        warnings=tuple(notes),
    )

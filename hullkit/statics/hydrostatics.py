"""Hydrostatics at a given draft, trim and heel. No centre of gravity is needed."""

import math
from dataclasses import dataclass

import numpy as np

from hullkit._arrays import Array, Numbers, place, series, spaced
from hullkit._shown import Shown
from hullkit.errors import HullkitError, between, finite, limited_product, once
from hullkit.geometry import kernel
from hullkit.geometry.doubts import perpendicular_doubts
from hullkit.geometry.hull import Hull, mesh_of, remembered, tree_of
from hullkit.geometry.mesh import clip, straddling
from hullkit.geometry.origin import bare_hull
from hullkit.geometry.sections import Stations, merged_spans
from hullkit.water import SEA, Water

_OVER_THE_LID = (
    "the water reaches the lid that hullkit put on the open top of the hull{}; "
    "results beyond that hold only if the real hull has a watertight deck there"
)
_OVER_THE_RIM = (
    "the water is over the rim of the open boat or cockpit{}, so it floods; "
    "results beyond that hold only if it has a watertight cover"
)


@dataclass(frozen=True, kw_only=True)
class Hydrostatics(Shown, brief="draft_m displacement_t lcb_m kmt_m"):
    """Centres are coordinates in the hull's own axes, so `kb`, `kmt` and `kml` are heights above z = 0.

    `displacement` is in kg, `tpc` in kg per cm, `mct` in kg m per cm of trim between the ends (taking GML as BML).
    With `hulls` above 1, `bwl` is the overall beam and the form coefficients are those of one hull, on `hull_bwl`.
    The coefficients use `length` (Lpp where the hull has perpendiculars, else Lwl) and `immersed_depth`, the depth
    of the section amidships. Above the deck there is no waterplane, and all that depends on it is zero.
    """

    draft: float
    draft_aft: float
    draft_fwd: float
    trim: float
    heel: float
    volume: float = 0.0
    displacement: float = 0.0
    lcb: float = 0.0
    tcb: float = 0.0
    kb: float = 0.0
    wetted_area: float = 0.0
    waterplane_area: float = 0.0
    lcf: float = 0.0
    tcf: float = 0.0
    bmt: float = 0.0
    bml: float = 0.0
    kmt: float = 0.0
    kml: float = 0.0
    tpc: float = 0.0
    mct: float = 0.0
    lwl: float = 0.0
    bwl: float = 0.0
    hulls: int = 0
    hull_bwl: float = 0.0
    length: float = 0.0
    immersed_depth: float = 0.0
    section_area: float = 0.0
    cb: float = 0.0
    cm: float = 0.0
    cp: float = 0.0
    cwp: float = 0.0
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class SectionalAreas(Shown, brief="draft_m x_m area_m2"):
    """Immersed areas, a row for each draft and a column for each station.

    A row is a sectional area curve, and a column is a Bonjean curve.
    """

    x: Array
    draft: Array
    area: Array
    warnings: tuple[str, ...]


def water_plane(hull: Hull, draft: float, trim: float = 0.0, heel: float = 0.0) -> tuple[Array, float]:
    """The water's axes (forward, port, up) and its level along `up`."""
    finite(draft=draft, trim=trim, heel=heel)
    between(-89, 89, trim=trim)
    between(-180, 180, heel=heel)
    frame = kernel.frame_at(heel, trim)
    return frame, float(frame[2] @ (hull.amidships, hull.centreline, draft))


def open_top_warnings(hull: Hull, up: Array, level: Array | float, heel: Array | None = None) -> list[str]:
    """Warnings if any of the water planes is over a lid or a rim. With their `heel`, the first such is named."""
    notes = []
    for points, text in ((hull.lid, _OVER_THE_LID), (hull.rim, _OVER_THE_RIM)):
        if not len(points):
            continue
        lowest = (points @ np.atleast_2d(up).T).min(axis=0) - level
        for i in np.flatnonzero(lowest < -1e-6 * np.ptp(hull.bounds[:, 0]))[:1]:
            side = " to port" if heel is not None and heel[i] < 0 else ""
            notes.append(text.format("" if heel is None else f" by {abs(heel[i]):.3g} deg of heel{side}"))
    return notes


def waterline_spans(hull: Hull, frame: Array, level: float) -> Array:
    """The stretches across the water that the waterplane covers: one for each hull."""
    height = hull.vertices @ frame[2] - level
    height[np.abs(height) < 1e-12 * np.ptp(height)] = 0
    part, rim = clip(straddling(mesh_of(hull), height), height)
    if not len(rim):
        return np.empty((0, 2))
    ends = part.vertices[rim] @ frame[1]
    return merged_spans(ends.min(axis=1), ends.max(axis=1), 1e-6 * np.ptp(ends))


def _wet_stations(hull: Hull, x: Array, up: Array, level: float) -> Stations:
    tree, (aft, forward) = tree_of(hull), hull.bounds[:, 0]
    slack = 1e-12 * (forward - aft)  # a station on a flat end is that end's section
    inside = np.where((x >= aft - slack) & (x <= forward + slack), np.clip(x, aft + slack, forward - slack), x)
    return Stations.of(tree.triangles, inside - tree.origin[0]).under(up, level - up @ tree.origin)


@remembered
def _form(
    hull: Hull, draft: float, trim: float, heel: float, volume: float, area: float, lwl: float
) -> dict[str, float]:
    frame, level = water_plane(hull, draft, trim, heel)
    spans = waterline_spans(hull, frame, level)
    breadth = float(np.diff(spans).sum())
    if breadth <= 0:
        return {}
    x = spaced(hull.bounds[:, 0], 41)
    best = int(_wet_stations(hull, x, frame[2], level).areas().argmax())
    near = np.r_[hull.amidships, np.linspace(x[max(best - 1, 0)], x[min(best + 1, 40)], 17)]
    stations = _wet_stations(hull, near, frame[2], level)
    areas, depths = stations.areas(), stations.depths()
    largest = int(areas.argmax())
    if areas[largest] <= 0:
        return {}
    # A sonar dome, a rudder or a keel fin away from amidships does not count as draft.
    depth = float(depths[0] if areas[0] > areas[largest] / 2 else depths[largest])
    length = hull.ends[1] - hull.ends[0] if hull.perpendiculars else lwl
    return {
        "hulls": len(spans),
        "hull_bwl": breadth / len(spans),
        "length": length,
        "immersed_depth": depth,
        "section_area": float(areas[largest]),
        "cb": volume / (length * breadth * depth),
        "cm": float(areas[largest] / (breadth * depths[largest])),
        "cp": volume / (length * float(areas[largest])),
        "cwp": area / (length * breadth),
    }


def _bare_form(hull: Hull, draft: float, trim: float, heel: float) -> dict[str, float]:
    """A keel is no draft and a rudder no waterline: a hull with parts has its bare hull's form, while that floats."""
    bare = bare_hull(hull)
    if bare is hull:
        return {}
    state = hydrostatics(bare, draft=draft, trim=trim, heel=heel)
    names = ("lwl", "bwl", "hulls", "hull_bwl", "length", "immersed_depth", "section_area", "cb", "cm", "cp", "cwp")
    return {name: getattr(state, name) for name in names} if state.hulls else {}


def hydrostatics(hull: Hull, *, draft: float, trim: float = 0.0, heel: float = 0.0, water: Water = SEA) -> Hydrostatics:
    """The hull with its waterline at z = `draft` amidships; trim (by the stern) and heel (to starboard) in degrees."""
    frame, level = water_plane(hull, draft, trim, heel)
    if abs(frame[2, 2]) < 1e-9:
        raise HullkitError("at 90 deg of heel a draft does not fix the waterline; use gz_curve with a mass")
    out, origin = kernel.query(tree_of(hull), frame, level).tolist(), tree_of(hull).origin
    lpp = hull.ends[1] - hull.ends[0]
    drop = float(lpp / 2 * frame[2, 0] / frame[2, 2])
    values = {"draft": draft, "draft_aft": draft + drop, "draft_fwd": draft - drop, "trim": trim, "heel": heel}
    notes = open_top_warnings(hull, frame[2], level)
    volume, area = out[kernel.VOLUME], out[kernel.AREA]
    if volume <= 1e-13 * hull.volume:
        notes.append(f"the hull is clear of the water at some drafts: its lowest point is z = {hull.bounds[0, 2]:.4g}")
    else:
        lcb, tcb, kb = (origin + np.array(out[kernel.MX : kernel.MZ + 1]) / volume).tolist()
        values |= {"volume": volume, "displacement": volume * water.density, "wetted_area": out[kernel.WETTED]}
        values |= {"lcb": lcb, "tcb": tcb, "kb": kb, "kmt": kb, "kml": kb}
        if area <= 1e-13 * hull.area:
            top = place(hull.vertices[np.argmax(hull.vertices @ frame[2])])
            notes.append(f"the hull is wholly under water at some drafts, with no waterplane: its top is at {top}")
        else:
            u, v = out[kernel.MU] / area, out[kernel.MV] / area
            bmt, bml = (out[kernel.IVV] - area * v * v) / volume, (out[kernel.IUU] - area * u * u) / volume
            lcf, tcf, _ = (origin + np.array([u, v, level - frame[2] @ origin]) @ frame).tolist()
            lwl, upright = (
                out[kernel.U_MAX] - out[kernel.U_MIN],
                math.cos(math.radians(heel)) * math.cos(math.radians(trim)),
            )
            values |= {"waterplane_area": area, "lcf": lcf, "tcf": tcf, "bmt": bmt, "bml": bml, "lwl": lwl}
            values |= {
                "kmt": kb + bmt * upright,
                "kml": kb + bml * upright,
                "bwl": out[kernel.V_MAX] - out[kernel.V_MIN],
            }
            values |= {"tpc": area * water.density / 100, "mct": volume * water.density * bml / (100 * lpp)}
            values |= _bare_form(hull, draft, trim, heel) or _form(hull, draft, trim, heel, volume, area, lwl)
    afloat = values.get("lwl", 0) > 0.7 * np.ptp(hull.bounds[:, 0])  # and not down to a forecastle or a deckhouse
    if afloat and not heel and not trim and values.get("cb", 0) > 1.001:
        notes.append(
            f"the block coefficient is {values['cb']:.2f}, more than a box's: the hull may reach beyond its "
            "perpendiculars, be wider or deeper elsewhere than at the waterline amidships, or have sections that cross"
        )
    return Hydrostatics(**values, warnings=once(hull.warnings, perpendicular_doubts(hull), notes))  # type: ignore[arg-type]


def sectional_areas(
    hull: Hull, *, draft: Numbers, x: Numbers | None = None, trim: float = 0.0, heel: float = 0.0
) -> SectionalAreas:
    """Immersed section areas at the stations `x` (by default 21, from end to end), at one draft or several."""
    drafts = series(draft, "draft")
    stations = np.linspace(*hull.ends, 21) if x is None else series(x, "x")
    limited_product(1_000_000, drafts=len(drafts), stations=len(stations))
    planes = [water_plane(hull, value, trim, heel) for value in drafts]
    area = np.array([_wet_stations(hull, stations, frame[2], level).areas() for frame, level in planes])
    notes = once(hull.warnings, *(open_top_warnings(hull, frame[2], level) for frame, level in planes))
    return SectionalAreas(x=stations, draft=drafts, area=area, warnings=notes)

"""Measuring the resistance methods' inputs from a floating hull."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array, point
from hullkit.errors import HullkitError
from hullkit.geometry.hull import Hull
from hullkit.geometry.mesh import Mesh, area_vectors, areas, clip, unit_normals
from hullkit.geometry.origin import bare_hull, origin_of
from hullkit.geometry.outline import whole_silhouette
from hullkit.geometry.sections import Stations
from hullkit.resistance.chines import planing_bottom
from hullkit.resistance.particulars import Particulars
from hullkit.statics.hydrostatics import Hydrostatics, hydrostatics, water_plane, waterline_spans


class Underwater(NamedTuple):
    """The bare hull's wetted surface, sheared so that the water is z = 0 and the sections stay upright."""

    state: Hydrostatics
    triangles: Array
    waterline: Array  # segments
    spans: Array  # across the water, one for each hull

    @property
    def aft(self) -> float:
        return float(self.waterline[:, :, 0].min())

    @property
    def forward(self) -> float:
        return float(self.waterline[:, :, 0].max())

    def transom(self) -> Array:
        """The wet triangles that face aft and hang from the end of the waterline, raked or not."""
        aft = self.triangles[self.triangles[:, 0, 0] < self.aft + 0.5 * self.state.lwl]
        centres = (aft[:, 0] + aft[:, 1] + aft[:, 2]) / 3
        near = aft[centres[:, 0] - self.aft <= 0.005 * self.state.lwl - 0.8 * centres[:, 2]]
        return near[unit_normals(near)[:, 0] < -0.8]


def _sheared(hull: Hull, draft: float, trim: float) -> Array:
    vertices = hull.vertices.copy()
    vertices[:, 2] -= draft - math.tan(math.radians(trim)) * (vertices[:, 0] - hull.amidships)
    return vertices


def _wet_parts(hull: Hull, draft: float, trim: float) -> tuple[float, list[str]]:
    """The wetted area of the parts outside the bare hull, and a warning for each that is wet but no appendage."""
    assembly, total, notes = origin_of(hull).assembly, 0.0, []
    if assembly is None:
        return 0.0, []
    height = _sheared(hull, draft, trim)[:, 2]
    for number, part in enumerate(assembly.parts, 1):
        area = float(areas(clip(Mesh(hull.vertices, hull.faces[assembly.owners == number]), height)[0].triangles).sum())
        if area and part.role != "appendage":
            notes.append(f"part '{part.name}' is in the water, and adds only the friction of an appendage")
        total += area
    return total, notes


def underwater(hull: Hull, draft: float, trim: float) -> Underwater:
    hull = bare_hull(hull)
    state = hydrostatics(hull, draft=draft, trim=trim)
    if not state.hulls:
        low, high = hull.bounds[:, 2]
        raise HullkitError(f"the hull has no waterline at a draft of {draft:g} m; it spans z = {low:.4g} to {high:.4g}")
    vertices = _sheared(hull, draft, trim)
    wet, rim = clip(Mesh(vertices, hull.faces), vertices[:, 2])
    return Underwater(state, wet.triangles, wet.vertices[rim], waterline_spans(hull, *water_plane(hull, draft, trim)))


def _half_entrance(body: Underwater) -> float:
    """The slope at the stem of a parabola through the waterline from 2 to 10 % of its length, which skips the nose."""
    back = np.linspace(0.02, 0.10, 9) * body.state.lwl
    (x0, x1), (y0, y1) = body.waterline[:, :, 0].T, body.waterline[:, :, 1].T
    at = body.forward - back[:, None]
    crosses = (x0 < at) != (x1 < at)
    y = y0 + (at - x0) * (y1 - y0) / np.where(x1 == x0, 1, x1 - x0)
    half = np.abs((crosses * np.sign(x1 - x0) * y).sum(axis=1)) / (2 * body.state.hulls)
    _, slope, nose = np.polyfit(back, half, 2)
    if nose > 0.4 * body.state.hull_bwl:  # the "nose" is most of the beam: a square end
        return 90.0
    chord = (half[-1] - half[0]) / (back[-1] - back[0])  # a hollow waterline ends finer than it runs
    return math.degrees(math.atan(max(slope, chord, 1e-3)))


def _bulb(body: Underwater, draft_fwd: float) -> tuple[float, float]:
    """The section just ahead of the waterline's end, and its centre above the keel. A dome under it is no bulb."""
    section = Stations.of(body.triangles, np.array([body.forward + 1e-4 * body.state.lwl]))
    area = float(section.areas()[0])
    if area < 0.005 * body.state.section_area:
        return 0.0, 0.0
    height = draft_fwd + float(section.moments()[0]) / area
    return (area / body.state.hulls, height) if height > 0 else (0.0, 0.0)


def measure_particulars(
    hull: Hull, *, draft: float, trim: float = 0.0, cog: Iterable[float] | None = None
) -> Particulars:
    """The bare hull upright at this draft and trim, with its wet parts as appendages. `cog` is for a planing boat."""
    body = underwater(hull, draft, trim)
    state, count = body.state, body.state.hulls
    appendage_area, wet_parts = _wet_parts(hull, draft, trim)
    notes = [*state.warnings, *wet_parts]
    widths = np.diff(body.spans).ravel()
    if np.ptp(widths) > 0.05 * widths.max():
        notes.append(f"the {count} hulls differ, and the particulars are their mean; only michell treats each as it is")
    drop = math.tan(math.radians(trim)) * state.lwl / 2
    draft_aft, draft_fwd = state.immersed_depth + drop, max(state.immersed_depth - drop, 0.0)
    transom = body.transom()
    facing = -area_vectors(transom)[:, 0]
    bulb_area, bulb_height = _bulb(body, draft_fwd)
    foot = float(transom[:, :, 0].max()) if len(transom) else body.aft
    centre = None if cog is None else point(cog, "cog")
    planing = planing_bottom(bare_hull(hull), state, foot, centre) if count == 1 else {}
    if planing:
        import shapely

        front = whole_silhouette(hull, 0)
        far = 2 * np.abs(front.bounds).max()
        planing["frontal_area"] = front.intersection(shapely.box(-far, draft, far, far)).area
    return Particulars(
        lwl=state.lwl,
        beam=state.hull_bwl,
        draft=state.immersed_depth,
        volume=state.volume / count,
        hulls=count,
        draft_aft=max(draft_aft, 1e-3 * state.immersed_depth),
        draft_fwd=draft_fwd,
        wetted_area=state.wetted_area / count,
        cm=state.cm,
        cwp=state.waterplane_area / (count * state.lwl * state.hull_bwl),
        lcb_pct_fwd=100 * (state.lcb - (body.aft + body.forward) / 2) / state.lwl,
        half_entrance=_half_entrance(body),
        bulb_area=bulb_area,
        bulb_height=bulb_height,
        transom_area=float(facing.sum()) / count,
        transom_depth=float(-facing @ transom[:, :, 2].mean(axis=1) / facing.sum()) if len(transom) else 0.0,
        appendage_area=appendage_area / count,
        **planing,  # type: ignore[arg-type]
        warnings=tuple(notes),
    )

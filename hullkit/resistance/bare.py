"""The bare hull as it floats: without its parts, and without the blades that are in its mesh."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError
from hullkit.geometry import booleans
from hullkit.geometry.hull import Hull, mesh_of, remembered, twin_of
from hullkit.geometry.mesh import Mesh, areas, clip, unit_normals
from hullkit.geometry.origin import Origin, bare_hull, origin_of, with_mesh
from hullkit.geometry.sections import Stations
from hullkit.resistance.blades import Blades, find_blades
from hullkit.statics.hydrostatics import Hydrostatics, hydrostatics, water_plane, waterline_spans

_LONGEST_BULB, _SHORTEST_BULB = 0.08, 0.001  # of the waterline


class Underwater(NamedTuple):
    """The bare hull's wetted surface, sheared so that the water is z = 0 and the sections stay upright.

    `forward` is the x of the stem, which a bulb at the surface lies ahead of.
    """

    hull: Hull
    state: Hydrostatics
    triangles: Array
    waterline: Array  # segments
    spans: Array  # across the water, one for each hull
    forward: float
    appendage_area: float = 0.0
    notes: tuple[str, ...] = ()

    @property
    def aft(self) -> float:
        return float(self.waterline[:, :, 0].min())

    @property
    def lwl(self) -> float:
        tip = float(self.waterline[:, :, 0].max())
        return self.state.lwl * (self.forward - self.aft) / (tip - self.aft)

    def transom(self) -> Array:
        """The wet triangles that face aft and hang from the end of the waterline, raked or not."""
        x, z = (self.triangles[:, 0, k] + self.triangles[:, 1, k] + self.triangles[:, 2, k] for k in (0, 2))
        hanging = x / 3 - self.aft <= 0.005 * self.state.lwl - 0.8 * z / 3
        near = self.triangles[hanging & (self.triangles[:, 0, 0] < self.aft + 0.5 * self.state.lwl)]
        return near[unit_normals(near)[:, 0] < -0.8]


def _water_level(hull: Hull, draft: float, trim: float, x: Array) -> Array:
    return draft - math.tan(math.radians(trim)) * (x - hull.amidships)


def sheared(hull: Hull, draft: float, trim: float) -> Mesh:
    vertices = hull.vertices.copy()
    vertices[:, 2] -= _water_level(hull, draft, trim, vertices[:, 0])
    return Mesh(vertices, hull.faces)


def _stem(mesh: Mesh, aft: float, tip: float) -> float:
    """Where the bow's profile, going up from the water, has fallen back over a bulb; else the waterline's tip.

    A reversed stem falls back all the way to the deck, and is the stem.
    """
    length = tip - aft
    near = (mesh.vertices[:, 0] > tip - _LONGEST_BULB * length) & (mesh.vertices[:, 2] > 0)
    if not near.any():
        return tip
    bow = mesh.vertices[mesh.faces[near[mesh.faces[:, 0]] | near[mesh.faces[:, 1]] | near[mesh.faces[:, 2]]]]
    heights = np.linspace(0, 0.95 * mesh.vertices[near, 2].max(), 81)[1:]
    cuts = Stations.of(bow[:, :, [2, 0, 1]], heights)
    profile = np.full(len(heights), aft)
    np.maximum.at(profile, cuts.station, np.maximum(cuts.start[:, 0], cuts.end[:, 0]))
    fallen_back = profile[:-3] < tip - _SHORTEST_BULB * length
    stays = np.minimum.reduce([profile[1:-2], profile[2:-1], profile[3:]]) >= profile[:-3] - 0.02 * heights[0]
    necks = profile[:-3][fallen_back & stays]
    return float(necks[0]) if len(necks) and necks[0] > tip - _LONGEST_BULB * length else tip


def _floating(hull: Hull, draft: float, trim: float) -> Underwater:
    state = hydrostatics(hull, draft=draft, trim=trim)
    if not state.hulls:
        low, high = hull.bounds[:, 2]
        raise HullkitError(f"the hull has no waterline at a draft of {draft:g} m; it spans z = {low:.4g} to {high:.4g}")
    mesh = sheared(hull, draft, trim)
    wet, rim = clip(mesh, mesh.vertices[:, 2])
    waterline, spans = wet.vertices[rim], waterline_spans(hull, *water_plane(hull, draft, trim))
    stem = _stem(mesh, float(waterline[:, :, 0].min()), float(waterline[:, :, 0].max()))
    return Underwater(hull, state, wet.triangles, waterline, spans, stem)


def _across(outline: Array, low: float, high: float) -> Mesh:
    """The prism on an anticlockwise (x, z) outline, from y = `low` to `high`."""
    count, cap = len(outline), booleans.triangulate([outline])
    vertices = np.concatenate([np.insert(outline, 1, y, axis=1) for y in (low, high)])
    here = np.arange(count)
    on = (here + 1) % count
    walls = [np.column_stack([on, here, here + count]), np.column_stack([on, here + count, on + count])]
    return Mesh(vertices, np.concatenate([cap, cap[:, ::-1] + count, *walls]))


def _cut_off(hull: Hull, blades: Blades, draft: float, trim: float) -> Hull:
    """The draft and the trim still refer to the same amidships."""
    (_, starboard, _), (_, port, _) = hull.bounds
    mesh = mesh_of(hull)
    for x, z in (outline.T for outline in blades.outlines):
        outline = np.column_stack([x, z + _water_level(hull, draft, trim, x)])
        mesh = booleans.subtract(mesh, _across(outline, 2 * starboard - port, 2 * port - starboard))
    return with_mesh(hull, *mesh, Origin(), perpendiculars=hull.ends)


def _without_blades(whole: Underwater, draft: float, trim: float) -> Underwater:
    blades = find_blades(whole.triangles)
    if not blades.outlines:
        return whole
    try:
        body = _floating(_cut_off(whole.hull, blades, draft, trim), draft, trim)
    except HullkitError:
        return whole._replace(notes=("a keel, skeg or rudder cannot be cut from this mesh, and counts as hull",))
    area = max(whole.state.wetted_area - body.state.wetted_area + blades.roots, 0)
    note = f"{area:.3g} m2 of the wetted mesh is keel, skeg or rudder, and counts as appendages to the bare hull"
    return body._replace(state=replace(body.state, warnings=whole.state.warnings), appendage_area=area, notes=(note,))


def _wet_parts(hull: Hull, draft: float, trim: float) -> tuple[float, list[str]]:
    """The wetted area of the parts outside the bare hull, and a warning for each that is wet but no appendage."""
    assembly, total, notes = origin_of(hull).assembly, 0.0, []
    if assembly is None:
        return 0.0, []
    height = sheared(hull, draft, trim).vertices[:, 2]
    for number, part in enumerate(assembly.parts, 1):
        area = float(areas(clip(Mesh(hull.vertices, hull.faces[assembly.owners == number]), height)[0].triangles).sum())
        if area and part.role != "appendage":
            notes.append(f"part '{part.name}' is in the water, and adds only the friction of an appendage")
        total += area
    return total, notes


@remembered
def underwater(hull: Hull, draft: float, trim: float) -> Underwater:
    body = _without_blades(_floating(twin_of(bare_hull(hull)), draft, trim), draft, trim)
    area, notes = _wet_parts(hull, draft, trim)
    return body._replace(appendage_area=body.appendage_area + area, notes=(*body.notes, *notes))

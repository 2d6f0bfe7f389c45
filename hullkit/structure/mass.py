"""Structural mass and its centre, from the geometry."""

import numpy as np

from hullkit._arrays import Array, point
from hullkit.errors import HullkitError, MissingInput, between, positive
from hullkit.geometry.hull import Hull, checked_mesh, mesh_of
from hullkit.geometry.mesh import areas
from hullkit.geometry.repair.mend import repair
from hullkit.geometry.sections import Stations
from hullkit.statics.weights import Weight
from hullkit.structure.layout import Structure, frame_positions, metal_density, stiffener_spacing
from hullkit.structure.materials import Profile
from hullkit.structure.zones import Zones

GROUP = "structure"
Spread = tuple[float, Array]  # a length or an area, and its centre


def _spread(sizes: Array, pieces: Array) -> Spread:
    total = float(sizes.sum())
    return total, sizes @ pieces.mean(axis=1) / (total or 1)


def _along(segments: Array) -> Spread:
    return _spread(np.linalg.norm(segments[:, 1] - segments[:, 0], axis=1), segments)


def _bulkheads(zones: Zones, x: Array) -> Spread:
    for value in x:
        between(*zones.hull.bounds[:, 0], **{"a bulkhead's x": value})
    cuts = Stations.of(mesh_of(zones.hull).triangles, zones.inside(x))
    turned = Stations(x, cuts.station, cuts.end[:, ::-1], cuts.start[:, ::-1])
    area = float(cuts.areas().sum())
    return area, np.array([cuts.areas() @ x, turned.moments().sum(), cuts.moments().sum()]) / (area or 1)


def weigh(zones: Zones, structure: Structure) -> tuple[Weight, ...]:
    """Plates from their areas, stiffeners from area over spacing, frames from girths, all on the moulded surface."""
    surfaces = {zone: _spread(areas(triangles), triangles) for zone, triangles in zones.triangles.items()}
    if len(structure.bulkheads):
        surfaces["bulkhead"] = _bulkheads(zones, np.array(structure.bulkheads, float))
    plates = dict(structure.plates)
    for zone, like in (("transom", "side"), ("bridge", "bottom")):
        if like in plates:
            plates.setdefault(zone, plates[like])
    if lacking := [zone for zone in surfaces if zone not in plates]:
        raise MissingInput(
            f"the structure lacks a plate thickness for {', '.join(lacking)}; give it, or a sea pressure to size it by"
        )
    items = [(f"{zone} plating", area * plates[zone], centre) for zone, (area, centre) in surfaces.items()]
    for zone, (area, centre) in surfaces.items():
        if zone in structure.stiffeners:
            section = Profile.parse(structure.stiffeners[zone]).area * 1e-6
            items.append((f"{zone} stiffeners", area / stiffener_spacing(structure, zone) * section, centre))
    for zone in (zone for zone in surfaces if zone in structure.frames):
        x = frame_positions(structure, *zones.hull.bounds[:, 0])
        girth, centre = _along(zones.girths(zone, x[[not np.isclose(at, structure.bulkheads).any() for at in x]]))
        items.append((f"{zone} frames", girth * Profile.parse(structure.frames[zone]).area * 1e-6, centre))
    if structure.keel or "keel" in plates:
        width = 0.01 * (structure.length or np.ptp(zones.hull.bounds[:, 0]))
        extra = max(plates.get("keel", 0) - plates.get("bottom", 0), 0) * width
        length, centre = _along(zones.keels)
        items.append(
            ("keel", length * (extra + (Profile.parse(structure.keel).area * 1e-6 if structure.keel else 0)), centre)
        )
    return tuple(
        Weight(name=name, mass=float(volume * metal_density(structure)), cog=point(centre, name), group=GROUP)
        for name, volume, centre in items
        if volume
    )


def part_weight(vertices: Array, faces: Array, *, name: str, density: float, thickness: float | None = None) -> Weight:
    """Any mesh as a plate of `thickness` (m), or without one as a solid, which must be closed."""
    mesh = checked_mesh(vertices, faces)
    positive(density=density, thickness=1 if thickness is None else thickness)
    if thickness is None:
        solid: Hull = repair(*mesh, half=False, wells=False)
        if any(note.startswith("closed the open") for note in solid.repairs):
            raise HullkitError(f"part '{name}' is open, so it is no solid; give a thickness to weigh it as a plate")
        return Weight(name=name, mass=solid.volume * density, cog=solid.centroid, group=GROUP)
    area, centre = _spread(areas(mesh.triangles), mesh.triangles)
    return Weight(name=name, mass=area * thickness * density, cog=point(centre, name), group=GROUP)

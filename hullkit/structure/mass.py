"""Structural mass and its centre, from the geometry."""

from typing import NamedTuple

import numpy as np

from hullkit._arrays import Array, point
from hullkit.errors import HullkitError, MissingInput, between, positive
from hullkit.geometry.hull import Hull, checked_mesh, mesh_of
from hullkit.geometry.lengthwise import trapezoids
from hullkit.geometry.mesh import areas
from hullkit.geometry.repair.mend import repair
from hullkit.geometry.sections import Stations
from hullkit.statics.weights import Layout, Weight, laid_out
from hullkit.structure.layout import Structure, frame_positions, metal_density, stiffener_spacing
from hullkit.structure.materials import Profile
from hullkit.structure.zones import Zones

GROUP = "structure"


class _Spread(NamedTuple):
    """A length or an area, its centre, and where it lies."""

    size: float
    centre: Array
    layout: Layout


def _over(triangles: Array) -> _Spread:
    sizes = areas(triangles)
    total = float(sizes.sum())
    return _Spread(total, sizes @ triangles.mean(axis=1) / (total or 1), Layout("surface", triangles))


def _along(segments: Array) -> _Spread:
    sizes = np.linalg.norm(segments[:, 1] - segments[:, 0], axis=1)
    total = float(sizes.sum())
    rising = np.where((segments[:, 0, 0] <= segments[:, 1, 0])[:, None, None], segments, segments[:, ::-1])
    lines = trapezoids(rising[:, :, 0], rising[:, :, 2], np.column_stack([sizes, sizes]) / 2)
    return _Spread(total, sizes @ segments.mean(axis=1) / (total or 1), Layout("lines", lines))


def _bulkheads(zones: Zones, x: Array) -> _Spread:
    for value in x:
        between(*zones.hull.bounds[:, 0], **{"a bulkhead's x": value})
    cuts = Stations.of(mesh_of(zones.hull).triangles, zones.inside(x))
    turned = Stations(x, cuts.station, cuts.end[:, ::-1], cuts.start[:, ::-1])
    sizes = cuts.areas()
    area, z = float(sizes.sum()), cuts.moments() / np.where(sizes > 0, sizes, 1)
    centre = np.array([sizes @ x, turned.moments().sum(), cuts.moments().sum()]) / (area or 1)
    points = trapezoids(*(np.column_stack([column, column]) for column in (x, z, sizes / 2)))
    return _Spread(area, centre, Layout("lines", points))


def _weight(name: str, mass: float, spread: _Spread) -> Weight:
    return laid_out(Weight(name=name, mass=float(mass), cog=point(spread.centre, name), group=GROUP), spread.layout)


def shell_plates(structure: Structure) -> dict[str, float]:
    """The thicknesses by zone. The transom is like the side, and the bridge like the bottom, unless they are given."""
    plates = dict(structure.plates)
    for zone, like in (("transom", "side"), ("bridge", "bottom")):
        if like in plates:
            plates.setdefault(zone, plates[like])
    return plates


def keel_area(hull: Hull, structure: Structure) -> float:
    """The section of the keel's profile, and of what its plate has more than the bottom's, in m2."""
    width = 0.01 * (structure.length or float(np.ptp(hull.bounds[:, 0])))
    extra = max(structure.plates.get("keel", 0) - structure.plates.get("bottom", 0), 0) * width
    return extra + (Profile.parse(structure.keel).area * 1e-6 if structure.keel else 0)


def weigh(zones: Zones, structure: Structure) -> tuple[Weight, ...]:
    """Plates from their areas, stiffeners from area over spacing, frames from girths, all on the moulded surface."""
    surfaces = {zone: _over(triangles) for zone, triangles in zones.triangles.items()}
    if len(structure.bulkheads):
        surfaces["bulkhead"] = _bulkheads(zones, np.array(structure.bulkheads, float))
    plates = shell_plates(structure)
    if lacking := [zone for zone in surfaces if zone not in plates]:
        raise MissingInput(
            f"the structure lacks a plate thickness for {', '.join(lacking)}; give it, or a sea pressure to size it by"
        )
    items = [(f"{zone} plating", plates[zone], surface) for zone, surface in surfaces.items()]
    for zone, surface in surfaces.items():
        if zone in structure.stiffeners:
            section = Profile.parse(structure.stiffeners[zone]).area * 1e-6
            items.append((f"{zone} stiffeners", section / stiffener_spacing(structure, zone), surface))
    for zone in (zone for zone in surfaces if zone in structure.frames):
        x = frame_positions(structure, *zones.hull.bounds[:, 0])
        girths = _along(zones.girths(zone, x[[not np.isclose(at, structure.bulkheads).any() for at in x]]))
        items.append((f"{zone} frames", Profile.parse(structure.frames[zone]).area * 1e-6, girths))
    if structure.keel or "keel" in plates:
        items.append(("keel", keel_area(zones.hull, structure), _along(zones.keels)))
    return tuple(
        _weight(name, stock * spread.size * metal_density(structure), spread)
        for name, stock, spread in items  # the stock is a thickness or a section
        if stock * spread.size
    )


def part_weight(vertices: Array, faces: Array, *, name: str, density: float, thickness: float | None = None) -> Weight:
    """Any mesh as a plate of `thickness` (m), or without one as a solid, which must be closed."""
    mesh = checked_mesh(vertices, faces)
    positive(density=density, thickness=1 if thickness is None else thickness)
    if thickness is None:
        solid: Hull = repair(*mesh, half=False, wells=False)
        if any(note.startswith("closed the open") for note in solid.repairs):
            raise HullkitError(f"part '{name}' is open, so it is no solid; give a thickness to weigh it as a plate")
        filled = _Spread(solid.volume, np.array(solid.centroid), Layout("solid", mesh_of(solid).triangles))
        return _weight(name, solid.volume * density, filled)
    plate = _over(mesh.triangles)
    return _weight(name, plate.size * thickness * density, plate)

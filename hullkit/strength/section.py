"""The hull girder's section from its `Structure`: plates as polygons, and longitudinals as thin strips inside them."""

from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.polygon import orient

from hullkit._arrays import Array
from hullkit.geometry.hull import Hull, remembered
from hullkit.geometry.origin import bare_hull
from hullkit.geometry.sections import Stations
from hullkit.structure.layout import Structure, stiffener_spacing
from hullkit.structure.mass import keel_area, shell_plates
from hullkit.structure.materials import Profile
from hullkit.structure.scantlings import scantlings, zones_of
from hullkit.water import Water

_SECTIONS, _ENDS = 39, 0.025  # the section dwindles towards the ends, where a beam's stress means nothing


class Sections(NamedTuple):
    """At each x. The moduli are to the section's highest and lowest moulded points.

    The shear stress at the neutral axis is the shear force over `shear_area`, I t / S.
    """

    x: Array
    area: Array
    neutral_axis: Array
    inertia: Array
    deck_modulus: Array
    keel_modulus: Array
    shear_area: Array


def _plate_moments(plates: shapely.Geometry) -> Array:
    """The area, and its first and second moments about z = 0."""
    total = np.zeros(3)
    for polygon in (orient(part) for part in shapely.get_parts(plates) if isinstance(part, shapely.Polygon)):
        for ring in shapely.get_rings(polygon):
            y, z = shapely.get_coordinates(ring).T
            z0, z1, cross = z[:-1], z[1:], y[:-1] * z[1:] - y[1:] * z[:-1]
            total += cross.sum() / 2, cross @ (z0 + z1) / 6, cross @ (z0 * z0 + z0 * z1 + z1 * z1) / 12
    return total


def _strip_moments(strips: Array) -> Array:
    """The same for rows of an area that is spread evenly between two heights."""
    area, z0, z1 = strips.T
    return np.array([area.sum(), area @ (z0 + z1) / 2, area @ (z0 * z0 + z0 * z1 + z1 * z1) / 3])


def _above(strips: Array, level: float) -> Array:
    low, high = np.sort(strips[:, 1:], axis=1).T
    share = np.clip((high - level) / np.maximum(high - low, 1e-12), 0, 1)
    return np.column_stack([share * strips[:, 0], np.maximum(low, level), np.maximum(high, level)])


def _stand_off(profile: Profile) -> float:
    """The height of its centre over its foot, m."""
    web, flange = profile.height * profile.web, profile.width * profile.flange
    return 1e-3 * (web * profile.height / 2 + flange * (profile.height + profile.flange / 2)) / profile.area


def _stiffeners(segments: Array, structure: Structure, zone: str, plate: float) -> Array:
    """Their area over their spacing, as far inside the shell as their centre is."""
    profile, run = Profile.parse(structure.stiffeners[zone]), segments[:, 1] - segments[:, 0]
    length = np.linalg.norm(run, axis=1)
    rise = (plate / 2 + _stand_off(profile)) * run[:, 0] / length
    area = length * profile.area * 1e-6 / stiffener_spacing(structure, zone)
    return np.column_stack([area, segments[:, :, 1] + rise[:, None]])


def _section(shell: dict[str, Array], keels: Array, structure: Structure, size: float) -> list[float]:
    """From each zone's (y, z) segments, which run anticlockwise, and the keels as strips."""
    thickness, polygons, strips = shell_plates(structure), [], [keels]
    for zone, segments in shell.items():
        girth = shapely.line_merge(shapely.multilinestrings(np.round(segments / size, 12) * size))
        polygons.append(shapely.buffer(girth, thickness[zone] / 2, cap_style="flat", join_style="mitre"))
        if zone in structure.stiffeners:
            strips.append(_stiffeners(segments, structure, zone, thickness[zone]))
    plates, longitudinals = shapely.union_all(polygons), np.concatenate(strips)
    area, first, second = _plate_moments(plates) + _strip_moments(longitudinals)
    axis = first / area
    inertia = second - area * axis**2
    left, _, right, top = shapely.bounds(plates)
    upper = _plate_moments(shapely.intersection(plates, shapely.box(left, axis, right, top)))
    upper += _strip_moments(_above(longitudinals, axis))
    walls = sum(thickness[zone] * np.diff(ends[:, :, 1] > axis).sum() for zone, ends in shell.items())
    heights = np.concatenate(list(shell.values()))[:, :, 1]
    deck, keel = heights.max() - axis, axis - heights.min()
    return [area, axis, inertia, inertia / deck, inertia / keel, inertia * walls / (upper[1] - axis * upper[0])]


def _keels(keels: Array, x: float, hull: Hull, structure: Structure) -> Array:
    fore, aft = keels[:, 0], keels[:, 1]
    here = (aft[:, 0] < x) & (x <= fore[:, 0])
    z = (aft[:, 2] + (x - aft[:, 0]) / (fore[:, 0] - aft[:, 0]) * (fore[:, 2] - aft[:, 2]))[here]
    bar, strips = Profile.parse(structure.keel) if structure.keel else None, []
    bar_area = bar.area * 1e-6 if bar else 0.0
    for area, height in ((keel_area(hull, structure) - bar_area, z), (bar_area, z + (_stand_off(bar) if bar else 0))):
        strips.append(np.column_stack([np.full(len(z), area), height, height]))
    return np.concatenate(strips)


@remembered
def sections(hull: Hull, structure: Structure, draft: float | None, water: Water) -> Sections:
    """Evenly along the hull, and amidships. What the structure leaves open is sized as `scantlings` sizes it."""
    sized, bare = scantlings(hull, structure, draft=draft, water=water).structure, bare_hull(hull)
    zones, (aft, forward) = zones_of(bare, draft), bare.bounds[:, 0]
    x = np.union1d(aft + (forward - aft) * np.linspace(_ENDS, 1 - _ENDS, _SECTIONS), hull.amidships)
    cuts = {zone: Stations.of(triangles, x) for zone, triangles in zones.triangles.items() if zone != "transom"}
    rows = []
    for i, at in enumerate(x):
        shell = {}
        for zone, cut in cuts.items():
            here = (cut.station == i) & (np.abs(cut.end - cut.start).max(axis=1) > 1e-9 * (forward - aft))
            if here.any():
                shell[zone] = np.stack([cut.start[here], cut.end[here]], axis=1)
        if len(shell) > 1:  # one zone alone is the edge of a raked transom or of an overhang
            rows.append([at, *_section(shell, _keels(zones.keels, at, bare, sized), sized, forward - aft)])
    return Sections(*np.reshape(rows, (-1, len(Sections._fields))).T)

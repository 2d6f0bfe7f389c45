"""A chine hull's shell, cut along its creases into panels, and each panel laid flat."""

from typing import NamedTuple

import numpy as np
import shapely

from hullkit._arrays import Array
from hullkit.drawing.creases import is_central
from hullkit.drawing.edges import seams, shell_faces
from hullkit.drawing.facets import facets
from hullkit.drawing.lines import Lines
from hullkit.drawing.naming import distinct_names, is_bottom
from hullkit.drawing.unroll import unroll
from hullkit.errors import counted
from hullkit.geometry.mesh import (
    Mesh,
    area_vectors,
    areas,
    chains,
    clip,
    compact,
    edge_keys,
    edges_of,
    members,
    open_edges,
    straddling,
    twin_edges,
)

MOST_PANELS, MOST_TRIANGLES = 60, 100_000
STIFF, HOPELESS = 0.002, 0.05  # strains: about where steel and aluminium yield, and more than any plate is worked
_SPECK = 2e-4  # of the shell's area
_FOLD = 45.0  # degrees: a speck that turns more than this from all its neighbours is a plate of its own


class Panel(NamedTuple):
    """Seen from outside. `marks` are where the stations and the DWL cross it. A `pair` has a mirror image to port."""

    name: str
    outline: list[Array]
    marks: list[tuple[str, list[Array]]]
    strain: tuple[float, float]
    pair: bool


def _regions(lines: Lines) -> list[Mesh]:
    """From the keel up; of a symmetric hull, those to starboard or across the centreline."""
    hull = lines.hull
    faces = hull.faces[shell_faces(hull)]
    twins = twin_edges(faces)
    edges = edges_of(faces)[twins[:, 0]]
    creased = np.isin(edge_keys(edges), edge_keys(seams(hull, softest=0)))
    central = (np.abs(hull.vertices[edges, 1] - hull.centreline) < 1e-6 * lines.measures.size).all(axis=1)
    may_join = ~(creased & central)  # nothing wraps round the keel or the stem
    labels = facets(Mesh(hull.vertices, faces), twins[may_join] // 3, creased[may_join], _SPECK, _FOLD)
    regions = [compact(hull.vertices, faces[chosen]) for chosen in members(labels)]
    if lines.symmetric:
        regions = [region for region in regions if _offset(lines, region) < 1e-3]
    return sorted(regions, key=lambda region: region.vertices[:, 2].mean())


def _offset(lines: Lines, region: Mesh) -> float:
    """Of its middle to port, over the beam."""
    return float((region.bounds[:, 1].mean() - lines.hull.centreline) / np.ptp(lines.hull.bounds[:, 1]))


def _kind(lines: Lines, region: Mesh, lowest: bool) -> str:
    facing = area_vectors(region.triangles).sum(axis=0)
    forward, port, up = facing / max(np.linalg.norm(facing), 1e-300)
    offset = _offset(lines, region)
    kind = "bottom" if is_bottom(up, lowest) else "side"
    if is_central(lines.hull, lines.datum, region.vertices):
        if abs(forward) > 0.7:
            return "sternpost" if forward < 0 else "stem face"
        kind = "keel side" if abs(port) > 0.7 else "keel"
    elif abs(forward) > 0.7:
        return "transom" if forward < 0 else "front"
    if lines.datum.twin and abs(offset) < 1e-3:
        return "bridge"
    if lines.datum.twin and abs(port) > 0.05:
        return f"{'outer' if port < 0 else 'inner'} {kind}"
    if not lines.symmetric and abs(port) > 0.05:
        return f"{'port' if port > 0 else 'starboard'} {kind}"
    return kind


def _names(lines: Lines, regions: list[Mesh]) -> list[str]:
    centred = [region.vertices - (0, lines.hull.centreline, 0) for region in regions]
    lowest_chine = min(crease.curve[:, 2].mean() for crease in lines.creases)
    kinds = [_kind(lines, region, region.vertices[:, 2].mean() < lowest_chine) for region in regions]
    return distinct_names(kinds, centred)


def _upright(points: Array, region: Mesh) -> Array:
    """Turned to lie along its length, with its higher edge on top."""
    corners = shapely.get_coordinates(shapely.oriented_envelope(shapely.multipoints(points)))
    sides = np.diff(corners, axis=0)
    along = sides[np.linalg.norm(sides, axis=1).argmax()]
    if np.ptp(region.vertices[:, 0]) < 0.5 * np.ptp(region.vertices[:, 1]):  # a transom stands upright
        along = np.linalg.lstsq(points - points.mean(axis=0), region.vertices[:, 1] - region.vertices[:, 1].mean())[0]
    along = along / np.linalg.norm(along)
    turned = (points - points.mean(axis=0)) @ np.array([along, (-along[1], along[0])]).T
    rise = np.linalg.lstsq(turned, region.vertices[:, 2] - region.vertices[:, 2].mean())[0]
    return -turned if rise[1] < 0 else turned


def _marks(lines: Lines, region: Mesh, points: Array) -> list[tuple[str, list[Array]]]:
    flat = Mesh(np.pad(points, ((0, 0), (0, 1))), region.faces)
    planes = [(label, 0, x) for label, x in lines.frames or [line[:2] for line in lines.stations]]
    planes += [(line.label, 2, line.position) for line in lines.design_waterline]
    planes.append(("CL", 1, lines.hull.centreline))
    marks, slack = [], 1e-4 * lines.measures.size
    for label, axis, level in planes:
        height = region.vertices[:, axis] - level
        if height.min() < -slack and height.max() > slack:
            part, rim = clip(straddling(flat, height), height)
            marks.append((label, [part.vertices[chain, :2] for chain in chains(rim)]))
    return marks


def panels_of(lines: Lines) -> tuple[list[Panel], list[str]]:
    """The panels, and warnings."""
    if not lines.creases:
        return [], ["the hull has no chines, so only its frames are laid out"]
    regions = _regions(lines)
    sizes = np.array([areas(region.triangles).sum() for region in regions])
    least = max(_SPECK * sizes.sum(), np.sort(sizes)[-MOST_PANELS:][0])
    minor_last = np.argsort(sizes < 0.02 * sizes.sum(), kind="stable")
    regions = [regions[number] for number in minor_last if sizes[number] >= least]
    panels, notes = [], []
    share = sizes[sizes < least].sum() / sizes.sum()
    if share > 1e-6:
        notes.append(
            f"the patterns leave out {counted(len(sizes) - len(regions), 'small panel')}: {share:.3%} of the shell"
        )
    for region, name in zip(regions, _names(lines, regions), strict=True):
        if len(region.faces) > MOST_TRIANGLES:
            notes.append(
                f"panel '{name}' is left out: it has more than {MOST_TRIANGLES:,} triangles; use a coarser mesh"
            )
            continue
        points, strains = unroll(region)
        strain, worst = (float(strains.min()), float(strains.max())), float(np.abs(strains).max())
        rims = chains(open_edges(region.faces))
        if not worst < HOPELESS or not rims:
            notes.append(
                f"panel '{name}' is left out: it curves both ways or closes on itself, so no flat plate makes it"
            )
            continue
        if worst > STIFF:
            notes.append(
                f"panel '{name}' needs a strain of {strain[0]:+.2%} to {strain[1]:+.2%}; beyond {STIFF:.1%} a plate "
                "must be worked to shape, so cut it oversize or in narrower strakes"
            )
        points, pair = _upright(points, region), lines.symmetric and _offset(lines, region) < -1e-3
        panels.append(Panel(name, [points[rim] for rim in rims], _marks(lines, region, points), strain, pair))
    return panels, notes

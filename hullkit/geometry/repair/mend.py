"""From any triangles to a checked, closed hull, with an account of what was done."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from hullkit._arrays import Array, place
from hullkit.errors import HullkitError, counted
from hullkit.geometry.hull import Hull, checked_mesh, labelled
from hullkit.geometry.mesh import (
    Mesh,
    area_vectors,
    areas,
    edge_uses,
    volume_forms,
    weld,
)
from hullkit.geometry.repair import halves, holes, patches, stitch
from hullkit.geometry.repair.checks import check_inside_and_outside, crack_doubts, share_turned
from hullkit.geometry.repair.shells import listed, union, united
from hullkit.geometry.repair.touching import touching_bodies, with_bodies_apart
from hullkit.geometry.repair.wells import Well, next_well

_MOST_WELLS = 50


def repair(vertices: Array, faces: Array, *, name: str = "hull", half: bool | None = None, wells: bool = True) -> Hull:
    """Mend a mesh into a closed hull, or raise an error that names what cannot be mended.

    The hull's `repairs` list what was done. A mesh that is one side of a hull is found and mirrored; `half` settles
    that either way. An open boat's inside or a cockpit is closed at its rim, unless `wells` is false.
    """
    given = checked_mesh(vertices, faces)
    done: list[str] = []
    mesh = _joined(given, done)
    plane = None if half is False else halves.centre_plane(mesh)
    if half and plane is None:
        plane = float(min(mesh.vertices[:, 1].min(), mesh.vertices[:, 1].max(), key=abs))
    if plane is not None:
        mesh = _some(halves.whole(mesh, plane))
        done.append(f"mirrored the half hull about y = {plane:.4g}")
    mesh, plates = patches.outer_skin(mesh)
    if plates:
        done.append(f"dropped {listed(plates, 'inner or loose plate')}")
        mesh = patches.outer_skin(stitch.stitch(mesh)[0])[0]
    caps = holes.close_holes(mesh)
    closed = Mesh(mesh.vertices, np.concatenate([mesh.faces, *(cap.faces for cap in caps)]))
    doubts = _account_for(caps, closed, done)
    lids = np.concatenate([mesh.faces[:0], *(cap.faces for cap in caps if cap.kind == "deck")])
    plan = area_vectors(mesh.vertices[lids])[:, 2]  # where the lid turns down to close a transom, it is no top edge
    top = lids[(plan > 0.7 * areas(mesh.vertices[lids])) & (plan > 1e-5 * plan.sum())]
    lid = mesh.vertices[np.unique(top)]
    hull = Hull(*united(closed, done), name=name, lid=lid, warnings=tuple(doubts))
    check_inside_and_outside(hull)
    turned = share_turned(given, hull)
    if turned:
        done.append(f"turned about {max(turned, 0.01):.0%} of the surface to face outwards")
    if wells:
        hull = _without_wells(hull, done)
    sides = (
        "taken as whole, with both sides"
        if plane is None
        else f"taken as one side of a hull that is symmetric about y = {plane:.4g}"
    )
    return labelled(
        hull,
        repairs=tuple(done),
        warnings=(*hull.warnings, *crack_doubts(hull)),
        reading=(sides + ("" if half is None else ", as given"),),
    )


def _some(mesh: Mesh) -> Mesh:
    if len(mesh.faces) < 2 or np.ptp(mesh.vertices, axis=0).min() <= 1e-9 * mesh.size:
        raise HullkitError("the mesh is flat or has no proper triangles, so it encloses nothing")
    return mesh


def _joined(given: Mesh, done: list[str]) -> Mesh:
    """The triangles as one surface, with no face twice and its seams closed."""
    welded = _some(weld(*given))
    if len(welded.faces) < len(given.faces):
        done.append("dropped " + counted(len(given.faces) - len(welded.faces), "collapsed face"))
    uses = edge_uses(welded.faces)
    if (uses > 2).any():
        if bodies := touching_bodies(welded):
            return union(bodies, done)
        if (uses == 1).any():
            welded = with_bodies_apart(welded)
            uses = edge_uses(welded.faces)
    mesh = stitch.without_doubles(welded)
    if len(mesh.faces) < len(welded.faces):
        done.append("dropped " + counted(len(welded.faces) - len(mesh.faces), "doubled face"))
        uses = edge_uses(mesh.faces)
    return _sewn(mesh, done) if (uses != 2).any() else mesh


def _sewn(mesh: Mesh, done: list[str]) -> Mesh:
    before = len(stitch.free_edges(mesh))
    mesh = _some(stitch.weld_near(mesh, stitch.ROUNDING))
    if len(stitch.free_edges(mesh)) > len(mesh.faces) / 3:  # loose triangles: there are no patches to compare yet
        mesh = _some(stitch.weld_loose(mesh))
    mesh, copies = patches.without_copies(mesh)
    mesh, widest = stitch.stitch(mesh)
    if copies:
        done.append(f"dropped {listed(copies, 'doubled surface')}")
    if widest or (not copies and len(stitch.free_edges(mesh)) < before):
        reach = f", across gaps of up to {widest:.2g} m" if widest else ""
        done.append(f"welded the seams along {before - len(stitch.free_edges(mesh))} edges{reach}")
    return _some(mesh)


def _account_for(caps: list[holes.Patch], closed: Mesh, done: list[str]) -> list[str]:
    """Note the patches, and check that the leaks leave the volume certain. Returns what remains doubtful."""
    done += [
        f"closed the open {'top with a lid' if cap.kind == 'deck' else 'end'} of {cap.area:.4g} m2 around {cap.place}"
        for cap in caps
        if cap.kind != "leak"
    ]
    leaks = [closed.vertices[cap.faces] for cap in caps if cap.kind == "leak"]
    if not leaks:
        return []
    done.append(f"patched {listed(leaks, 'leak')}")
    # Without the leaks' patches, the three forms of the volume integral differ by what those patches stand for.
    sound = np.concatenate(
        [closed.faces[: -sum(len(cap.faces) for cap in caps)], *(c.faces for c in caps if c.kind != "leak")]
    )
    forms, volume = volume_forms(closed.vertices[sound]).sum(axis=0), volume_forms(closed.triangles).sum() / 3
    if not np.ptp(forms) < 0.1 * volume:
        raise HullkitError(
            f"too much of the surface is missing: the x, y and z forms of the volume give {place(forms)} m3. "
            f"It has {listed(leaks, 'hole')}; close them in your CAD program"
        )
    share = sum(areas(leak).sum() for leak in leaks) / areas(closed.triangles).sum()
    if share < 0.005:
        return []
    return [f"{share:.1%} of the surface was missing, and is patched flat: {listed(leaks, 'hole')}"]


def _with_well(hull: Hull, well: Well) -> Hull:
    closed = replace(hull, **united(well.mesh, [])._asdict(), rim=np.concatenate([hull.rim, well.rim]))
    check_inside_and_outside(closed)
    return closed


def _without_wells(hull: Hull, done: list[str]) -> Hull:
    for _ in range(_MOST_WELLS):
        ways, before = next_well(hull), hull
        if not ways:
            break
        for well in ways:
            with suppress(HullkitError):  # the lid cuts through something, so try the next
                hull = _with_well(hull, well)
                break
        where = f"around {place(well.rim.mean(axis=0))}"
        if hull is before:
            doubt = f"the well {where} could not be closed, so it counts as flooded; deck it over in your CAD program"
            return labelled(hull, warnings=(*hull.warnings, doubt))
        done.append(
            f"closed a well of {hull.volume - before.volume:.4g} m3 {where}: having no drain, it is dry until the "
            f"water is over its rim, which is lowest at z = {well.rim[:, 2].min():.4g}"
        )
    return hull

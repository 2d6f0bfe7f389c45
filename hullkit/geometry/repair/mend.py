"""From any triangles to a checked, closed hull, with an account of what was done."""

import numpy as np

from hullkit._arrays import Array, place
from hullkit.errors import HullkitError, counted
from hullkit.geometry.hull import Hull, checked_mesh, labelled, mesh_of, tree_of
from hullkit.geometry.mesh import (
    Mesh,
    area_vectors,
    areas,
    compact,
    edge_uses,
    from_triangles,
    groups,
    members,
    volume_forms,
    weld,
)
from hullkit.geometry.repair import halves, holes, patches, stitch
from hullkit.geometry.repair.rays import cast, sample

_ASKEW = np.array([0.1234, 0.5432, 0.8305])  # a ray that runs along no hull's edges


def repair(vertices: Array, faces: Array, *, name: str = "hull", half: bool | None = None, wells: bool = True) -> Hull:
    """Mend a mesh into a closed hull, or raise an error that names what cannot be mended.

    The hull's `repairs` list what was done. A mesh that is one side of a hull is found and mirrored; `half` settles
    that either way.
    """
    given = checked_mesh(vertices, faces)
    done: list[str] = []
    mesh = _cleaned(given, done)
    if (edge_uses(mesh.faces) != 2).any():
        mesh = _sewn(mesh, done)
    plane = None if half is False else halves.centre_plane(mesh)
    if half and plane is None:
        plane = float(min(mesh.vertices[:, 1].min(), mesh.vertices[:, 1].max(), key=abs))
    if plane is not None:
        mesh = _some(halves.whole(mesh, plane))
        done.append(f"mirrored the half hull about y = {plane:.4g}")
    mesh, plates = patches.outer_skin(mesh)
    if plates:
        done.append(f"dropped {_listed(plates, 'inner or loose plate')}")
        mesh = patches.outer_skin(stitch.stitch(mesh)[0])[0]
    caps = holes.close_holes(mesh)
    closed = Mesh(mesh.vertices, np.concatenate([mesh.faces, *(cap.faces for cap in caps)]))
    doubts = _account_for(caps, closed, done)
    lids = np.concatenate([mesh.faces[:0], *(cap.faces for cap in caps if cap.kind == "deck")])
    plan = area_vectors(mesh.vertices[lids])[:, 2]  # where the lid turns down to close a transom, it is no top edge
    top = lids[(plan > 0.7 * areas(mesh.vertices[lids])) & (plan > 1e-5 * plan.sum())]
    lid = mesh.vertices[np.unique(top)]
    hull = Hull(*_united(closed, done), name=name, lid=lid, warnings=tuple(doubts))
    _check_inside_and_outside(hull)
    turned = _share_turned(given, hull)
    if turned:
        done.append(f"turned about {max(turned, 0.01):.0%} of the surface to face outwards")
    return labelled(hull, repairs=tuple(done))


def _some(mesh: Mesh) -> Mesh:
    if len(mesh.faces) < 2 or np.ptp(mesh.vertices, axis=0).min() <= 1e-9 * mesh.size:
        raise HullkitError("the mesh is flat or has no proper triangles, so it encloses nothing")
    return mesh


def _listed(things: list[Array], noun: str) -> str:
    things = sorted(things, key=lambda triangles: -areas(triangles).sum())
    where = ", ".join(place(triangles.mean(axis=(0, 1))) for triangles in things[:3])
    more = " and elsewhere" if len(things) > 3 else ""
    return f"{counted(len(things), noun)}, at {where}{more}"


def _cleaned(given: Mesh, done: list[str]) -> Mesh:
    welded = _some(weld(*given))
    mesh = stitch.without_doubles(welded)
    for count, kind in (
        (len(given.faces) - len(welded.faces), "collapsed"),
        (len(welded.faces) - len(mesh.faces), "doubled"),
    ):
        if count:
            done.append("dropped " + counted(count, f"{kind} face"))
    return mesh


def _sewn(mesh: Mesh, done: list[str]) -> Mesh:
    before = len(stitch.free_edges(mesh))
    mesh = _some(stitch.weld_near(mesh, stitch.ROUNDING))
    if len(stitch.free_edges(mesh)) > len(mesh.faces) / 3:  # loose triangles: there are no patches to compare yet
        mesh = _some(stitch.weld_loose(mesh))
    mesh, copies = patches.without_copies(mesh)
    mesh, widest = stitch.stitch(mesh)
    if copies:
        done.append(f"dropped {_listed(copies, 'doubled surface')}")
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
    done.append(f"patched {_listed(leaks, 'leak')}")
    # Without the leaks' patches, the three forms of the volume integral differ by what those patches stand for.
    sound = np.concatenate(
        [closed.faces[: -sum(len(cap.faces) for cap in caps)], *(c.faces for c in caps if c.kind != "leak")]
    )
    forms, volume = volume_forms(closed.vertices[sound]).sum(axis=0), volume_forms(closed.triangles).sum() / 3
    if not np.ptp(forms) < 0.1 * volume:
        raise HullkitError(
            f"too much of the surface is missing: the x, y and z forms of the volume give {place(forms)} m3. "
            f"It has {_listed(leaks, 'hole')}; close them in your CAD program"
        )
    share = sum(areas(leak).sum() for leak in leaks) / areas(closed.triangles).sum()
    if share < 0.005:
        return []
    return [f"{share:.1%} of the surface was missing, and is patched flat: {_listed(leaks, 'hole')}"]


def _united(closed: Mesh, done: list[str]) -> Mesh:
    """Unite the separate shells, so that overlaps count once and inner ones not at all."""
    faces = closed.faces
    labels = groups(len(closed.vertices), np.concatenate([faces[:, :2], faces[:, 1:]]))[faces[:, 0]]
    shells = [closed.vertices[faces[part]] for part in members(labels) if len(part)]
    volumes = np.array([volume_forms(shell).sum() / 3 for shell in shells])
    if not volumes.max() > 1e-9 * np.prod(np.ptp(closed.vertices, axis=0)):
        raise HullkitError("the surface encloses no volume; it needs to be a hull's whole skin, or one side of it")
    if len(shells) == 1:
        return closed
    from hullkit.geometry.booleans import unite

    solids = [shell for shell, volume in zip(shells, volumes, strict=True) if volume > 1e-9 * volumes.max()]
    mesh = unite(*(weld(*from_triangles(shell)) for shell in solids))
    if len(solids) < len(shells):
        done.append(f"dropped {len(shells) - len(solids)} scraps that enclose nothing")
    if len(solids) > 1:
        overlap = volumes.clip(0).sum() - volume_forms(mesh.triangles).sum() / 3
        shared = f"; {overlap:.4g} m3 that they share counts once" if overlap > 1e-9 * volumes.max() else ""
        done.append(f"united {_listed(solids, 'separate part')}{shared}")
    return compact(*mesh)


def _check_inside_and_outside(hull: Hull) -> None:
    """Independent of how it was mended: the forms of the volume agree, and each face has the solid just behind it."""
    triangles = mesh_of(hull).triangles
    forms = volume_forms(triangles).sum(axis=0)
    points, normals = sample(triangles, 600)
    step, way = 1e-7 * mesh_of(hull).size * normals, _ASKEW
    wrong = (cast(tree_of(hull), points - step, way).winding != 1) | (
        cast(tree_of(hull), points + step, way).winding != 0
    )
    if np.abs(forms / hull.volume - 1).max() > 1e-6 or wrong.mean() > 0.02:
        where = f", as at {place(points[wrong][wrong.sum() // 2])}" if wrong.any() else ""
        raise HullkitError(
            f"the surface passes through itself or lies double over {wrong.mean():.0%} of its area{where}, so its "
            "inside is uncertain; trim the overlapping surfaces in your CAD program"
        )


def _share_turned(given: Mesh, hull: Hull) -> float:
    """How much of the given surface has the finished solid in front of it."""
    triangles = given.triangles
    points, normals = sample(triangles[area_vectors(triangles).any(axis=1)], 400)
    step, way = 1e-4 * mesh_of(hull).size * normals, _ASKEW
    front, back = (cast(tree_of(hull), points + side * step, way).winding for side in (1, -1))
    return float(((front == 1) & (back == 0)).mean())

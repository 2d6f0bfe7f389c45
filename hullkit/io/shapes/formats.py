"""The table of mesh and CAD formats, and writing by it."""

from pathlib import Path

import numpy as np

from hullkit.errors import HullkitError, between, finite, unknown
from hullkit.geometry.hull import Hull, mesh_of
from hullkit.geometry.mesh import Mesh, clip, compact
from hullkit.geometry.transform import design_draft
from hullkit.io.files import PathLike, writing
from hullkit.io.shapes import dxf, gdf, ghs, gltf, nemoh, obj, opencascade, ply, rhino, stl, vtk

_LISTED = (
    stl.FORMAT,
    obj.FORMAT,
    ply.FORMAT,
    gltf.FORMAT,
    dxf.FORMAT,
    gdf.FORMAT,
    nemoh.FORMAT,
    rhino.FORMAT,
    vtk.FORMAT,
    opencascade.FORMAT,
    ghs.FORMAT,
)
FORMATS = {suffix: listed for listed in _LISTED for suffix in listed.suffixes}

_FOREIGN = (
    (".fbm .ftm .fef", "FREE!ship or DELFTship", "STL, IGES or the offsets"),
    (".msd", "Maxsurf", "IGES"),
    (".ms2", "MultiSurf", "IGES"),
    (".dwg", "AutoCAD", "STL or IGES, or a DXF with meshes"),
    (".skp", "SketchUp", "STL, OBJ or glTF"),
    (".blend", "Blender", "STL or glTF"),
    (".sldprt .sldasm", "SolidWorks", "STEP"),
    (".ipt .iam", "Inventor", "STEP"),
    (".f3d .f3z", "Fusion", "STEP"),
    (".catpart .catproduct", "CATIA", "STEP"),
    (".fcstd", "FreeCAD", "STEP"),
    (".prt .par .asm .x_t .x_b .sat .sab .jt", "a CAD program", "STEP"),
    (".3mf .3ds .fbx .dae .max .wrl .x3d .usdz .off", "a modelling program", "STL, OBJ or glTF"),
)
EXPORTS = {
    suffix: f"hullkit does not read {suffix} files, which come from {program}; open it there and export {export}"
    for suffixes, program, export in _FOREIGN
    for suffix in suffixes.split()
}


def _wetted(hull: Hull, draft: float, panel_size: float | None) -> Mesh:
    """What lies under the waterline, lowered so that this is z = 0."""
    from hullkit.geometry.booleans import repanelled

    length = float(hull.bounds[1, 0] - hull.bounds[0, 0])
    if panel_size is None:
        mesh = repanelled(mesh_of(hull), length / 30)
    else:
        between(length / 500, length, panel_size=panel_size)
        mesh = repanelled(mesh_of(hull), panel_size, tolerance=panel_size / 100)
    finite(draft=draft)
    low, high = hull.bounds[:, 2]
    if draft <= low:
        raise HullkitError(
            f"at a draft of {draft:g} m the hull is clear of the water: its lowest point is z = {low:.4g}"
        )
    if draft > hull.rim[:, 2].min(initial=np.inf):
        raise HullkitError(f"at a draft of {draft:g} m the water is over the rim at z = {hull.rim[:, 2].min():.4g}")
    lowered = mesh.vertices - [0, 0, draft]
    lowered[np.abs(lowered[:, 2]) < 1e-6 * (high - low), 2] = 0  # or the cut would leave slivers
    part = compact(*clip(Mesh(lowered, mesh.faces), lowered[:, 2])[0])
    part.vertices[part.vertices[:, 2] > -1e-9 * (high - low), 2] = 0
    return part


def save_hull(hull: Hull, path: PathLike, *, draft: float | None = None, panel_size: float | None = None) -> None:
    """Write the mesh in metres as .stl, .obj, .ply, .glb or .gltf. OBJ keeps every digit; the others, seven.

    A .gdf file holds the panels under `draft` (by default the design draft), with that waterline at z = 0.
    With a `panel_size`, smaller panels are merged where the surface stays within a hundredth of it.
    """
    writers = {suffix: listed.write for suffix, listed in FORMATS.items() if listed.write}
    suffix = Path(path).suffix.lower()
    if suffix not in writers:
        raise unknown("mesh format", suffix, writers)
    mesh = mesh_of(hull)
    if FORMATS[suffix].wetted:
        mesh = _wetted(hull, design_draft(hull, draft), panel_size)
    elif draft is not None or panel_size is not None:
        raise HullkitError(
            f"a {suffix} file holds the whole hull; a draft or a panel size is only for the wetted panels of a .gdf "
            "file"
        )
    with writing(path, hull.sources) as scratch:
        writers[suffix](mesh, scratch)

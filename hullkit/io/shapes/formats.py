"""The table of mesh and CAD formats, and writing by it."""

from pathlib import Path

from hullkit.errors import unknown
from hullkit.geometry.hull import Hull, mesh_of
from hullkit.io.files import PathLike, writing
from hullkit.io.shapes import gdf, ghs, opencascade, polygons, rhino, stl, vtk

_LISTED = (
    stl.FORMAT,
    polygons.FORMAT,
    gdf.FORMAT,
    rhino.FORMAT,
    vtk.FORMAT,
    opencascade.FORMAT,
    ghs.FORMAT,
)
FORMATS = {suffix: listed for listed in _LISTED for suffix in listed.suffixes}


def save_hull(hull: Hull, path: PathLike) -> None:
    """Write the mesh in metres as .stl, .obj or .ply. OBJ keeps every digit; the others hold single precision."""
    writers = {suffix: listed.write for suffix, listed in FORMATS.items() if listed.write}
    suffix = Path(path).suffix.lower()
    if suffix not in writers:
        raise unknown("mesh format", suffix, writers)
    with writing(path, hull.sources) as scratch:
        writers[suffix](mesh_of(hull), scratch)

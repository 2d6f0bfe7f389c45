"""VTK files, through pyvista."""

import tempfile
from collections import Counter
from pathlib import Path

import numpy as np

from hullkit.errors import HullkitError
from hullkit.io.files import suffix_of
from hullkit.io.shapes.polygons import from_corners
from hullkit.io.shapes.shape import Format, Shape, no_surfaces


def _read(data: bytes, path: Path) -> Shape:
    import pyvista

    with tempfile.TemporaryDirectory() as folder, pyvista.vtk_verbosity("off"):
        copy = Path(folder) / f"mesh{suffix_of(path)}"
        copy.write_bytes(data)
        try:
            with pyvista.VtkErrorCatcher(raise_errors=True, send_to_logging=False):
                surface = pyvista.read(copy).extract_surface(algorithm=None)
                others = Counter(line=surface.n_lines, point=surface.n_verts)
                cells = (surface.triangulate() if surface.n_strips else surface).GetPolys()
                corners, offsets = map(pyvista.convert_array, (cells.GetConnectivityArray(), cells.GetOffsetsArray()))
        except (OSError, ValueError, RuntimeError, AttributeError, TypeError):
            raise HullkitError("it is not a readable VTK file") from None
        mesh, notes = from_corners(np.array(surface.points, dtype=float), np.array(corners), np.diff(offsets))
    return Shape(mesh, "VTK", reading=(*notes, *no_surfaces(others)))


FORMAT = Format((".vtk", ".vtp", ".vtu"), _read)

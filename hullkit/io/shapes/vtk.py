"""VTK files, through pyvista."""

import tempfile
from pathlib import Path

import numpy as np

from hullkit.errors import HullkitError
from hullkit.geometry.mesh import Mesh
from hullkit.io.shapes.shape import Format, Shape


def _read(data: bytes, suffix: str) -> Shape:
    import pyvista

    with tempfile.TemporaryDirectory() as folder, pyvista.vtk_verbosity("off"):
        path = Path(folder) / f"mesh{suffix}"
        path.write_bytes(data)
        try:
            with pyvista.VtkErrorCatcher(raise_errors=True, send_to_logging=False):
                surface = pyvista.read(path).extract_surface(algorithm=None).triangulate()
        except (OSError, ValueError, RuntimeError, AttributeError, TypeError):
            raise HullkitError("it is not a readable VTK file") from None
        return Shape(Mesh(np.array(surface.points, dtype=float), np.array(surface.faces).reshape(-1, 4)[:, 1:]))


FORMAT = Format((".vtk", ".vtp", ".vtu"), _read)

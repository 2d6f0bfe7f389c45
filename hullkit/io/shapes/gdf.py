"""WAMIT's low-order panel files."""

from pathlib import Path

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError
from hullkit.geometry.mesh import Mesh, join
from hullkit.io.files import decode
from hullkit.io.limits import TRIANGLES, at_most
from hullkit.io.shapes.polygons import from_faces
from hullkit.io.shapes.shape import Format, Shape, Unit, leading_numbers, placed
from hullkit.units import LENGTHS

_GRAVITY = 9.80665
_HEADER = "a GDF file starts with a title, then ULEN GRAV, ISX ISY (each 0 or 1) and the panel count"


def _unit(gravity: float) -> Unit:
    for metres in LENGTHS.values():
        if abs(gravity * metres / _GRAVITY - 1) < 0.025:
            return Unit(metres, f"as its gravity of {gravity:g} shows")
    doubt = f"GRAV = {gravity:g} is gravity in no known unit, so the file was read in metres; if not, give --units"
    return Unit(1.0, "since its gravity shows no unit", doubt)


def _header(lines: list[list[float]]) -> tuple[list[float], list[list[float]]]:
    """ULEN, GRAV, ISX, ISY and the panel count, and the lines after them."""
    values: list[float] = []
    for used, line in enumerate(lines, 1):
        values += line
        if len(values) < 5:
            continue
        if not np.isin(values[2:4], (0, 1)).all() or not 0 < values[4] < np.inf or values[4] % 1:
            break
        if len(values) == 6 and values[5]:
            raise HullkitError(
                f"it is a higher-order file (IGDEF = {values[5]:g}); export low-order panels with four corners each"
            )
        return values[:5], [values[5:], *lines[used:]] if len(values) > 6 else lines[used:]
    raise HullkitError(_HEADER)


def _panels(lines: list[list[float]], count: int) -> tuple[Array, tuple[str, ...]]:
    """The corners, and a note. Like WAMIT, pass over what follows a panel's last corner on its line."""
    values = [value for line in lines for value in line]
    if len(values) == 12 * count:
        return np.array(values), ()
    numbered_corners = all(len(line) == 4 for line in lines[: 4 * count]) and len(lines) >= 4 * count
    corners: list[float] = []
    labels: list[float] = []
    for line in lines:
        wanted = 3 if numbered_corners else 12 - len(corners) % 12
        wanted = min(wanted, 12 * count - len(corners))
        corners += line[:wanted]
        labels += line[wanted:]
    most = (4 if numbered_corners else 1) * count + 2
    if len(corners) < 12 * count or len(labels) > most or not all(label.is_integer() for label in labels):
        raise HullkitError(
            f"it declares {count} panels but holds numbers for {len(values) / 12:g}; "
            "only low-order files with four corners a panel can be read"
        )
    return np.array(corners), (f"took the whole numbers after the corners, {len(labels)} in all, for labels",)


def with_symmetry(shape: Shape, about_x: bool, about_y: bool) -> Shape:
    """The whole body of a panel file, from its symmetry flags."""
    mesh, axes = shape.mesh, [axis for axis, flag in enumerate((about_x, about_y)) if flag]
    repairs, warnings = [], []
    for axis in axes:
        low, high = mesh.bounds[:, axis]
        name = "xy"[axis]
        if min(-low, high) > 0.02 * (high - low):
            warnings.append(f"the symmetry flag for {name} = 0 is set, but there are panels on both sides; ignored it")
            continue
        mesh = join(mesh, placed(mesh, np.diag(np.where(np.arange(4) == axis, -1.0, 1.0))))
        repairs.append(f"mirrored about {name} = 0, as the file's symmetry flag says")
    flags = " and ".join(f"{'xy'[axis]} = 0" for axis in axes)
    said = f"its flags declare symmetry about {flags}" if axes else "its flags declare no symmetry"
    return shape._replace(mesh=mesh, reading=(said, *shape.reading), repairs=tuple(repairs), warnings=tuple(warnings))


def _read(data: bytes, path: Path) -> Shape:
    lines = [found for line in decode(data)[0].split("\n")[1:] if (found := leading_numbers(line))]
    (_, gravity, about_x, about_y, count), lines = _header(lines)
    at_most(2 * count, TRIANGLES, "triangles")
    corners, labels = _panels(lines, int(count))
    mesh, notes = from_faces(corners.reshape(-1, 3), np.arange(4 * int(count)).reshape(-1, 4))
    shape = Shape(mesh, "WAMIT panels", _unit(gravity), (*labels, *notes))
    return with_symmetry(shape, bool(about_x), bool(about_y))


def _write(mesh: Mesh, path: Path) -> None:
    """Each panel is a triangle with its last corner twice, anticlockwise as seen from the water."""
    header = f"hullkit: wetted surface, metres\n1.0 {_GRAVITY}  ULEN GRAV\n0 0  ISX ISY\n{len(mesh.faces)}"
    np.savetxt(path, mesh.triangles[:, [0, 1, 2, 2]].reshape(-1, 3) + 0.0, "%.12g", header=header, comments="")


FORMAT = Format((".gdf",), _read, _write, wetted=True)

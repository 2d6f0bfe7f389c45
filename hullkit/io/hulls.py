"""Opening a hull file of any kind."""

from pathlib import Path

from hullkit.errors import HullkitError, located, once
from hullkit.geometry.doubts import bow_doubts, shape_doubts, unit_doubts, up_doubts
from hullkit.geometry.hull import Hull, labelled
from hullkit.io.files import PathLike, stem_of, suffix_of
from hullkit.io.shapes import ghs
from hullkit.io.shapes.reading import read_shape, rotation, turned_upright
from hullkit.io.tables.cells import SUFFIXES, read_grid
from hullkit.units import length_factor


def _lofted(path: Path, units: str | None, sheet: str | None, resolution: int | None, **layout: object) -> Hull:
    from hullkit.geometry.build import loft
    from hullkit.geometry.loft import DEFAULT_RESOLUTION
    from hullkit.io.tables.grid import read_offset_grid
    from hullkit.io.tables.labels import Layout
    from hullkit.io.tables.points import list_columns, read_offset_list

    unit = None if units is None else length_factor(units)
    grid, chosen = read_grid(path, sheet), Layout(unit=unit, **layout)  # type: ignore[arg-type]
    if found := list_columns(grid):
        offsets, notes, doubts = read_offset_list(grid, *found, chosen), list[str](), list[str]()
    else:
        offsets, notes, doubts = read_offset_grid(grid, chosen)
    hull = loft(offsets, resolution=resolution or DEFAULT_RESOLUTION)
    if len(hull.lid):
        notes.append(f"closed the top with a flat lid at the highest waterline, z = {hull.lid[0, 2]:.4g}")
    return labelled(hull, repairs=tuple(notes), warnings=once(grid.sheet_notes, doubts, hull.warnings))


def load_hull(
    path: PathLike,
    *,
    units: str | None = None,
    bow: str | None = None,
    up: str | None = None,
    half: bool | None = None,
    rows: str | None = None,
    station_spacing: float | None = None,
    waterline_spacing: float | None = None,
    sheet: str | None = None,
    resolution: int | None = None,
) -> Hull:
    """Open a mesh, a CAD file or an offset table as a closed hull. Its `repairs` say what that took.

    `units` (m, cm, mm, ft, in) overrides what the file declares; with neither, it is in metres. `bow` and `up` name the
    file's axes (by default +x and +z). `half` says whether a mesh is one side only.
    The other options are for offset tables.
    """
    path = Path(path)
    with located(path):
        turn = rotation(bow, up)
        if not path.exists():
            raise HullkitError("there is no such file")
        if suffix_of(path) in SUFFIXES:
            spacings = {"station_spacing": station_spacing, "waterline_spacing": waterline_spacing}
            hull, up = turned_upright(_lofted(path, units, sheet, resolution, rows=rows, **spacings), turn), "+z"
        else:
            hull = read_shape(path, units, turn, half, resolution)
            up = "+z" if suffix_of(path) in ghs.FORMAT.suffixes else up
        guesses = [
            check(hull) for check, said in ((unit_doubts, units), (bow_doubts, bow), (up_doubts, up)) if not said
        ]
        doubts = once(hull.warnings, shape_doubts(hull), *guesses)
        return labelled(hull, name=stem_of(path), warnings=doubts, sources=(path.resolve(),))

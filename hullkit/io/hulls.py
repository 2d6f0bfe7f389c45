"""Opening a hull file of any kind."""

from pathlib import Path
from typing import Any

from hullkit.errors import HullkitError, located, once
from hullkit.geometry.doubts import bow_doubts, shape_doubts, unit_doubts
from hullkit.geometry.hull import Hull, labelled
from hullkit.io.files import PathLike, stem_of
from hullkit.io.shapes.reading import is_shape, open_shape, rotation, turned_upright
from hullkit.units import length_factor


def open_table(
    path: Path,
    *,
    units: str | None,
    bow: str | None,
    up: str | None,
    sheet: str | None = None,
    lofting: dict[str, Any] | None = None,
    **options: Any,
) -> tuple[Hull, str | None]:
    """A table of offsets as a closed body in hullkit's axes, and the file's axis towards the bow if that is known."""
    from hullkit.io.tables.layouts import lofted
    from hullkit.io.tables.opening import read_grid
    from hullkit.io.tables.options import Options

    rotation(bow, up)
    chosen = Options(unit=None if units is None else length_factor(units), **options)
    hull, named = lofted(read_grid(path, sheet), chosen, **(lofting or {}))
    direction = f"the bow is at {bow}, as --bow says" if bow else "x runs forward, unless --bow -x says otherwise"
    reading, repairs = (*hull.reading, direction), hull.repairs
    if named and not bow:
        reading, repairs = (
            hull.reading,
            (*repairs, "the table's x runs aft, so the hull was turned and lies at negative x"),
        )
    hull = turned_upright(hull, rotation(bow or named, up))
    return labelled(hull, reading=reading, repairs=repairs), bow or named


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
    buttock_spacing: float | None = None,
    half_beam: float | None = None,
    sheet: str | None = None,
    resolution: int | None = None,
    loft: str | None = None,
    smooth: float | None = None,
) -> Hull:
    """Open a mesh, a CAD file or an offset table as a closed hull. Its `reading` and `repairs` say what that took.

    `units` (m, cm, mm, ft, in) overrides what the file declares; with neither, it is in metres. `bow` and `up` name the
    file's axes (by default +x and +z). `half` says whether a mesh is one side only.
    The other options are for offset tables; `loft` and `smooth` are those of `hullkit.loft`.
    """
    path = Path(path)
    layout: dict[str, Any] = {"rows": rows, "station_spacing": station_spacing, "waterline_spacing": waterline_spacing}
    layout |= {"buttock_spacing": buttock_spacing, "half_beam": half_beam, "sheet": sheet}
    lofting = {
        name: value
        for name, value in {"resolution": resolution, "loft": loft, "smooth": smooth}.items()
        if value is not None
    }
    with located(path):
        if not path.exists():
            raise HullkitError("there is no such file")
        if is_shape(path):
            hull = open_shape(path, units=units, bow=bow, up=up, half=half)
            idle = [name for name, value in (layout | lofting).items() if value is not None and name != "resolution"]
            doubts = [f"--{name.replace('_', '-')} is for tables of offsets, and was not used" for name in idle]
        else:
            hull, bow = open_table(path, units=units, bow=bow, up=up, lofting=lofting, **layout)
            doubts = [*shape_doubts(hull), *([] if units else unit_doubts(hull)), *([] if bow else bow_doubts(hull))]
        sources = tuple(dict.fromkeys((path.resolve(), *hull.sources)))
        return labelled(hull, name=stem_of(path), warnings=once(hull.warnings, doubts), sources=sources)

"""What the user says about a table of offsets, and what its reader gives back."""

from dataclasses import dataclass
from typing import NamedTuple

from hullkit.errors import positive, unknown
from hullkit.geometry.offsets import OffsetTable, Section


@dataclass(frozen=True, kw_only=True)
class Options:
    """`unit` is in metres. The spacings and the half-beam are in the table's units, and multiply its numbers."""

    unit: float | None = None
    rows: str | None = None
    station_spacing: float | None = None
    waterline_spacing: float | None = None
    buttock_spacing: float | None = None
    half_beam: float | None = None

    def __post_init__(self) -> None:
        if self.rows not in (None, "stations", "waterlines"):
            raise unknown("choice of rows", str(self.rows), ("stations", "waterlines"))
        positive(**{name: value for name, value in vars(self).items() if name != "rows" and value is not None})


class Offsets(NamedTuple):
    """`unit` is that of the half-breadths. `bow` is "-x" if the table says that its x runs aft."""

    shape: OffsetTable | list[Section]
    unit: float
    bow: str | None = None
    draft: float | None = None
    station_names: tuple[str, ...] = ()  # by rising x

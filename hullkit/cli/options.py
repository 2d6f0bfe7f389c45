"""The options that commands share, and what they do."""

import math
import shutil
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from cyclopts import Parameter

import hullkit as hk
from hullkit.errors import HullkitError, MissingInput
from hullkit.io.limits import RANGE_LENGTH, at_most
from hullkit.io.tables.account import Account
from hullkit.units import TONNE

if TYPE_CHECKING:
    from hullkit.report.table import Table

Range = Annotated[str, Parameter(allow_leading_hyphen=True)]
OptionalRange = Annotated[str | None, Parameter(allow_leading_hyphen=True)]
OutputFile = Annotated[Path, Parameter(name=["--output", "-o"])]


def numbers(text: str, option: str, unit: float = 1.0) -> list[float]:
    """The values of "start:stop:step" (inclusive), of one number, or of several of these with commas between."""
    values: list[float] = []
    for piece in text.split(","):
        try:
            parts = [float(part) for part in piece.split(":")]
        except ValueError:
            parts = []
        if len(parts) not in (1, 3) or not all(map(math.isfinite, parts)):
            raise HullkitError(f"--{option}: '{piece}' is neither a finite number nor start:stop:step")
        start, stop, step = parts if len(parts) == 3 else (parts[0], parts[0], 1.0)
        if step == 0 or (stop - start) / step < 0:
            raise HullkitError(f"--{option}: a step of {step:g} never gets from {start:g} to {stop:g}")
        at_most(len(values) + (stop - start) / step, RANGE_LENGTH, f"values in --{option}")
        values += [
            float(f"{start + i * step:.13g}") if abs(start + i * step) > 1e-12 * abs(step) else 0.0
            for i in range(int((stop - start) / step + 1e-9) + 1)
        ]
    return [value * unit for value in values]


def note(text: str) -> None:
    print(text, file=sys.stderr)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        note(f"warning: {warning}")


@contextmanager
def progress() -> Iterator[Callable[[str, int, int], None]]:
    """A bar on a terminal; elsewhere a line for each twentieth of the work."""
    if not sys.stderr.isatty():
        yield lambda title, done, total: note(f"[{done}/{total}] {title}") if done % max(total // 20, 1) == 0 else None
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("starting", total=None)
        yield lambda title, done, total: bar.update(task, description=escape(title), completed=done, total=total)


@Parameter(name="*", group="Reading a hull file")
@dataclass(frozen=True, kw_only=True)
class Reading:
    units: str | None = None
    """m, cm, mm, ft or in. By default what the file declares, else m."""
    bow: OptionalRange = None
    """The file's axis towards the bow, such as -x."""
    up: OptionalRange = None
    """The file's upward axis, such as +y."""
    half: Annotated[bool | None, Parameter(negative="--whole")] = None
    """Whether a mesh is one side of the hull."""
    rows: str | None = None
    """What an offset table's rows are: stations or waterlines."""
    station_spacing: float | None = None
    """For numbered stations, in the table's units."""
    waterline_spacing: float | None = None
    """For numbered waterlines, in the table's units."""
    buttock_spacing: float | None = None
    """For numbered buttocks, in the table's units."""
    half_beam: float | None = None
    """For half-breadths that are shares of it, in the table's units."""
    sheet: str | None = None
    """The workbook's sheet."""
    resolution: int | None = None
    """Mesh divisions along a lofted hull (120)."""
    loft: str | None = None
    """How offsets are joined: fair or straight."""
    smooth: float | None = None
    """Fair rough offsets, moving none by more than this, in m."""


@Parameter(name="*", group="Water")
@dataclass(frozen=True, kw_only=True)
class Afloat:
    density: float | None = None
    """In kg/m3. By default the vessel file's, else 1025."""
    temperature: float | None = None
    """In C; sets density and viscosity."""
    fresh: bool = False
    """Fresh water, not salt."""

    def water(self, default: "hk.Water") -> "hk.Water":
        if self.temperature is not None or self.fresh:
            default = hk.Water.at(15 if self.temperature is None else self.temperature, salt=not self.fresh)
        return default if self.density is None else replace(default, density=self.density)


@Parameter(name="*", group="Load")
@dataclass(frozen=True, kw_only=True)
class Load:
    condition: str | None = None
    """A condition of the vessel file. By default its first."""
    mass: float | None = None
    """In tonnes, with --cog."""
    cog: tuple[float, float, float] | None = None
    """X Y Z of the centre of gravity, in m."""

    def given(self) -> "hk.Condition | None":
        """The load that --mass and --cog describe."""
        if self.mass is None and self.cog is None:
            return None
        if self.mass is None or self.cog is None or self.condition:
            raise HullkitError("give either --mass with --cog X Y Z, or --condition")
        from hullkit.statics.condition import as_condition

        if not self.mass > 0:
            raise HullkitError(f"--mass must be greater than zero, not {self.mass:g}")
        return as_condition(self.mass * TONNE, self.cog, None)


class Source:
    """A SOURCE argument, opened. A bare hull file gets a `Vessel` only on demand, which keeps `gz` quick."""

    def __init__(self, text: str, reading: Reading, afloat: Afloat | None = None, draft: float | None = None) -> None:
        from hullkit.io.sources import is_vessel_file, locate

        path, options = locate(text), {key: value for key, value in asdict(reading).items() if value is not None}
        self._file, self.account = None, Account()
        if is_vessel_file(path):
            from hullkit.io.vessel.file import read_vessel

            self._file, self.account = read_vessel(text)
        if self._file and options:
            key = next(iter(options))
            raise HullkitError(f"--{key.replace('_', '-')} is for hull files; in a vessel file, put {key} under [hull]")
        self._hull = self._file.hull if self._file else hk.load_hull(path, **options)
        if draft is not None:
            self._hull = replace(self.hull, design_draft=draft)
        self.water = (afloat or Afloat()).water(self._file.water if self._file else hk.Water())
        self.files = self._file.sources if self._file else self.hull.sources
        self.warnings = self._file.warnings if self._file else ()

    @property
    def hull(self) -> "hk.Hull":
        if self._hull is None:
            raise MissingInput("this needs the hull's shape; add a [hull] to the vessel file")
        return self._hull

    @cached_property
    def vessel(self) -> "hk.Vessel":
        if self._file is None:
            return hk.Vessel(name=self.hull.name, hull=self.hull, water=self.water, sources=self.files)
        same = self._file.hull is self._hull and self._file.water == self.water
        return self._file if same else replace(self._file, hull=self._hull, water=self.water)

    def condition(self, load: Load) -> "hk.Condition":
        return load.given() or self.vessel.condition(load.condition)

    def chosen(self, load: Load) -> "hk.Condition | None":
        """The load, if the options name one."""
        return None if load == LOAD else self.condition(load)

    def tell(self) -> None:
        repairs = self._hull.repairs if self._hull else ()
        for repair in (*repairs, *self.account.notes):
            note(f"note: {repair}")


def opened(text: str, reading: Reading, afloat: Afloat | None = None, draft: float | None = None) -> Source:
    """Open a source, and say what was done to it."""
    source = Source(text, reading, afloat, draft)
    source.tell()
    return source


@Parameter(name="*", group="Output")
@dataclass(frozen=True, kw_only=True)
class Output:
    json: bool = False
    """Print JSON."""
    output: Annotated[Path | None, Parameter(name=["--output", "-o"])] = None
    """Write the table as .csv or .xlsx."""

    def emit(self, table: "Table", source: Source | None = None, inputs: Iterable[Path] = ()) -> int:
        """Returns the exit status."""
        table.warnings = list(dict.fromkeys([*(source.warnings if source else ()), *table.warnings]))
        if self.output:
            table.save(self.output, source.files if source else inputs)
            note(f"wrote {self.output}")
        if self.json:
            print(table.json())
        elif not self.output:
            print(table.text(shutil.get_terminal_size((200, 0)).columns))
        sys.stdout.flush()
        warn(table.warnings)
        return int(table.failed)


def save_plot(path: Path | None, inputs: Iterable[Path], draw: Callable[[], Any]) -> None:
    if path:
        from hullkit.drawing.figures import save_figure

        save_figure(draw(), path, inputs)
        note(f"wrote {path}")


Plot = Annotated[Path | None, Parameter(group="Output", help="Also draw it, as .png, .pdf or .svg.")]
READING, AFLOAT, LOAD, OUTPUT = Reading(), Afloat(), Load(), Output()


Target = Annotated[Path | None, Parameter(name=["--output", "-o"])]


def tell(account: Account) -> None:
    for text in account.notes:
        note(f"note: {text}")

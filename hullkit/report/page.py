"""What a topic puts on the report's page, and the page that collects it."""

from __future__ import annotations

import base64
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from hullkit.drawing.figures import in_units, save_figure, svg_of
from hullkit.report.table import Table
from hullkit.units import METRIC, UnitSystem

if TYPE_CHECKING:  # a command imports its topic, and with it this module, even for a bare hull and no plot
    from matplotlib.figure import Figure

    from hullkit.geometry.hull import Hull
    from hullkit.statics.condition import Condition
    from hullkit.vessel import Vessel


class Picture(NamedTuple):
    uri: str
    caption: str

    @classmethod
    def of(cls, data: bytes, kind: str, caption: str) -> Picture:
        return cls(f"data:image/{kind};base64,{base64.b64encode(data).decode()}", caption)


class Link(NamedTuple):
    """To a file beside the page."""

    file: str
    text: str


class Verdict(NamedTuple):
    subject: str
    passed: bool | None
    detail: str


class Heading(NamedTuple):
    text: str


class Bullets(NamedTuple):
    texts: tuple[str, ...]


Block = Table | Picture | Link | Heading | Bullets | str
R = TypeVar("R")


class Topic(NamedTuple):
    """`section` raises MissingInput to be left out. If not, `assumptions` go at the report's end, and `terms` into its
    index. In print, it may start a `new_page`.
    """

    title: str
    section: Callable[[Page], Iterator[Block]]
    assumptions: tuple[str, ...] = ()
    terms: tuple[str, ...] = ()
    new_page: bool = False


@dataclass
class Page:
    """Topics work in metric units. Their tables and plots are converted to `system` here, and their texts are not."""

    vessel: Vessel
    folder: Path
    system: UnitSystem = METRIC
    verdicts: list[Verdict] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    files: list[Path] = field(default_factory=list)
    _kept: dict[tuple[int, ...], Any] = field(default_factory=dict)

    def kept(self, work: Callable[..., R], *conditions: Condition) -> R:
        """The result of `work(page, *conditions)`, worked out once for all the topics that need it."""
        key = tuple(map(id, (work, *conditions)))
        if key not in self._kept:
            self._kept[key] = work(self, *conditions)
        return self._kept[key]

    @property
    def hull(self) -> Hull:
        from hullkit.vessel import hull_of

        return hull_of(self.vessel)

    @property
    def draft(self) -> float | None:
        """The design waterline."""
        from hullkit.vessel import design_waterline

        return design_waterline(self.vessel)

    def file(self, name: str) -> Path:
        """The path for a file beside the page."""
        self.files.append(self.folder / name)
        return self.files[-1]

    def table(self, table: Table, name: str = "") -> Table:
        """Take up the table's warnings. With a name, it is saved as CSV too."""
        if name:
            table.in_units(self.system).save(self.file(f"{name}.csv"), self.vessel.sources)
        self.warnings += table.warnings
        return table

    def plot(self, figure: Figure, caption: str, name: str = "") -> Picture:
        """With a name, it is saved as PNG too."""
        from hullkit.drawing.quick import make_quick

        make_quick(in_units(figure, self.system))
        if name:
            save_figure(figure, self.file(f"{name}.png"), self.vessel.sources)
        return Picture.of(svg_of(figure), "svg+xml", caption)

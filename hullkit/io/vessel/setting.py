"""What the tables of one vessel file share while they are built."""

from dataclasses import dataclass, field
from pathlib import Path

from hullkit.errors import MissingInput
from hullkit.geometry.hull import Hull
from hullkit.water import Water


def beside(folder: Path, name: str) -> Path:
    """A file that a vessel file names. Backslashes work everywhere, so that a file from Windows opens."""
    return folder / name.replace("\\", "/")


@dataclass(kw_only=True)
class Setting:
    """`sources` and `warnings` collect the files that are opened, and the doubts about them."""

    folder: Path
    water: Water
    speed: float | None
    hull: Hull | None
    sources: list[Path] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def path(self, name: str) -> Path:
        self.sources.append(beside(self.folder, name).resolve())
        return beside(self.folder, name)

    def hull_for(self, what: str) -> Hull:
        if self.hull is None:
            raise MissingInput(f"{what} needs a [hull]")
        return self.hull

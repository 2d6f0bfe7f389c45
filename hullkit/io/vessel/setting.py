"""What the tables of one vessel file share while they are built."""

from dataclasses import dataclass, field
from pathlib import Path

from hullkit.errors import MissingInput
from hullkit.geometry.hull import Hull
from hullkit.io.tables.account import Account
from hullkit.water import Water


def beside(folder: Path, name: str) -> Path:
    """A file that a vessel file names. Backslashes work everywhere, so that a file from Windows opens."""
    return folder / name.replace("\\", "/")


@dataclass(kw_only=True)
class Setting:
    """`sources` collects the files that are opened, and `account` how they were read."""

    folder: Path
    water: Water
    speed: float | None
    hull: Hull | None
    sources: list[Path] = field(default_factory=list)
    account: Account = field(default_factory=Account)

    def hear(self, place: str, account: Account) -> None:
        """Take up the account of another file."""
        self.account.reading += [f"{place}: {text}" for text in account.reading]
        self.account.notes += [f"{place}: {text}" for text in account.notes]
        self.account.doubts += [f"{place}: {text}" for text in account.doubts]

    def path(self, name: str) -> Path:
        self.sources.append(beside(self.folder, name).resolve())
        return beside(self.folder, name)

    def hull_for(self, what: str) -> Hull:
        if self.hull is None:
            raise MissingInput(f"{what} needs a [hull]")
        return self.hull

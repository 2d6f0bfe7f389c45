"""The account of a reading: what was decided, what remains doubtful, and which cells were used."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from hullkit.io.tables.cells import Cell


@dataclass
class Account:
    """`reading` is every decision, for `check`. `notes` are those that each command shows, and `doubts` warnings."""

    reading: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    taken: set[tuple[int, int]] = field(default_factory=set)

    def say(self, decision: str) -> None:
        self.reading.append(decision)

    def note(self, decision: str) -> None:
        self.notes.append(decision)

    def doubt(self, warning: str) -> None:
        self.doubts.append(warning)

    def take(self, cells: Iterable["Cell"]) -> None:
        self.taken.update((cell.row, cell.column) for cell in cells)

    def has_taken(self, cell: "Cell") -> bool:
        return (cell.row, cell.column) in self.taken

    def leave(self, cells: Iterable["Cell"], warning: str) -> None:
        """Leave cells out, and say why."""
        self.take(cells)
        self.doubt(warning)

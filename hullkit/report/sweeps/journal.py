"""The CSV file to which designs are added as they come, and from which a sweep or a search goes on."""

import csv
import io
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from hullkit.errors import HullkitError, OutputError
from hullkit.io.files import writing
from hullkit.io.tables.export import csv_cell
from hullkit.report.table import Row

Values = tuple[float, ...]
_TEXTS = ("governing", "method", "error", "warnings", "worst_damage")
_TRUTHS = ("passed", "in_range")


def _line(cells: list[str]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerow([" ".join(cell.splitlines()) for cell in cells])
    return text.getvalue().encode()


@contextmanager
def _opened(path: Path, mode: str) -> Iterator[IO[bytes]]:
    try:
        with path.open(mode) as file:
            yield file
    except OSError as error:
        raise OutputError(
            f"{path}: it cannot be written: {error.strerror}; the rows so far are saved, so run the sweep again to go "
            "on"
        ) from None


def is_number(key: str) -> bool:
    return key not in _TEXTS and not key.endswith(_TRUTHS)


def _value(key: str, cell: str) -> Any:
    if not cell or key in _TEXTS:
        return cell or None
    return float(cell) if is_number(key) else cell.lower() == "true"


class Journal:
    """The first columns are the `varied` numbers. The last is the `basis`, which tells one study from another."""

    def __init__(self, path: Path, varied: list[str], results: list[str], basis: str) -> None:
        self.path, self._keys, self._count, self._basis = path, [*varied, *results], len(varied), basis
        if not path.exists():
            with writing(path) as scratch:
                scratch.write_bytes(_line([*self._keys, "basis"]))
        self.done = {values for values, _ in self.saved()}
        with _opened(path, "r+b") as file:
            file.truncate(sum(len(line) for line in file if line.endswith(b"\n")))

    def _parsed(self, cells: list[str]) -> Row:
        return {key: _value(key, cell) for key, cell in zip(self._keys, cells, strict=False)}

    def saved(self) -> Iterator[tuple[Values, Row]]:
        """The finished rows. A last line with no end was cut off, and is not one of them."""
        other = HullkitError(
            f"{self.path}: it holds something else than this sweep of this vessel file as it is now; "
            "choose another name, or delete it"
        )
        if not self.path.is_file():
            raise other
        with self.path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
            lines = csv.reader(line for line in file if line.endswith("\n"))
            try:
                if next(lines, None) != [*self._keys, "basis"]:
                    raise other
                for cells in lines:
                    if len(cells) != len(self._keys) + 1 or cells[-1] != self._basis:
                        raise other
                    yield tuple(map(float, cells[: self._count])), self._parsed(cells)
            except (ValueError, csv.Error):
                raise other from None

    def add(self, row: Row) -> Row:
        """Returns the row as it will be read back."""
        cells = [" ".join(csv_cell(row.get(key)).splitlines()) for key in self._keys]
        with _opened(self.path, "ab") as file:
            file.write(_line([*cells, self._basis]))
        return self._parsed(cells)

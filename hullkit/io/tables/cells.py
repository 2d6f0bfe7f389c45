"""A table as a grid of cells, and the numbers in them."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from hullkit.errors import HullkitError
from hullkit.io.tables.account import Account
from hullkit.io.tables.text import is_comment

SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".xyz", ".prn", ".xlsx", ".xlsm", ".xls", ".ods")
NUMBER = r"[-+]?(?:\d[\d.,' ]{0,30}|[.,]\d{1,30})(?:e[-+]?\d{1,3})?"
_PLAIN = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?", re.ASCII | re.IGNORECASE)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?")


class Cell(NamedTuple):
    text: str
    row: int
    column: int

    @property
    def key(self) -> str:
        return self.text.lower()

    def error(self, cause: str) -> HullkitError:
        return HullkitError(f"row {self.row}, column {self.column}: {cause}")


@dataclass(frozen=True)
class Grid:
    """The rows that hold anything, all equally long, without the columns that are empty throughout."""

    rows: list[list[Cell]]
    delimiter: str
    sheet: str = ""
    encoding_doubts: list[str] = field(default_factory=list)  # they matter only for names
    account: Account = field(default_factory=Account)

    @cached_property
    def unrecorded(self) -> "Grid":
        """The same grid, for a look at cells that does not count as using them."""
        return Grid(self.rows, self.delimiter)

    @cached_property
    def _decimal(self) -> str | None:
        """The decimal mark, if any number in the table shows which it is."""
        numbers = [cell.text for row in self.rows for cell in row if re.fullmatch(NUMBER, cell.key)]
        commas = any("," in text and not _GROUPED.fullmatch(text) for text in numbers)
        points = any("." in text and not _GROUPED.fullmatch(text.translate({44: 46, 46: 44})) for text in numbers)
        if commas != points:
            return "," if commas else "."
        if commas:
            return "," if self.delimiter == ";" else None
        used = {mark for mark in ".," if any(mark in text for text in numbers)}
        if self.delimiter == ";" and "," in used:
            return ","
        return "." if used == {"."} else None

    def number(self, cell: Cell, text: str | None = None) -> float:
        """The cell's number, or that of `text`, a part of it. The cell then counts as used."""
        self.account.taken.add((cell.row, cell.column))
        text = cell.text if text is None else text.strip()
        plain = re.sub(r"(?<=\d)[' ](?=\d{3}(?!\d))", "", text)
        if "," in plain and "." in plain:
            grouping = "," if plain.rfind(".") > plain.rfind(",") else "."
            plain = re.sub(rf"\{grouping}(?=\d{{3}}(?!\d))", "", plain)
        elif self._decimal != "," and _GROUPED.fullmatch(plain):
            if self._decimal is None:
                raise cell.error(
                    f"'{text}' could have a decimal comma or a thousands comma; write it without, or with a point"
                )
            plain = plain.replace(",", "")
        elif self._decimal == "," and _GROUPED.fullmatch(plain.replace(".", ",")) and "." in plain:
            raise cell.error(
                f"'{text}' has a point where the rest of the table has decimal commas; write it like the rest"
            )
        plain = plain.replace(",", ".")
        if not _PLAIN.fullmatch(plain) or abs(float(plain)) > 1e15:
            raise cell.error(f"'{cell.text[:40]}' is not a number" if cell.text else "a number is missing")
        return float(plain)


def is_remark(row: list[Cell]) -> bool:
    return is_comment(row[0].text)


def filled(row: list[Cell]) -> list[Cell]:
    return [cell for cell in row if cell.text]

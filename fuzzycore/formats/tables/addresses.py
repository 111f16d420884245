"""Address cells and blocks of cells as a spreadsheet does. Rows and columns count from 0."""

import re
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

MOST_ROWS, MOST_COLUMNS = 1_048_576, 16_384
Position = tuple[int, int]
_CORNER = re.compile(r"(?:\$?([A-Z]{1,3}))?(?:\$?([1-9][0-9]{0,6}))?")


class Area(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int
    sheet: str = ""

    @classmethod
    def at(cls, row: int, column: int, sheet: str = "") -> "Area":
        return cls(row, column, row, column, sheet)

    @property
    def corner(self) -> Position:
        return self.top, self.left

    @property
    def rows(self) -> range:
        return range(self.top, self.bottom + 1)

    @property
    def columns(self) -> range:
        return range(self.left, self.right + 1)

    @property
    def shape(self) -> tuple[int, int]:
        return self.bottom - self.top + 1, self.right - self.left + 1

    @property
    def size(self) -> int:
        return (self.bottom - self.top + 1) * (self.right - self.left + 1)

    @property
    def address(self) -> str:
        first = address(self.top, self.left)
        return first if self.size == 1 else f"{first}:{address(self.bottom, self.right)}"

    def seen_from(self, sheet: str) -> str:
        return self.address if sheet == self.sheet else f"{self.sheet}!{self.address}"

    def positions(self) -> Iterator[Position]:
        return product(self.rows, self.columns)

    def cells(self) -> Iterator["Area"]:
        return (Area(row, column, row, column, self.sheet) for row, column in self.positions())

    def holds(self, row: int, column: int) -> bool:
        return self.top <= row <= self.bottom and self.left <= column <= self.right

    def shared_with(self, other: "Area") -> Iterator[Position]:
        rows = range(max(self.top, other.top), min(self.bottom, other.bottom) + 1)
        columns = range(max(self.left, other.left), min(self.right, other.right) + 1)
        return product(rows, columns)

    def resized(self, height: int, width: int) -> "Area":
        return self._replace(bottom=self.top + height - 1, right=self.left + width - 1)

    def transposed(self) -> "Area":
        return Area(self.left, self.top, self.right, self.bottom, self.sheet)


def column_letters(column: int) -> str:
    letters = ""
    while column >= 0:
        letters, column = chr(ord("A") + column % 26) + letters, column // 26 - 1
    return letters


def address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row + 1}"


def read_area(text: str, sheet: str = "") -> Area | None:
    """Read B4, $B$4:D6, or whole columns or rows such as B:D. Return None for anything else."""
    ends = [_CORNER.fullmatch(end.strip()) for end in text.upper().split(":")]
    columns = [_column(end[1]) for end in ends if end and end[1]]
    rows = [int(end[2]) - 1 for end in ends if end and end[2]]
    if None in ends or (len(ends), len(rows), len(columns)) not in _FORMS:
        return None
    rows, columns = rows or [0, MOST_ROWS - 1], columns or [0, MOST_COLUMNS - 1]
    area = Area(min(rows), min(columns), max(rows), max(columns), sheet)
    return area if area.bottom < MOST_ROWS and area.right < MOST_COLUMNS else None


_FORMS = {(1, 1, 1), (2, 2, 2), (2, 2, 0), (2, 0, 2)}
"""An address can have these counts of ends, row numbers and column letters."""


_IN_A_FORMULA = re.compile(
    r"""("[^"]*"|'[^']*'|\[(?:'.|[^\[\]']|\[(?:'.|[^\[\]'])*\])*\])"""
    r"|(?<![\w.$])(\$?[A-Z]{1,3}\$?\d+|\$?[A-Z]{1,3}:\$?[A-Z]{1,3}|\$?\d+:\$?\d+)(?![\w.(!\[])",
    re.I,
)
"""This matches an address, or text in quotes or brackets that only looks like one."""


def shifted(formula: str, down: int, across: int) -> str:
    """Return the formula as it reads when copied to another cell.

    Rows and columns without a $ move with it, and wrap round at the edges of the sheet.
    """

    def moved(part: re.Match[str]) -> str:
        if part[0].startswith("$"):
            return part[0]
        if part[0].isdigit():
            return str((int(part[0]) - 1 + down) % MOST_ROWS + 1)
        return column_letters((_column(part[0].upper()) + across) % MOST_COLUMNS)

    def replacement(found: re.Match[str]) -> str:
        is_address = found[2] and read_area(found[2])
        return re.sub(r"\$?([A-Za-z]+|\d+)", moved, found[2]) if is_address else found[0]

    return _IN_A_FORMULA.sub(replacement, formula)


def _column(letters: str) -> int:
    return sum(26**k * (ord(letter) - 64) for k, letter in enumerate(reversed(letters))) - 1

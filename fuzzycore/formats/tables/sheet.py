"""Finding the problem's table in a sheet of cells, wherever it starts."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from fuzzycore.formats.tables.numerals import Numerals
from fuzzycore.formats.tables.reading import read_lines
from fuzzycore.formats.tables.table import TRAILING, Table, write_table
from fuzzycore.formats.text.notation import Notation
from fuzzycore.model import limits
from fuzzycore.model.errors import InputError
from fuzzycore.model.problem import Problem
from fuzzycore.model.wording import decimal, listing, quoted

MOST_WRITTEN_CELLS = 5_000_000
NO_HEADER = (
    "no header line was found: one needs the columns name, a column a variable, sense and rhs"
)
_ALIASES = {
    "right-hand side": "rhs",
    "right hand side": "rhs",
    "penalties": "penalty",
    "tolerances": "tolerance",
}


class Unreadable(NamedTuple):
    """A cell that is an error if the table uses it."""

    cause: str


Cell = str | float | Unreadable
Row = tuple[int, dict[int, Cell]]
"""A row's number and its filled cells by column, both counted from 0."""


@dataclass
class Sheet:
    rows: list[Row]
    usual_mark: str = "."
    notes: list[str] = field(default_factory=list)

    @property
    def header_position(self) -> int | None:
        return next((k for k, (_, cells) in enumerate(self.rows) if is_header(cells)), None)


def is_header(cells: dict[int, Cell]) -> bool:
    return {"sense", "rhs"} <= set(map(_heading, cells.values()))


def address(row: int, column: int) -> str:
    letters = ""
    while column >= 0:
        letters, column = chr(ord("A") + column % 26) + letters, column // 26 - 1
    return f"{letters}{row + 1}"


def read_sheet(sheet: Sheet) -> tuple[Problem, Notation]:
    position = sheet.header_position
    if position is None:
        raise InputError(NO_HEADER)
    (header_row, header), body = sheet.rows[position], sheet.rows[position + 1 :]
    sources = _sources(header_row, header, body)
    if left_out := [quoted(str(header[k])) for k in sorted(header.keys() - set(sources))]:
        sheet.notes.append(f"Left out, as it holds no numbers: the column {listing(left_out)}.")
    targets = {source: target for target, source in enumerate(sources) if source is not None}
    count = len(sources) - len(TRAILING) - 1
    wordy = {0, count + 1, len(sources) - 1}

    def place(line: int, column: int) -> str:
        return address(body[line][0] if line >= 0 else header_row, sources[column] or 0)

    def text(row: int, column: int, cell: Cell) -> str:
        if isinstance(cell, Unreadable):
            raise InputError(f"cell {address(row, column)}: {cell.cause}")
        return cell if isinstance(cell, str) else decimal(cell)

    numeric = {source for source, target in targets.items() if target not in wordy}
    typed = {
        cell
        for _, cells in body
        for k, cell in cells.items()
        if k in numeric and isinstance(cell, str)
    }
    numerals = Numerals(typed, sheet.usual_mark)
    plain = cache(numerals.plain)

    def lines() -> Iterator[dict[int, str]]:
        for row, cells in body:
            line = {}
            for column, cell in cells.items():
                if column not in targets and column not in header:
                    found = quoted(text(row, column, cell))
                    raise InputError(
                        f"cell {address(row, column)}: {found} stands in a column with no heading"
                    )
                if column in targets:
                    line[targets[column]] = text(row, column, cell)
                if column in numeric and isinstance(cell, str):
                    try:
                        line[targets[column]] = plain(cell)
                    except InputError as error:
                        raise InputError(f"cell {address(row, column)}: {error}") from None
            yield line

    variables = tuple(
        text(header_row, k, header[k]) for k in sources[1 : count + 1] if k is not None
    )
    above = [
        cell
        for _, cells in sheet.rows[:position]
        for cell in cells.values()
        if isinstance(cell, str)
    ]
    limits.check_count(len(body), limits.TABLE_LINES, "rows")
    read = read_lines(variables, list(lines()), above[0] if above else "", place)
    if numerals.assumed:
        sheet.notes.append(f"The point in {quoted(numerals.assumed)} was read as a decimal point.")
    return read


def sheet_lines(problem: Problem, notation: Notation | None = None) -> list[list[str]]:
    """The problem's table under its title, as a file holds it."""
    if len(problem.variables) * len(problem.rows) > MOST_WRITTEN_CELLS:
        raise InputError(
            f"a table is limited to {MOST_WRITTEN_CELLS:,} cells; save this model as text"
        )
    table: Table = write_table(problem, notation)
    # A variable that is called like a column is told apart by that column coming after it.
    columns = table.used_columns(*map(_heading, problem.variables))
    lines = [[line[k] for k in columns] for line in (table.header, *table.lines)]
    return [[problem.title], *lines] if problem.title else lines


def _is_remark(cell: Cell) -> bool:
    return isinstance(cell, str) and re.search(r"[^\W\d]{2}|^[^\W\d]", cell) is not None


def _heading(cell: Cell) -> str:
    word = " ".join(cell.lower().split()) if isinstance(cell, str) else ""
    return _ALIASES.get(word, word)


def _sources(row: int, header: dict[int, Cell], body: list[Row]) -> list[int | None]:
    """The sheet's column for the name, for each variable, and for each of the TRAILING ones."""
    headings = {column: _heading(cell) for column, cell in sorted(header.items())}
    trailing = {word: column for column, word in headings.items() if word in TRAILING}
    name = next((column for column, word in headings.items() if word == "name"), None)
    if name is None and any(min(cells) < min(headings) for _, cells in body):
        name = min(headings) - 1
    others = [k for k in headings if k != name and k not in trailing.values()]
    with_numbers = {k for _, cells in body for k, cell in cells.items() if not _is_remark(cell)}
    before = [k for k in others if k < trailing["sense"]]
    after = [k for k in others if k > trailing["sense"] and (k in with_numbers or not before)]
    if before and after:
        raise InputError(
            f"cell {address(row, after[0])}: {quoted(headings[after[0]])} is no known "
            "column. Variables "
            f"stand before sense; after it come {', '.join(TRAILING[1:])}"
        )
    return [name, *(before or after), *map(trailing.get, TRAILING)]

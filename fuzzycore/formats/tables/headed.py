"""Read a table with our own header (name, the variables, sense, rhs), wherever it starts."""

import textwrap
from dataclasses import replace

from fuzzycore.formats.tables.addresses import MOST_ROWS, Area, address
from fuzzycore.formats.tables.sheet import Cell, Row, Sheet, Unmerger, is_words, read_cells, text_of
from fuzzycore.formats.tables.table import TRAILING, Table, write_table
from fuzzycore.formats.tables.totals import (
    TOTALS_HEADING,
    Columns,
    earns_nothing,
    holds_totals,
    plan_rows,
)
from fuzzycore.formats.text.notation import CAVEAT, Notation
from fuzzycore.model import limits
from fuzzycore.model.errors import InputError
from fuzzycore.model.problem import Problem
from fuzzycore.model.wording import listing, quoted

MOST_WRITTEN_CELLS = 5_000_000
LONGEST_CELL = 32_000
"""Excel cuts a cell at 32,767 characters, so a longer formula goes on in further columns."""
_MORE_FORMULA = "formula continued"
_ALIASES = {
    "right-hand side": "rhs",
    "right hand side": "rhs",
    "penalties": "penalty",
    "tolerances": "tolerance",
}


def is_header(cells: dict[int, Cell]) -> bool:
    return {"sense", "rhs"} <= set(map(_heading, cells.values()))


def header_position(sheet: Sheet) -> int | None:
    return next((k for k, (_, cells) in enumerate(sheet.rows) if is_header(cells)), None)


def read_headed(
    sheet: Sheet, position: int, notes: list[str]
) -> tuple[Problem, Notation, dict[str, str]]:
    """Return the problem under the header, its notation, and each variable's heading cell."""
    (header_row, header), body = sheet.rows[position], sheet.rows[position + 1 :]
    limits.check_count(len(body), limits.TABLE_LINES, "rows")
    header, body = _with_joined_formulas(header, body)
    sources = _sources(header_row, header, body)
    if left_out := [quoted(str(header[k])) for k in sorted(header.keys() - set(sources))]:
        notes.append(f"Left out, as it holds no numbers: the column {listing(left_out)}.")
    sources, body = _without_totals(sheet, header, body, sources, notes)
    body = _unmerged(sheet, header_row, body, sources, notes)
    targets = {source: target for target, source in enumerate(sources) if source is not None}
    for row, cells in body:
        for column in (k for k in cells if k not in targets and k not in header):
            where = address(row, column)
            found = quoted(text_of(cells[column], where))
            raise InputError(f"cell {where}: {found} stands in a column with no heading")

    def place(line: int, column: int) -> str:
        return address(body[line][0] if line >= 0 else header_row, sources[column] or 0)

    variables = tuple(text_of(header[k], address(header_row, k)) for k in _variables(sources))
    above = [c for _, cells in sheet.rows[:position] for c in cells.values() if isinstance(c, str)]
    title = next((text for text in above if not text.startswith(CAVEAT)), "")
    caveat = next((text.removeprefix(CAVEAT) for text in above if text.startswith(CAVEAT)), "")
    lines = [{targets[k]: cell for k, cell in cells.items() if k in targets} for _, cells in body]
    problem, notation = read_cells(
        Table(variables, (), title), lines, place, sheet.usual_mark, notes
    )
    headings = {name: place(-1, k) for k, name in enumerate(variables, 1)}
    return replace(problem, caveat=caveat), notation, headings


def sheet_lines(problem: Problem, notation: Notation | None = None) -> list[list[str]]:
    """Return the problem's table under its title, as a file holds it."""
    if len(problem.variables) * len(problem.rows) > MOST_WRITTEN_CELLS:
        cause = f"a table is limited to {MOST_WRITTEN_CELLS:,} cells"
        raise InputError(f"{cause}; save this model as text")
    table: Table = write_table(problem, notation)
    # A variable that is called like a column is told apart by that column coming after it.
    columns = table.used_columns(*map(_heading, problem.variables))
    lines = [[line[k] for k in columns] for line in (table.header, *table.lines)]
    if max(len(line[-1]) for line in lines) > LONGEST_CELL:
        pieces = [_pieces(line.pop()) for line in lines]
        pieces[0] += [_MORE_FORMULA] * (max(map(len, pieces)) - 1)
        lines = [line + more for line, more in zip(lines, pieces, strict=True)]
    above = [problem.title, problem.caveat and CAVEAT + problem.caveat]
    return [[text] for text in above if text] + lines


def _pieces(formula: str) -> list[str]:
    return textwrap.wrap(formula, LONGEST_CELL, break_on_hyphens=False)


def _with_joined_formulas(
    header: dict[int, Cell], body: list[Row]
) -> tuple[dict[int, Cell], list[Row]]:
    first = max((k for k, cell in header.items() if _heading(cell) == "formula"), default=-1)
    further = sorted(k for k in header if 0 <= first < k and _heading(header[k]) == _MORE_FORMULA)
    if not further or any(_heading(header[k]) == "sense" for k in header if k > first):
        return header, body

    def joined(row: int, cells: dict[int, Cell]) -> dict[int, Cell]:
        pieces = [text_of(cells[k], address(row, k)) for k in (first, *further) if k in cells]
        rest = {k: cell for k, cell in cells.items() if k not in further}
        return rest | {first: " ".join(pieces)}

    kept = {k: cell for k, cell in header.items() if k not in further}
    return kept, [(row, joined(row, cells)) for row, cells in body]


def _variables(sources: list[int | None]) -> list[int]:
    return [k for k in sources[1 : -len(TRAILING)] if k is not None]


def _without_totals(
    sheet: Sheet,
    header: dict[int, Cell],
    body: list[Row],
    sources: list[int | None],
    notes: list[str],
) -> tuple[list[int | None], list[Row]]:
    """Drop the plan's line and the columns of its totals, which a sheet made for Solver has."""
    columns, (sense, rhs) = _variables(sources), sources[-len(TRAILING) :][:2]
    rows = [(row, cells) for row, cells in body if sense in cells]
    plans = [(row, cells) for row, cells in body if sense not in cells and rhs not in cells]
    table = Columns(rows, columns, rhs or 0)
    totals = [k for k in columns[1:][-3:] if holds_totals(sheet, k, header[k], table, bool(plans))]
    if not totals:
        for k in columns[1:][-1:]:
            if TOTALS_HEADING.fullmatch(name := str(header[k])) or earns_nothing(k, table):
                notes.append(f"{quoted(name)} is read as a variable. If it is a total, remove it.")
        return sources, body
    names = listing(quoted(str(header[k])) for k in totals)
    notes.append(f"Left out, as it seems to hold totals: the column {names}.")
    candidates = [row for row, _ in plans]
    skipped = plan_rows(sheet, totals, rows, candidates)
    if not skipped and len(candidates) == 1:
        skipped = candidates
    if skipped:
        numbers = listing(str(k + 1) for k in skipped)
        notes.append(f"Left out, as it seems to hold a plan: line {numbers}.")
    kept = [line for line in body if line[0] not in skipped]
    return [k for k in sources if k not in totals], kept


def _unmerged(
    sheet: Sheet, header_row: int, body: list[Row], sources: list[int | None], notes: list[str]
) -> list[Row]:
    """Fill in merged cells, which may run across the variables or down any column but names."""
    if not sheet.merged:
        return body
    columns, lines = _variables(sources), {row: dict(cells) for row, cells in body}
    spans = [(columns[0], columns[-1])] if columns else []
    spans += [(k, k) for k in sources[-len(TRAILING) :] if k is not None]
    unmerger = Unmerger(sheet, notes)
    for left, right in spans:
        within = Area(header_row + 1, left, MOST_ROWS, right)
        for (row, column), cell in unmerger.repeated_cells(within).items():
            if row in lines and column in sources:
                lines[row][column] = cell
    for area in sheet.merged:
        crosses = {k in columns for k in area.columns if k in sources[1:]} == {True, False}
        if crosses and area.left in sources[1:] and area.left in lines.get(area.top, ()):
            raise InputError(f"cells {area.address}: they are merged across different columns")
    return list(lines.items())


def _heading(cell: Cell) -> str:
    word = " ".join(cell.lower().split()) if isinstance(cell, str) else ""
    return _ALIASES.get(word, word)


def _sources(row: int, header: dict[int, Cell], body: list[Row]) -> list[int | None]:
    """Return the sheet's column for the name, for each variable, and for each of TRAILING."""
    headings = {column: _heading(cell) for column, cell in sorted(header.items())}
    trailing = {word: column for column, word in headings.items() if word in TRAILING}
    name = next((column for column, word in headings.items() if word == "name"), None)
    if name is None and any(min(cells) < min(headings) for _, cells in body):
        name = min(headings) - 1
    others = [k for k in headings if k != name and k not in trailing.values()]
    with_numbers = {k for _, cells in body for k, cell in cells.items() if not is_words(cell)}
    before = [k for k in others if k < trailing["sense"]]
    after = [k for k in others if k > trailing["sense"] and (k in with_numbers or not before)]
    if before and after:
        raise InputError(
            f"cell {address(row, after[0])}: {quoted(headings[after[0]])} is no known column. "
            f"Variables stand before sense; after it come {', '.join(TRAILING[1:])}"
        )
    return [name, *(before or after), *map(trailing.get, TRAILING)]

"""Tell a column of totals, such as Used, from a variable's column."""

import re
from typing import NamedTuple

import numpy as np

from fuzzycore.formats.tables.addresses import Area, read_area
from fuzzycore.formats.tables.sheet import Cell, Row, Sheet

TOTALS_HEADING = re.compile(
    r"(\w+ )?(used?|usage|totals?|sum|sumproduct|lhs|left[- ]hand side|actual|consumed|slack"
    r"|unused|left over|remaining)( \w+)?",
    re.I,
)
_REFERENCE = re.compile(r"(?<![\w!$:])\$?[A-Z]{1,3}\$?\d+(?::\$?[A-Z]{1,3}\$?\d+)?(?![\w(!])")
_SUMS = re.compile(r"\b(SUMPRODUCT|MMULT)\(", re.I)
SHOWN_DIGITS = 1e-3
"""Totals must agree only this closely, as a CSV file holds them to the digits that were shown."""


class Columns(NamedTuple):
    """Holds the lines of the objective and the rows, and the sheet's columns for their parts."""

    lines: list[Row]
    variables: list[int]
    rhs: int


def holds_totals(sheet: Sheet, column: int, heading: Cell, table: Columns, has_plan: bool) -> bool:
    """Return whether a column holds totals. A heading is not enough, as used cars are no total."""
    limited = [(row, cells) for row, cells in table.lines if table.rhs in cells]
    formulas = [(row, sheet.formulas.get((row, column), "")) for row, _ in limited]
    if 2 * sum(_sums_its_row(formula, row, column) for row, formula in formulas) > len(limited):
        return True
    if not (limited and isinstance(heading, str) and TOTALS_HEADING.fullmatch(heading)):
        return False
    if has_plan or all(_plain(cells.get(column)) == 0 for _, cells in limited):
        return True
    return earns_nothing(column, table) or _is_what_a_plan_uses(column, table)


def earns_nothing(column: int, table: Columns) -> bool:
    """Return whether a column has no cost but a number in every row, and is no slack variable."""
    used = [_plain(cells.get(column)) for _, cells in table.lines if table.rhs in cells]
    costs = [_plain(cells.get(column, 0.0)) for _, cells in table.lines if table.rhs not in cells]
    return bool(np.isfinite(used).all()) and any(abs(u) > 1 for u in used) and not any(costs)


def _is_what_a_plan_uses(column: int, table: Columns) -> bool:
    """Return whether some plan gives this column's numbers, one of which reaches its limit."""
    lines = [cells for _, cells in table.lines]
    others = [k for k in table.variables if k < column]
    numbers = np.array([[_plain(cells.get(k, 0.0)) for k in (*others, column)] for cells in lines])
    binds = any(1 != _plain(cells.get(column)) == _plain(cells.get(table.rhs)) for cells in lines)
    if not (binds and np.isfinite(numbers).all()):
        return False
    plan = np.linalg.lstsq(numbers[:, :-1], numbers[:, -1])[0]
    return bool(np.allclose(numbers[:, :-1] @ plan, numbers[:, -1], rtol=SHOWN_DIGITS))


def plan_rows(sheet: Sheet, totals: list[int], rows: list[Row], candidates: list[int]) -> list[int]:
    """Return those candidate lines that the totals are computed from."""
    formulas = (sheet.formulas.get((row, k), "") for row, _ in rows for k in totals)
    used = {area.top for formula in formulas for area in _areas(formula)}
    return [row for row in candidates if row in used and row not in dict(rows)]


def _sums_its_row(formula: str, row: int, column: int) -> bool:
    """Return whether a formula is like SUMPRODUCT(B3:C3, plan), and not a bundle's SUM(B3:C3)."""
    areas = _areas(formula)
    own = [a for a in areas if a.top == a.bottom == row and a.right < column]
    columns = {k for area in own for k in area.columns}
    others = {k for area in areas if area.top != row for k in area.columns}
    return len(columns) > 1 and (columns <= others or _SUMS.search(formula) is not None)


def _areas(formula: str) -> list[Area]:
    return [area for text in _REFERENCE.findall(formula) if (area := read_area(text))]


def _plain(cell: Cell | None) -> float:
    try:
        return float(str(cell).replace(",", "."))
    except ValueError:
        return np.nan

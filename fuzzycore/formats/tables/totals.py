"""Telling a column of totals, such as Used, from a variable's column."""

import re

from fuzzycore.formats.tables.addresses import Area, read_area
from fuzzycore.formats.tables.sheet import Cell, Row, Sheet

TOTALS_HEADING = re.compile(
    r"(\w+ )?(used?|usage|totals?|sum|sumproduct|lhs|left[- ]hand side|actual|consumed|slack"
    r"|unused|left over|remaining)( \w+)?",
    re.I,
)
_REFERENCE = re.compile(r"(?<![\w!$:])\$?[A-Z]{1,3}\$?\d+(?::\$?[A-Z]{1,3}\$?\d+)?(?![\w(!])")
_SUMS = re.compile(r"\b(SUM|SUMPRODUCT|MMULT)\(", re.I)


def holds_totals(
    sheet: Sheet, column: int, heading: Cell, rows: list[Row], rhs: int | None, has_plan: bool
) -> bool:
    """Its formulas tell, if it has any. A heading is not enough: used cars may be a variable."""
    limited = [(row, cells) for row, cells in rows if rhs in cells]
    formulas = [(row, sheet.formulas.get((row, column), "")) for row, _ in limited]
    if 2 * sum(_sums_its_row(formula, row, column) for row, formula in formulas) > len(limited):
        return True
    if not (limited and isinstance(heading, str) and TOTALS_HEADING.fullmatch(heading)):
        return False
    pairs = [(_plain(cells.get(column)), _plain(cells.get(rhs or 0))) for _, cells in limited]
    if has_plan or all(formula for _, formula in formulas):
        return True
    is_filled = all(used for used, _ in pairs)
    binds = any(used == limit and used not in ("0", "1") for used, limit in pairs)
    return is_filled and (binds or all(used == "0" for used, _ in pairs))


def plan_rows(sheet: Sheet, totals: list[int], rows: list[Row], candidates: list[int]) -> list[int]:
    """The candidates that the totals are computed from; with no formulas, a lone candidate."""
    formulas = (sheet.formulas.get((row, k), "") for row, _ in rows for k in totals)
    used = {area.top for formula in formulas for area in _areas(formula)}
    return [row for row in candidates if row in used] or (
        candidates if len(candidates) == 1 else []
    )


def _sums_its_row(formula: str, row: int, column: int) -> bool:
    """As SUMPRODUCT(B3:C3, plan) or B3*B6 + C3*C6 do, but not a coefficient such as B3*C1."""
    areas = _areas(formula)
    own = [a for a in areas if a.top == a.bottom == row and a.right < column]
    columns = {k for area in own for k in area.columns}
    others = {k for area in areas if area.top != row for k in area.columns}
    return len(columns) > 1 and (columns <= others or _SUMS.search(formula) is not None)


def _areas(formula: str) -> list[Area]:
    return [area for text in _REFERENCE.findall(formula) if (area := read_area(text))]


def _plain(cell: Cell | None) -> str:
    return f"{cell:.10g}" if isinstance(cell, float) else str(cell or "")

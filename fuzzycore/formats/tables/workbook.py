"""Turn a workbook's sheet into plain cells, and a table into a workbook."""

import io
import re
from collections.abc import Sequence

from fuzzycore.formats.tables.addresses import MOST_COLUMNS, Position
from fuzzycore.formats.tables.book import NOT_CALCULATED, Page
from fuzzycore.formats.tables.numerals import DATE_ADVICE
from fuzzycore.formats.tables.sheet import Cell, Percentage, Sheet, Unreadable
from fuzzycore.model.errors import InputError


def sheet_of(page: Page) -> Sheet:
    rows: dict[int, dict[int, Cell]] = {}
    for position in sorted(page.values.keys() | page.formulas.keys()):
        if (cell := _cell(page, position)) != "":
            rows.setdefault(position[0], {})[position[1]] = cell
    return Sheet(list(rows.items()), ".", page.formulas, page.merged)


def workbook_bytes(lines: Sequence[Sequence[str]]) -> bytes:
    import openpyxl
    from openpyxl.utils import get_column_letter

    width = max(map(len, lines))
    if width > MOST_COLUMNS:
        cause = f"a workbook holds {MOST_COLUMNS:,} columns at most"
        raise InputError(f"{cause}; save this model as text")
    book = openpyxl.Workbook()
    page = book.active
    page.title = "problem"
    header = next(row for row, line in enumerate(lines, 1) if len(line) > 1)
    for row, line in enumerate(lines, 1):
        for column, text in enumerate(line, 1):
            if row > header and column > 1 and re.fullmatch(r"-?[0-9.]{1,15}", text):
                page.cell(row, column, float(text))
            elif text:
                cell = page.cell(row, column, text)
                cell.data_type, cell.number_format = "s", "@"  # never a formula, nor a date
    for column in range(1, min(width, 200) + 1):
        dimensions = page.column_dimensions[get_column_letter(column)]
        dimensions.width, dimensions.number_format = 16, "@"
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def _cell(page: Page, position: Position) -> Cell:
    value = page.values.get(position)
    if value is None:
        return Unreadable(NOT_CALCULATED)
    if date := page.dates.get(position):
        return Unreadable(f"it holds the date {date}: {DATE_ADVICE}", date)
    if isinstance(value, float):
        return Percentage(value) if position in page.percentages else value
    return str(value).strip()

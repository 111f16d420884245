"""XLSX workbooks."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from typing import Any

from fuzzycore.formats.decoding import check_unpacked
from fuzzycore.formats.tables.numerals import DATE_ADVICE
from fuzzycore.formats.tables.sheet import NO_HEADER, Cell, Row, Sheet, Unreadable
from fuzzycore.model.errors import InputError
from fuzzycore.model.wording import listing, quoted

MOST_COLUMNS = 16_384
_NOT_CALCULATED = Unreadable("this formula has no saved value; open the workbook and save it again")


def workbook_sheet(data: bytes) -> Sheet:
    import openpyxl  # slow to import, and most runs need no workbook

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings(action="ignore"):
            check_unpacked(sum(member.file_size for member in archive.infolist()), "workbook")
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, keep_links=False)
            visible = [page for page in book.worksheets if page.sheet_state == "visible"]
            sheets = {page.title: Sheet(list(_rows(book, page))) for page in visible}
            active = getattr(book.active, "title", "")
    except InputError:
        raise
    except Exception:  # openpyxl raises whatever its parsers do
        raise InputError("this is not an XLSX workbook, or it is damaged") from None
    tables = [name for name, sheet in sheets.items() if sheet.header_position is not None]
    if not tables:
        raise InputError(NO_HEADER)
    chosen = active if active in tables else tables[0]
    if len(tables) > 1:
        names = listing(map(quoted, tables))
        sheets[chosen].notes.append(
            f"The sheets {names} each hold a table; {quoted(chosen)} was read."
        )
    return sheets[chosen]


def workbook_bytes(lines: Sequence[Sequence[str]]) -> bytes:
    import openpyxl
    from openpyxl.utils import get_column_letter

    width = max(map(len, lines))
    if width > MOST_COLUMNS:
        raise InputError(
            f"a workbook holds {MOST_COLUMNS:,} columns at most; save this model as text"
        )
    book = openpyxl.Workbook()
    page = book.active
    page.title = "problem"
    header = 1 if len(lines[0]) > 1 else 2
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


def _rows(book: Any, page: Any) -> Iterator[Row]:
    """Through openpyxl's parser: its public iterator pads every row, which is slow when sparse."""
    from openpyxl.worksheet._reader import WorkSheetParser

    with page._get_source() as stream:
        xml = stream.read()

    def parsed(values_only: bool) -> Any:
        dates = {"epoch": book.epoch, "date_formats": book._date_formats}
        return WorkSheetParser(io.BytesIO(xml), page._shared_strings, values_only, **dates).parse()

    formulas = set()
    if re.search(rb"[<:]f[ >/]", xml):
        formulas = {
            (c["row"], c["column"])
            for _, cells in parsed(False)
            for c in cells
            if c["data_type"] == "f"
        }
    for number, found in parsed(True):
        cells: dict[int, Cell] = {}
        for cell in found:
            if cell["value"] is not None and str(cell["value"]).strip():
                cells[cell["column"] - 1] = _cell(cell["value"])
            elif (cell["row"], cell["column"]) in formulas and cell["data_type"] not in (
                "s",
                "str",
            ):
                cells[cell["column"] - 1] = _NOT_CALCULATED
        if cells:
            yield number - 1, cells


def _cell(value: Any) -> Cell:
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Unreadable(
            f"it holds the date {str(value).removesuffix(' 00:00:00')}: {DATE_ADVICE}"
        )
    return float(value) if type(value) in (int, float) else str(value).strip()

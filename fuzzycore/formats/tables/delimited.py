"""Read and write CSV, TSV and blocks pasted from a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from fuzzycore.formats.tables.headed import is_header
from fuzzycore.formats.tables.sheet import SPARE_ROWS, Cell, Row, Sheet
from fuzzycore.formats.text.printed import LR_MARK
from fuzzycore.model import limits
from fuzzycore.model.errors import InputError

_LOOKS_LIKE_A_FORMULA = re.compile(r"'*[-+=@\t\r]")
_OPENS_A_NUMBER = re.compile(r"[(\[⟨]{1,2}\s*[-−]?[0-9.][^)\]]*")
_CLOSES_A_NUMBER = re.compile(rf"[-−+0-9.,;/eE ]+(?:w ?=[0-9. ]+)?[)\]⟩](?:{LR_MARK}|;.*)?\s*")
MOST_POINTS = 12
"""A number that was cut into more cells than this is not put together, even to refuse it."""
HEADER_WITHIN = 200
"""The header is sought in this many lines of a file."""
SPARE_COLUMNS = 1_000
"""This many more columns are allowed for names, senses, remarks and pieces of a formula."""
_DELIMITERS = "\t;,|"
_EXCELS_HINT = re.compile(r"\A\"?sep=.\"?(?=[\r\n])")
# A long formula fills one cell, and the module's own limit is 131,072 characters.
csv.field_size_limit(max(csv.field_size_limit(), limits.FILE_BYTES))


class _Unparted(InputError):
    """The text cannot be cut into cells by this delimiter."""


def headed_sheet(text: str) -> Sheet | None:
    """Split the text by the first delimiter that gives our header, or else return None."""
    text = _EXCELS_HINT.sub("", text)
    limits.check_count(max(map(text.count, _DELIMITERS)), limits.TABLE_CELLS, "cells")
    for delimiter in _DELIMITERS:
        try:
            first_rows = islice(_rows(text, delimiter), HEADER_WITHIN)
            has_header = any(is_header(cells) for _, cells in first_rows)
        except _Unparted:
            continue
        if has_header:
            return _sheet(text, delimiter)
    return None


def any_sheet(text: str) -> Sheet:
    """Split the text by the delimiter that parts most lines, as commas may be decimal ones."""
    text = _EXCELS_HINT.sub("", text)

    def lines_parted(delimiter: str) -> int:
        return sum(len(cells) > 1 for _, cells in islice(_rows(text, delimiter), HEADER_WITHIN))

    return _sheet(text, max(_DELIMITERS, key=lines_parted))


def _sheet(text: str, delimiter: str) -> Sheet:
    rows, filled = [], 0
    for row in _rows(text, delimiter):
        rows.append(row)
        filled += len(row[1])
        limits.check_count(len(rows) - SPARE_ROWS, limits.ROWS, "rows")
        limits.check_count(filled, limits.FILLED_CELLS, "filled cells")
    # Semicolons come from places where a point may separate thousands.
    return Sheet(rows, "" if delimiter == ";" else ".")


def csv_bytes(lines: Iterable[Sequence[str | float]]) -> bytes:
    """Return the lines as CSV with a byte-order mark, without which Excel misreads UTF-8."""
    text = io.StringIO()
    csv.writer(text).writerows([_as_text(cell) for cell in line] for line in lines)
    return text.getvalue().encode("utf-8-sig")


def _as_text(cell: str | float) -> str | float:
    """Put an apostrophe before any text that a spreadsheet would run as a formula."""
    if isinstance(cell, str) and _LOOKS_LIKE_A_FORMULA.match(cell):
        return cell if re.fullmatch(r"-[0-9.]+(e[-+]?[0-9]+)?|=", cell) else "'" + cell
    return cell


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    lines = (found[0] for found in re.finditer(r"[^\n]*\n|[^\n]+", text))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        for number, line in enumerate(reader):
            filled = len(line) - line.count("")
            limits.check_count(filled - SPARE_COLUMNS, limits.VARIABLES, "variables")
            if delimiter in ",;" and any(map(_OPENS_A_NUMBER.fullmatch, filter(None, line))):
                line = _rejoined(line, delimiter)
            cells: dict[int, Cell] = {
                k: _typed(cell) for k, cell in enumerate(line) if cell and not cell.isspace()
            }
            if cells:
                yield number, cells
    except csv.Error as error:
        cause = f"{error}; a quotation mark may be left open"
        raise _Unparted(f"line {reader.line_num}: {cause}") from None


def _typed(cell: str) -> str:
    cell = cell.strip().strip("\u200b\ufeff")
    return cell[1:] if cell.startswith("'") and _LOOKS_LIKE_A_FORMULA.match(cell) else cell


def _rejoined(line: list[str], delimiter: str) -> list[str]:
    """Rejoin a number such as (1, 2, 3) that had no quotation marks, and so was cut apart."""
    cells, start = [], 0
    while start < len(line):
        end = start
        if _OPENS_A_NUMBER.fullmatch(line[start]):
            following = range(start + 1, min(start + MOST_POINTS, len(line)))
            end = next((k for k in following if re.search(r"[()\[\]⟩]", line[k])), start)
            end = end if _CLOSES_A_NUMBER.fullmatch(line[end]) else start
        cells.append(f"{delimiter} ".join(line[start : end + 1]))
        start = end + 1
    return cells

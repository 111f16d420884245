"""CSV and TSV."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

_LOOKS_LIKE_A_FORMULA = re.compile(r"'*[-+=@\t\r]")


def csv_bytes(lines: Iterable[Sequence[str | float]]) -> bytes:
    """With a byte-order mark, without which Excel misreads UTF-8."""
    text = io.StringIO()
    csv.writer(text).writerows([_as_text(cell) for cell in line] for line in lines)
    return text.getvalue().encode("utf-8-sig")


def _as_text(cell: str | float) -> str | float:
    """A leading apostrophe keeps a spreadsheet from running text as a formula."""
    if isinstance(cell, str) and _LOOKS_LIKE_A_FORMULA.match(cell):
        return cell if re.fullmatch(r"-[0-9.]+(e[-+]?[0-9]+)?|=", cell) else "'" + cell
    return cell

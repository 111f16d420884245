"""Write a problem as a file of each kind that can be handed on."""

import re

from fuzzycore.formats.document import Document
from fuzzycore.formats.model_files.writing import write_lp, write_mps
from fuzzycore.formats.tables.delimited import csv_bytes
from fuzzycore.formats.tables.headed import sheet_lines
from fuzzycore.formats.tables.workbook import workbook_bytes
from fuzzycore.formats.text.values import read_number


def as_text(document: Document) -> bytes:
    return document.text.encode()


def as_csv(document: Document) -> bytes:
    lines = sheet_lines(document.problem, document.notation)
    first = 2 if document.problem.title else 1
    body = ([line[0], *map(_safe_in_csv, line[1:])] for line in lines[first:])
    return csv_bytes([*lines[:first], *body])


def as_xlsx(document: Document) -> bytes:
    return workbook_bytes(sheet_lines(document.problem, document.notation))


def as_lp(document: Document) -> bytes:
    return write_lp(document.problem).encode()


def as_mps(document: Document) -> bytes:
    return write_mps(document.problem).encode()


def _safe_in_csv(cell: str) -> str:
    """Respell a cell so that a spreadsheet makes no date of 8/3, and no formula of -4 ± 1."""
    if re.fullmatch(r"-?[0-9]+/[0-9]+", cell):
        return repr(read_number(cell)[0])
    return f"({cell})" if re.fullmatch(r"-[0-9./e+-]+ ± [0-9./e%+-]+", cell) else cell

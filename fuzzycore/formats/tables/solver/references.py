"""Resolve a reference in a formula to cells, or to the formula behind a name."""

import re

from fuzzycore.formats.tables.addresses import Area, read_area, shifted
from fuzzycore.formats.tables.book import Book, ListTable
from fuzzycore.formats.tables.solver.values import Fault
from fuzzycore.model.wording import quoted

_ON_A_SHEET = re.compile(r"(?:'((?:[^']|'')+)'|([^'!]+))!(.*)", re.S)
_IN_A_TABLE = re.compile(r"([^\[\]]+)\[(.*)\]", re.S)
_TABLE_PART = re.compile(r"\[((?:'.|[^\[\]'])*)\]", re.S)


class UndefinedName(Fault):
    """It has no error code, since the name may only be one that we cannot resolve."""


def resolve(book: Book, text: str, caller: Area) -> list[Area] | str:
    """Return the areas, one on each sheet that is named, or the text of a name's definition."""
    sheet, scope = caller.sheet, caller.sheet
    if found := _ON_A_SHEET.fullmatch(text):
        written = found[2] or found[1].replace("''", "'")
        text = found[3].replace(text[: found.start(3)], "")  # Plan!A1:Plan!A5
        if written == "[0]":
            scope = ""
        elif "]" in written:
            raise Fault("it refers to another workbook. Copy that value into a cell of this one")
        else:
            ends = [book.title_like(title) for title in written.split(":")]
            if None in ends:
                raise Fault(f"it refers to the sheet {quoted(written)}, which does not exist")
            first, *_, last = sorted(book.titles.index(str(title)) for title in ends * 2)
            areas = [read_area(text, title) for title in book.titles[first : last + 1]]
            if None not in areas:
                return [area for area in areas if area]
            sheet = scope = book.titles[first]
    if area := read_area(text, sheet):
        return [area]
    for names in (book.names[scope], book.names[""]):
        if text.lower() in names:
            # A name's addresses without $ are saved as seen from A1, and move with its user.
            return shifted(names[text.lower()], *caller.corner)
    found = _IN_A_TABLE.fullmatch(text)
    if table := book.tables.get((found[1] if found else text).lower()):
        return [_table_part(table, found[2] if found else "", caller)]
    raise UndefinedName(f"the name {quoted(text)} is not defined")


def _table_part(table: ListTable, inner: str, caller: Area) -> Area:
    """Return the part of a table in Routes[Cost] or Routes[[#This Row],[From]:[To]]."""
    parts = _TABLE_PART.findall(inner if inner.lstrip().startswith("[") else f"[{inner}]")
    whole, body = table.area, table.body
    spans = {
        "#all": whole.rows,
        "#data": body.rows,
        "#headers": range(whole.top, body.top),
        "#totals": range(body.bottom + 1, whole.bottom + 1),
        "#this row": range(caller.top, caller.top + 1),
    }
    rows, columns = [], []
    for part in filter(None, map(str.lower, parts)):
        name = re.sub("'(.)", r"\1", part)
        if spans.get(part):
            rows += [spans[part][0], spans[part][-1]]
        elif name in table.columns:
            columns.append(whole.left + table.columns.index(name))
        else:
            raise Fault(f"the table has no part {quoted(part)}")
    rows, columns = rows or [body.top, body.bottom], columns or [whole.left, whole.right]
    return Area(min(rows), min(columns), max(rows), max(columns), whole.sheet)

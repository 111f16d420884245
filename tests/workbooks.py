"""Writing workbooks with a Solver model, through a library that the product does not use."""

import io
import re
import zipfile
from typing import NamedTuple

import xlsxwriter

from fuzzycore.formats.files import open_bytes

RELATIONS = {"<=": 1, "=": 2, ">=": 3, "int": 4, "bin": 5, "dif": 6}


class Saved(NamedTuple):
    """A formula with its saved value; with `fills`, an array formula."""

    formula: str
    value: object
    fills: str = ""


def model(variables, objective, *constraints, typ=1, neg=1, **more):
    names = {"adj": variables, "opt": objective, "typ": typ, "neg": neg, "num": len(constraints)}
    for k, (left, relation, right) in enumerate(constraints, 1):
        names |= {f"lhs{k}": left, f"rel{k}": RELATIONS[relation], f"rhs{k}": right}
    return {name: text for name, text in (names | more).items() if text is not None}


def block(corner, lines):
    row, column = xlsxwriter.utility.xl_cell_to_rowcol(corner)
    return {
        xlsxwriter.utility.xl_rowcol_to_cell(row + i, column + k): cell
        for i, line in enumerate(lines)
        for k, cell in enumerate(line)
        if cell is not None
    }


def workbook(sheets, models=None, names=None, finish=None, patch=None, is_calculated=False):
    """`finish` gets the open book, and `patch` the XML of each sheet."""
    book = xlsxwriter.Workbook(stream := io.BytesIO(), {"in_memory": True})
    for title, cells in sheets.items():
        page = book.add_worksheet(title)
        for at, cell in cells.items():
            if isinstance(cell, Saved) and cell.fills:
                page.write_array_formula(cell.fills, "{" + cell.formula + "}", None, cell.value)
            elif isinstance(cell, Saved):
                page.write_formula(at, cell.formula, None, cell.value)
            elif isinstance(cell, str) and cell != "=" and cell.startswith(("=", "{=")):
                page.write_formula(at, cell)
            else:
                (page.write_string if isinstance(cell, str) else page.write)(at, cell)
        prefix = "'" + title + "'!"
        for name, text in (models or {}).get(title, {}).items():
            absolute = re.sub(r"\b([A-Z]{1,2})(\d+)\b", r"$\1$\2", str(text))
            full = re.sub(
                r"(?<![!:$\w])\$(?=[A-Z])", lambda _, prefix=prefix: prefix + "$", absolute
            )
            book.define_name(f"{prefix}solver_{name}", f"={full}")
    for name, text in (names or {}).items():
        book.define_name(name, f"={text}")
    if finish:
        finish(book)
    book.close()
    with zipfile.ZipFile(stream) as old, zipfile.ZipFile(out := io.BytesIO(), "w") as new:
        for part in old.namelist():
            xml = old.read(part).decode()
            xml = patch(xml) if patch and "worksheets/sheet" in part else xml
            new.writestr(part, xml.replace(' fullCalcOnLoad="1"', "") if is_calculated else xml)
    return out.getvalue()


def opened(cells, solver=None, **rest):
    return open_bytes(workbook({"Plan": cells}, {"Plan": solver or {}}, **rest), "a.xlsx")

"""Time and memory to read sparse models of 1,000 and 10,000 rows."""

import io
import time
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.utils import get_column_letter
from openpyxl.workbook.defined_name import DefinedName

import fuzzycore as fc
from benchmarks import instances
from benchmarks.instances import Table, duration, timed
from benchmarks.solvers import in_new_process, peak_megabytes
from fuzzycore.formats.document import Document
from fuzzycore.formats.exports import as_csv
from fuzzycore.formats.files import open_bytes
from fuzzycore.formats.text.notation import Notation
from fuzzycore.model.building import Draft, VariableDraft, draft_of

CSV_COLUMNS = 200
"""A CSV file spells out its empty cells, so a square one would itself grow with the square."""


def reading(_: Path | None) -> Table:
    yield ["Format", "1,000 rows: file, time, memory", "10,000 rows"]
    drafts = [draft_of(instances.softened(instances.scattered(size))) for size in (1000, 10_000)]
    for suffix, write in (("flp", _text), ("mps", _mps), ("xlsx", _workbook), ("csv", _narrow_csv)):
        cells = []
        for draft in drafts:
            data = write(draft)
            seconds, megabytes, rows = in_new_process(_read, data, f"model.{suffix}")
            assert rows == len(draft.rows)
            cells.append(f"{len(data) / 1e6:.2g} MB, {duration(seconds)}, +{megabytes:.0f} MB")
        yield [f"`.{suffix}`", *cells]


def fuzzy_numbers(_: Path | None) -> Table:
    yield ["40,000 fuzzy numbers", "Time"]
    document = Document(instances.softened(instances.dense(200)))
    for suffix, data in (("flp", document.text.encode()), ("csv", as_csv(document))):
        yield [f"`.{suffix}`", duration(timed(partial(open_bytes, data, f"model.{suffix}"))[0])]


def solver_models(_: Path | None) -> Table:
    yield ["Solver model", "1,000: time, memory", "10,000"]
    for name, write in (("A block of variables", _block), ("A chain of formulas", _chain)):
        runs = (in_new_process(_read, write(size), "model.xlsx") for size in (1000, 10_000))
        yield [name, *(f"{duration(seconds)}, +{memory:.0f} MB" for seconds, memory, _ in runs)]


def _block(size: int) -> bytes:
    """Transport from size / 20 depots to 20 towns."""
    book, depots = openpyxl.Workbook(), size // 20
    for i in range(1, depots + 1):
        costs = [1 + (7 * i + 13 * j) % 31 for j in range(20)]
        book.active.append([*costs, *[0] * 20, f"=SUM(U{i}:AN{i})"])
    sums = (f"=SUM({c}1:{c}{depots})" for c in map(get_column_letter, range(21, 41)))
    book.active.append([f"=SUMPRODUCT(A1:T{depots},U1:AN{depots})", *[None] * 19, *sums])
    foot = depots + 1
    rows = [(f"$AO$1:$AO${depots}", 1, 50), (f"$U${foot}:$AN${foot}", 3, 2 * depots)]
    return _with_model(book, f"$U$1:$AN${depots}", f"$A${foot}", rows)


def _chain(size: int) -> bytes:
    """A running total with a variable in each link; the objective sums all the links."""
    book = openpyxl.Workbook()
    book.active.append([0, "=A1", f"=SUM(B1:B{size})"])
    for i in range(2, size + 1):
        book.active.append([0, f"=B{i - 1}+{1 + i % 7}*A{i}"])
    return _with_model(book, f"$A$1:$A${size}", "$C$1", [(f"$B${size}", 3, 100)])


def _with_model(book: Any, variables: str, goal: str, rows: list[tuple[str, int, int]]) -> bytes:
    names = {"adj": variables, "opt": goal, "typ": 2, "neg": 1, "num": len(rows)}
    for k, (left, relation, right) in enumerate(rows, 1):
        names |= {f"lhs{k}": left, f"rel{k}": relation, f"rhs{k}": right}
    for name, text in names.items():
        book.active.defined_names.add(DefinedName(f"solver_{name}", attr_text=str(text)))
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def _read(data: bytes, name: str) -> tuple[float, float, int]:
    fc.parse("max x")
    before, start = peak_megabytes(), time.perf_counter()
    problem = open_bytes(data, name).problem
    return time.perf_counter() - start, peak_megabytes() - before, len(problem.rows)


def _text(draft: Draft) -> bytes:
    return Document(draft.build()).text.encode()


def _mps(draft: Draft) -> bytes:
    entries = {name: [f" {name} z {c[1]}"] for name, c in draft.objectives[0].numerator.items()}
    for row in draft.rows:
        for name, corners in row.terms.items():
            entries[name].append(f" {name} {row.name} {corners[1]}")
    lines = ["NAME", "ROWS", " N z", *(f" L {row.name}" for row in draft.rows), "COLUMNS"]
    lines += [line for column in entries.values() for line in column]
    lines += ["RHS", *(f" b {row.name} {row.rhs[1]}" for row in draft.rows), "ENDATA"]
    return "\n".join(lines).encode()


def _workbook(draft: Draft) -> bytes:
    book, number = openpyxl.Workbook(), Notation().number
    columns = {
        name: k for k, name in enumerate(["name", *draft.variables, "sense", "rhs", "penalty"], 1)
    }
    lines = [{name: name for name in columns}]
    lines.append(
        {name: number(c) for name, c in draft.objectives[0].numerator.items()} | {"sense": "max"}
    )
    for row in draft.rows:
        numbers = row.terms | {"rhs": row.rhs, "penalty": row.penalty}
        lines.append(
            {name: number(c) for name, c in numbers.items() if c}
            | {"name": row.name, "sense": row.sense}
        )
    for line in lines:
        book.active.append({columns[name]: text for name, text in line.items()})
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def _narrow_csv(draft: Draft) -> bytes:
    names = list(draft.variables)[:CSV_COLUMNS]
    folded = {name: names[j % CSV_COLUMNS] for j, name in enumerate(draft.variables)}
    rows = [replace(row, terms={folded[k]: c for k, c in row.terms.items()}) for row in draft.rows]
    objective = replace(
        draft.objectives[0], numerator={k: draft.objectives[0].numerator[k] for k in names}
    )
    return as_csv(
        Document(Draft("", {name: VariableDraft() for name in names}, [objective], rows).build())
    )

"""Read Solver's dialog, which Excel and OpenSolver keep in hidden names of the sheet."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from fuzzycore.formats.tables.addresses import Area
from fuzzycore.formats.tables.book import Book
from fuzzycore.formats.tables.solver.typed import numeral
from fuzzycore.model import limits
from fuzzycore.model.errors import InputError
from fuzzycore.model.problem import Sense
from fuzzycore.model.wording import count, quoted

_RELATIONS = {1: "<=", 2: "=", 3: ">=", 4: "whole", 5: "binary", 6: "all different"}


class Constraint(NamedTuple):
    left: str
    relation: str
    right: str

    @property
    def shown(self) -> str:
        right = self.right if self.relation in ("<=", "=", ">=") else ""
        text = f"{self.left} {self.relation} {right}"
        return re.sub(r"('([^']|'')+'|(?<![#\w])[\w.]+)!|\$", "", text).strip()


@dataclass(frozen=True)
class Dialog:
    sheet: str
    variables: list[str]
    """Analytic Solver saves several blocks, and Excel's Solver only one."""
    objective: str
    sense: Sense
    target: str
    """The objective is to reach this value, if it is not optimised."""
    constraints: list[Constraint]
    is_non_negative: bool
    is_all_integer: bool
    notes: list[str]

    @property
    def origin(self) -> Area:
        return Area.at(0, 0, self.sheet)


def solver_names(book: Book, sheet: str) -> dict[str, str]:
    """Return the names that hold a sheet's model, if any. Some programs make them global."""
    own, shared = book.names[sheet], book.names[""]
    if _variable_blocks(own):
        return own
    owners = (f"{sheet}!", "'" + sheet.replace("'", "''") + "'!")
    first = next(iter(_variable_blocks(shared)), "")
    return shared if first.lstrip("(").startswith(owners) else {}


def _variable_blocks(names: dict[str, str]) -> list[str]:
    found = (re.fullmatch(r"solver_adj(\d{0,6})", name) for name, text in names.items() if text)
    in_order = sorted((int(name[1] or -1), name[0]) for name in found if name)
    return [names[name].removeprefix("=") for _, name in in_order]


def read_dialog(book: Book, sheet: str) -> Dialog:
    names, notes = solver_names(book, sheet), []

    def text(name: str) -> str:
        return names.get(f"solver_{name}", "").removeprefix("=")

    def code(name: str) -> int | None:
        number = numeral(text(name))
        return int(number) if number is not None and abs(number) < limits.MAGNITUDE else None

    def constraint(k: int) -> Constraint:
        relation = _RELATIONS.get(code(f"rel{k}") or 0, "")
        needs_right = relation in ("<=", "=", ">=")
        if not (relation and text(f"lhs{k}")) or (needs_right and not text(f"rhs{k}")):
            raise InputError(
                f"sheet {quoted(sheet)}: Solver's constraint {k} is incomplete, or of a kind that "
                "only another add-in knows"
            )
        return Constraint(text(f"lhs{k}"), relation, text(f"rhs{k}"))

    if code("num") is None and text("lhs1"):
        raise InputError(f"sheet {quoted(sheet)}: Solver's count of its constraints is missing")
    limits.check_count(code("num") or 0, limits.ROWS, "constraints")
    constraints = [constraint(k) for k in range(1, (code("num") or 0) + 1)]
    if code("typ") not in (1, 2, 3) and text("opt"):
        notes.append("The model does not say whether to maximise, so it is minimised.")
    if code("neg") is None:
        notes.append("The model does not say whether variables can be negative; they are not.")
    first, *further = _variable_blocks(names)
    if deleted := [block for block in further if re.fullmatch(r"([^,]*!)?#REF!", block)]:
        blocks = count(len(deleted), "variable block")
        notes.append(f"Left out, as its cells were deleted: {blocks}.")
    if code("rlx") == 1 and any(c.relation in ("whole", "binary") for c in constraints):
        notes.append("Solver may be set to ignore whole numbers; here they are kept.")
    return Dialog(
        sheet,
        [first, *(block for block in further if block not in deleted)],
        text("opt"),
        "max" if code("typ") == 1 else "min",
        (text("val") or "0") if code("typ") == 3 else "",
        constraints,
        code("neg") in (None, 1),
        code("int") == 1 or text("int").upper().startswith("TRUE"),
        notes,
    )

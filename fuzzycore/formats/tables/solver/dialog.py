"""What stood in Solver's dialog, which Excel and OpenSolver keep in hidden names of the sheet."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from fuzzycore.formats.tables.addresses import Area
from fuzzycore.formats.tables.book import Book
from fuzzycore.formats.tables.solver.values import numeral
from fuzzycore.model import limits
from fuzzycore.model.errors import InputError
from fuzzycore.model.problem import Sense
from fuzzycore.model.wording import quoted

_RELATIONS = {1: "<=", 2: "=", 3: ">=", 4: "whole", 5: "binary", 6: "all different"}


class Constraint(NamedTuple):
    left: str
    relation: str
    right: str

    @property
    def shown(self) -> str:
        """As the dialog lists it."""
        right = self.right if self.relation in ("<=", "=", ">=") else ""
        text = f"{self.left} {self.relation} {right}"
        return re.sub(r"('([^']|'')+'|(?<![#\w])[\w.]+)!|\$", "", text).strip()


@dataclass(frozen=True)
class Dialog:
    sheet: str
    variables: str
    objective: str
    """Empty if there is none."""
    sense: Sense
    target: str
    """The value that the objective is to reach, if it is not optimised."""
    constraints: list[Constraint]
    is_non_negative: bool
    notes: list[str]

    @property
    def origin(self) -> Area:
        """The cell from which its references are seen."""
        return Area.at(0, 0, self.sheet)


def solver_names(book: Book, sheet: str) -> dict[str, str]:
    """Empty if the sheet has no model. Some programs make the names global."""
    own, shared = book.names[sheet], book.names[""]
    if own.get("solver_adj"):
        return own
    owners = (f"{sheet}!", "'" + sheet.replace("'", "''") + "'!")
    return shared if shared.get("solver_adj", "").lstrip("=(").startswith(owners) else {}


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
    if code("rlx") == 1 and any(c.relation in ("whole", "binary") for c in constraints):
        notes.append("Solver may be set to ignore whole numbers; here they are kept.")
    return Dialog(
        sheet,
        text("adj"),
        text("opt"),
        "max" if code("typ") == 1 else "min",
        (text("val") or "0") if code("typ") == 3 else "",
        constraints,
        code("neg") in (None, 1),
        notes,
    )

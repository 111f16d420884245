"""Collect what the readers of MPS and LP files find, and make a problem of it."""

import math
from dataclasses import dataclass, field

from fuzzycore.formats.text.parser import objective_draft, row_draft
from fuzzycore.model import formula as f
from fuzzycore.model import limits
from fuzzycore.model.building import Draft, ObjectiveDraft, RowDraft, VariableDraft, fresh_name
from fuzzycore.model.errors import InputError
from fuzzycore.model.formula import Formula
from fuzzycore.model.linear import CONSTANT, Linear, as_formula
from fuzzycore.model.problem import Problem, Sense
from fuzzycore.model.wording import one_line

INFINITE = 1e20
"""A bound of this size or more is infinite: solvers write 1e20 or 1e30 for no bound."""
OWN_MARK = "Written by fuzzycore"
"""This comment marks our own files. In any other, a lone objective is always called z."""


class LineError(InputError):
    def __init__(self, line: int, cause: str) -> None:
        super().__init__(f"line {line}: {cause}")
        self.line = line


@dataclass
class Form:
    name: str = ""
    terms: dict[str, float] = field(default_factory=dict)
    products: dict[tuple[str, str], float] = field(default_factory=dict)
    low: float = -math.inf
    high: float = math.inf

    @property
    def linear(self) -> Linear:
        return {name: (value,) * 4 for name, value in self.terms.items()}

    @property
    def formula(self) -> Formula:
        def product(first: str, second: str) -> Formula:
            x, y = f.variable(first), f.variable(second)
            return f.power(x, f.constant(2)) if first == second else f.times(x, y)

        terms = [f.times(f.constant(k), product(*pair)) for pair, k in self.products.items() if k]
        return f.total([as_formula(self.linear), *terms] if self.terms else terms)

    def add_product(self, first: str, second: str, factor: float) -> None:
        pair = (min(first, second), max(first, second))
        self.products[pair] = self.products.get(pair, 0.0) + factor


@dataclass
class Parts:
    title: str = ""
    variables: dict[str, VariableDraft] = field(default_factory=dict)
    objectives: list[tuple[Sense, Form]] = field(default_factory=list)
    rows: list[Form] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    is_sense_ambiguous: bool = False

    def variable(self, name: str) -> VariableDraft:
        if name not in self.variables:
            limits.check_count(len(self.variables) + 1, limits.VARIABLES, "variables")
            self.variables[name] = VariableDraft()
        return self.variables[name]

    def add_row(self, row: Form) -> None:
        limits.check_count(len(self.rows) + 1, limits.ROWS, "rows")
        self.rows.append(row)

    def problem(self, names_objective: bool) -> Problem:
        """Build the problem. A ranged row becomes two rows, named with _low and _high."""
        draft, taken = Draft(one_line(self.title), self.variables), {r.name for r in self.rows}
        for sense, form in self.objectives:
            name = form.name if names_objective or self.objectives[1:] else ""
            draft.objectives.append(
                objective_draft(name, sense, form.formula)
                if form.products
                else ObjectiveDraft(name, sense, form.linear)
            )
        for position, row in enumerate(self.rows, 1):
            name, shift = row.name or fresh_name("row", position, taken), row.terms.pop(CONSTANT, 0)
            sides = [(">=", row.low, "_low"), ("<=", row.high, "_high")]
            sides = [("=", row.low, "")] if row.low == row.high else sides
            sides = [side for side in sides if math.isfinite(side[1])]
            for relation, side, ending in sides:
                label, rhs = name + ending if len(sides) == 2 else name, (side - shift,) * 4
                draft.rows.append(
                    row_draft(label, row.formula, relation, f.number(rhs))
                    if row.products
                    else RowDraft(label, row.linear, relation, rhs)
                )
        return draft.build()


def as_bound(value: float) -> float:
    return value if abs(value) < INFINITE else math.copysign(math.inf, value)

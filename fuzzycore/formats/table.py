"""The problem as a grid of text cells, read and written."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from fuzzycore.formats.grammar import INFINITY, RELATIONS, Reading, plain_name, unquoted
from fuzzycore.formats.notation import Notation
from fuzzycore.formats.statements import KEYWORDS
from fuzzycore.formats.text import objective_draft, row_draft
from fuzzycore.methods.base import named_numbers
from fuzzycore.model import formula as f
from fuzzycore.model import limits
from fuzzycore.model.building import Draft, RowDraft, VariableDraft, draft_of
from fuzzycore.model.errors import EntryError, InputError
from fuzzycore.model.formula import Formula
from fuzzycore.model.linear import CONSTANT, Linear, as_formula
from fuzzycore.model.problem import Problem, Sense
from fuzzycore.model.wording import decimal, quoted
from fuzzycore.numbers.trapezoids import ZERO, Corners

TRAILING = ("sense", "rhs", "penalty", "tolerance", "formula")
VARIABLE_SENSES = ("lower", "upper", "integer")
SENSES = ("max", "min", "per", "<=", ">=", "=", *VARIABLE_SENSES)
_YES, _NO = ("yes", "y", "x", "1", "true"), ("", "no", "n", "0", "false")
Line = tuple[str, ...]
Address = Callable[[int, int], str]


@dataclass(frozen=True)
class Table:
    """Each line holds a name, a cell a variable, then the TRAILING columns."""

    variables: tuple[str, ...]
    lines: tuple[Line, ...]
    title: str = ""

    @property
    def header(self) -> Line:
        return ("name", *self.variables, *TRAILING)

    def position(self, trailing: str) -> int:
        return 1 + len(self.variables) + TRAILING.index(trailing)

    def used_columns(self, *wanted: str) -> list[int]:
        """All but the optional columns that are empty and not wanted."""
        optional = {self.position(column) for column in TRAILING[2:] if column not in wanted}
        return [
            k
            for k in range(len(self.header))
            if k not in optional or any(line[k] for line in self.lines)
        ]

    def new_line(self, name: str, sense: str, cells: Sequence[str] = (), **trailing: str) -> Line:
        trailing["sense"] = sense
        entries = cells or [""] * len(self.variables)
        return (name, *entries, *(trailing.get(column, "") for column in TRAILING))

    def with_cell(self, line: int, column: int, text: str) -> "Table":
        old = self.lines[line]
        new = (*old[:column], text, *old[column + 1 :])
        return replace(self, lines=(*self.lines[:line], new, *self.lines[line + 1 :]))

    def with_line(self, index: int, line: Line) -> "Table":
        return replace(self, lines=(*self.lines[:index], line, *self.lines[index:]))

    def without_line(self, index: int) -> "Table":
        """An objective takes its denominator along."""
        senses = [line[self.position("sense")] for line in self.lines[index + 1 : index + 2]]
        end = index + (2 if senses == ["per"] else 1)
        return replace(self, lines=self.lines[:index] + self.lines[end:])

    @property
    def first_objective(self) -> int | None:
        senses = (line[self.position("sense")].lower() for line in self.lines)
        return next(
            (k for k, sense in enumerate(senses) if KEYWORDS.get(sense) in ("max", "min")), None
        )

    def with_objective_formula(self, text: str) -> "Table":
        """The first objective replaced by a formula."""
        if (k := self.first_objective) is None:
            return self.with_line(0, self.new_line("", "max", formula=text))
        name, sense = self.lines[k][0], self.lines[k][self.position("sense")]
        return self.without_line(k).with_line(k, self.new_line(name, sense, formula=text))

    def with_variable(self, name: str) -> "Table":
        end = self.position("sense")
        lines = tuple((*line[:end], "", *line[end:]) for line in self.lines)
        return replace(self, variables=(*self.variables, name), lines=lines)

    def without_variable(self, index: int) -> "Table":
        variables = self.variables[:index] + self.variables[index + 1 :]
        lines = tuple(line[: index + 1] + line[index + 2 :] for line in self.lines)
        return replace(self, variables=variables, lines=lines)

    def with_variable_renamed(self, index: int, name: str) -> "Table":
        old, column = self.variables[index], self.position("formula")
        table = replace(
            self, variables=(*self.variables[:index], name, *self.variables[index + 1 :])
        )
        for k, line in enumerate(self.lines):
            if line[column]:
                reading = Reading()
                formula = reading.value(line[column]).map_leaves(
                    lambda leaf: f.variable(name) if leaf == f.variable(old) else leaf
                )
                table = table.with_cell(k, column, Notation(reading.spellings).formula(formula))
        return table


def write_table(problem: Problem, notation: Notation | None = None) -> Table:
    style = notation or Notation()
    draft = draft_of(problem)
    table = Table(problem.variables, (), problem.title)

    def cell(corners: Corners | None) -> str:
        return "" if corners is None else style.number(corners)

    def line(name: str, sense: str, form: Linear, formula: Formula | None, **rest: str) -> Line:
        cells = [cell(form.get(variable)) for variable in problem.variables]
        rest.setdefault("rhs", cell(form.get(CONSTANT)))
        return table.new_line(
            name, sense, cells, formula=style.formula(formula) if formula else "", **rest
        )

    lines = []
    for objective in draft.objectives:
        lines.append(line(objective.name, objective.sense, objective.numerator, objective.formula))
        if objective.denominator is not None:
            lines.append(line("", "per", objective.denominator, None))
    for row in draft.rows:
        numbers = {"rhs": row.rhs, "penalty": row.penalty, "tolerance": row.tolerance}
        cells = {column: cell(corners) for column, corners in numbers.items()}
        lines.append(line(row.name, row.sense, row.terms, row.formula, **cells))
    kinds = draft.variables.values()
    properties = {
        "lower": [
            "free" if v.lower == -math.inf else decimal(v.lower) if v.lower else "" for v in kinds
        ],
        "upper": [decimal(v.upper) if v.upper < math.inf else "" for v in kinds],
        "integer": ["yes" if v.integer else "" for v in kinds],
    }
    lines += [table.new_line("", sense, cells) for sense, cells in properties.items() if any(cells)]
    return replace(table, lines=tuple(lines))


def read_table(table: Table, address: Address | None = None) -> tuple[Problem, Notation]:
    """`address` gives the spreadsheet name, such as E3, of a line and a column."""
    limits.check_count(len(table.variables), limits.VARIABLES, "variables")
    limits.check_count(len(table.lines), limits.ROWS + 2 * limits.OBJECTIVES + 3, "rows")
    return _Reader(table, address).read()


def read_number(text: str, reading: Reading | None = None) -> Corners:
    """One crisp or fuzzy number, in any form that model text allows."""
    reading = reading or Reading()
    hint = "write a number such as 2.5, 8/3, (1, 2, 3), [1, 2] or 4 ± 10%"
    if re.fullmatch(r"[-+−]?(nan|inf|infinity|∞)", text.strip(), re.I):
        raise InputError(f"{quoted(text)}: NaN and infinity are not allowed")
    try:
        value = reading.value(text)
    except InputError as error:
        is_syntax = str(error).startswith("expected") or "no meaning" in str(error)
        raise InputError(f"cannot read {quoted(text)}: {hint if is_syntax else error}") from None
    # 1-2 in a cell is more likely a range than a subtraction.
    if value.operation != "number" or re.fullmatch(r"[\d.]+\s*[-–]\s*[\d.]+", text.strip()):
        raise InputError(f"cannot read {quoted(text)}: {hint}")
    return value.corners


def read_point(text: str, problem: Problem) -> dict[str, float]:
    """`x1=1.5, x2=0.5`, or just the values in the order of the variables."""
    try:
        if "=" in text:
            typed = named_numbers(text)
        else:
            typed = dict(zip(problem.variables, text.strip("()[] ").split(","), strict=True))
    except ValueError:
        example = ", ".join(f"{name}=1" for name in problem.variables[:3])
        raise InputError(
            f"cannot read the point {quoted(text)}: give each variable a value, as in {example}"
        ) from None
    point = {}
    for name, value in typed.items():
        low, _, _, high = read_number(value.strip())
        if low != high:
            raise InputError(f"the value of {name} must be crisp")
        point[name if name in problem.variables else unquoted(name)] = low
    return point


class _Reader:
    def __init__(self, table: Table, address: Address | None) -> None:
        self.table, self.address = table, address
        self.reading = Reading()
        self.variables = [plain_name(" ".join(name.split())) for name in table.variables]
        self.draft = Draft(table.title, {name: VariableDraft() for name in self.variables})
        self.numbers: dict[str, Corners] = {}
        self.origins: list[tuple[object, int]] = []
        self.line = self.column = 0
        self.previous_sense = ""

    def read(self) -> tuple[Problem, Notation]:
        seen = set()
        for column, name in enumerate(self.variables, 1):
            if name in seen or not name:
                cause = (
                    f"two variables are called {quoted(name)}" if name else "a variable has no name"
                )
                where = f"cell {self.address(-1, column)}" if self.address else "the header"
                raise InputError(f"{where}: {cause}")
            seen.add(name)
        for self.line, cells in enumerate(self.table.lines):  # noqa: B020
            try:
                if any(cell.strip() for cell in cells if cell):
                    self._take_line()
            except InputError as error:
                raise InputError(f"{self._place()}: {error}") from None
        try:
            return self.draft.build(), Notation(self.reading.spellings)
        except EntryError as error:
            lines = [k for entry, k in self.origins if getattr(entry, "name", "") == error.owner]
            if not lines:
                raise
            header = ("", *self.variables, *TRAILING)
            self.line, self.column = lines[-1], header.index(error.column or "")
            raise InputError(f"{self._place()}: {error.cause}") from None

    def _place(self) -> str:
        name = self.table.lines[self.line][0].strip()
        place = (
            f"row {quoted(name) if name else self.line + 1}, column "
            f"{self.table.header[self.column]}"
        )
        return f"cell {self.address(self.line, self.column)} ({place})" if self.address else place

    def _text(self, column: int | str) -> str:
        self.column = self.table.position(column) if isinstance(column, str) else column
        return self.table.lines[self.line][self.column].strip()

    def _number(self, column: int | str) -> Corners | None:
        text = self._text(column)
        if text and text not in self.numbers:
            self.numbers[text] = read_number(text, self.reading)
        return self.numbers.get(text)

    def _form(self) -> Linear:
        cells = self.table.lines[self.line]
        given = ((name, self._number(j)) for j, name in enumerate(self.variables, 1) if cells[j])
        return {name: corners for name, corners in given if corners}

    def _with_formula(self, form: Linear) -> Formula | None:
        text = self._text("formula")
        if not text:
            return None
        reading = Reading(self.reading.spellings, dict.fromkeys(self.draft.variables, 1))
        formula = reading.value(text)
        reading.check_functions()
        for name in formula.variables():
            self.draft.variables.setdefault(name, VariableDraft())
        return f.total([formula, as_formula(form)]) if form else formula

    def _take_line(self) -> None:
        typed = self._text("sense")
        sense = RELATIONS.get(typed) or KEYWORDS.get(typed.lower(), typed.lower())
        if sense not in SENSES:
            found = f"{quoted(typed)} is no sense" if typed else "the sense is missing"
            raise InputError(f"{found}: write one of {', '.join(SENSES)}")
        name = plain_name(" ".join(self._text(0).split()))
        if sense in RELATIONS:
            self._take_row(name, sense)
        else:
            for column in TRAILING[1:] if sense in VARIABLE_SENSES else TRAILING[2:4]:
                if self._text(column):
                    raise InputError(f"a line with the sense {sense} takes no {column}")
            if sense in VARIABLE_SENSES:
                self._take_variables(sense)
            else:
                self._take_objective(name, sense)
        self.previous_sense = sense

    def _take_row(self, name: str, sense: str) -> None:
        terms, rhs = self._form(), self._number("rhs")
        if rhs is None:
            raise InputError("the right-hand side is missing; write 0 if it is zero")
        formula = self._with_formula(terms)
        row = (
            row_draft(name, formula, sense, f.number(rhs))
            if formula
            else RowDraft(name, terms, sense, rhs)
        )
        row.penalty, row.tolerance = self._number("penalty"), self._number("tolerance")
        self.draft.rows.append(row)
        self.origins.append((row, self.line))

    def _take_objective(self, name: str, sense: str) -> None:
        form = self._form()
        if constant := self._number("rhs"):
            form[CONSTANT] = constant
        formula = self._with_formula(form)
        if sense != "per":
            direction: Sense = "max" if sense == "max" else "min"
            objective = objective_draft(name, direction, formula or f.number(ZERO))
            objective.numerator = objective.numerator if formula else form
            self.draft.objectives.append(objective)
            self.origins.append((objective, self.line))
            return
        self._text("sense")
        if self.previous_sense not in ("max", "min"):
            raise InputError("a 'per' line is a denominator, and stands right under its objective")
        objective = self.draft.objectives[-1]
        if formula or objective.formula or objective.denominator:
            raise InputError("an objective with a formula takes its denominator in the formula")
        if all(corners == ZERO for corners in form.values()):
            raise InputError("the denominator is zero")
        objective.denominator = form

    def _take_variables(self, sense: str) -> None:
        for column, name in enumerate(self.variables, 1):
            text, variable = self._text(column).lower(), self.draft.variables[name]
            if sense == "integer":
                if text not in _YES + _NO:
                    raise InputError(f"cannot read {quoted(text)}: write yes or no")
                variable.integer = text in _YES
            elif text == "free" or text.lstrip("+-−") in INFINITY:
                setattr(variable, sense, -math.inf if sense == "lower" else math.inf)
            elif bound := self._number(column):
                if bound[0] != bound[3]:
                    raise InputError("a variable's bound must be crisp; use a row for a fuzzy one")
                setattr(variable, sense, bound[0])

"""Read model text (.flp)."""

import math
import re
import warnings
from collections import Counter
from dataclasses import replace
from itertools import pairwise, product

from fuzzycore.formats.text.ambiguities import check_ambiguities
from fuzzycore.formats.text.grammar import (
    MIRRORED,
    NAME,
    QUOTED,
    SHARE,
    Chain,
    Misread,
    Reading,
    glued_products,
    unquoted,
)
from fuzzycore.formats.text.notation import CAVEAT, LAST, Notation
from fuzzycore.formats.text.plain import plain_start
from fuzzycore.formats.text.preparing import prepared
from fuzzycore.formats.text.statements import DECLARATIONS, Script, Statement
from fuzzycore.judging.lint import lint
from fuzzycore.model import formula as f
from fuzzycore.model import limits
from fuzzycore.model.building import Draft, ObjectiveDraft, RowDraft, VariableDraft
from fuzzycore.model.errors import EntryError, InputError
from fuzzycore.model.formula import Formula
from fuzzycore.model.linear import CONSTANT, as_linear, as_ratio
from fuzzycore.model.problem import Problem, Sense
from fuzzycore.model.wording import listing, quoted
from fuzzycore.numbers.trapezoids import ZERO, Corners


def parse(text: str) -> Problem:
    """Return the problem that model text describes. Each assumption is issued as a warning."""
    problem, notation = read_text(text)
    for note in (*notation.notes, *lint(problem)):
        warnings.warn(note, stacklevel=2)
    return problem


def read_text(text: str) -> tuple[Problem, Notation]:
    script, notes = prepared(text)
    problem, notation = _ModelTextReader(script, Reading()).read()
    for comment in (line for group in notation.comments.values() for line in group):
        if comment.startswith(CAVEAT):
            problem = replace(problem, caveat=comment.removeprefix(CAVEAT))
    return problem, replace(notation, notes=(*notes, *notation.notes))


def objective_draft(name: str, sense: Sense, formula: Formula) -> ObjectiveDraft:
    """Classify a formula as a linear, a fractional or a nonlinear objective."""
    if (linear := as_linear(formula)) is not None:
        return ObjectiveDraft(name, sense, linear)
    if ratio := as_ratio(formula):
        return ObjectiveDraft(name, sense, *ratio)
    return ObjectiveDraft(name, sense, {}, formula=formula)


def row_draft(name: str, left: Formula, sense: str, right: Formula) -> RowDraft:
    if left.operation == "number" and right.operation != "number":
        left, sense, right = right, MIRRORED[sense], left
    rhs = ZERO
    if right.operation == "number":
        rhs = right.corners
    else:
        left = f.total([left, f.minus(right)])
    terms = as_linear(left)
    if terms is None:
        return RowDraft(name, {}, sense, rhs, formula=left)
    return RowDraft(name, terms, sense, f.added(rhs, f.scaled(terms.pop(CONSTANT, ZERO), -1)))


def share_of(rhs: Corners, percent: Corners) -> Corners:
    """Turn a tolerance in percent of the right side's most possible value into an amount."""
    size = abs(rhs[1] + rhs[2]) / 2
    a, b, c, d = (size * corner / 100 for corner in percent)
    return a, b, c, d


class _ModelTextReader:
    def __init__(self, script: Script, reading: Reading) -> None:
        self.script, self.reading = script, reading
        self.draft = Draft()
        self.origins: list[tuple[ObjectiveDraft | RowDraft, Statement]] = []
        self.bounds: list[tuple[Statement, str, str, float]] = []
        self.taken = {statement.name for statement in script.statements}
        self.on_the_right: Counter[str] = Counter()
        self.chains: list[str] = []

    def read(self) -> tuple[Problem, Notation]:
        script = self.script
        kinds = Counter(statement.kind for statement in script.statements)
        limits.check_count(kinds["row"], limits.ROWS, "rows")
        limits.check_count(kinds["max"] + kinds["min"], limits.OBJECTIVES, "objectives")
        declarations = [s for s in script.statements if s.kind in DECLARATIONS]
        try:
            for statement in declarations:
                if statement.kind == "variables":
                    self.reading.variables |= dict.fromkeys(self._names(statement), 1)
            for statement in script.statements:
                self._take(statement)
                limits.check_count(len(self.reading.variables), limits.VARIABLES, "variables")
            if products := self._products(declarations):
                return _ModelTextReader(script, Reading(products=products)).read()
            self.reading.check_functions()
            check_ambiguities(script, self.reading.variables)
            self.draft.variables = {name: VariableDraft() for name in self.reading.variables}
            for statement in declarations:
                self._declare(statement)
            self._apply_bounds()
            problem = self.draft.build()
        except Misread as error:
            raise InputError(f"{script.place(error.offset)}: {error}") from None
        except EntryError as error:
            raise InputError(f"{self._place_of(error.owner)}{error}") from None
        return problem, Notation(self.reading.spellings, self._comments(), self._notes())

    def _body(self, statement: Statement) -> str:
        return self.script.code[statement.start : statement.end]

    def _first_offset(self, statement: Statement) -> int:
        return statement.end - len(self._body(statement).lstrip())

    def _take(self, statement: Statement) -> None:
        body = self._body(statement)
        try:
            if statement.kind == "title":
                is_quoted = re.fullmatch(QUOTED, body)
                self.draft.title = body[1:-1].replace('""', '"') if is_quoted else body
            elif statement.kind == "max" or statement.kind == "min":
                terms, rest = plain_start(body, self.reading, is_row=False)
                formula = _finite(self.reading.value(body[rest:], statement.start + rest))
                objective = objective_draft(self._name_of(statement), statement.kind, formula)
                objective.numerator = terms | objective.numerator
                self.draft.objectives.append(objective)
                self.origins.append((objective, statement))
            elif statement.kind in ("row", "bound"):
                body = body.rstrip(" \n,")
                terms, rest = plain_start(body, self.reading, is_row=True)
                for chain in _separate(self.reading.chain(body[rest:], statement.start + rest)):
                    self._take_chain(chain, statement)
                if terms:
                    self.draft.rows[-1].terms = terms | self.draft.rows[-1].terms
        except Misread:
            raise
        except InputError as error:
            raise Misread(str(error), self._first_offset(statement)) from None

    def _take_chain(self, chain: Chain, statement: Statement) -> None:
        limits.check_count(math.prod(sorted(map(len, chain.sides))[-2:]), limits.ROWS, "rows")
        links = zip(pairwise(chain.sides), chain.relations, strict=True)
        pairs = [(left, sense, right) for sides, sense in links for left, right in product(*sides)]
        bounds = [bound for pair in pairs if (bound := _as_bound(*pair))]
        if len(bounds) == len(pairs) and not statement.name and not chain.allowances:
            # One plain row such as x <= 4 stays a row, so that it can take a penalty.
            is_sign = bounds[0][1] == ">=" and bounds[0][2] <= 0
            if statement.kind == "bound" or len(pairs) > 1 or is_sign:
                self.bounds += [(statement, *bound) for bound in bounds]
                return
        if statement.kind == "bound":
            raise InputError("under 'bounds', compare one variable with a plain number: x <= 4")
        allowances = {word: _number(word, value) for word, value in chain.allowances.items()}
        stem = self._name_of(statement)
        self._watch_sides(chain, statement)
        for position, (left, relation, right) in enumerate(pairs, 1):
            name = f"{stem}_{position}" if stem and len(pairs) > 1 else stem
            row = row_draft(name, _finite(left), relation, _finite(right))
            row.penalty, row.tolerance = allowances.get("penalty"), allowances.get("tolerance")
            if SHARE in allowances:
                typed = [side.corners for side in (right, left) if side.operation == "number"]
                if not typed:
                    raise InputError("a tolerance in percent needs a number on the right side")
                row.tolerance = share_of(typed[0], allowances[SHARE])
            self.draft.rows.append(row)
            self.origins.append((row, statement))

    def _name_of(self, statement: Statement) -> str:
        name = statement.name or ("" if statement.label in self.taken else statement.label)
        self.taken.add(name)
        return name

    def _watch_sides(self, chain: Chain, statement: Statement) -> None:
        first, *_, last = (side[0] for side in chain.sides)
        if first.operation == "number":
            return
        self.on_the_right.update(node.name for node in last.walk() if node.operation == "variable")
        if len(chain.sides) > 2 and chain.sides[1][0].operation in ("times", "sum"):
            self.chains.append(f"line {self.script.line_at(self._first_offset(statement))}")

    def _notes(self) -> tuple[str, ...]:
        uses, notes = self.reading.variables, []
        lone = [name for name, count in self.on_the_right.items() if count == uses[name]]
        if names := [name for name in lone if self.draft.variables[name] == VariableDraft()]:
            notes.append(
                f"Read as a variable, though it stands only on a right side: {listing(names)}. "
                "If it is a unit or a label, put # before it."
            )
        if self.chains:
            notes.append(
                f"The comparisons of {listing(self.chains)} were read as one chain. If they are "
                "separate rows, put ; between them."
            )
        return tuple(notes)

    def _names(self, statement: Statement) -> dict[str, int]:
        names = {}
        for found in re.finditer(rf"{QUOTED}|[^\s,]+", self._body(statement)):
            offset = statement.start + found.start()
            if not re.fullmatch(f"{QUOTED}|{NAME}", found[0]):
                raise Misread(f"expected a variable's name, but found {quoted(found[0])}", offset)
            if found[0] != "and":
                names[unquoted(found[0])] = offset
        return names

    def _declare(self, statement: Statement) -> None:
        for name, offset in self._names(statement).items():
            variable = self.draft.variables.get(name)
            if variable is None:
                raise Misread(f"{quoted(name)} is in no objective and no row", offset)
            variable.integer |= statement.kind in ("integer", "binary")
            if statement.kind == "binary":
                self.bounds += [(statement, name, ">=", 0.0), (statement, name, "<=", 1.0)]
            if statement.kind == "free":
                variable.lower = -math.inf

    def _products(self, declarations: list[Statement]) -> dict[str, list[str]]:
        """Return the names to read as products. A declared or quoted name is never one."""
        variables = self.reading.variables
        kept = self.reading.in_quotes.union(*map(self._names, declarations))
        return {} if self.reading.products else glued_products(variables.keys() - kept, variables)

    def _apply_bounds(self) -> None:
        """Apply all typed bounds together. Only the default lower bound gives way to them."""
        for _, name, sense, _ in self.bounds:
            if sense != "<=":
                self.draft.variables[name].lower = -math.inf
        for _, name, sense, value in self.bounds:
            variable = self.draft.variables[name]
            variable.lower = variable.lower if sense == "<=" else max(variable.lower, value)
            variable.upper = variable.upper if sense == ">=" else min(variable.upper, value)

    def _place_of(self, owner: str) -> str:
        statements = [statement for entry, statement in self.origins if entry.name == owner]
        statements = statements or [s for s, name, _, _ in self.bounds if name == owner]
        return f"{self.script.place(self._first_offset(statements[-1]))}, " if statements else ""

    def _comments(self) -> dict[str, list[str]]:
        owners = {id(statement): entry.name for entry, statement in reversed(self.origins)}
        comments: dict[str, list[str]] = {}
        waiting: list[str] = []
        for statement in self.script.statements:
            waiting += statement.comments
            if waiting and id(statement) in owners:
                comments[owners[id(statement)]], waiting = waiting, []
        return comments | {LAST: waiting + self.script.last_comments}


def _separate(chain: Chain) -> list[Chain]:
    """Split `x >= 0, y <= 4` into two rows, but keep `0 <= x, y <= 4` as one chain."""
    chains = [Chain([chain.sides[0]], [], chain.allowances)]
    links = zip(chain.relations, chain.sides[1:], strict=True)
    for position, (relation, side) in enumerate(links, 1):
        is_list = all(value.operation == "variable" for value in side)
        is_list &= chains[-1].sides[-1][0].operation == "number"
        chains[-1].relations.append(relation)
        chains[-1].sides.append(side if is_list else side[:1])
        if len(side) > 1 and not is_list:
            is_last = position == len(chain.relations)
            if is_last or (side[1].operation == "number" and len(side) > 2):
                raise InputError("a comma stands inside a number or a row; write 1.5 and 1000")
            chains.append(Chain([side[1:]], [], chain.allowances))
    for part in chains:
        lists = [side for side in part.sides if len(side) > 1]
        if any(value.operation != "variable" for side in lists for value in side):
            raise InputError("a comma stands inside a number or a row; write 1.5 and 1000")
    return chains


def _as_bound(left: Formula, sense: str, right: Formula) -> tuple[str, str, float] | None:
    if right.operation == "variable":
        left, sense, right = right, MIRRORED[sense], left
    if left.operation == "variable" and right.constant is not None:
        return left.name, sense, right.constant
    return None


def _finite(formula: Formula) -> Formula:
    if any(math.isinf(node.corners[0]) for node in formula.walk()):
        raise InputError("infinity is allowed only as a variable's bound")
    return formula


def _number(word: str, value: Formula) -> Corners:
    if value.operation != "number":
        raise InputError(f"a {word.rstrip('%')} must be a number")
    return value.corners

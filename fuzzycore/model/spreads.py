"""Widening a problem's numbers, and setting its penalties and tolerances."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from typing import Literal, get_args

import numpy as np

from fuzzycore.model.errors import InputError
from fuzzycore.model.formula import Formula
from fuzzycore.model.problem import Objective, Problem
from fuzzycore.model.validation import validated
from fuzzycore.numbers.trapezoids import Flags, Floats, as_corners, crisp, is_fuzzy, middle

Group = Literal["objective", "matrix", "rhs", "penalty"]
GROUPS: tuple[Group, ...] = get_args(Group)
Allowance = Literal["penalty", "tolerance"]
Change = Callable[[Floats], Floats]


@dataclass(frozen=True)
class Spread:
    """How far a support reaches beyond its core: an amount, or a percentage of the number."""

    amount: float
    relative: bool = False

    @classmethod
    def parse(cls, given: str | float) -> "Spread":
        text = str(given).strip()
        try:
            amount = float(text.removesuffix("%"))
        except ValueError:
            amount = np.nan
        if not 0 <= amount < np.inf:
            raise InputError(f"spread: {text!r} is not an amount such as 0.5 or 5%")
        return cls(amount, text.endswith("%"))

    def widen(self, numbers: Floats) -> Floats:
        """The numbers with this spread. A lopsided number stays lopsided."""
        reach = np.abs(middle(numbers)) * self.amount / 100 if self.relative else self.amount
        left, right = numbers[:, 1] - numbers[:, 0], numbers[:, 3] - numbers[:, 2]
        width = left + right
        is_lopsided = np.abs(left - right) > 1e-9 * width
        lean = np.divide(2 * left, width, out=np.ones(len(width)), where=is_lopsided)
        widened = numbers.copy()
        widened[:, 0] = numbers[:, 1] - reach * lean
        widened[:, 3] = numbers[:, 2] + reach * (2 - lean)
        for k in np.flatnonzero(is_lopsided).tolist():  # the text shows every digit
            low, high = (float(f"{end:.12g}") for end in widened[k, ::3])
            widened[k, ::3] = min(low, numbers[k, 1]), max(high, numbers[k, 2])
        return widened


def with_penalties(problem: Problem, penalties: Floats) -> Problem:
    """Each inequality row that has no penalty gets its entry of these."""
    rows = problem.rows
    lacking = (rows.senses != "=") & ~rows.has_penalty
    given = np.where(lacking[:, None], crisp(penalties), rows.penalty)
    return validated(replace(problem, rows=replace(rows, penalty=given)))


def spread_crisp_numbers(problem: Problem, spread: Spread) -> Problem:
    """Those of the objective, the inequality rows and their penalties."""

    def widen(numbers: Floats) -> Floats:
        return np.where(is_fuzzy(numbers)[:, None], numbers, spread.widen(numbers))

    inequalities = np.asarray(problem.rows.senses != "=")
    return validated(_changed(problem, GROUPS, widen, inequalities))


def with_spread(
    problem: Problem, group: Group, spread: Spread, only_soft_rows: bool = False
) -> Problem:
    """Every number of the group that can be fuzzy gets this spread."""
    in_rows = problem.rows.has_penalty if only_soft_rows else _can_be_fuzzy(problem)
    return validated(_changed(problem, [group], spread.widen, in_rows))


def numbers_of(problem: Problem, group: Group) -> Floats:
    """The numbers that `with_spread` would change."""
    found = [np.empty((0, 4))]

    def collect(numbers: Floats) -> Floats:
        found.append(numbers)
        return numbers

    _changed(problem, [group], collect, _can_be_fuzzy(problem))
    return np.vstack(found)


def spreads_of(numbers: Floats, relative: bool) -> Floats:
    reach = (numbers[:, 1] - numbers[:, 0] + numbers[:, 3] - numbers[:, 2]) / 2
    size = np.abs(middle(numbers))
    return 100 * reach[size > 0] / size[size > 0] if relative else reach


def with_allowance(
    problem: Problem, kind: Allowance, row: int, value: float, relative: bool = False
) -> Problem:
    """One row's penalty or tolerance moved to `value`, keeping its spread where it fits."""
    numbers = np.array(getattr(problem.rows, kind))
    old = np.nan_to_num(numbers[row])
    centre = float(middle(old))
    offsets = (old - centre) * (value / centre if relative and centre else 1.0)
    if -offsets[0] > value:
        offsets *= value / -offsets[0]
    numbers[row] = np.maximum(0.0, value + np.array([float(f"{o:.12g}") for o in offsets]))
    return validated(replace(problem, rows=replace(problem.rows, **{str(kind): numbers})))  # type: ignore[arg-type]


def _can_be_fuzzy(problem: Problem) -> Flags:
    """By row. No plan could meet a hard equality for all values of a fuzzy number."""
    rows = problem.rows
    return np.asarray((rows.senses != "=") | rows.has_penalty)


def _changed(
    problem: Problem, groups: Collection[Group], change: Change, in_rows: Flags
) -> Problem:
    def changed(group: Group, numbers: Floats, where: Flags) -> Floats:
        chosen = where & np.nan_to_num(numbers).any(axis=1)
        if group not in groups or not chosen.any():
            return numbers
        result = numbers.copy()
        result[chosen] = change(numbers[chosen])
        return result

    def changed_formula(group: Group, formula: Formula) -> Formula:
        """Only coefficients: a number in an exponent or inside brackets shapes the curve."""
        if formula.operation == "number":
            numbers = changed(group, np.array([formula.corners]), np.array([True]))
            return formula._replace(corners=as_corners(numbers[0]))
        if formula.operation not in ("sum", "times", "over"):
            return formula
        reached = len(formula.parts) if formula.operation == "sum" else 1
        parts = (changed_formula(group, part) for part in formula.parts[:reached])
        return formula._replace(parts=(*parts, *formula.parts[reached:]))

    def changed_objective(objective: Objective) -> Objective:
        if objective.formula:
            return replace(objective, formula=changed_formula("objective", objective.formula))
        top, *bottom = (changed("objective", f, np.array(True)) for f in objective.forms)
        return replace(objective, numerator=top, denominator=bottom[0] if bottom else None)

    rows, matrix = problem.rows, problem.rows.matrix
    entries = in_rows[matrix.entry_rows]
    return replace(
        problem,
        objectives=tuple(map(changed_objective, problem.objectives)),
        rows=replace(
            rows,
            matrix=replace(matrix, corners=changed("matrix", matrix.corners, entries)),
            rhs=changed("rhs", rows.rhs, in_rows),
            penalty=np.maximum(changed("penalty", rows.penalty, in_rows), 0.0),
            formulas={
                i: changed_formula("matrix", formula) if in_rows[i] else formula
                for i, formula in rows.formulas.items()
            },
        ),
    )

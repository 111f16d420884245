"""Where each fuzzy number of a problem stands, and the problem with one of them changed."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count
from typing import Literal, NamedTuple

import numpy as np

from fuzzycore.model.formula import Formula
from fuzzycore.model.problem import Problem
from fuzzycore.numbers.trapezoids import Corners, Floats, as_corners, is_fuzzy

Kind = Literal[
    "numerator", "denominator", "formula", "matrix", "row formula", "rhs", "penalty", "tolerance"
]
OF_OBJECTIVES = ("numerator", "denominator", "formula")


class Place(NamedTuple):
    kind: Kind
    owner: int
    """The objective or the row."""
    position: int
    """The column of a form, the entry of the matrix, or which fuzzy number of a formula."""
    corners: Corners

    def name(self, problem: Problem) -> str:
        variables, is_row = problem.variables, self.kind not in OF_OBJECTIVES
        owner = problem.rows.names[self.owner] if is_row else problem.objectives[self.owner].name
        if self.kind in ("numerator", "denominator"):
            term = (*variables, "the constant")[self.position]
            return f"{term} in {'the denominator of ' * (self.kind == 'denominator')}{owner}"
        if self.kind == "matrix":
            return f"{variables[problem.rows.matrix.columns[self.position]]} in {owner}"
        if self.kind.endswith("formula"):
            return f"fuzzy number {self.position + 1} of {owner}"
        return f"{'limit' if self.kind == 'rhs' else self.kind} of {owner}"


def fuzzy_places(problem: Problem) -> Iterator[Place]:
    def among(numbers: Floats) -> Iterator[tuple[int, Corners]]:
        return ((k, as_corners(numbers[k])) for k in np.flatnonzero(is_fuzzy(numbers)).tolist())

    def within(formula: Formula | None) -> Iterator[tuple[int, Corners]]:
        return enumerate(formula.fuzzy_numbers() if formula else ())

    rows = problem.rows
    for k, objective in enumerate(problem.objectives):
        yield from (Place("numerator", k, *found) for found in among(objective.numerator))
        if objective.denominator is not None:
            yield from (Place("denominator", k, *found) for found in among(objective.denominator))
        yield from (Place("formula", k, *found) for found in within(objective.formula))
    for entry, corners in among(rows.matrix.corners):
        yield Place("matrix", int(rows.matrix.entry_rows[entry]), entry, corners)
    for i, formula in rows.formulas.items():
        yield from (Place("row formula", i, *found) for found in within(formula))
    for kind in ("rhs", "penalty", "tolerance"):
        yield from (Place(kind, i, i, corners) for i, corners in among(getattr(rows, kind)))


def with_value(problem: Problem, place: Place, value: float) -> Problem:
    """The problem in which that number is known exactly."""

    def put(numbers: Floats) -> Floats:
        changed = numbers.copy()
        changed[place.position] = value
        return changed

    def put_in(formula: Formula) -> Formula:
        seen = count()

        def leaf(node: Formula) -> Formula:
            is_meant = node.corners[0] < node.corners[3] and next(seen) == place.position
            return node._replace(corners=(value,) * 4) if is_meant else node

        return formula.map_leaves(leaf)

    rows, kind, k = problem.rows, str(place.kind), place.owner
    if kind in OF_OBJECTIVES:
        objectives, old = list(problem.objectives), getattr(problem.objectives[k], kind)
        new = {kind: put_in(old) if kind == "formula" else put(old)}
        objectives[k] = replace(objectives[k], **new)  # type: ignore[arg-type]
        return replace(problem, objectives=tuple(objectives))
    if kind == "matrix":
        rows = replace(rows, matrix=replace(rows.matrix, corners=put(rows.matrix.corners)))
    elif kind == "row formula":
        rows = replace(rows, formulas={**rows.formulas, k: put_in(rows.formulas[k])})
    else:
        rows = replace(rows, **{kind: put(getattr(rows, kind))})  # type: ignore[arg-type]
    return replace(problem, rows=rows)

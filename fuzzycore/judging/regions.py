"""The crisp regions that fuzzy linear rows stand for."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from fuzzycore.engine.polyhedron import Block, Polyhedron
from fuzzycore.engine.tolerances import EPSILON, FEASIBILITY
from fuzzycore.model.intervals import cuts_at
from fuzzycore.model.problem import Objective, Problem
from fuzzycore.model.validation import validated
from fuzzycore.numbers.trapezoids import Flags, Floats, crisp, middle, negate, weighed

Rank = Callable[[Floats], Floats]


def with_forms(problem: Problem, change: Callable[[Floats], Floats]) -> tuple[Objective, ...]:
    """Return the objectives with each numerator and denominator changed."""
    objectives = []
    for objective in problem.objectives:
        bottom = None if objective.denominator is None else change(objective.denominator)
        top = change(objective.numerator)
        objectives.append(replace(objective, numerator=top, denominator=bottom))
    return tuple(objectives)


def ranked(problem: Problem, cost_rank: Rank, row_rank: Rank) -> Problem:
    """Return the crisp problem, with every row hard and each number replaced by its rank."""
    rows = problem.rows
    objectives = with_forms(problem, lambda form: crisp(cost_rank(form)))
    absent = np.full_like(rows.rhs, np.nan)
    matrix = replace(rows.matrix, corners=crisp(row_rank(rows.matrix.corners)))
    rows = replace(
        rows, matrix=matrix, rhs=crisp(row_rank(rows.rhs)), penalty=absent, tolerance=absent
    )
    return validated(replace(problem, objectives=objectives, rows=rows))


def ranked_region(problem: Problem, rank: Rank = middle, chosen: Flags | None = None) -> Polyhedron:
    """Return the region with every row hard and each number replaced by its rank."""
    rows = problem.rows
    rhs = rank(rows.rhs)
    region = _box(problem).with_rows(
        rows.matrix.holding(rank(rows.matrix.corners)),
        np.where(rows.floors, rhs, -np.inf),
        np.where(rows.caps, rhs, np.inf),
        np.arange(len(rows)),
    )
    return region.only(_linear_rows(problem, chosen))


def cut_region(
    problem: Problem,
    alpha: float,
    *,
    pessimistic: bool,
    chosen: Flags | None = None,
    signs_of: Floats | None = None,
) -> Polyhedron:
    """Return where the chosen rows hold for all values in the α-cuts (pessimistic), or some."""
    weights = np.array([1 - alpha, alpha, 0.0, 0.0])[:: -1 if pessimistic else 1]
    return weighted_region(problem, np.tile(weights, (len(problem.rows), 1)), chosen, signs_of)


def weighted_region(
    problem: Problem, weights: Floats, chosen: Flags | None = None, signs_of: Floats | None = None
) -> Polyhedron:
    """Return where each chosen row's weights on the corners of its excess give at most 0.

    A negative value swaps the ends of its coefficients. So with `signed_in_rows` variables, this is
    right only for the plans that have the signs of `signs_of`.
    """
    rows, matrix = problem.rows, problem.rows.matrix
    chosen = _linear_rows(problem, chosen)
    if not chosen.any():
        return _box(problem)
    by_entry = weights[matrix.entry_rows]
    small, large = weighed(matrix.corners, by_entry[:, ::-1]), weighed(matrix.corners, by_entry)
    if signs_of is not None:
        small, large = np.where(signs_of[matrix.columns] < 0, [large, small], [small, large])
    least, most = weighed(rows.rhs, weights[:, ::-1]), weighed(rows.rhs, weights)
    # A fuzzy equality needs a row for each side; a crisp one stays a single row.
    split = rows.caps & rows.floors & rows.fuzzy
    region = _box(problem).with_rows(
        matrix.holding(np.where(rows.caps[matrix.entry_rows], large, small)),
        np.where(rows.floors & ~split, most, -np.inf),
        np.where(rows.caps, least, np.inf),
        np.arange(len(rows)),
    )
    region = region.only(chosen)
    if (again := np.flatnonzero(split & chosen)).size:
        region = region.with_rows(matrix.holding(small)[again], most[again], origins=again)
    return region


def hard_region(problem: Problem, alpha: float, signs_of: Floats | None = None) -> Polyhedron:
    """Return where the rows without a penalty hold for every value in the α-cuts."""
    return cut_region(
        problem, alpha, pessimistic=True, chosen=~problem.rows.has_penalty, signs_of=signs_of
    )


def left_sides(problem: Problem, x: Floats) -> Floats:
    left = problem.rows.matrix.times(x)
    for i, formula in problem.rows.formulas.items():
        low, high = cuts_at(formula, problem.named(x), np.array([0.0, 1.0]))
        left[i] = np.clip(np.concatenate([low, high[::-1]]), -1e100, 1e100)
    return left


def residuals(problem: Problem, x: Floats) -> Floats:
    """Return each row's left side less its right, as a trapezoid without rounding noise."""
    rows = problem.rows
    reach = np.where(problem.integer, 10 * EPSILON, FEASIBILITY) * np.abs(x)
    terms = np.abs(rows.matrix.corners).max(axis=1, initial=0.0) * reach[rows.matrix.columns]
    sizes = np.bincount(rows.matrix.entry_rows, terms, len(rows)).astype(float)
    left, nonlinear = left_sides(problem, x), list(rows.formulas)
    sizes[nonlinear] = FEASIBILITY * np.abs(left[nonlinear]).max(axis=1)
    residual = left + negate(rows.rhs)
    return np.where(np.abs(residual) <= sizes[:, None], 0.0, residual)


def _box(problem: Problem) -> Polyhedron:
    box = Polyhedron.box(problem.lower, problem.upper, problem.integer)
    variables = Block("{}", problem.variables)
    return replace(box, origin_names=problem.rows.names, column_blocks=((0, variables),))


def _linear_rows(problem: Problem, chosen: Flags | None) -> Flags:
    is_linear = np.ones(len(problem.rows), dtype=bool) if chosen is None else chosen.copy()
    is_linear[list(problem.rows.formulas)] = False
    return is_linear

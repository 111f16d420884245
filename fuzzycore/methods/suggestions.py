"""Making a crisp model fuzzy in one step."""

from typing import Literal

import numpy as np

from fuzzycore.engine.budget import time_limit
from fuzzycore.engine.highs import ScaledSolver
from fuzzycore.engine.ratio import ratio_slopes
from fuzzycore.engine.tolerances import TIE
from fuzzycore.judging.regions import ranked_region
from fuzzycore.methods.base import Options
from fuzzycore.methods.common import refusals
from fuzzycore.methods.crisp import CRISP
from fuzzycore.model import limits
from fuzzycore.model.errors import InputError
from fuzzycore.model.problem import Problem
from fuzzycore.model.spreads import (
    GROUPS,
    Spread,
    spread_crisp_numbers,
    with_penalties,
    with_spread,
)
from fuzzycore.numbers.trapezoids import Floats, middle

MARKUP = 2.0
"""At its shadow price a row is just worth breaking, so a suggested penalty is this much more."""
USUAL_SPREAD = Spread(10, relative=True)


def fuzzify(
    problem: Problem,
    *,
    spread: str | float | None = None,
    penalty: float | Literal["auto"] | None = None,
) -> Problem:
    """Give `penalty` to each inequality row that has none, then `spread` to the crisp numbers.

    The penalty "auto" is twice the row's shadow price. The spread (0.5 or "5%") reaches the
    objective, the inequality rows and their penalties. Zeros, equalities and bounds stay crisp.
    """
    if penalty == "auto":
        problem = with_penalties(problem, suggested_penalties(problem))
    elif penalty is not None:
        if isinstance(penalty, str) or not 0 <= penalty <= limits.MAGNITUDE:
            raise InputError(f"penalty: {penalty} is neither 'auto' nor a number of at least 0")
        problem = with_penalties(problem, np.full(len(problem.rows), float(penalty)))
    return problem if spread is None else spread_crisp_numbers(problem, Spread.parse(spread))


def made_fuzzy(problem: Problem) -> Problem:
    """Suggested penalties where they have a meaning, and the usual spread if nothing has one."""
    is_crisp = not problem.is_fuzzy
    if not refusals.not_one_ratio(problem):
        problem = fuzzify(problem, penalty="auto")
    for group in GROUPS if is_crisp else ():
        problem = with_spread(problem, group, USUAL_SPREAD)
    return problem


def suggested_penalties(problem: Problem) -> Floats:
    """A row with no shadow price is priced by the most that one unit of it can earn."""
    if refusal := refusals.not_one_ratio(problem):
        raise InputError(f"no penalties can be suggested: {refusal}")
    region, costs = ranked_region(problem).relaxed(), _marginal_gains(problem)
    with time_limit(limits.DEFAULT_SECONDS):
        solver = ScaledSolver(region)
        is_solved = solver.maximize(costs).status == "optimal"
    prices = np.abs(solver.shadow_prices()) if is_solved else np.zeros(region.height)
    matrix, earnings = problem.rows.matrix, np.zeros(region.height)
    entries = np.abs(middle(matrix.corners))
    np.maximum.at(
        earnings,
        matrix.entry_rows,
        np.abs(costs)[matrix.columns] / np.where(entries > 0, entries, np.inf),
    )
    prices = np.where(prices > TIE * earnings, prices, earnings)
    prices = np.where(prices > 0, prices, np.median(prices[prices > 0]) if prices.any() else 1.0)
    return np.array([float(f"{MARKUP * price:.2g}") for price in prices])


def _marginal_gains(problem: Problem) -> Floats:
    """The objective's slope; for a ratio, at the crisp optimum."""
    objective = problem.objective
    top = objective.sign * middle(objective.numerator)
    if objective.denominator is None or not (
        best := CRISP.solve(refusals.relaxed(problem), Options()).x
    ):
        return np.asarray(top[:-1])
    return ratio_slopes(top, middle(objective.denominator), problem.vector(best))

"""Whether a plan is efficient for the ratios themselves, and a better one if it is not."""

from collections.abc import Sequence

import numpy as np

from fuzzycore.engine.lexicographic import Aim, padded
from fuzzycore.engine.linear import LinearSolver
from fuzzycore.engine.polyhedron import Polyhedron, difference
from fuzzycore.engine.ratio import maximize_ratio, value_of
from fuzzycore.engine.tolerances import ROUNDING, SEARCH_GAP, TINY
from fuzzycore.judging.regions import ranked_region
from fuzzycore.methods.common.ratios import denominator_of
from fuzzycore.model.problem import Problem
from fuzzycore.numbers.trapezoids import Floats


def ratio_forms(problem: Problem) -> tuple[Floats, Floats]:
    """Return a crisp problem's numerators, turned so that more is better, and its denominators."""
    tops = [objective.sign * objective.numerator[:, 0] for objective in problem.objectives]
    return np.array(tops), np.array([denominator_of(o)[:, 0] for o in problem.objectives])


def ratios_at(problem: Problem, x: Floats) -> Floats:
    pairs = ((o.numerator[:, 0], denominator_of(o)[:, 0]) for o in problem.objectives)
    return np.array([value_of(top, x) / value_of(bottom, x) for top, bottom in pairs])


def dominating_plan(problem: Problem, x: Floats) -> Floats | None:
    """Return a plan that dominates x, itself efficient if possible, or None if x is efficient."""
    return dominating(ranked_region(problem), list(map(Aim, *ratio_forms(problem))), x)


def dominating(region: Polyhedron, aims: Sequence[Aim], x: Floats) -> Floats | None:
    tops = np.array([padded(aim.top, region.width) for aim in aims])
    bottoms = np.array(
        [padded(np.ones(1) if a.bottom is None else a.bottom, region.width) for a in aims]
    )

    def gains_over(plan: Floats) -> Floats:
        """Return forms that are positive where a ratio beats the plan's, in relative units."""
        point = np.append(plan, 1.0)
        gains = difference(tops, ((tops @ point) / (bottoms @ point))[:, None] * bottoms)
        sizes = np.abs(tops) @ np.abs(point)
        units = np.where(sizes > 0, sizes, np.abs(tops).max(axis=1) + TINY)
        return np.asarray(gains / units[:, None])

    def no_worse_than(plan: Floats) -> Polyhedron:
        gains = gains_over(plan)
        # Rows of integer variables have no allowance, so the forms' own rounding is given here.
        give = ROUNDING * region.integer.any()
        return region.with_rows(gains[:, :-1], lower=-gains[:, -1] - give)

    no_worse, total = no_worse_than(x), gains_over(x).sum(axis=0)
    test = LinearSolver(no_worse).maximize_in_full(total[:-1])
    if test.status == "unbounded":
        capped = no_worse.with_rows(total[None, :-1], upper=1e3 * np.abs(total).max() - total[-1])
        test = LinearSolver(capped).maximize_in_full(total[:-1])
    if not test.found or value_of(total, test.x) <= SEARCH_GAP:
        return None
    better = test.x
    for top, bottom in zip(tops, bottoms, strict=True):
        step = maximize_ratio(no_worse_than(better), top, bottom)
        better = step.x if step.found else better
    return better

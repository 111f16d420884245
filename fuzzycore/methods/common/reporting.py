"""Turning what a solver found, or did not find, into a worded result."""

from collections.abc import Iterable

import numpy as np

from fuzzycore.engine.highs import ScaledSolver, Solution
from fuzzycore.engine.linear import any_point, rising_direction
from fuzzycore.engine.polyhedron import Polyhedron
from fuzzycore.judging.proof import row_names
from fuzzycore.model.problem import Problem
from fuzzycore.model.result import Result, Status
from fuzzycore.model.wording import listing, plan
from fuzzycore.numbers.rankings import Ranking
from fuzzycore.numbers.trapezoids import Floats, negate


def headline(status: Status, x: dict[str, float]) -> str:
    opening = {
        "optimal": "The best plan is",
        "local": "A locally best plan is",
        "limit": "The best plan found is",
        "failed": "The best plan found is",
    }
    return f"{opening.get(status, 'The plan is')} {plan(x)}"


def sign_notes(
    problem: Problem, rankings: Iterable[Ranking], row_ranking: Ranking | None = None
) -> tuple[str, ...]:
    """A number is ranked before it is multiplied, and not every ranking turns round with a sign.
    That decides among the plans even if the one chosen is not negative.
    """
    signed, matrix = problem.lower < 0, problem.rows.matrix
    costs = np.vstack([form[:-1][signed] for o in problem.objectives for form in o.forms])
    ranked = [(ranking, costs) for ranking in rankings]
    ranked += [(row_ranking, matrix.corners[signed[matrix.columns]])] if row_ranking else []
    uneven = [r.name for r, c in ranked if not np.allclose(r(negate(c)), -r(c), atol=0)]
    if not uneven:
        return ()
    is_meant = problem.signed_in_objectives | problem.signed_in_rows
    names = listing(problem.variables[j] for j in np.flatnonzero(is_meant))
    return (
        f"Each coefficient was ranked by {listing(dict.fromkeys(uneven))} and then multiplied. "
        f"Where {names} is below 0, that is not the rank of the outcome.",
    )


def no_plan(problem: Problem, region: Polyhedron, solution: Solution, cost: Floats) -> Result:
    """Why maximising `cost` over the region gave no point."""
    if solution.status == "infeasible":
        return infeasible(problem, region)
    if solution.status == "unbounded":
        return unbounded(problem, rising_direction(region, cost))
    return Result(status="limit", message="The time limit was reached before any plan was found.")


def infeasible(problem: Problem, region: Polyhedron) -> Result:
    if region.integer.any() and any_point(region.relaxed()).found:
        message = "No plan in whole numbers meets the rows, though one with fractions does."
        return Result(status="infeasible", message=message, conflict=())
    solver = ScaledSolver(region.relaxed())
    solver.maximize(np.zeros(region.width))
    names = row_names(problem, region.origins[solver.conflict()])
    if len(names) == 1:
        cause = f"{names[0]} cannot hold within the variables' bounds"
        if np.count_nonzero(region.origins == problem.rows.names.index(names[0])) > 1:
            cause = f"the equality {names[0]} cannot hold for every value of its fuzzy numbers"
    else:
        cause = f"{listing(names) if names else 'the rows'} cannot hold together"
    message = f"No plan exists: {cause}. Loosen or remove {'it' if len(names) == 1 else 'one'}."
    return Result(status="infeasible", message=message, conflict=tuple(names))


def unbounded(problem: Problem, direction: Floats, subject: str = "", advice: str = "") -> Result:
    direction = direction[: len(problem.variables)]
    moves = [
        f"{name} {'grows' if step > 0 else 'falls'}"
        for name, step in problem.named(direction).items()
        if step
    ]
    subject = subject or f"{problem.objective.name} improves without end"
    advice = advice or "Add a row that limits this."
    along = f" as {listing(moves)}" if moves else ""
    message = f"No plan is best: {subject}{along}. {advice}"
    return Result(status="unbounded", message=message, direction=problem.named(direction))


def unbounded_by_cheap_penalties(problem: Problem, direction: Floats) -> Result:
    rows, rates = problem.rows, problem.rows.matrix.times(direction)
    broken = rows.has_penalty & (rows.caps & (rates[:, 3] > 0) | rows.floors & (rates[:, 0] < 0))
    if not broken.any():
        return unbounded(problem, direction)
    names = listing(row_names(problem, np.flatnonzero(broken)))
    advice = f"Breaking {names} gains more than it costs: raise the penalty, or make the row hard."
    return unbounded(problem, direction, advice=advice)

"""Turning what a solver found, or did not find, into a checked and worded result."""

from dataclasses import replace
from typing import TypeVar

import numpy as np

from fuzzycore.engine.linear import LinearSolver, Solution, any_point, rising_direction
from fuzzycore.engine.polyhedron import Polyhedron
from fuzzycore.model.problem import Problem
from fuzzycore.model.result import Result, Status
from fuzzycore.model.wording import figure, listing, plan
from fuzzycore.numbers.trapezoids import Floats, Indices

PROOF = 1e-6
"""`optimal` means that the bound is this close to the objective, relatively."""
ResultT = TypeVar("ResultT", bound=Result)


def is_proved(value: float, bound: float, size: float) -> bool:
    """`size` is that of the objective's terms: an optimum of 0 has no relative gap."""
    return bound - value <= PROOF * abs(value) + 1e-9 * size


def headline(status: Status, x: dict[str, float]) -> str:
    opening = {
        "optimal": "The best plan is",
        "local": "A locally best plan is",
        "limit": "The best plan found is",
    }
    return f"{opening.get(status, 'The plan is')} {plan(x)}"


def checked(result: ResultT, problem: Problem, region: Polyhedron) -> ResultT:
    """The result, demoted if its point breaks the rows, and with its gap in words if it has one."""
    notes = list(result.notes)
    x = problem.vector(result.x)
    if not region.contains(x):
        broken = _row_names(problem, region.origins[region.broken_rows(x)])
        fault = f"breaks {listing(broken)}" if broken else "is not whole where it must be"
        if result.status == "evaluated":
            return replace(result, notes=(*notes, f"This plan {fault}."))
        notes.append(f"Because of rounding in the solver, this plan {fault}; rescale the problem.")
        return replace(result, status="limit", notes=tuple(notes))
    if result.status == "limit" and result.objective is not None:
        gap = np.inf if result.bound is None else abs(result.bound - result.objective)
        reach = (
            f"the optimum is at most {figure(gap, 2)} better"
            if gap < np.inf
            else "no bound is known"
        )
        notes.append(f"This plan is not proved optimal: {reach}.")
    return replace(result, notes=tuple(notes))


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
    solver = LinearSolver(region.relaxed())
    solver.maximize(np.zeros(region.width))
    names = _row_names(problem, region.origins[solver.conflict()])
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
    names = listing(_row_names(problem, np.flatnonzero(broken)))
    advice = f"Breaking {names} gains more than it costs: raise the penalty, or make the row hard."
    return unbounded(problem, direction, advice=advice)


def _row_names(problem: Problem, origins: Indices) -> list[str]:
    return [problem.rows.names[i] for i in np.unique(origins[origins >= 0])]

"""A student's plan against the best one, by the method's own measure."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from fuzzycore.engine.tolerances import PROBE, TIE, TYPED
from fuzzycore.methods.base import Method, Options, point_of
from fuzzycore.model.errors import InputError
from fuzzycore.model.problem import Problem
from fuzzycore.model.result import Result
from fuzzycore.model.wording import figure
from fuzzycore.numbers.trapezoids import Corners, crisp, is_fuzzy


class Mark(NamedTuple):
    is_feasible: bool
    distance: float | None
    """From the best value; None if the plan is infeasible, or no plan is best."""
    words: str


def mark(
    problem: Problem,
    method: Method[Any],
    options: Options,
    best: Result,
    plan: Mapping[str, Corners],
) -> Mark:
    point_of(problem, {name: corners[3] for name, corners in plan.items()})
    x = point_of(problem, {name: corners[0] for name, corners in plan.items()})
    numbers = np.array([plan[name] for name in problem.variables])
    if is_fuzzy(numbers).any() and not method.has_fuzzy_plans:
        raise InputError("this method's plan is crisp, so give each variable one number")
    given = (
        method.score(problem, options, numbers)
        if method.score
        else method.measure(problem, options, x)
    )
    if given.fault or given.objective is None:
        rounding = " If only rounding does that, type fractions such as 20/3, or more digits."
        return Mark(
            False, None, f"Not feasible: this plan {given.fault or 'breaks the rows'}.{rounding}"
        )
    if not best.x or best.objective is None:
        return Mark(
            True, None, "Feasible. But there is no best plan to measure it against: think why."
        )
    top = best.objective
    if method.score:
        own = (
            np.array(list(best.fuzzy_x.values())) if best.fuzzy_x else crisp(problem.vector(best.x))
        )
        top = method.score(problem, options, own).objective or 0.0
    distance, doubt = (
        abs(given.objective - top),
        " found, which is not proved" * (best.status != "optimal"),
    )
    scores = f"Feasible. By this method's measure it scores {figure(given.objective)}"
    if distance <= TYPED * abs(top) + TIE:
        return Mark(True, distance, f"{scores}, as much as the best plan{doubt}.")
    share = f" ({figure(100 * distance / abs(top), 2)}%)" if top else ""
    close = " That is as close as rounding allows." * (distance <= PROBE * abs(top))
    return Mark(
        True,
        distance,
        f"{scores}, which is {figure(distance, 3)}{share} from the best{doubt}.{close}",
    )

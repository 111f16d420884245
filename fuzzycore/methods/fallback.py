"""When time runs out, the answer is still as good as the crisp plan and the workbook's own."""

from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from fuzzycore.engine.budget import Unfinished, overtime
from fuzzycore.engine.lexicographic import Aim, in_turn
from fuzzycore.engine.tolerances import TIE
from fuzzycore.judging.measures import Measures
from fuzzycore.judging.proof import with_unproved_note
from fuzzycore.judging.regions import ranked_region
from fuzzycore.methods.registry import baseline_for
from fuzzycore.methods.saved_plan import usable_saved_plan
from fuzzycore.model.errors import InputError
from fuzzycore.model.problem import Problem
from fuzzycore.model.result import Result, numbers_of
from fuzzycore.model.wording import figure, plan
from fuzzycore.numbers.trapezoids import Floats, crisp, middle

if TYPE_CHECKING:
    from fuzzycore.methods.base import Method
    from fuzzycore.methods.options import Options

LEAST_SECONDS = 1.0
"""Finding the crisp plan and judging a plan may each take this long, however short the limit."""
SHARE_OF_LIMIT = 0.1
"""Under a longer limit each may take this share of it, since the model is probably harder."""
Plans = dict[str | None, Floats]


class _Judged(NamedTuple):
    source: str | None
    """This says where the plan came from. It is None for the method's own."""
    result: Result
    gains: Floats
    """The method's scores, turned so that more is better. A later one only settles a tie."""


def best_known(problem: Problem, method: "Method[Any]", options: "Options", own: Result) -> Result:
    """Return the method's own unfinished result, unless a known plan is better by its measure."""
    seconds = max(LEAST_SECONDS, SHARE_OF_LIMIT * options.time_limit)
    plans = {"the plan saved in the workbook": usable_saved_plan(problem)}
    if not method.is_baseline or options.time_limit < seconds:
        with suppress(InputError, Unfinished), overtime(seconds):
            plans["the crisp plan"] = _crisp_plan(problem)
    known: Plans = {source: crisp(x) for source, x in plans.items() if x is not None}
    if not known:
        return own
    if own.x:
        known = {None: numbers_of(own), **known}
    try:
        judged = _judged_by(method, problem, options, known, seconds)
    except Unfinished:
        if own.x and method.is_relative(options):
            return own
        judged = _judged_alone(method, problem, options, known, seconds)
    best = None
    for other in judged:
        if best is None or _is_better(other.gains, best.gains):
            best = other
    return _as_answer(best, own) if best and best.source else own


def _crisp_plan(problem: Problem) -> Floats | None:
    """Return the best plan at the most possible values. Later objectives settle its ties."""
    if not problem.is_nonlinear and all(objective.is_linear for objective in problem.objectives):
        aims = [Aim(o.sign * middle(o.numerator)) for o in problem.objectives]
        last = in_turn(ranked_region(problem), aims)[-1]
        return last.x if last.found else None
    first = replace(problem, objectives=problem.objectives[:1])
    baseline = baseline_for(first)
    found = None if baseline.accepts(first) else baseline.optimise(first, baseline.options()).x
    return problem.vector(found) if found else None


def _judged_by(
    method: "Method[Any]", problem: Problem, options: "Options", plans: Plans, seconds: float
) -> list[_Judged]:
    """Return the plans that keep the method's own rules, with its scores."""
    judged = []
    for source, numbers in plans.items():
        with suppress(InputError), overtime(seconds):  # A formula may have no value at a plan.
            result, scores = method.scored(problem, options, numbers)
            gains = np.array([score.sign * score.value for score in scores])
            if scores and not result.fault:
                judged.append(_Judged(source, result, gains))
    return judged


def _judged_alone(
    method: "Method[Any]", problem: Problem, options: "Options", plans: Plans, seconds: float
) -> list[_Judged]:
    """Judge the plans although the optima that the method measures from are out of reach.

    With every variable fixed, those solves are trivial and the method's rules still apply. Its
    levels then mean nothing, so they are left out.
    """
    judged, objective = [], problem.objective
    for source, numbers in plans.items():
        x = middle(numbers)
        fixed = replace(problem, lower=x, upper=x)
        with suppress(Unfinished):
            for _, found, _ in _judged_by(method, fixed, options, {source: numbers}, seconds):
                value = None if method.is_relative(options) else found.objective
                likely = Measures.of(problem.without_penalties(), x).likely
                result = Result(
                    status="limit",
                    message=f"The plan is {plan(found.x)}: at the most possible values, "
                    f"{objective.name} is {figure(likely)}.",
                    x=found.x,
                    objective=value,
                    image=found.image,
                    values=found.values,
                    notes=("There was no time to work out how this plan compares with the best.",),
                )
                gain = objective.sign * (likely if value is None else value)
                judged.append(_Judged(source, result, np.array([gain])))
    return judged


def _is_better(gains: Floats, others: Floats) -> bool:
    """Return whether the first score that differs is higher."""
    leads = (a - b for a, b in zip(gains, others, strict=False) if not np.isclose(a, b, TIE, 0))
    return bool(next(leads, 0.0) > 0)


def _as_answer(best: _Judged, own: Result) -> Result:
    """Return the known plan as the answer, with the bound and the points that the search found."""
    how = "a better plan" if own.x else "any plan"
    result = replace(
        best.result,
        status="limit",
        message=f"{best.result.message} This is {best.source}, because time ran out before the "
        f"search found {how}.",
        bound=own.bound,
        points=own.points,
    )
    on_points = [note for note in own.notes if own.points and note not in own.notes_of("unproved")]
    return with_unproved_note(replace(result, notes=(*result.notes, *on_points)))

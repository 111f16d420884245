"""Jamison and Lodwick: maximise the expected midpoint of c̃x − d̃·max(0, Ãx − b̃)."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from pydantic import Field

from fuzzycore.engine.budget import Unfinished
from fuzzycore.engine.linear import any_point, maximize
from fuzzycore.engine.polyhedron import Polyhedron
from fuzzycore.judging.outcome import Outcome
from fuzzycore.judging.regions import hard_region, ranked_region
from fuzzycore.methods.base import Amount, Level, Method, NamedNumbers, Options, point_of
from fuzzycore.methods.common import refusals
from fuzzycore.methods.common.reporting import (
    checked,
    headline,
    infeasible,
    is_proved,
    unbounded_by_cheap_penalties,
)
from fuzzycore.methods.penalty.ascent import Step, ascend
from fuzzycore.methods.penalty.barrier import maximize_expectation
from fuzzycore.methods.penalty.cuts import Search
from fuzzycore.methods.penalty.expectation import expectation_of
from fuzzycore.model.errors import InputError
from fuzzycore.model.problem import Problem
from fuzzycore.model.result import Result, Status
from fuzzycore.model.wording import figure
from fuzzycore.numbers.trapezoids import Floats, middle


class PenaltyOptions(Options):
    hard_alpha: Level = 0.0
    solver: Literal["cuts", "ascent"] = "cuts"
    start: NamedNumbers | None = None
    step: Amount = 0.0
    smoothing: Amount = 0.0
    max_steps: int = Field(default=200, ge=1, le=100_000)


@dataclass(frozen=True, kw_only=True)
class PenaltyResult(Result):
    path: tuple[Step, ...] = ()


def optimise(problem: Problem, options: PenaltyOptions) -> Result:
    if options.solver == "ascent" and problem.integer.any():
        raise InputError(
            "the ascent moves through fractions, so integer variables need solver=cuts"
        )
    region = hard_region(problem, options.hard_alpha)
    search = maximize_expectation(expectation_of(problem), region)
    if search.status == "infeasible":
        return infeasible(problem, region)
    if search.status == "unbounded":
        return unbounded_by_cheap_penalties(problem, search.x)
    if not search.x.size:
        search.x = np.clip(0.0, region.lower, region.upper)
        if not region.contains(search.x):
            raise Unfinished("The time limit was reached")
    if options.solver == "ascent":
        return _by_ascent(problem, options, region, search)
    return _result(problem, region, search.x, search.status, search.bound)


def measure(problem: Problem, options: PenaltyOptions, x: Floats) -> Result:
    result = _result(problem, hard_region(problem, options.hard_alpha), x, "evaluated", None)
    _, gradient = expectation_of(problem).with_gradient(x, options.smoothing)
    return replace(result, gradient=problem.named(problem.objective.sign * gradient))


def _by_ascent(
    problem: Problem, options: PenaltyOptions, region: Polyhedron, proof: Search
) -> Result:
    """The ascent proves nothing itself, so it is judged against the bound of the cuts."""
    expectation, sign = expectation_of(problem), problem.objective.sign
    path = ascend(
        expectation,
        region,
        _start(problem, options, region),
        step=options.step,
        smoothing=options.smoothing,
        most_steps=options.max_steps,
    )
    best = max(path, key=lambda step: step.value)
    proved = is_proved(best.value, proof.bound, expectation.size(best.x))
    result = _result(problem, region, best.x, "optimal" if proved else "limit", proof.bound)
    in_own_sense = (replace(s, value=sign * s.value, gradient=sign * s.gradient) for s in path)
    return replace(result, path=tuple(in_own_sense))


def _start(problem: Problem, options: PenaltyOptions, region: Polyhedron) -> Floats:
    """As in the paper, the crisp optimum, unless it breaks a hard row."""
    if options.start is not None:
        start = point_of(problem, options.start)
        if not region.contains(start):
            raise InputError("option start: the point breaks a row that has no penalty")
        return start
    costs = problem.objective.sign * middle(problem.objective.numerator)[:-1]
    crisp = maximize(ranked_region(problem), costs)
    return crisp.x if crisp.found and region.contains(crisp.x) else any_point(region).x


def _result(
    problem: Problem, region: Polyhedron, x: Floats, status: Status, bound: float | None
) -> PenaltyResult:
    objective, named, image = problem.objective, problem.named(x), Outcome(problem, x).image
    value = objective.sign * expectation_of(problem).value(x)
    low, high = image.support
    spread = (
        f", and anything from {figure(low, 3)} to {figure(high, 3)} is possible"
        if low < high
        else ""
    )
    result = PenaltyResult(
        status=status,
        message=f"{headline(status, named)}: expect {objective.name} of {figure(value)}{spread}.",
        x=named,
        objective=value,
        bound=None if bound is None or np.isinf(bound) else objective.sign * bound,
        image=image,
    )
    return checked(result, problem, region)


PENALTY = Method(
    "penalty",
    "Penalties",
    PenaltyOptions,
    refusals.not_one_linear_objective,
    optimise,
    measure,
    reads_penalties=True,
)

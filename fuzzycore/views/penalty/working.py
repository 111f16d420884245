"""The worked solution of the method penalty."""

import numpy as np

from fuzzycore.engine.lexicographic import Aim
from fuzzycore.engine.polyhedron import Polyhedron
from fuzzycore.judging.regions import hard_region
from fuzzycore.methods.penalty.cuts import master_around
from fuzzycore.methods.penalty.expectation import expectation_of
from fuzzycore.methods.penalty.options import PenaltyOptions
from fuzzycore.model.problem import Problem
from fuzzycore.model.result import Result
from fuzzycore.model.signs import split_of
from fuzzycore.model.wording import figure, listing
from fuzzycore.views.working import Names, Step, Steps, split_step


def working(problem: Problem, options: PenaltyOptions, result: Result) -> Steps:
    split, objective = split_of(problem), problem.objective
    parted, hinges = split.problem, expectation_of(split.problem)
    region, gain = (
        hard_region(parted, options.hard_alpha),
        Aim(np.append(hinges.linear, hinges.constant)),
    )
    yield from split_step(split)
    words = (
        "Each cost becomes the mean of its four corners. A row with no penalty must hold for its "
        f"worst data at α = {options.hard_alpha:g}."
    )
    plain = Names(parted).program(region, gain, objective.name, objective.sign)
    if not hinges.count:
        yield Step(words, plain, result.objective)
        return
    if ((parted.rows.senses == "=") & parted.rows.fuzzy & parted.rows.has_penalty).any():
        words += " The linear part of a soft fuzzy equality's cost joins the objective."
    yield Step(words, plain)
    cases = np.where(hinges.rises(), "best", "worst")
    costs = [f"{parted.rows.names[i]} {case}" for i, case in zip(hinges.owners, cases, strict=True)]
    order = np.argsort(np.tile(hinges.owners, 2) * 2 + np.tile(cases == "best", 2), kind="stable")
    labels = [f"{cost} at {alpha}" for alpha in (0, 1) for cost in costs]
    ends = Polyhedron.box(parted.lower, parted.upper).with_rows(
        hinges.slopes[order], upper=hinges.offsets[order]
    )
    yield Step(
        "A row with a penalty has a worst and a best case. Each is over its limit by u(α), which "
        "runs straight from its value at α = 0 to that at α = 1, and costs half the integral of "
        "penalty(α)·max(0, u(α)). Each line shows u(0) or u(1) as its left side less its right. "
        "None has to hold, and this is no LP to solve.",
        Names(parted, rows=[labels[k] for k in order]).program(
            ends, gain, objective.name, objective.sign
        ),
        has_only_rows=True,
    )
    x = split.parted(problem.vector(result.x))
    paid = hinges.costs(hinges.residuals(x))
    amounts = (f"{costs[k]} {figure(paid[k])}" for k in np.argsort(-paid) if paid[k] > 0)
    yield Step(
        f"At the plan, the objective is {figure(objective.sign * gain.value(x), 6)} before "
        f"penalties, and the cases cost: {listing(amounts, 12) or 'nothing'}. That gives "
        f"{figure(result.objective or 0.0, 6)}."
    )
    if result.status == "optimal":
        master = master_around(hinges, region, x)[0]
        total = Aim(np.concatenate([hinges.linear, -np.ones(hinges.count), [hinges.constant]]))
        yield Step(
            "Each cost is convex, so it lies above its tangents. Give each a variable, and keep "
            "that above some tangents. No plan can beat this LP, and its optimum is the plan's own "
            "value to about six digits: that is the proof.",
            Names(parted, costs).program(master, total, objective.name, objective.sign),
            result.objective,
        )

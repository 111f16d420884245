"""The worked solution of the method penalty."""

import numpy as np

from fuzzycore.engine.polyhedron import Block
from fuzzycore.engine.ratio import value_of
from fuzzycore.engine.recording import RecordedLP
from fuzzycore.judging.regions import hard_region
from fuzzycore.methods.penalty.expectation import expectation_of
from fuzzycore.methods.penalty.options import PenaltyOptions
from fuzzycore.methods.penalty.solver import hinge_names, optimise
from fuzzycore.model.problem import Problem
from fuzzycore.model.result import Result
from fuzzycore.model.signs import split_of
from fuzzycore.model.wording import figure, listing
from fuzzycore.views.working import Step, Steps, lp_step, solved_lps, split_step


def working(problem: Problem, options: PenaltyOptions, result: Result) -> Steps:
    split, objective = split_of(problem), problem.objective
    parted, hinges = split.problem, expectation_of(split.problem)
    (proof,) = solved_lps(optimise, problem, options)
    yield from split_step(split)
    words = (
        "Each cost becomes the mean of its four corners. A row with no penalty must hold for its "
        f"worst data at α = {options.hard_alpha:g}."
    )
    if not hinges.count:
        yield lp_step(words, proof, problem.title)
        return
    if ((parted.rows.senses == "=") & parted.rows.fuzzy & parted.rows.has_penalty).any():
        words += " The linear part of a soft fuzzy equality's cost joins the objective."
    hard, gain = hard_region(parted, options.hard_alpha), np.append(hinges.linear, hinges.constant)
    yield lp_step(words, RecordedLP(proof.label, hard, gain, None), problem.title)
    costs = hinge_names(parted)
    order = np.argsort(np.tile(2 * hinges.owners + hinges.rises(), 2), kind="stable")
    lines = Block("{}", [f"{costs[k % hinges.count]} at {k // hinges.count}" for k in order])
    ends = hard.relaxed().only(np.zeros(hard.height, dtype=bool))
    ends = ends.with_rows(hinges.slopes[order], upper=hinges.offsets[order], block=lines)
    words = (
        "A row with a penalty has a worst and a best case. Each is over its limit by u(α), which "
        "runs straight from its value at α = 0 to that at α = 1, and costs half the integral of "
        "penalty(α)·max(0, u(α)). Each line shows u(0) or u(1) as its left side less its right. "
        "None has to hold, and this is no LP to solve."
    )
    step = lp_step(words, RecordedLP(proof.label, ends, gain, None), problem.title)
    yield step._replace(has_only_rows=True)
    x = split.parted(problem.vector(result.x))
    paid = hinges.costs(hinges.residuals(x))
    amounts = (f"{costs[k]} {figure(paid[k])}" for k in np.argsort(-paid) if paid[k] > 0)
    yield Step(
        f"At the plan, the objective is {figure(objective.sign * value_of(gain, x), 6)} before "
        f"penalties, and the cases cost: {listing(amounts, 12) or 'nothing'}. That gives "
        f"{figure(result.objective or 0.0, 6)}."
    )
    words = (
        "Each cost is convex, so it lies above its tangents. Give each a variable, and keep that "
        "above some tangents. No plan can beat this LP, and its optimum is the plan's own value "
        "to about six digits: that is the proof."
    )
    yield lp_step(words, proof, problem.title)

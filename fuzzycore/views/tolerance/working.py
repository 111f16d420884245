"""The worked solution of the method tolerance."""

import numpy as np

from fuzzycore.engine.lexicographic import Aim, at_least
from fuzzycore.methods.common.softened import Softened
from fuzzycore.methods.tolerance.options import ToleranceOptions
from fuzzycore.methods.tolerance.solver import goal_of
from fuzzycore.model.problem import Problem
from fuzzycore.model.result import Result
from fuzzycore.model.wording import figure
from fuzzycore.views.working import (
    Names,
    Step,
    Steps,
    aim_of,
    last_column,
    ranks_in_words,
    with_tolerances,
)


def working(problem: Problem, options: ToleranceOptions, result: Result) -> Steps:
    soft, level = Softened.of(problem, options.ranking, options.row_ranking), result.level or 0.0
    objective, aim = problem.objective, aim_of(soft.crisp)
    if problem.is_fuzzy or problem.rows.has_fuzzy_numbers:
        yield Step(
            ranks_in_words(problem, options.ranking, options.row_ranking), with_tolerances(soft)
        )

    def at(words: str, level: float, value: float) -> Step:
        program = Names(problem).program(soft.region(level), aim, objective.name, objective.sign)
        return Step(words, program, value)

    rule = "At level λ, a row may pass its limit by (1 − λ) times its tolerance."
    if options.meant_mode == "level":
        yield at(f"{rule} Set λ = {level:g}.", level, result.objective or 0.0)
        return
    goal, give = goal_of(soft, options)
    if options.meant_mode != "zimmermann":
        yield at(f"{rule} The optimum at λ = 0 is the goal.", 0.0, soft.value(soft.best_at(0.0).x))
    if options.meant_mode == "werners":
        top = soft.top_level()
        words = f"The optimum at λ = {figure(top)} is the least that will do."
        yield at(words, top, goal - objective.sign * give)
    form = np.append(aim.top[:-1], [-give, aim.top[-1]])
    lifted = at_least(soft.lifted, Aim(form), objective.sign * goal - give)
    yield Step(
        f"{rule + ' ' if options.meant_mode == 'zimmermann' else ''}The goal of {figure(goal, 6)} "
        f"may be missed by (1 − λ) times {figure(give, 6)}. Find the highest λ that it and every "
        "row allow.",
        Names(problem, ["lambda"], ["goal"], ("at most", "at least")).program(
            lifted, last_column(lifted), "level"
        ),
        level,
    )
    yield at(
        f"Of the plans at λ = {figure(level, 6)}, take the best.", level, result.objective or 0.0
    )

"""The working of the methods that take one linear objective."""

from dataclasses import replace

import numpy as np

from fuzzycore.engine.lexicographic import Aim, at_least
from fuzzycore.engine.polyhedron import Polyhedron
from fuzzycore.judging.regions import hard_region, ranked, ranked_region
from fuzzycore.methods.base import Options
from fuzzycore.methods.chance.measures import corner_weights, fuzzy_equalities
from fuzzycore.methods.chance.options import ChanceOptions
from fuzzycore.methods.chance.solver import Chance
from fuzzycore.methods.common.softened import Softened
from fuzzycore.methods.fully_fuzzy.options import FullyFuzzyOptions
from fuzzycore.methods.fully_fuzzy.solver import aims_of, corners_of, sign_of
from fuzzycore.methods.penalty.cuts import master_around
from fuzzycore.methods.penalty.expectation import expectation_of
from fuzzycore.methods.penalty.options import PenaltyOptions
from fuzzycore.methods.ranking.options import RankingOptions
from fuzzycore.methods.ranking.solver import strata_levels
from fuzzycore.methods.tolerance.options import ToleranceOptions
from fuzzycore.methods.tolerance.solver import goal_of
from fuzzycore.model.problem import Problem
from fuzzycore.model.result import Result, numbers_of
from fuzzycore.model.signs import Split, split_of
from fuzzycore.model.wording import figure, listing
from fuzzycore.numbers.trapezoids import middle
from fuzzycore.working.steps import (
    Names,
    Step,
    Steps,
    aim_of,
    ranks_in_words,
    solved_as_it_is,
    with_tolerances,
)

_CORNERS = {3: ("low", "peak", "high"), 4: ("low", "core from", "core to", "high")}


def crisp(problem: Problem, options: Options, result: Result) -> Steps:
    plain = ranked(problem, middle, middle)
    words = "Put each number at the middle of its core, and make every row hard."
    if problem.objective.is_linear:
        yield solved_as_it_is(words, plain, problem.vector(result.x))
    else:
        way = "raised" if problem.objective.sense == "max" else "lowered"
        yield Step(f"{words} The ratio is then {way} by a sequence of LPs.", plain)


def ranking(problem: Problem, options: RankingOptions, result: Result) -> Steps:
    plain, sign = ranked(problem, options.ranking, options.row_ranking), problem.objective.sign
    if options.mode == "single":
        words = ranks_in_words(problem, options.ranking, options.row_ranking)
        yield solved_as_it_is(f"{words} Every row is hard.", plain, problem.vector(result.x))
        return
    region, (costs, floors, bests) = ranked_region(plain), strata_levels(problem, options)
    for end, cost, best in zip(("one", "the other"), costs, bests.tolist(), strict=True):
        words = (
            f"Take every cost at {end} end of its cut at α = {options.alpha:g}, with no constant."
        )
        words += f" Fuzzy rows are ranked by {options.row_ranking.name}." * bool(
            problem.rows.fuzzy.any()
        )
        program = Names(problem).program(region, Aim.of(cost), problem.objective.name, sign)
        yield Step(words, program, sign * best)
    lifted = region.with_columns(1, 0.0, 1.0)
    lifted = lifted.with_rows(np.column_stack([costs, floors - bests]), lower=floors)
    yield Step(
        "Scale each of the two from 0, at the other's optimum, to 1 at its own. Raise "
        "the smaller, λ.",
        Names(problem, ["lambda"], ["first end", "second end"]).program(
            lifted, _last(lifted), "level"
        ),
        result.objective,
    )


def tolerance(problem: Problem, options: ToleranceOptions, result: Result) -> Steps:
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
            lifted, _last(lifted), "level"
        ),
        level,
    )
    yield at(
        f"Of the plans at λ = {figure(level, 6)}, take the best.", level, result.objective or 0.0
    )


def chance(problem: Problem, options: ChanceOptions, result: Result) -> Steps:
    setting, objective = Chance(problem, options), problem.objective
    yield from _split_step(setting.split)
    weights = ", ".join(figure(w, 6) for w in corner_weights(options.measure, options.level))
    yield Step(
        "A row ax ≤ b is over its limit by the trapezoid (a1·x − b4, a2·x − b3, a3·x − b2, "
        "a4·x − b1), where 1 to 4 count the corners; a row with ≥ is its mirror. It holds with "
        f"{options.measure_words} {options.level:g} if these corners, weighted by ({weights}), "
        "sum to at most 0."
        + " Rows with a level of their own have other weights." * bool(options.levels)
        + " A fuzzy equality gives two rows, with looser weights."
        * bool(fuzzy_equalities(problem).any())
    )
    names = Names(setting.split.problem, endings=("at most", "at least"))
    if options.criterion != "modality":
        costs = (
            "Each cost becomes the mean of its four corners."
            if options.criterion == "expected"
            else f"Each cost becomes the best value that it reaches with {options.measure_words} "
            f"{options.fractile_level:g}."
        )
        program = names.program(setting.region, setting.linear_aim, objective.name, objective.sign)
        yield Step(f"Write each row so. {costs}", program, result.objective)
        return
    sure = result.objective or 0.0
    aim = setting.aim(options.measure, sure)
    program = names.program(setting.region, aim, objective.name, objective.sign)
    best = aim.maximized(setting.region).finished()
    yield Step(
        f"Write each row so. The {options.measure_words} of reaching "
        f"{figure(options.goal or 0)} is "
        f"a ratio, which a sequence of LPs raises to {figure(sure, 6)}. To check it, find the best "
        f"value that is reached with that {options.measure_words}: unless the search "
        "ended at 0 or 1, it is the goal.",
        program,
        objective.sign * best.value if best.found else None,
    )


def penalty(problem: Problem, options: PenaltyOptions, result: Result) -> Steps:
    split, objective = split_of(problem), problem.objective
    parted, hinges = split.problem, expectation_of(split.problem)
    region, gain = (
        hard_region(parted, options.hard_alpha),
        Aim(np.append(hinges.linear, hinges.constant)),
    )
    yield from _split_step(split)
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


def fully_fuzzy(problem: Problem, options: FullyFuzzyOptions, result: Result) -> Steps:
    corners = corners_of(problem, options)
    parts, variables = _CORNERS[len(corners.distinct)], problem.variables
    columns = tuple(f"{name} {part}" for part in parts for name in variables)
    names = Names(
        replace(problem, variables=columns),
        rows=[f"order {name}" for name in columns[len(variables) :]],
        endings=[*parts, *(f"width {k}" for k in range(1, len(parts)))],
    )
    rule = {
        "corners": "Inequalities hold corner by corner.",
        "slack": "Inequalities hold corner by corner, and the larger side must be the wider one.",
        "rank": "Inequalities compare the means of the four corners.",
    }[options.inequalities]
    yield Step(
        f"Each variable becomes its corners ({', '.join(parts)}), which must not fall. A product "
        "pairs like corners, but a negative coefficient takes the variable's opposite corner"
        + ", unless its term is moved to the other side" * (options.minus == "moved")
        + f". Equalities hold corner by corner. {rule}"
    )
    stages = [
        (
            f"{'Then, keeping that, judge' if k else 'Judge'} the fuzzy "
            f"{problem.objective.name} by {item.ranking.name}.",
            item.ranking.name,
            aim,
            sign_of(problem, item),
        )
        for k, (item, aim) in enumerate(
            zip(options.criteria, aims_of(corners, options), strict=True)
        )
    ]
    region = replace(corners, names_widths=True).region
    yield from names.in_turn(region, stages, corners.point(numbers_of(result)))


def _last(region: Polyhedron) -> Aim:
    return Aim.of(np.eye(1, region.width, region.width - 1)[0])


def _split_step(split: Split) -> Steps:
    if names := [split.problem.variables[j] for j in split.columns]:
        yield Step(
            f"{listing(names)} can be negative under a fuzzy coefficient. Write each as its "
            "positive part, under its own name, less its negative part, whose name begins with −.",
            split.problem,
        )

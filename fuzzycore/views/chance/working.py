"""The worked solution of the method chance."""

from fuzzycore.methods.chance.measures import corner_weights, fuzzy_equalities
from fuzzycore.methods.chance.options import ChanceOptions
from fuzzycore.methods.chance.solver import Chance
from fuzzycore.model.problem import Problem
from fuzzycore.model.result import Result
from fuzzycore.model.wording import figure
from fuzzycore.views.working import Names, Step, Steps, split_step


def working(problem: Problem, options: ChanceOptions, result: Result) -> Steps:
    setting, objective = Chance(problem, options), problem.objective
    yield from split_step(setting.split)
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

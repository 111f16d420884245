"""The working of the methods that weigh several objectives."""

from dataclasses import replace

from fuzzycore.engine.lexicographic import Aim
from fuzzycore.judging.regions import ranked, ranked_region
from fuzzycore.methods.common.criteria import forms_of
from fuzzycore.methods.compromise.options import CompromiseOptions
from fuzzycore.methods.compromise.solver import CompromiseResult, order_of, program_of, setting_of
from fuzzycore.methods.goal.goals import goal_program
from fuzzycore.methods.goal.options import GoalOptions
from fuzzycore.methods.goal.solver import GoalResult
from fuzzycore.methods.pareto.options import ParetoOptions
from fuzzycore.methods.pareto.solver import ParetoResult
from fuzzycore.model.building import fresh_name
from fuzzycore.model.problem import Problem
from fuzzycore.model.result import Result
from fuzzycore.model.wording import figure, listing
from fuzzycore.working.steps import Names, Step, Steps, ranks_in_words, with_tolerances

NAMED_GOALS = 12


def pareto(problem: Problem, options: ParetoOptions, result: Result) -> Steps:
    if not isinstance(result, ParetoResult):
        yield Step("The non-dominated set holds a whole line, so the weights choose no vertex.")
        return
    found, sign = result.found, problem.objective.sign
    words = "Each ranking turns a fuzzy objective into a crisp one. " * any(
        o.is_fuzzy for o in problem.objectives
    )
    words += f"Fuzzy rows are ranked by {options.row_ranking.name}. " * bool(
        problem.rows.fuzzy.any()
    )
    yield Step(f"{words}Every row is hard.", found.program)
    weights = options.weights_for(len(found.criteria)) * found.factors
    aim = Aim(weights @ forms_of(found.program))
    terms = (
        f"{figure(sign * w)} for {c.name}" for w, c in zip(weights, found.criteria, strict=True)
    )
    words = f"Add the objectives up, with the factors {listing(terms)}"
    words += ", which are the weights divided by the ranges." if options.normalize else "."
    words += f" {'Maximise' if sign > 0 else 'Minimise'} the sum."
    program = Names(problem).program(ranked_region(found.program), aim, "weighted sum", sign)
    if all(criterion.is_exact for criterion in found.criteria):
        yield Step(words, program, sign * aim.value(problem.vector(result.x)))
    else:
        yield Step(f"{words} These ranks do not add up, so this LP only starts a search.", program)


def goal(problem: Problem, options: GoalOptions, result: Result) -> Steps:
    assert isinstance(result, GoalResult)
    plain = ranked(problem, options.ranking, options.ranking)
    if problem.is_fuzzy:
        yield Step(ranks_in_words(problem, options.ranking, options.ranking), plain)
    has_ratio = not all(objective.is_linear for objective in problem.objectives)
    goals = (
        f"{g.symbol}, "
        + f"the {g.part} of " * (not problem.objectives[g.objective].is_linear)
        + f"{g.name}, from {figure(g.limit, 6)} to "
        f"{figure(g.aspiration, 6)} with weight {figure(weight)}"
        for g, weight in zip(result.goals, result.weights, strict=True)
        if not g.is_constant
    )
    yield Step(
        f"Each {'numerator and denominator' if has_ratio else 'objective'} is a goal, met from 0 "
        "at its limit to 1 at its aspiration. "
        "Unless they were set, those are its worst and its best value on the region: "
        f"{listing(goals, NAMED_GOALS) or 'here all are constant'}."
    )
    program = goal_program(plain, result.goals, result.weights, options.model)
    taken = set(program.rows.names)
    name = fresh_name("chi", 1, taken) if "chi" in taken else "chi"
    yield Step(
        f"Model {options.model} gives each goal a row, with a variable d for the share of "
        "its range "
        "by which it falls short (−) or goes beyond (+). Minimise the weighted shortfall.",
        replace(program, objectives=(replace(program.objective, name=name),)),
        result.objective,
    )


def compromise(problem: Problem, options: CompromiseOptions, result: Result) -> Steps:
    assert isinstance(result, CompromiseResult)
    setting, x = setting_of(problem, options), problem.vector(result.x)
    names, count = setting.names, len(setting.aims)
    if options.rankings and any(objective.is_fuzzy for objective in problem.objectives):
        words = "Each ranking turns a fuzzy objective into a crisp one, and fuzzy rows are ranked."
        yield Step(words, with_tolerances(setting.soft))
    elif problem.is_fuzzy or problem.rows.has_fuzzy_numbers:
        yield Step(
            ranks_in_words(problem, options.ranking, options.row_ranking),
            with_tolerances(setting.soft),
        )
    if result.goals and options.mode != "priority":
        ends = zip(
            names, setting.signs, result.goals.limits, result.goals.aspirations, strict=False
        )
        levels = (
            f"{name} from {figure(s * low, 6)} to {figure(s * high, 6)}"
            for name, s, low, high in ends
        )
        where = "in the payoff table" if options.worst == "payoff" else "on the region"
        yield Step(
            "Each objective's membership μ runs from 0 at its limit to 1 at its aspiration. Unless "
            f"they were set, those are its worst value {where} and its own optimum: "
            f"{listing(levels, NAMED_GOALS)}."
            + " A soft row's μ falls from 1 at its limit to 0 at the end of its tolerance."
            * bool(names[count:])
        )
    if setting.has_ratio:
        yield Step("With a ratio this is no single LP: a sequence of LPs closes in on the optimum.")
    elif options.mode == "priority" or result.goals is None:
        stages = [
            (
                f"Then, keeping that, optimise {names[k]}."
                if turn
                else f"Let each soft row stretch in full, and optimise {names[k]}.",
                names[k],
                setting.aims[k],
                float(setting.signs[k]),
            )
            for turn, k in enumerate(order_of(options, setting))
        ]
        yield from Names(problem).in_turn(setting.soft.region(0.0), stages, x)
    else:
        program = program_of(result.goals, options)
        meaning = {
            "maxmin": "Raise λ, the smallest membership.",
            "additive": "Raise the weighted sum of the memberships.",
            "blend": (
                f"Raise {options.gamma:g} times λ, the smallest membership, plus "
                f"{1 - options.gamma:g} times their weighted sum."
            ),
            "reference": (
                "Raise λ, the smallest lead of a membership over its reference level. Its "
                "opposite is the largest shortfall."
            ),
        }[options.mode]
        stages = [
            (meaning, "satisfaction", Aim.of(program.mixture(program.gamma, program.weights)), 1.0)
        ]
        words = (
            "Then, keeping that, raise the weighted sum, so that no other plan is better on "
            "every goal."
        )
        stages += [(words, "weighted sum", Aim.of(program.mixture(0.0, program.weights)), 1.0)] * (
            program.gamma > 0
        )
        yield from Names(
            problem,
            [*(f"mu_{name}" for name in names), "lambda"],
            [*(f"goal {name}" for name in names[:count]), *(f"least {name}" for name in names)],
            ("at most", "at least"),
        ).in_turn(program.region, stages, program.point(x))

"""The worked solution of the method compromise."""

from fuzzycore.engine.lexicographic import Aim
from fuzzycore.methods.compromise.options import CompromiseOptions
from fuzzycore.methods.compromise.solver import CompromiseResult, order_of, program_of, setting_of
from fuzzycore.model.problem import Problem
from fuzzycore.model.result import Result
from fuzzycore.model.wording import figure, listing
from fuzzycore.views.working import NAMED_GOALS, Names, Step, Steps, ranks_in_words, with_tolerances


def working(problem: Problem, options: CompromiseOptions, result: Result) -> Steps:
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

"""The worked solution of the method compromise."""

from fuzzycore.engine.recording import Label
from fuzzycore.methods.compromise.options import CompromiseOptions
from fuzzycore.methods.compromise.solver import (
    CompromiseResult,
    optimise,
    setting_of,
)
from fuzzycore.model.problem import Problem
from fuzzycore.model.result import Result
from fuzzycore.model.wording import figure, listing
from fuzzycore.views.working import (
    NAMED_GOALS,
    Step,
    Steps,
    ranked_step,
    ranks_in_words,
    solved_steps,
)

SOFT_RULE = " A soft row's μ falls from 1 at its limit to 0 at the end of its tolerance."


def working(problem: Problem, options: CompromiseOptions, result: Result) -> Steps:
    assert isinstance(result, CompromiseResult)
    setting, goals = setting_of(problem, options), result.goals
    soft_rule = SOFT_RULE if len(setting.soft_rows) else ""
    if options.rankings and any(objective.is_fuzzy for objective in problem.objectives):
        words = "Each ranking turns a fuzzy objective into a crisp one, and fuzzy rows are ranked."
        yield ranked_step(words, setting.soft)
    elif problem.is_fuzzy or problem.rows.has_fuzzy_numbers:
        words = ranks_in_words(problem, options.ranking, options.row_ranking)
        yield ranked_step(words, setting.soft)
    if options.mode == "priority":
        words = "The objectives are taken in order, so their memberships μ play no part."
        yield Step(words + soft_rule)
    elif goals:
        ends = zip(setting.names, setting.signs, goals.limits, goals.aspirations, strict=False)
        levels = (f"{name} from {figure(s * a, 6)} to {figure(s * b, 6)}" for name, s, a, b in ends)
        where = "in the payoff table" if options.worst == "payoff" else "on the region"
        words = (
            "Each objective's membership μ runs from 0 at its limit to 1 at its aspiration. Unless "
            f"they were set, those are its worst value {where} and its own optimum: "
            f"{listing(levels, NAMED_GOALS)}."
        )
        yield Step(words + soft_rule)
    if setting.has_ratio:
        yield Step("With a ratio this is no single LP: a sequence of LPs closes in on the optimum.")
    else:
        yield from solved_steps(optimise, problem, options, lambda label: _words(label, options))


def _words(label: Label, options: CompromiseOptions) -> str:
    """Return the words for a phase. Those of the first depend on the mode."""
    return {
        "maxmin": "Raise λ, the smallest membership.",
        "additive": "Raise the weighted sum of the memberships.",
        "blend": f"Raise {options.gamma:g} times λ, the smallest membership, plus "
        f"{1 - options.gamma:g} times their weighted sum.",
        "reference": "Minimise the largest shortfall, −λ, where λ is the smallest lead of a "
        "membership over its reference level.",
        "priority": f"Let each soft row stretch in full, and optimise {label.name}.",
        "next": f"Then, keeping that, optimise {label.name}.",
        "stretch": "Then, keeping that, stretch the soft rows least: raise the sum of their μ.",
        "sum": "Then, keeping that, raise the weighted sum, so that no other plan is better on "
        "every goal.",
        "unweighted": "Then, keeping that, raise the memberships that have no weight.",
        "beyond": "Then, keeping that and each objective's value, go beyond the aspirations: raise "
        "the sum of the objectives, each divided by the way from its limit to its aspiration.",
    }[options.mode if label.role == "first" else label.role]

"""The worked solution of the method chance."""

from fuzzycore.engine.recording import Label
from fuzzycore.methods.chance.measures import corner_weights, fuzzy_equalities
from fuzzycore.methods.chance.options import ChanceOptions
from fuzzycore.methods.chance.solver import Chance, optimise
from fuzzycore.model.problem import Problem
from fuzzycore.model.result import Result
from fuzzycore.model.wording import figure
from fuzzycore.views.working import Step, Steps, solved_steps, split_step


def working(problem: Problem, options: ChanceOptions, result: Result) -> Steps:
    yield from split_step(Chance(problem, options).split)
    weights = ", ".join(figure(w, 6) for w in corner_weights(options.measure, options.level))
    rule = (
        "A row ax ≤ b is over its limit by the trapezoid (a1·x − b4, a2·x − b3, a3·x − b2, "
        "a4·x − b1), where 1 to 4 count the corners; a row with ≥ is its mirror. It holds with "
        f"{options.measure_words} {options.level:g} if these corners, weighted by ({weights}), "
        "sum to at most 0."
    )
    if options.levels:
        rule += " Rows with a level of their own have other weights."
    if fuzzy_equalities(problem).any():
        rule += " A fuzzy equality gives two rows, with looser weights."
    yield Step(rule)
    yield from solved_steps(
        optimise, problem, options, lambda label: _words(label, options), ("reach",)
    )


def _words(label: Label, options: ChanceOptions) -> str:
    if options.criterion == "expected":
        return "Write each row so. Each cost becomes the mean of its four corners."
    if label.role in ("linear", "reach"):
        return (
            "Write each row so. Each cost becomes the best value that it reaches with "
            f"{options.measure_words} {label.facts.get('level', options.fractile_level):g}."
        )
    subject = f"{options.measure_words} of reaching {figure(options.goal or 0)}"
    if label.role == "clipped":
        return f"Every plan that keeps these rows has the highest {subject} that any plan has."
    if label.facts.get("is_scaled"):
        return (
            f"The {subject} is a ratio. Multiply each variable by a factor t that holds the "
            "denominator fixed (Charnes and Cooper), and raise the numerator."
        )
    return (
        f"The {subject} is a ratio, which a sequence of LPs raises (Dinkelbach). This is the "
        "last of them, in which no plan improves on the best ratio so far."
    )

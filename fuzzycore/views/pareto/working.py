"""The worked solution of the method pareto."""

from fuzzycore.engine.lexicographic import Aim
from fuzzycore.judging.regions import ranked_region
from fuzzycore.methods.common.criteria import forms_of
from fuzzycore.methods.pareto.options import ParetoOptions
from fuzzycore.methods.pareto.solver import ParetoResult
from fuzzycore.model.problem import Problem
from fuzzycore.model.result import Result
from fuzzycore.model.wording import figure, listing
from fuzzycore.views.working import Names, Step, Steps


def working(problem: Problem, options: ParetoOptions, result: Result) -> Steps:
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

"""The worked solution of the method crisp."""

from fuzzycore.judging.regions import ranked
from fuzzycore.methods.options import Options
from fuzzycore.model.problem import Problem
from fuzzycore.model.result import Result
from fuzzycore.numbers.trapezoids import middle
from fuzzycore.views.working import Step, Steps, solved_as_it_is


def working(problem: Problem, options: Options, result: Result) -> Steps:
    plain = ranked(problem, middle, middle)
    words = "Put each number at the middle of its core, and make every row hard."
    if problem.objective.is_linear:
        yield solved_as_it_is(words, plain, problem.vector(result.x))
    else:
        way = "raised" if problem.objective.sense == "max" else "lowered"
        yield Step(f"{words} The ratio is then {way} by a sequence of LPs.", plain)

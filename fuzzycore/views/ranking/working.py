"""The worked solution of the method ranking."""

import numpy as np

from fuzzycore.engine.lexicographic import Aim
from fuzzycore.judging.regions import ranked, ranked_region
from fuzzycore.methods.ranking.options import RankingOptions
from fuzzycore.methods.ranking.solver import strata_levels
from fuzzycore.model.problem import Problem
from fuzzycore.model.result import Result
from fuzzycore.views.working import (
    Names,
    Step,
    Steps,
    last_column,
    ranks_in_words,
    solved_as_it_is,
)


def working(problem: Problem, options: RankingOptions, result: Result) -> Steps:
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
            lifted, last_column(lifted), "level"
        ),
        result.objective,
    )

"""The worked solution of the method ranking."""

from fuzzycore.methods.ranking.options import RankingOptions
from fuzzycore.methods.ranking.solver import optimise
from fuzzycore.model.problem import Problem
from fuzzycore.model.result import Result
from fuzzycore.views.working import Steps, ranks_in_words, solved_steps


def working(problem: Problem, options: RankingOptions, result: Result) -> Steps:
    ranks = ranks_in_words(problem, options.ranking, options.row_ranking)
    cut = f"end of its cut at α = {options.alpha:g}, with no constant."
    if problem.rows.fuzzy.any():
        cut += f" Fuzzy rows are ranked by {options.row_ranking.name}."
    words = {
        "ranked": f"{ranks} Every row is hard.",
        "lower": f"Take every cost at one {cut}",
        "upper": f"Take every cost at the other {cut}",
        "level": "Scale each of the two from 0, at the other's optimum, to 1 at its own. Raise "
        "the smaller, λ.",
    }
    return solved_steps(
        optimise, problem, options, lambda label: words[label.role], ("lower", "upper")
    )

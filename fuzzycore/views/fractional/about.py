"""The record of the Ratio page."""

from fuzzycore.methods.fractional.solver import FRACTIONAL
from fuzzycore.model.problem import Problem
from fuzzycore.plots.plans import method_look
from fuzzycore.plots.style import OTHERS, Figure
from fuzzycore.views.fractional.figures import region_figure, triangles_figure
from fuzzycore.views.spec import (
    ALPHA,
    Exhibit,
    Prompt,
    Record,
    Scene,
)


def _suits(problem: Problem) -> str:
    is_ratio = problem.objective.denominator is not None
    return "the objective is a ratio" if is_ratio else ""


def _figures(scene: Scene) -> dict[str, Figure]:
    problem, plans, weights = scene.problem, scene.plans, scene.options.corner_weights
    return {
        "image": triangles_figure(problem, plans),
        "region": region_figure(problem, scene.plane, plans, weights, ALPHA),
    }


RECORD = Record(
    "fractional",
    "Ratio",
    "A fuzzy ratio",
    FRACTIONAL,
    "pop",
    suits=_suits,
    known_as="fractional programming",
    source=("Source: B. Pop, Penalty method algorithm for fuzzy linear fractional optimization."),
    approach="The plan has the best weighted mean of its lowest, its most possible and its "
    "highest outcome. A limit with a penalty may be broken at that price a unit. "
    "Every other limit must hold.",
    figures=_figures,
    look=method_look(OTHERS[0], "square"),
    guide=("A ratio, such as return on cost", "Balance its worst, likely and best case."),
    exhibits=(
        Exhibit("return-on-cost", "A ratio rewards spreading a fixed cost, until the rows bite."),
        Exhibit("pop", "A penalty method for a fuzzy ratio.", is_from_paper=True),
    ),
    prompts=(
        Prompt(
            "Count only the middle corner",
            "That is the crisp problem again, so both optima meet at (1.5, 0.5).",
            {"weights": [0, 1, 0]},
        ),
        Prompt(
            "Count only the best case",
            "The plan leaves the region for a best case of 1.61, and its worst case falls "
            "below −48.",
            {"weights": [0, 0, 1]},
        ),
        Prompt(
            "See the triangle's error",
            "At point 1 the penalties set in part of the way down, and the straight side "
            "misses the true one by more than 1.",
            {"points": [{"x1": 1.2, "x2": 0.6}]},
        ),
    ),
)

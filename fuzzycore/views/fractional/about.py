"""The names, examples and lessons of the page for the method fractional."""

from fuzzycore.methods.fractional.solver import FRACTIONAL
from fuzzycore.model.problem import Problem
from fuzzycore.plots.plans import method_look
from fuzzycore.plots.style import OTHERS
from fuzzycore.views.fractional import view
from fuzzycore.views.spec import (
    NONLINEAR,
    Exhibit,
    Lesson,
    Place,
    Spec,
)


def _suits(problem: Problem) -> str:
    is_ratio = problem.objective.denominator is not None
    return "the objective is a ratio" if is_ratio else ""


SPEC = Spec(
    "fractional",
    "Ratio",
    "A fuzzy ratio",
    FRACTIONAL,
    "pop",
    options=view.options,
    show=view.show,
    place=Place(NONLINEAR, in_menu=1, in_course=7),
    precedence=5,
    editor_columns=("penalty",),
    suits=_suits,
    known_as="fractional programming",
    source=("Source: B. Pop, Penalty method algorithm for fuzzy linear fractional optimization."),
    approach="The plan has the best weighted mean of its lowest, its most possible and its "
    "highest outcome. A limit with a penalty may be broken at that price a unit. "
    "Every other limit must hold.",
    look=method_look(OTHERS[0], "square"),
    guide=("A ratio, such as return on cost", "Balance its worst, likely and best case."),
    exhibits=(
        Exhibit("return-on-cost", "A ratio rewards spreading a fixed cost, until the rows bite."),
        Exhibit("pop", "A penalty method for a fuzzy ratio.", is_from_paper=True),
    ),
    lessons=(
        Lesson(
            "Count only the middle corner",
            "That is the crisp problem again, so both optima meet at (1.5, 0.5).",
            {"weights": [0, 1, 0]},
        ),
        Lesson(
            "Count only the best case",
            "The plan leaves the region for a best case of 1.61, and its worst case falls "
            "below −48.",
            {"weights": [0, 0, 1]},
        ),
        Lesson(
            "See the triangle's error",
            "At point 1 the penalties set in part of the way down, and the straight side "
            "misses the true one by more than 1.",
            {"points": [{"x1": 1.2, "x2": 0.6}]},
        ),
    ),
)

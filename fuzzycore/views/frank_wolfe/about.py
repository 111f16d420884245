"""The names, examples and lessons of the page for the method frank-wolfe."""

from fuzzycore.judging.lint import suspect_product
from fuzzycore.methods.frank_wolfe.solver import FRANK_WOLFE
from fuzzycore.model.problem import Problem
from fuzzycore.plots.plans import method_look
from fuzzycore.plots.style import OTHERS
from fuzzycore.views.frank_wolfe import view
from fuzzycore.views.spec import NONLINEAR, Exhibit, Lesson, Place, Spec, spread


def _suits(problem: Problem) -> str:
    return "a formula is curved" if problem.is_nonlinear and not suspect_product(problem) else ""


SPEC = Spec(
    "frank_wolfe",
    "Curves",
    "Fuzzy Frank–Wolfe",
    FRANK_WOLFE,
    "gani-saleem",
    options=view.options,
    show=view.show,
    place=Place(NONLINEAR, in_menu=2, in_course=10),
    precedence=9,
    suits=_suits,
    known_as="Frank–Wolfe",
    source=(
        "Source: A. Nagoor Gani and R. Abdul Saleem, Solving fuzzy sequential linear "
        "programming problem by fuzzy Frank Wolfe algorithm."
    ),
    approach="The plan is best when every number takes its most possible value, and every "
    "limit must hold at those values.",
    look=method_look(OTHERS[3], "hexagon"),
    guide=("A curve, such as diminishing returns", "Climb it step by step."),
    exhibits=(
        Exhibit(
            "advertising", "With diminishing returns the optimum is no corner, and a row can curve."
        ),
        Exhibit("gani-saleem", "Frank–Wolfe with Fourier–Motzkin elimination.", is_from_paper=True),
    ),
    lessons=(
        Lesson(
            "Watch the plain method zigzag",
            "After 29 steps it is still short of 11.4. Full correction reaches 11.5 in two.",
            {"epsilon": 0, "delta": 0, "step": 29},
        ),
        Lesson(
            "Start at the other corner",
            "The path is different, but the problem is convex, so it ends at the same "
            "proved optimum.",
            {"points": [{"x1": 2, "x2": 0}], "step": 3},
        ),
        Lesson(
            "Doubt the formula too",
            "The plan for the most possible data stays, while the range of the optimal "
            "value more than triples.",
            changes=(spread("objective", 20, relative=True),),
        ),
        Lesson(
            "Bend a row",
            "The staff row is a curve. The steps follow its tangent within move limits, "
            "and the optimum lies on it.",
            example="advertising",
        ),
    ),
)

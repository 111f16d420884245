"""The names, examples and lessons of the page for the method ranking."""

from fuzzycore.methods.ranking.solver import RANKING
from fuzzycore.model.problem import Problem
from fuzzycore.plots.plans import method_look
from fuzzycore.plots.style import OTHERS
from fuzzycore.views.ranking import view
from fuzzycore.views.ranking.working import working
from fuzzycore.views.spec import COSTS, Exhibit, Lesson, Place, Spec


def _suits(problem: Problem) -> str:
    rows = problem.rows
    is_rigid = not (rows.fuzzy.any() or rows.has_penalty.any() or rows.has_tolerance.any())
    why = "only costs or prices are uncertain, so the plan depends on your attitude to risk"
    return why if is_rigid and problem.objective.is_fuzzy else ""


SPEC = Spec(
    "ranking",
    "Ranked costs",
    "Ranked costs",
    RANKING,
    "market-garden",
    options=view.options,
    show=view.show,
    place=Place(COSTS, in_menu=1, in_course=2),
    precedence=3,
    suits=_suits,
    working=working,
    known_as="ranking functions",
    source=(
        "Source: M. Delgado, J. L. Verdegay and M. A. Vila, A general model for fuzzy linear "
        "programming, Fuzzy Sets and Systems 29 (1989), 21–29; for the strata, H. "
        "Rommelfanger, R. Hanuscheck and J. Wolf, Linear programming with fuzzy objectives, in "
        "the same volume, 31–48."
    ),
    approach="Each uncertain number is replaced by one value that stands for it. The plan is "
    "the best one for those values, at which every limit must hold.",
    look=method_look(OTHERS[5], "x"),
    guide=(
        "Costs or prices",
        "Rank each one, and see how the plan depends on your attitude to risk.",
    ),
    exhibits=(
        Exhibit(
            "market-garden", "With lopsided prices, the choice of ranking is the choice of plan."
        ),
    ),
    lessons=(
        Lesson(
            "Be a pessimist",
            "Judged by the lowest prices, only the steady lettuce is planted.",
            {"ranking": "interval(0,1)"},
        ),
        Lesson(
            "Be an optimist",
            "Judged by the highest prices, most beds go to asparagus.",
            {"ranking": "adamo(0)"},
        ),
        Lesson(
            "Balance both ends",
            "The compromise comes more than half of the way to the best for each end at once.",
            {"mode": "stratified"},
        ),
        Lesson(
            "Trust only the core",
            "At α = 1 both ends of the cut are the same number, so they share a plan and "
            "the level is 1.",
            {"mode": "stratified", "alpha": 1},
        ),
    ),
)

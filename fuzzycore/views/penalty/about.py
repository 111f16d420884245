"""The names, examples and lessons of the page for the method penalty."""

from fuzzycore.methods.penalty.solver import PENALTY
from fuzzycore.model.problem import Problem
from fuzzycore.plots.plans import method_look
from fuzzycore.plots.style import ANSWER
from fuzzycore.views.penalty import view
from fuzzycore.views.penalty.working import working
from fuzzycore.views.spec import (
    LIMITS,
    NO_UNCERTAINTY,
    Exhibit,
    Lesson,
    Place,
    Spec,
    penalty,
    spread,
)


def _suits(problem: Problem) -> str:
    if problem.rows.has_penalty.any():
        return "some limits may be broken at a price, and it weighs that price against the gain"
    if problem.rows.fuzzy.any():
        return "uncertain limits are hard, and it keeps them for all possible data"
    return (
        "" if problem.is_fuzzy else "nothing is uncertain yet, and it solves a crisp model as it is"
    )


SPEC = Spec(
    "penalty",
    "Penalties",
    "Fuzzy LP by penalties",
    PENALTY,
    "jamison-lodwick",
    options=view.options,
    show=view.show,
    place=Place(LIMITS, in_menu=1, in_course=4),
    precedence=2,
    editor_columns=("penalty",),
    suits=_suits,
    working=working,
    known_as="penalty method",
    source=(
        "Source: K. D. Jamison and W. A. Lodwick, Fuzzy linear programming using a penalty "
        "method, Fuzzy Sets and Systems 119 (2001), 97–110."
    ),
    approach="The plan has the best expected outcome. A limit with a penalty may be broken, "
    "and each unit beyond it costs that penalty. Every other limit must hold.",
    look=method_look(ANSWER, "circle", "solid"),
    guide=(
        "Limits, and overrunning has a price",
        "Find the plan with the best expected result, penalties included.",
    ),
    exhibits=(
        Exhibit("crops", "A plan that is best for the usual year can be ruinous in a dry one."),
        Exhibit("diet", "When a cost is minimised, a shortfall is bought in at its penalty."),
        Exhibit(
            "transport",
            "Where a shortage is dear, a town gets a safety stock; where it is cheap, it goes "
            "short.",
        ),
        Exhibit("staffing", "People come whole, so the plan jumps as a penalty slides."),
        Exhibit(
            "jamison-lodwick",
            "Fuzzy linear programming using a penalty method.",
            is_from_paper=True,
        ),
    ),
    lessons=(
        Lesson(
            "Take away all doubt",
            "With no spread the fuzzy optimum is the crisp one, and the outcome is the "
            "single number 3.5.",
            changes=NO_UNCERTAINTY,
        ),
        Lesson(
            "Make the second row ten times dearer",
            "The plan backs away from that row: the possibility of breaking it falls from "
            "0.63 to below 0.2.",
            changes=(penalty(1, 20),),
        ),
        Lesson(
            "Make every row cheap to break",
            "A unit of x1 now earns more than all its penalties, so no plan is best.",
            changes=tuple(penalty(row, 0.3) for row in range(3)),
        ),
        Lesson(
            "Doubt only the prices more",
            "The outcome widens, but neither the plan nor EA moves: an even spread of a "
            "price averages out.",
            changes=(spread("objective", 1.5),),
        ),
    ),
)

"""The names, examples and lessons of the page for the method goal."""

from fuzzycore.methods.goal.solver import GOAL
from fuzzycore.model.problem import Problem
from fuzzycore.plots.plans import method_look
from fuzzycore.plots.style import OTHERS
from fuzzycore.views.goal import view
from fuzzycore.views.goal.working import working
from fuzzycore.views.spec import (
    GOALS,
    Exhibit,
    Lesson,
    Place,
    Spec,
)


def _suits(problem: Problem) -> str:
    ratios = [objective for objective in problem.objectives if objective.denominator is not None]
    return (
        "there are several objectives, with a ratio among them"
        if ratios and problem.objectives[1:]
        else ""
    )


SPEC = Spec(
    "goal",
    "Goals",
    "Goal programming",
    GOAL,
    "dairy",
    options=view.options,
    show=view.show,
    place=Place(GOALS, in_menu=2, in_course=8),
    precedence=8,
    suits=_suits,
    working=working,
    known_as="fuzzy goal programming",
    source=(
        "Source: K. Lachhwani, A revised fuzzy goal programming approach on multi objective "
        "linear fractional programming problem."
    ),
    approach="Each objective, or each half of a ratio, has a goal: the best value that it "
    "could have alone, unless another is set. The plan falls least short of these goals "
    "in total. Each uncertain number is replaced by one typical value, at which every limit "
    "must hold.",
    look=method_look(OTHERS[1], "triangle-up"),
    guide=("Several goals that are ratios", "Find the compromise that falls least short."),
    exhibits=(
        Exhibit("dairy", "Two ratios pull apart, and a compromise need not be efficient."),
        Exhibit("lachhwani", "Fuzzy goal programming for several ratios.", is_from_paper=True),
    ),
    lessons=(
        Lesson(
            "Weigh every goal alike (model II)",
            "Without the division by each range, the compromise moves to yoghurt alone.",
            {"model": "II"},
        ),
        Lesson(
            "Insist on little water in total",
            "The goals are met well by making little, yet another plan has a far better "
            "return for no more water a tonne.",
            {"weights": {"water.numerator": 2}},
        ),
        Lesson(
            "The paper's example",
            "Both ratios peak at the same point, so there is nothing to trade: the "
            "compromise is best for both.",
            example="lachhwani",
        ),
    ),
)

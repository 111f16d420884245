"""The names, examples and lessons of the page for the method compromise."""

from fuzzycore.methods.compromise.solver import COMPROMISE
from fuzzycore.model.problem import Problem
from fuzzycore.plots.plans import method_look
from fuzzycore.plots.style import OTHERS
from fuzzycore.views.compromise import view
from fuzzycore.views.compromise.working import working
from fuzzycore.views.spec import (
    GOALS,
    Exhibit,
    Lesson,
    Place,
    Spec,
)


def _suits(problem: Problem) -> str:
    is_meant = problem.objectives[1:] and problem.rows.has_tolerance.any()
    return "there are several objectives, and limits that may stretch" if is_meant else ""


SPEC = Spec(
    "compromise",
    "Compromise",
    "Several fuzzy goals",
    COMPROMISE,
    "sawmill",
    options=view.options,
    show=view.show,
    place=Place(GOALS, in_menu=1, in_course=5),
    precedence=7,
    editor_columns=("tolerance",),
    suits=_suits,
    working=working,
    known_as="max–min",
    source=(
        "Source: H.-J. Zimmermann, Fuzzy programming and linear programming with several "
        "objective functions, Fuzzy Sets and Systems 1 (1978), 45–55; for soft rows, B. "
        "Werners, Interactive multiple objective programming subject to flexible constraints, "
        "European Journal of Operational Research 31 (1987), 342–349."
    ),
    approach=(
        "Each objective, and each limit with a tolerance, is a goal. It is met 0% at its "
        "limit and 100% at its aspiration. The plan balances these goals, and no other "
        "plan meets one better without meeting another worse. Each uncertain number is "
        "replaced by one typical value."
    ),
    look=method_look(OTHERS[0], "diamond", "longdash"),
    guide=(
        "Several goals, each good enough at some point",
        "Lift the worst-met goal, or take them in order.",
    ),
    exhibits=(
        Exhibit(
            "sawmill",
            "Profit against waste, with overtime as a third goal: who gives way, and how far?",
        ),
    ),
    lessons=(
        Lesson(
            "Add the goals up instead",
            "The sum of the three rises, but the worst-met goal pays for it.",
            {"mode": "additive"},
        ),
        Lesson(
            "Ask for a little more profit",
            "A higher limit makes the same profit look worse, so the plan earns more and "
            "wastes more.",
            {"limits": {"profit": 4200}},
        ),
        Lesson(
            "Ask for too much",
            "No plan has both, and the answer says which limit is missed, and by how much.",
            {"limits": {"profit": 4800, "waste": 90}},
        ),
        Lesson(
            "Put waste first",
            "Priorities make no trade: waste is as low as it can be, whatever that costs.",
            {"mode": "priority", "order": ["waste", "profit"]},
        ),
        Lesson(
            "Split one fuzzy income in three",
            "Lai and Hwang raise the likeliest income, shrink its downside and widen its upside.",
            {"rankings": ["core", "~downside", "upside"]},
            example="market-garden",
        ),
    ),
)

"""The names, examples and lessons of the page for the method pareto."""

from fuzzycore.methods.pareto.solver import PARETO
from fuzzycore.model.problem import Problem
from fuzzycore.plots.plans import method_look
from fuzzycore.plots.style import OTHERS
from fuzzycore.views.pareto import view
from fuzzycore.views.pareto.working import working
from fuzzycore.views.spec import (
    COSTS,
    Exhibit,
    Lesson,
    Place,
    Spec,
)


def _suits(problem: Problem) -> str:
    return (
        "there are several objectives, and it shows every sensible trade"
        if problem.objectives[1:]
        else ""
    )


SPEC = Spec(
    "pareto",
    "Pareto",
    "The Pareto set",
    PARETO,
    "orchard",
    options=view.options,
    show=view.show,
    solve=view.solve,
    place=Place(COSTS, in_menu=2, in_course=6),
    precedence=6,
    suits=_suits,
    working=working,
    known_as="vector ranking",
    source=(
        "Source: M. Zangiabadi, H. R. Maleki and M. Mashinchi, A method for solving linear "
        "programming problems with fuzzy parameters based on multiobjective linear programming "
        "technique."
    ),
    approach="Of the plans that cannot be improved on one count without losing on another, "
    "this one has the best weighted sum. Each uncertain number in a limit is replaced "
    "by one typical value, at which the limit must hold.",
    look=method_look(OTHERS[2], "cross"),
    guide=(
        "Which of several goals matters most",
        "See every sensible plan, and the weights that lead to it.",
    ),
    exhibits=(
        Exhibit("orchard", "Each step towards a higher income takes on more doubt."),
        Exhibit(
            "portfolio",
            "Every sensible mix of safety and return, and the weights that lead to it.",
            {"pareto.weights": [0.6, 0.2, 0.2]},
        ),
        Exhibit(
            "zangiabadi",
            "Fuzzy costs ranked by a vector.",
            {
                "pareto.rankings": ["value", "ambiguity", "fuzziness"],
                "pareto.weights": [0.5, 0.25, 0.25],
            },
            is_from_paper=True,
        ),
    ),
    lessons=(
        Lesson(
            "Try only a grid of weights",
            "Fifteen evenly spaced weights miss one of the five vertices. The exact map "
            "has them all.",
            {"grid": 4},
        ),
        Lesson(
            "Judge a plan inside the region",
            "It is dominated: another plan has more value, less ambiguity and less fuzziness.",
            {"points": [{"apples": 3, "cherries": 8}]},
        ),
        Lesson(
            "Trade mean against variance",
            "These ranks do not add up over the costs, so the set is an approximation and "
            "the plan only a local optimum.",
            {"rankings": ["centroid", "-variance"], "weights": [0.9, 0.1]},
        ),
        Lesson(
            "The paper's example",
            "With its misprints mended, one plan is best on all three rankings, so it "
            "wins on the whole map.",
            {"rankings": ["value", "ambiguity", "fuzziness"]},
            example="zangiabadi",
        ),
    ),
)

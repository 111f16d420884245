"""The record of the Pareto page."""

from fuzzycore.methods.pareto.solver import PARETO, ParetoResult
from fuzzycore.model.problem import Problem
from fuzzycore.plots.plans import method_look
from fuzzycore.plots.style import OTHERS, Figure
from fuzzycore.views.pareto.figures import objectives_figure, region_figure, weight_map
from fuzzycore.views.pareto.working import working
from fuzzycore.views.spec import (
    Exhibit,
    Prompt,
    Record,
    Scene,
    region_alone,
)


def _suits(problem: Problem) -> str:
    return (
        "there are several objectives, and it shows every sensible trade"
        if problem.objectives[1:]
        else ""
    )


def _figures(scene: Scene) -> dict[str, Figure]:
    if not isinstance(scene.result, ParetoResult):
        return region_alone(scene)
    found, plans = scene.result.found, scene.plans[:1]
    weights = scene.options.weights_for(len(found.criteria))
    return {
        "weights": weight_map(found, weights, scene.result.chosen),
        "objectives": objectives_figure(found, plans),
        "region": region_figure(found, scene.plane, plans),
    }


RECORD = Record(
    "pareto",
    "Pareto",
    "The Pareto set",
    PARETO,
    "orchard",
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
    figures=_figures,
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
    prompts=(
        Prompt(
            "Try only a grid of weights",
            "Fifteen evenly spaced weights miss one of the five vertices. The exact map "
            "has them all.",
            {"grid": 4},
        ),
        Prompt(
            "Judge a plan inside the region",
            "It is dominated: another plan has more value, less ambiguity and less fuzziness.",
            {"points": [{"apples": 3, "cherries": 8}]},
        ),
        Prompt(
            "Trade mean against variance",
            "These ranks do not add up over the costs, so the set is an approximation and "
            "the plan only a local optimum.",
            {"rankings": ["centroid", "-variance"], "weights": [0.9, 0.1]},
        ),
        Prompt(
            "The paper's example",
            "With its misprints mended, one plan is best on all three rankings, so it "
            "wins on the whole map.",
            {"rankings": ["value", "ambiguity", "fuzziness"]},
            example="zangiabadi",
        ),
    ),
)

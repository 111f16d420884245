"""The record of the page on which the plan itself is fuzzy."""

from fuzzycore.methods.fully_fuzzy.solver import FULLY_FUZZY
from fuzzycore.methods.suggestions import fuzzify
from fuzzycore.model.result import numbers_of
from fuzzycore.plots.plans import method_look
from fuzzycore.plots.style import OTHERS, Figure
from fuzzycore.views.fully_fuzzy.figures import boxes_figure, objective_figure, variables_figure
from fuzzycore.views.fully_fuzzy.working import working
from fuzzycore.views.spec import Exhibit, Prompt, Record, Scene

RULES = {
    "corners": "Corner by corner",
    "slack": "With a fuzzy slack (Kumar)",
    "rank": "By rank",
}
MINUS = {"interval": "Swaps its variable's ends", "moved": "Counts on the other side"}


def _figures(scene: Scene) -> dict[str, Figure]:
    problem, numbers = scene.problem, numbers_of(scene.result)
    return {
        "variables": variables_figure(problem, numbers),
        "objective": objective_figure(problem, {"the plan": scene.result}),
        "region": boxes_figure(problem, scene.plane, scene.plans, numbers),
    }


RECORD = Record(
    "fully_fuzzy",
    "Fuzzy plan",
    "Fully fuzzy LP",
    FULLY_FUZZY,
    "cannery",
    working=working,
    known_as="fully fuzzy LP",
    source=(
        "Source: A. Kumar and others, A new method for solving fully fuzzy linear programming "
        "problems, Applied Mathematical Modelling 35 (2011), 817–823."
    ),
    approach=(
        "Each amount in the plan is itself a range with a likeliest value. The two sides of "
        "each limit are compared as ranges, and the plan has the best fuzzy outcome by "
        "several criteria in turn."
    ),
    figures=_figures,
    look=method_look(OTHERS[2], "pentagon", "longdash"),
    guide=("The amounts themselves", "Get a plan in which each amount is a range."),
    exhibits=(
        Exhibit("cannery", "When the harvest is a range, so is the plan."),
        Exhibit(
            "grain", "A fuzzy transport table: rough supplies and demands give rough shipments."
        ),
    ),
    prompts=(
        Prompt(
            "Compare the sides by rank",
            "Only the mean of each side counts now, so the plan can earn more.",
            {"inequalities": "rank"},
        ),
        Prompt(
            "Make the harvest exact",
            "The fruit that a tin takes is still vague, so no plan uses exactly the harvest.",
            changes=(lambda problem: fuzzify(problem, spread={"fruit.rhs": 0}),),
        ),
        Prompt(
            "Open a fuzzy transport table",
            "Each corner of the shipments adds up to that corner of the supplies and the demands.",
            example="grain",
        ),
    ),
)

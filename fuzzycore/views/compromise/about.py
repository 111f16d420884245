"""The record of the Compromise page."""

from fuzzycore.methods.compromise.solver import COMPROMISE, CompromiseResult
from fuzzycore.model.problem import Problem
from fuzzycore.plots.plans import method_look
from fuzzycore.plots.style import OTHERS, Figure
from fuzzycore.views.compromise.figures import goals_figure
from fuzzycore.views.compromise.working import working
from fuzzycore.views.spec import (
    Exhibit,
    Prompt,
    Record,
    Scene,
    region_alone,
)

MODES = {
    "maxmin": "Max–min: lift the worst-met goal",
    "additive": "The best weighted sum",
    "blend": "A blend of those two",
    "reference": "Come close to my levels",
    "priority": "In order of priority",
}
WORSTS = {"payoff": "the payoff table", "region": "the whole region"}


def _suits(problem: Problem) -> str:
    is_meant = problem.objectives[1:] and problem.rows.has_tolerance.any()
    return "there are several objectives, and limits that may stretch" if is_meant else ""


def _figures(scene: Scene) -> dict[str, Figure]:
    result = scene.result
    if not (isinstance(result, CompromiseResult) and result.goals):
        return region_alone(scene)
    bars = goals_figure(result.goals, result.goals, scene.plans[0].x, result.first_phase)
    return {"goals": bars} | region_alone(scene)


RECORD = Record(
    "compromise",
    "Compromise",
    "Several fuzzy goals",
    COMPROMISE,
    "sawmill",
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
    figures=_figures,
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
    prompts=(
        Prompt(
            "Add the goals up instead",
            "The sum of the three rises, but the worst-met goal pays for it.",
            {"mode": "additive"},
        ),
        Prompt(
            "Ask for a little more profit",
            "A higher limit makes the same profit look worse, so the plan earns more and "
            "wastes more.",
            {"limits": {"profit": 4200}},
        ),
        Prompt(
            "Ask for too much",
            "No plan has both, and the answer says which limit is missed, and by how much.",
            {"limits": {"profit": 4800, "waste": 90}},
        ),
        Prompt(
            "Put waste first",
            "Priorities make no trade: waste is as low as it can be, whatever that costs.",
            {"mode": "priority", "order": ["waste", "profit"]},
        ),
        Prompt(
            "Split one fuzzy income in three",
            "Lai and Hwang raise the likeliest income, shrink its downside and widen its upside.",
            {"rankings": ["core", "~downside", "upside"]},
            example="market-garden",
        ),
    ),
)

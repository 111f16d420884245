"""The record of the page that asks how sure one wants to be."""

from fuzzycore.methods.chance.solver import CHANCE
from fuzzycore.methods.suggestions import fuzzify
from fuzzycore.model.problem import Problem
from fuzzycore.plots.plans import method_look
from fuzzycore.plots.style import OTHERS, Figure
from fuzzycore.views.chance.figures import outcome_figure, region_figure, safety_figure
from fuzzycore.views.chance.working import working
from fuzzycore.views.spec import Exhibit, Prompt, Record, Scene

MEASURES = {
    "necessity": "Necessity: it can hardly fail",
    "possibility": "Possibility: it may well hold",
    "credibility": "Credibility: the mean of both",
    "jimenez": "Jiménez: expected intervals",
}
CRITERIA = {
    "expected": "The best expected outcome",
    "fractile": "The best that is sure enough",
    "modality": "The surest way to my goal",
}


def _suits(problem: Problem) -> str:
    rows = problem.rows
    is_unpriced = rows.fuzzy.any() and not rows.has_penalty.any()
    why = "you can say how sure to be of each uncertain limit, with no price on it"
    return why if is_unpriced and not problem.is_nonlinear else ""


def _figures(scene: Scene) -> dict[str, Figure]:
    problem, options, result, plans = scene
    return {
        "image": outcome_figure(problem, options, result, plans[0]),
        "safety": safety_figure(problem, options, {options.measure: result.curve or ()}, result),
        "region": region_figure(problem, options, scene.plane, plans),
    }


RECORD = Record(
    "chance",
    "How sure",
    "How sure do you want to be?",
    CHANCE,
    "brewery",
    suits=_suits,
    working=working,
    known_as="possibilistic programming",
    source=(
        "Source: D. Dubois and H. Prade, Possibility Theory, Plenum Press (1988); for "
        "credibility, B. Liu and Y.-K. Liu, Expected value of fuzzy variable and fuzzy "
        "expected value models, IEEE Transactions on Fuzzy Systems 10 (2002), 445–450; for "
        "expected intervals, M. Jiménez and others, Linear programming with fuzzy parameters: an "
        "interactive method resolution, European Journal of Operational Research."
    ),
    approach=(
        "Each uncertain limit must hold with a chosen degree of certainty, from 0 to 1. The "
        "plan is the best of those that are sure enough. No price is put on breaking a limit."
    ),
    figures=_figures,
    look=method_look(OTHERS[1], "star", "longdash"),
    guide=(
        "Limits that I want to be sure of",
        "Say how sure, and see what each step of safety costs.",
    ),
    exhibits=(
        Exhibit("brewery", "Each step of certainty costs profit: how much, and through which row?"),
    ),
    prompts=(
        Prompt(
            "Be content with possible",
            "A possibility of 0.8 counts on good data: profit is far higher, and the plan "
            "expects to break rows.",
            {"measure": "possibility"},
        ),
        Prompt(
            "Take a larger contract, and ask for certainty",
            "For the worst data the contract needs more than the tanks can give, so "
            "there is no plan.",
            {"level": 1},
            (lambda problem: fuzzify(problem, spread={"contract.rhs": (90, 100, 116)}),),
        ),
        Prompt(
            "Be sure of the profit too",
            "The stout's price is the more doubtful, so the plan turns to lager.",
            {"criterion": "fractile", "level": 0.5, "objective_level": 0.9},
        ),
    ),
)

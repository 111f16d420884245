"""The records of the pages with no method, and of the method with no page."""

import numpy as np

from fuzzycore.methods.crisp.solver import CRISP
from fuzzycore.methods.suggestions import fuzzify
from fuzzycore.plots.plans import crisp_plan
from fuzzycore.views.crisp.working import working
from fuzzycore.views.spec import NO_UNCERTAINTY, Exhibit, Prompt, Record, penalty

HOME = Record("home", "Start", "fuzzycore")
GALLERY = Record("gallery", "Gallery", "Gallery")
NUMBERS = Record(
    "fuzzy_numbers",
    "Numbers",
    "Fuzzy numbers",
    prompts=(
        Prompt(
            "Multiply with a negative corner",
            "Pop's rule starts at −3 · 2 = −6, but −3 · 7.5 = −22.5 is possible too.",
            {"A": [-3, 4, 5]},
        ),
        Prompt(
            "Divide across zero",
            "B can be 0 up to α = 0.25, and below that level the quotient has no bound.",
            {"B": [-1, 3, 7.5], "operation": "÷"},
        ),
        Prompt(
            "Same peak, different widths",
            "Rankings that weigh both sides alike, such as roubens, call it a tie. The wary "
            "average(0.25,2) puts A higher, and the hopeful ones B.",
            {"A": [3, 4, 5], "B": [0, 4, 8]},
        ),
    ),
)
COMPARE = Record(
    "compare",
    "Compare",
    "Compare the methods",
    None,
    "workshop",
    guide=("Not sure? Try them all", "Judge every method's plan by the same measures."),
    exhibits=(
        Exhibit(
            "workshop",
            "One problem with penalties and tolerances: each method answers a different question.",
        ),
    ),
    prompts=(
        Prompt(
            "Take away all doubt",
            "Every method now gives the crisp plan, except the two that still let rows stretch.",
            changes=NO_UNCERTAINTY,
        ),
        Prompt(
            "Add a cautious plan",
            "Point 1 breaks no row for any data and has the best worst case, but the "
            "lowest expected profit.",
            {"points": [{"chairs": 20, "tables": 8}]},
        ),
        Prompt(
            "Make overtime dear",
            "The penalty plan backs away from the labour row, and its lead over the crisp "
            "plan more than doubles.",
            changes=(penalty(1, 30),),
        ),
    ),
)
BASELINE = Record(
    "",
    "Crisp",
    "The crisp plan",
    CRISP,
    approach="The plan is best when every number takes its most possible value, and every limit "
    "must hold at those values.",
    working=working,
    look=crisp_plan(np.empty(0)),
)
GUIDE = Record(
    "make_fuzzy",
    "Make it fuzzy",
    "Say what is uncertain",
    example="depots",
    solves_any=True,
    exhibits=(Exhibit("depots", "A crisp model. Say in a few clicks what is uncertain about it."),),
    prompts=(
        Prompt(
            "Doubt one town's demand",
            "Its row is still hard, so the plan sends Perth all that it could need: 96, not 80.",
            changes=(lambda problem: fuzzify(problem, spread={"Perth.rhs": "20%"}),),
        ),
        Prompt(
            "Let that town go short, at a price",
            "At 12 a pallet short, the plan sends Perth fewer than 80 and accepts the risk.",
            changes=(
                lambda problem: fuzzify(
                    problem, spread={"Perth.rhs": "20%"}, penalty={"Perth": 12}
                ),
            ),
        ),
    ),
)

"""The names, examples and lessons of the page make_fuzzy."""

from fuzzycore.methods.suggestions import fuzzify
from fuzzycore.views.make_fuzzy import view
from fuzzycore.views.spec import Exhibit, Lesson, Spec

SPEC = Spec(
    "make_fuzzy",
    "Make it fuzzy",
    "Say what is uncertain",
    example="depots",
    options=view.options,
    show=view.show,
    editor_columns=("penalty", "tolerance"),
    exhibits=(Exhibit("depots", "A crisp model. Say in a few clicks what is uncertain about it."),),
    lessons=(
        Lesson(
            "Doubt one town's demand",
            "Its row is still hard, so the plan sends Perth all that it could need: 96, not 80.",
            changes=(lambda problem: fuzzify(problem, spread={"Perth.rhs": "20%"}),),
        ),
        Lesson(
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

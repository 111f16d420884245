"""The names, examples and lessons of the page compare."""

from fuzzycore.views.compare import view
from fuzzycore.views.spec import NO_UNCERTAINTY, Exhibit, Lesson, Spec, penalty

SPEC = Spec(
    "compare",
    "Compare",
    "Compare the methods",
    None,
    "workshop",
    show=view.show,
    editor_columns=("penalty", "tolerance"),
    guide=("Not sure? Try them all", "Judge every method's plan by the same measures."),
    exhibits=(
        Exhibit(
            "workshop",
            "One problem with penalties and tolerances: each method answers a different question.",
        ),
    ),
    lessons=(
        Lesson(
            "Take away all doubt",
            "Every method now gives the crisp plan, except the two that still let rows stretch.",
            changes=NO_UNCERTAINTY,
        ),
        Lesson(
            "Add a cautious plan",
            "Point 1 breaks no row for any data and has the best worst case, but the "
            "lowest expected profit.",
            {"points": [{"chairs": 20, "tables": 8}]},
        ),
        Lesson(
            "Make overtime dear",
            "The penalty plan backs away from the labour row, and its lead over the crisp "
            "plan more than doubles.",
            changes=(penalty(1, 30),),
        ),
    ),
)

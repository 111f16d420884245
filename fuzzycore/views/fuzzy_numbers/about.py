"""The names, examples and lessons of the page fuzzy_numbers."""

from fuzzycore.views.fuzzy_numbers import view
from fuzzycore.views.spec import Lesson, Spec

SPEC = Spec(
    "fuzzy_numbers",
    "Numbers",
    "Fuzzy numbers",
    show=view.show,
    lessons=(
        Lesson(
            "Multiply with a negative corner",
            "Pop's rule starts at −3 · 2 = −6, but −3 · 7.5 = −22.5 is possible too.",
            {"A": [-3, 4, 5]},
        ),
        Lesson(
            "Divide across zero",
            "B can be 0 up to α = 0.25, and below that level the quotient has no bound.",
            {"B": [-1, 3, 7.5], "operation": "÷"},
        ),
        Lesson(
            "Same peak, different widths",
            "Rankings that weigh both sides alike, such as roubens, call it a tie. The wary "
            "average(0.25,2) puts A higher, and the hopeful ones B.",
            {"A": [3, 4, 5], "B": [0, 4, 8]},
        ),
    ),
)

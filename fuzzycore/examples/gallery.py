"""Which page each example is made for, and what it teaches."""

from dataclasses import dataclass, field
from typing import Any

from fuzzycore.examples import example
from fuzzycore.formats.document import Document


@dataclass(frozen=True)
class Exhibit:
    name: str
    page: str
    lesson: str
    settings: dict[str, Any] = field(default_factory=dict)

    @property
    def document(self) -> Document:
        return example(self.name)


OWN = (
    Exhibit(
        "crops", "penalty", "A plan that is best for the usual year can be ruinous in a dry one."
    ),
    Exhibit(
        "workshop",
        "compare",
        "One problem with penalties and tolerances: each method answers a different question.",
    ),
    Exhibit(
        "diet", "penalty", "When a cost is minimised, a shortfall is bought in at its penalty."
    ),
    Exhibit(
        "transport",
        "penalty",
        "Where a shortage is dear, a town gets a safety stock; where it is cheap, it goes short.",
    ),
    Exhibit("staffing", "penalty", "People come whole, so the plan jumps as a penalty slides."),
    Exhibit(
        "return-on-cost",
        "fractional",
        "A ratio rewards spreading a fixed cost, until the rows bite.",
    ),
    Exhibit("dairy", "goal", "Two ratios pull apart, and a compromise need not be efficient."),
    Exhibit("orchard", "pareto", "Each step towards a higher income takes on more doubt."),
    Exhibit(
        "portfolio",
        "pareto",
        "Every sensible mix of safety and return, and the weights that lead to it.",
        {"pareto.weights": [0.6, 0.2, 0.2]},
    ),
    Exhibit(
        "advertising",
        "frank_wolfe",
        "With diminishing returns the optimum is no corner, and a row can curve.",
    ),
    Exhibit(
        "bakery",
        "tolerance",
        "Giving way pays less and less: the curve bends at each new bottleneck.",
    ),
    Exhibit("blend", "tolerance", "Rows that cannot all hold in full can still all hold in part."),
    Exhibit(
        "market-garden",
        "ranking",
        "With lopsided prices, the choice of ranking is the choice of plan.",
    ),
)
FROM_PAPERS = (
    Exhibit("jamison-lodwick", "penalty", "Fuzzy linear programming using a penalty method."),
    Exhibit("pop", "fractional", "A penalty method for a fuzzy ratio."),
    Exhibit("lachhwani", "goal", "Fuzzy goal programming for several ratios."),
    Exhibit(
        "zangiabadi",
        "pareto",
        "Fuzzy costs ranked by a vector.",
        {
            "pareto.rankings": ["value", "ambiguity", "fuzziness"],
            "pareto.weights": [0.5, 0.25, 0.25],
        },
    ),
    Exhibit("gani-saleem", "frank_wolfe", "Frank–Wolfe with Fourier–Motzkin elimination."),
)
EXHIBITS = {exhibit.name: exhibit for exhibit in (*FROM_PAPERS, *OWN)}

"""The options of the method goal."""

from typing import Annotated, Any

from pydantic import BeforeValidator

from fuzzycore.methods.goal.goals import Model
from fuzzycore.methods.options import (
    ByGoal,
    Location,
    NamedNumbers,
    Options,
    option,
    ranking_option,
)


def _roman(value: Any) -> str:
    return {"1": "I", "2": "II", "3": "III"}.get(str(value), str(value).upper())


class GoalOptions(Options):
    model: Annotated[Model, BeforeValidator(_roman)] = option(
        "I",
        "Model",
        "Which of the paper's three models weighs the shortfalls.",
        choices={
            "I": "Each shortfall weighs 1 / its range.",
            "II": "Each shortfall weighs 1.",
            "III": "Model II without the surplus variables.",
        },
        words=lambda model: (
            f"{model}, whose own weights are {'one over the ranges' if model == 'I' else 'all 1'}"
        ),
    )
    weights: ByGoal = option(
        (),
        "Weights",
        "Weights that replace the model's, in order or by name, as in Z1.numerator=2.",
    )
    aspirations: NamedNumbers | None = option(
        None, "Aspirations", "The value that fully satisfies each goal, by its name."
    )
    limits: NamedNumbers | None = option(
        None, "Limits", "The value that does not satisfy at all, by the goal's name."
    )
    ranking: Location = ranking_option("fuzzy numbers")

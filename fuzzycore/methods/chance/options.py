"""The options of the method chance."""

from typing import Annotated, Literal

from pydantic import BeforeValidator

from fuzzycore.methods.chance.measures import (
    Measure,
)
from fuzzycore.methods.options import (
    Level,
    Number,
    Options,
    named_numbers,
    option,
)


class ChanceOptions(Options):
    measure: Measure = option(
        "necessity",
        "Measure of sureness",
        "What it means for a fuzzy row to hold.",
        choices={
            "necessity": "Necessity: it can hardly fail",
            "possibility": "Possibility: it may well hold",
            "credibility": "Credibility: the mean of both",
            "jimenez": "Jiménez: expected intervals",
        },
    )
    level: Level = option(
        0.8, "Each row holds at level", "How sure you want to be of each row.", symbol="level"
    )
    levels: Annotated[dict[str, Level], BeforeValidator(named_numbers)] = option(
        {}, "Rows with a level of their own", "How sure you want to be of a row, by its name."
    )
    criterion: Literal["expected", "fractile", "modality"] = option(
        "expected",
        "Seek",
        "How the fuzzy outcome is judged.",
        choices={
            "expected": "The best expected outcome",
            "fractile": "The best that is sure enough",
            "modality": "The surest way to my goal",
        },
    )
    objective_level: Level | None = option(
        None,
        "The outcome is reached at level",
        "How sure you want to be of the outcome, under the criterion fractile.",
        symbol="the outcome",
        unset="the same as the rows",
        applies=lambda options: options.criterion == "fractile",
    )
    goal: Number | None = option(
        None,
        "Goal",
        "The outcome that you want to reach, under the criterion modality.",
        symbol="goal",
        applies=lambda options: options.criterion == "modality",
    )

    @property
    def measure_words(self) -> str:
        return "Jiménez's degree" if self.measure == "jimenez" else self.measure

    @property
    def fractile_level(self) -> float:
        return self.level if self.objective_level is None else self.objective_level

    def at(self, level: float) -> "ChanceOptions":
        return self.model_copy(update={"level": level})

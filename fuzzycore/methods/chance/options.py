"""The options of the method chance."""

from typing import Annotated, Literal

from pydantic import BeforeValidator

from fuzzycore.methods.chance.measures import (
    Measure,
)
from fuzzycore.methods.options import Level, Number, Options, named_numbers


class ChanceOptions(Options):
    measure: Measure = "necessity"
    level: Level = 0.8
    levels: Annotated[dict[str, Level], BeforeValidator(named_numbers)] = {}  # noqa: RUF012
    criterion: Literal["expected", "fractile", "modality"] = "expected"
    objective_level: Level | None = None
    goal: Number | None = None

    @property
    def measure_words(self) -> str:
        return "Jiménez's degree" if self.measure == "jimenez" else self.measure

    @property
    def fractile_level(self) -> float:
        return self.level if self.objective_level is None else self.objective_level

    def at(self, level: float) -> "ChanceOptions":
        return self.model_copy(update={"level": level})

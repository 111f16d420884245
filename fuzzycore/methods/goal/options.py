"""The options of the method goal."""

from typing import Annotated, Any

from pydantic import BeforeValidator

from fuzzycore.methods.goal.goals import Model
from fuzzycore.methods.options import Amount, Location, NamedNumbers, Options, listed_or_named
from fuzzycore.numbers.rankings import ROUBENS


def _roman(value: Any) -> str:
    return {"1": "I", "2": "II", "3": "III"}.get(str(value), str(value).upper())


class GoalOptions(Options):
    model: Annotated[Model, BeforeValidator(_roman)] = "I"
    weights: Annotated[
        dict[str, Amount] | tuple[Amount, ...], BeforeValidator(listed_or_named)
    ] = ()
    aspirations: NamedNumbers | None = None
    limits: NamedNumbers | None = None
    ranking: Location = ROUBENS

"""The options of the method compromise."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator

from fuzzycore.methods.common.criteria import Rankings
from fuzzycore.methods.compromise.levels import Worst
from fuzzycore.methods.options import (
    Amount,
    AnyRanking,
    Level,
    Location,
    NamedNumbers,
    Options,
    listed_or_named,
)
from fuzzycore.numbers.rankings import ROUBENS

Mode = Literal["maxmin", "additive", "blend", "reference", "priority"]


def _names(value: Any) -> Any:
    return [name.strip() for name in value.split(",")] if isinstance(value, str) else value


class CompromiseOptions(Options):
    mode: Mode = "maxmin"
    worst: Worst = "payoff"
    aspirations: NamedNumbers = {}  # noqa: RUF012
    limits: NamedNumbers = {}  # noqa: RUF012
    weights: Annotated[
        dict[str, Amount] | tuple[Amount, ...], BeforeValidator(listed_or_named)
    ] = ()
    reference: Annotated[
        dict[str, Level] | tuple[Level, ...], BeforeValidator(listed_or_named)
    ] = ()
    gamma: Level = 0.5
    order: Annotated[tuple[str, ...], BeforeValidator(_names)] = ()
    rankings: Rankings = ()
    ranking: AnyRanking = ROUBENS
    row_ranking: Location = ROUBENS

"""The kinds of option that methods have."""

from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, PlainValidator

from fuzzycore.model import limits
from fuzzycore.numbers.rankings import Ranking, ranking_of


def _number(value: Any) -> Any:
    """Lets an option be a fraction, as in weights=1/3,2/3."""
    if isinstance(value, str) and value.count("/") == 1:
        top, bottom = map(float, value.split("/"))
        return top / bottom if bottom else value
    return value


def _items(value: Any) -> Any:
    if isinstance(value, str):
        return value.split(",")
    return [value] if isinstance(value, int | float) else value


def named_numbers(value: Any) -> Any:
    """`a=1,b=2` as a mapping. A name may hold commas and equals signs of its own."""
    if not isinstance(value, str):
        return value
    pairs, pending = {}, ""
    for piece in value.split(","):
        name, equals, number = (pending + piece).rpartition("=")
        pending = "" if equals else f"{number},"
        if equals:
            pairs[name.strip()] = number.strip()
    if pending:
        raise ValueError("write name=number pairs, separated by commas")
    return pairs


def listed_or_named(value: Any) -> Any:
    return _items(value) if not isinstance(value, str) or "=" not in value else named_numbers(value)


Number = Annotated[
    float, BeforeValidator(_number), Field(ge=-limits.MAGNITUDE, le=limits.MAGNITUDE)
]


Amount = Annotated[Number, Field(ge=0)]


Level = Annotated[Number, Field(ge=0, le=1)]


Weights = Annotated[tuple[Amount, ...], BeforeValidator(_items)]


NamedNumbers = Annotated[dict[str, Number], BeforeValidator(named_numbers)]


def _location(value: object) -> Ranking:
    ranking = ranking_of(value)
    if not ranking.is_location:
        raise ValueError("it measures a number's width, so it cannot stand in for the number")
    return ranking


AnyRanking = Annotated[Ranking, PlainValidator(ranking_of)]


Location = Annotated[Ranking, PlainValidator(_location)]


class Options(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    time_limit: float = Field(default=limits.DEFAULT_SECONDS, gt=0, le=limits.LONGEST_SECONDS)

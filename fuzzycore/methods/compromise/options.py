"""The options of the method compromise."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator

from fuzzycore.methods.common.criteria import Rankings
from fuzzycore.methods.compromise.levels import Worst
from fuzzycore.methods.options import (
    AnyRanking,
    ByGoal,
    Level,
    Location,
    NamedNumbers,
    Options,
    listed_or_named,
    option,
    ranking_option,
)

Mode = Literal["maxmin", "additive", "blend", "reference", "priority"]


def _names(value: Any) -> Any:
    return [name.strip() for name in value.split(",")] if isinstance(value, str) else value


class CompromiseOptions(Options):
    mode: Mode = option(
        "maxmin",
        "Balance the goals by",
        "How the goals' memberships are weighed against each other.",
        choices={
            "maxmin": "Max–min: lift the worst-met goal",
            "additive": "The best weighted sum",
            "blend": "A blend of those two",
            "reference": "Come close to my levels",
            "priority": "In order of priority",
        },
    )
    worst: Worst = option(
        "payoff",
        "A goal's limit is its worst value in",
        "Where a limit that you have not set comes from.",
        choices={"payoff": "the payoff table", "region": "the whole region"},
    )
    aspirations: NamedNumbers = option(
        {}, "Aspirations", "The value that satisfies in full, by the objective's name."
    )
    limits: NamedNumbers = option(
        {}, "Limits", "The value that does not satisfy at all, by the objective's name."
    )
    weights: ByGoal = option(
        (),
        "Weights",
        "How much each goal counts in a sum: the objectives and then the soft rows, or by name.",
        unset="equal",
    )
    reference: Annotated[dict[str, Level] | tuple[Level, ...], BeforeValidator(listed_or_named)] = (
        option(
            (),
            "Wanted levels",
            "How well you want each goal met in the mode reference, given like the weights.",
            applies=lambda options: options.mode == "reference",
        )
    )
    gamma: Level = option(
        0.5,
        "Share of max–min in the blend",
        "The share of the worst-met goal in the mode blend. The weighted sum has the rest.",
        symbol="γ",
        applies=lambda options: options.mode == "blend",
    )
    order: Annotated[tuple[str, ...], BeforeValidator(_names)] = option(
        (),
        "Order",
        "The objectives' names, the most important first, for the mode priority.",
        applies=lambda options: options.mode == "priority",
    )
    rankings: Rankings = option(
        (), "Rankings", "Each ranking reads one number off a fuzzy outcome, as an objective."
    )
    ranking: AnyRanking = ranking_option(
        "fuzzy costs", applies=lambda options: not options.rankings
    )
    row_ranking: Location = ranking_option("fuzzy rows")

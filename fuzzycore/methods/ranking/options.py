"""The options of the method ranking."""

from typing import Literal

from fuzzycore.methods.options import (
    AnyRanking,
    Level,
    Location,
    Options,
    option,
    ranking_option,
)
from fuzzycore.numbers.rankings import ROUBENS


class RankingOptions(Options):
    mode: Literal["single", "stratified"] = option(
        "single",
        "Judge the costs by",
        "Whether each cost becomes one number, or the plan balances both ends of its cut.",
        choices={"single": "One ranking", "stratified": "Both ends of a cut (stratified)"},
    )
    ranking: AnyRanking = option(
        ROUBENS,
        "Ranking",
        "The ranking function that replaces the fuzzy costs by crisp numbers.",
        applies=lambda options: options.mode == "single",
    )
    alpha: Level = option(
        0.0,
        "The cut is at possibility",
        "The cut whose ends are balanced. 0 takes in all that is possible, and 1 only the core.",
        symbol="α-cut",
        applies=lambda options: options.mode == "stratified",
    )
    row_ranking: Location = ranking_option("fuzzy rows")

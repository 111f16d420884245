"""The options of the method ranking."""

from typing import Literal

from fuzzycore.methods.options import AnyRanking, Level, Location, Options
from fuzzycore.numbers.rankings import ROUBENS


class RankingOptions(Options):
    mode: Literal["single", "stratified"] = "single"
    ranking: AnyRanking = ROUBENS
    alpha: Level = 0.0
    row_ranking: Location = ROUBENS

"""The options of the method tolerance."""

from typing import Literal

from fuzzycore.methods.options import Amount, AnyRanking, Level, Location, Number, Options
from fuzzycore.numbers.rankings import ROUBENS

Mode = Literal["level", "zimmermann", "werners", "tanaka"]


class ToleranceOptions(Options):
    mode: Mode | None = None
    level: Level | None = None
    goal: Number | None = None
    goal_tolerance: Amount = 0.0
    ranking: AnyRanking = ROUBENS
    row_ranking: Location = ROUBENS

    @property
    def meant_mode(self) -> Mode:
        if self.mode or (self.level is None and self.goal is None):
            return self.mode or "werners"
        return "level" if self.level is not None else "zimmermann"

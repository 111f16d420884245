"""The options of the method penalty."""

from typing import Literal

from pydantic import Field

from fuzzycore.methods.options import Amount, Level, NamedNumbers, Options


class PenaltyOptions(Options):
    hard_alpha: Level = 0.0
    solver: Literal["cuts", "ascent"] = "cuts"
    start: NamedNumbers | None = None
    step: Amount = 0.0
    smoothing: Amount = 0.0
    max_steps: int = Field(default=200, ge=1, le=100_000)

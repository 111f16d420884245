"""The options of the method fully-fuzzy."""

from fuzzycore.methods.base import Options
from fuzzycore.methods.common.criteria import Rankings, directed_rankings
from fuzzycore.methods.fully_fuzzy.corners import Inequalities, Minus


class FullyFuzzyOptions(Options):
    criteria: Rankings = directed_rankings("roubens,core,-width")
    inequalities: Inequalities = "corners"
    minus: Minus = "interval"

"""The options of the method fully-fuzzy."""

from fuzzycore.methods.common.criteria import Rankings, directed_rankings
from fuzzycore.methods.fully_fuzzy.corners import Inequalities, Minus
from fuzzycore.methods.options import Options


class FullyFuzzyOptions(Options):
    criteria: Rankings = directed_rankings("roubens,core,-width")
    inequalities: Inequalities = "corners"
    minus: Minus = "interval"

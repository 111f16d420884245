"""The options of the method fully-fuzzy."""

from fuzzycore.methods.common.criteria import Rankings, directed_rankings
from fuzzycore.methods.fully_fuzzy.corners import Inequalities, Minus
from fuzzycore.methods.options import Options, option


class FullyFuzzyOptions(Options):
    criteria: Rankings = option(
        directed_rankings("roubens,core,-width"),
        "The outcome is judged, in turn, by",
        "Rankings of the fuzzy objective. Each settles the ties of those before it.",
    )
    inequalities: Inequalities = option(
        "corners",
        "Compare an inequality's sides",
        "When one fuzzy number counts as at most another.",
        choices={
            "corners": "Corner by corner",
            "slack": "With a fuzzy slack (Kumar)",
            "rank": "By rank",
        },
    )
    minus: Minus = option(
        "interval",
        "A negative term",
        "How a negative term counts. In a balance, what goes out belongs on the other side.",
        choices={"interval": "Swaps its variable's ends", "moved": "Counts on the other side"},
    )

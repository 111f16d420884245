"""The list of methods, which the library, the command line and the pages all read."""

from typing import Any

from fuzzycore.methods.base import Method
from fuzzycore.methods.chance import CHANCE
from fuzzycore.methods.compromise import COMPROMISE
from fuzzycore.methods.crisp import CRISP
from fuzzycore.methods.fractional import FRACTIONAL
from fuzzycore.methods.frank_wolfe import FRANK_WOLFE
from fuzzycore.methods.fully_fuzzy import FULLY_FUZZY
from fuzzycore.methods.goal import GOAL
from fuzzycore.methods.pareto import PARETO
from fuzzycore.methods.penalty import PENALTY
from fuzzycore.methods.ranking import RANKING
from fuzzycore.methods.tolerance import TOLERANCE
from fuzzycore.model.errors import InputError
from fuzzycore.model.problem import Problem
from fuzzycore.model.wording import quoted

METHODS: dict[str, Method[Any]] = {
    method.name: method
    for method in (
        CRISP,
        PENALTY,
        FRACTIONAL,
        GOAL,
        PARETO,
        FRANK_WOLFE,
        TOLERANCE,
        RANKING,
        COMPROMISE,
        CHANCE,
        FULLY_FUZZY,
    )
}


def method_named(name: str) -> Method[Any]:
    try:
        return METHODS[name.lower().replace("_", "-")]
    except KeyError:
        raise InputError(f"{quoted(name)} is no method; choose from {', '.join(METHODS)}") from None


def baseline_for(problem: Problem) -> Method[Any]:
    """The method that solves it at the most possible values; failing that, one to say why not."""
    baselines = [method for method in METHODS.values() if method.is_baseline]
    return next((method for method in baselines if not method.accepts(problem)), baselines[0])

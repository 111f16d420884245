"""The list of records, which the pages, the report and the command line all read."""

from dataclasses import replace
from typing import Any

from fuzzycore.methods.base import Method
from fuzzycore.model.problem import Problem
from fuzzycore.views import others
from fuzzycore.views.chance import about as chance
from fuzzycore.views.compromise import about as compromise
from fuzzycore.views.fractional import about as fractional
from fuzzycore.views.frank_wolfe import about as frank_wolfe
from fuzzycore.views.fully_fuzzy import about as fully_fuzzy
from fuzzycore.views.goal import about as goal
from fuzzycore.views.pareto import about as pareto
from fuzzycore.views.penalty import about as penalty
from fuzzycore.views.ranking import about as ranking
from fuzzycore.views.spec import Record
from fuzzycore.views.tolerance import about as tolerance

_METHOD_PAGES = (
    penalty,
    fractional,
    goal,
    pareto,
    frank_wolfe,
    tolerance,
    ranking,
    compromise,
    chance,
    fully_fuzzy,
)
_MOST_SPECIAL_FIRST = (
    frank_wolfe,
    goal,
    compromise,
    pareto,
    fractional,
    tolerance,
    ranking,
    penalty,
    chance,
)

PAGES: dict[str, Record] = {
    record.key: record
    for record in (
        others.HOME,
        others.GALLERY,
        others.NUMBERS,
        others.GUIDE,
        *(module.RECORD for module in _METHOD_PAGES),
        others.COMPARE,
    )
}
MENU = {
    "": ("home",),
    "Learn": ("fuzzy_numbers", "gallery"),
    "Your own problem": ("make_fuzzy", "compare"),
    "Uncertain limits?": ("penalty", "tolerance", "chance"),
    "Uncertain costs or plan?": ("ranking", "pareto", "fully_fuzzy"),
    "Several goals?": ("compromise", "goal"),
    "Not linear?": ("fractional", "frank_wolfe"),
}
"""The pages by the visitor's question."""
COURSE = (
    *("fuzzy_numbers", "tolerance", "ranking", "chance", "penalty", "compromise"),
    *("pareto", "fractional", "goal", "fully_fuzzy", "frank_wolfe", "compare"),
)
"""The order in which to learn them: each needs only those before it."""
RECORDS = {r.method.name: r for r in (others.BASELINE, *PAGES.values()) if r.method}
"""By the name of their method."""
EXHIBITS = {e.name: replace(e, page=key) for key, page in PAGES.items() for e in page.exhibits}


def record_of(method: Method[Any]) -> Record:
    return RECORDS[method.name]


def suitable_page(problem: Problem) -> tuple[Record, str]:
    """And why. Its method may still refuse the problem, and then offers a remedy."""
    records = (module.RECORD for module in _MOST_SPECIAL_FIRST)
    found = ((record, why) for record in records if (why := record.suits(problem)))
    return next(found, (penalty.RECORD, "it says what keeps the problem from being solved"))


def also_suitable(problem: Problem) -> list[tuple[Record, str]]:
    """Those that would do as well, for a visitor who means something else."""
    first = suitable_page(problem)[0]
    records = (module.RECORD for module in _MOST_SPECIAL_FIRST[::-1] if problem.is_fuzzy)
    return [
        (record, why)
        for record in records
        if record is not first and (why := record.suits(problem))
        if record.method and not record.method.accepts(problem)
    ]

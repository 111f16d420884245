"""The list of records, which the pages, the report and the command line all read."""

from dataclasses import replace
from typing import Any

from fuzzycore.catalogue import (
    fractional,
    frank_wolfe,
    goal,
    others,
    pareto,
    penalty,
    ranking,
    tolerance,
)
from fuzzycore.catalogue.record import Record
from fuzzycore.methods.base import Method
from fuzzycore.model.problem import Problem

_METHOD_PAGES = (penalty, fractional, goal, pareto, frank_wolfe, tolerance, ranking)
_MOST_SPECIAL_FIRST = (frank_wolfe, goal, pareto, fractional, tolerance, ranking, penalty)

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
RECORDS = {r.method.name: r for r in (others.BASELINE, *PAGES.values()) if r.method}
"""By the name of their method."""
EXHIBITS = {e.name: replace(e, page=key) for key, page in PAGES.items() for e in page.exhibits}


def record_of(method: Method[Any]) -> Record:
    return RECORDS[method.name]


def suitable_page(problem: Problem) -> tuple[Record, str]:
    """And why. Its method may still refuse the problem, and then offers a remedy."""
    records = (module.RECORD for module in _MOST_SPECIAL_FIRST)
    return next((record, why) for record in records if (why := record.suits(problem)))

"""Which of three ways proves the optimum of EA soonest. Cutting planes take every problem."""

from dataclasses import replace

import numpy as np

from fuzzycore.engine.budget import budget, time_limit
from fuzzycore.engine.polyhedron import Polyhedron
from fuzzycore.methods.penalty.barrier import maximize_by_barrier, suits_barrier
from fuzzycore.methods.penalty.cuts import Search, maximize_by_cuts
from fuzzycore.methods.penalty.expectation import Expectation
from fuzzycore.methods.penalty.interior import Path

LEAST_ENTRIES = 2_000
SOFT_TO_HARD = 2
"""Cuts are as quick unless the fuzzy hinges have LEAST_ENTRIES, and twice the hard rows'."""


def maximize_expectation(expectation: Expectation, region: Polyhedron) -> Search:
    first = _without_cuts(expectation, region)
    if first and first.status == "optimal":
        return first
    second = maximize_by_cuts(expectation, region)
    if first is None or second.status != "limit":
        return second
    better = first if first.value > second.value else second
    return replace(better, bound=max(better.value, min(first.bound, second.bound)))


def _without_cuts(expectation: Expectation, region: Polyhedron) -> Search | None:
    lengths = np.diff(expectation.slopes.indptr)[: expectation.count]
    entries = lengths[~expectation.is_crisp].sum()
    if region.integer.any() or entries < max(LEAST_ENTRIES, SOFT_TO_HARD * region.matrix.nnz):
        return None
    if (path := Path(expectation, region)).suits:
        return path.follow()
    if not suits_barrier(expectation, region):
        return None
    with time_limit(budget().seconds_left / 2):
        return maximize_by_barrier(expectation, region.lower)

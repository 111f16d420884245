"""Linear memberships: 0 at a limit, 1 at an aspiration, and straight between."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from fuzzycore.engine.highs import Solution
from fuzzycore.engine.lexicographic import Aim, padded
from fuzzycore.engine.linear import LinearSolver
from fuzzycore.engine.polyhedron import Polyhedron
from fuzzycore.engine.tolerances import ROUNDING, SEARCH_GAP, TIE
from fuzzycore.numbers.trapezoids import Floats

MOST_STEPS = 60


def shortfall(gap: ArrayLike, span: ArrayLike) -> Floats:
    """Return how far a membership is below 1, which goes on past 1 beyond the limit.

    `gap` is the way left to the aspiration, and `span` that from the limit. No span gives 0.
    """
    shares = np.divide(gap, np.where(np.greater(span, 0), span, np.inf))
    return np.where(shares > ROUNDING, shares, 0.0)


def membership(gap: ArrayLike, span: ArrayLike) -> Floats:
    return np.maximum(0.0, 1.0 - shortfall(gap, span))


def raise_smallest(
    region: Polyhedron, aims: Sequence[Aim], limits: Floats, spans: Floats, x: Floats
) -> Solution:
    """Maximise the smallest membership of some ratios, from the plan x, by Dinkelbach's steps."""

    def step_from(x: Floats, level: float) -> Solution:
        wanted = zip(aims, limits + level * spans, spans, strict=True)
        forms = [aim.over(value) / (span * aim.denominator_at(x)) for aim, value, span in wanted]
        gains = np.array([padded(form, region.width) for form in forms])
        rows = np.column_stack([gains[:, :-1], -np.ones(len(gains))])
        lifted = region.with_columns(1, -np.inf, 1.0).with_rows(rows, lower=-gains[:, -1])
        return LinearSolver(lifted).maximize_in_full(np.eye(1, lifted.width, region.width)[0])

    def level_at(x: Floats) -> float:
        return min(1.0, float((([aim.value(x) for aim in aims] - limits) / spans).min()))

    for _ in range(MOST_STEPS):
        if (level := level_at(x)) == 1:
            return Solution("optimal", x, level, level)
        step = step_from(x, level)
        if step.value <= TIE:
            # The steps measure by this plan's denominators, so the proof is that none gets higher.
            higher = level + SEARCH_GAP * max(level, TIE / SEARCH_GAP)
            if (step := step_from(x, higher)).bound <= 0:
                return Solution("optimal", x, level, higher)
        x = step.x[:-1]
    return Solution("limit", x, level_at(x), 1.0)

"""The sliders that change the problem itself: penalties, tolerances and spreads."""

import math
from collections.abc import Sequence
from functools import lru_cache, partial

import numpy as np

from fuzzycore.model.problem import Problem
from fuzzycore.model.spreads import (
    GROUPS,
    Allowance,
    Group,
    Spread,
    numbers_of,
    spreads_of,
    with_allowance,
    with_spread,
)
from fuzzycore.numbers.trapezoids import middle
from fuzzycore.plots.style import nice
from fuzzycore.ui.sliders import Panel

MOST_ROW_SLIDERS = 40
ABSOLUTE, RELATIVE = "± amount", "± %"
GROUP_LABELS: dict[Group, str] = {
    "objective": "objective",
    "matrix": "matrix",
    "rhs": "right sides",
    "penalty": "penalties",
}
_NOT_NEGATIVE = (0.0, math.inf)


def allowance_sliders(panel: Panel, kind: Allowance) -> None:
    """A slider for each row that has a penalty, or for every row's tolerance."""
    visit, page = panel.settings.visit, panel.settings.page
    document, resting = visit.document(page), visit.resting_problem(page)
    rows = document.problem.rows
    values, rests = (np.nan_to_num(middle(getattr(r, kind))) for r in (rows, resting.rows))
    if kind == "penalty":
        shown = np.flatnonzero(rows.has_penalty)
        help = (
            "The price of one unit beyond each row."
            if len(shown)
            else "No row has one, so all rows are hard."
        )
        highs = 3 * np.where(rests > 0, rests, rests.max(initial=0.0))
    else:
        shown, help = np.arange(len(rows)), "How far each row may give way."
        highs = np.maximum(3 * rests, np.abs(middle(resting.rows.rhs)) / 2)
    if len(shown) > MOST_ROW_SLIDERS:
        help += f" These are the first {MOST_ROW_SLIDERS} of {len(shown):,}."
    panel.heading("Penalties" if kind == "penalty" else "Tolerances", help)
    relative = kind == "tolerance" or _mode(panel, ("penalty",)) == RELATIVE

    def move(row: int, value: float) -> None:
        visit.tune(page, f"{kind}{row}", lambda p: with_allowance(p, kind, row, value, relative))

    for i in shown[:MOST_ROW_SLIDERS].tolist():
        span = (0.0, nice(highs[i]))
        panel.add(
            f"{kind}{i}",
            rows.names[i],
            span,
            values[i],
            f"the {kind} of this row",
            partial(move, i),
            allowed=_NOT_NEGATIVE,
            disabled=bool(document.error),
        )


def spread_sliders(panel: Panel, groups: Sequence[Group] = GROUPS) -> None:
    visit, page = panel.settings.visit, panel.settings.page
    document = visit.document(page)
    numbers = {group: numbers_of(document.problem, group) for group in groups}
    if not any(len(found) for found in numbers.values()):
        return
    help = "How far each number may be off."
    relative = (
        panel.switch("Spreads", help, "spreads", (ABSOLUTE, RELATIVE), _mode(panel)) == RELATIVE
    )

    def move(group: Group, value: float) -> None:
        spread = Spread(value, relative)
        visit.tune(page, f"spread {group}", lambda p: with_spread(p, group, spread))

    for group, found in numbers.items():
        if not len(found):
            continue
        spreads = spreads_of(found, relative)
        mean = float(spreads.mean()) if len(spreads) else 0.0
        is_mixed = len(spreads) > 0 and np.ptp(spreads) > 1e-6 * mean
        panel.add(
            f"spread {group}",
            GROUP_LABELS[group],
            (0.0, 100.0 if relative else nice(float(np.abs(middle(found)).mean()))),
            mean,
            "gives every such number this spread. Zeros and hard equalities stay crisp",
            partial(move, group),
            allowed=_NOT_NEGATIVE,
            unit="%" if relative else "",
            shown="mixed" if is_mixed else "",
            disabled=bool(document.error),
        )


def _mode(panel: Panel, groups: tuple[Group, ...] = GROUPS) -> str:
    resting = panel.settings.visit.resting_problem(panel.settings.page)
    default = ABSOLUTE if _has_one_absolute_spread(resting, groups) else RELATIVE
    return panel.settings.one_of("spreads", (ABSOLUTE, RELATIVE), default)


@lru_cache(maxsize=32)
def _has_one_absolute_spread(problem: Problem, groups: tuple[Group, ...]) -> bool:
    spreads = [spreads_of(numbers_of(problem, group), relative=False) for group in groups]
    is_even = all(np.ptp(s) <= 1e-9 * s.max() for s in spreads if len(s))
    return is_even and any(s.any() for s in spreads)

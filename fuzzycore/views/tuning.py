"""The sliders that change the problem itself: penalties, tolerances and spreads."""

from collections.abc import Sequence
from functools import lru_cache, partial

import numpy as np

from fuzzycore.formats.document import Document
from fuzzycore.model.problem import Problem
from fuzzycore.model.scopes import GROUPS, Group
from fuzzycore.model.sliding import mean_spread, slid_numbers, slider_spread, with_mean_spread
from fuzzycore.model.spreads import Allowance, Spread, numbers_in, with_allowance
from fuzzycore.model.wording import bare_figure
from fuzzycore.numbers.trapezoids import Floats, is_fuzzy, middle
from fuzzycore.plots.style import nice
from fuzzycore.views.panel import NOT_NEGATIVE, Panel, usual_step
from fuzzycore.views.parts import Tune
from fuzzycore.views.settings import Settings

MOST_ROW_SLIDERS = 40
ABSOLUTE, RELATIVE = "± amount", "± %"
GROUP_LABELS: dict[Group, str] = {
    "objective": "objective",
    "matrix": "matrix",
    "rhs": "right sides",
    "penalty": "penalties",
}


def allowance_sliders(panel: Panel, document: Document, resting: Problem, kind: Allowance) -> None:
    """Add a slider for each row that has a penalty, or for every row's tolerance.

    `resting` is the problem before any slider moved. It gives the spans, so that they hold still.
    """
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
    relative = kind == "tolerance" or _mode(panel, resting, ("penalty",)) == RELATIVE

    def move(row: int, _: Settings, value: float) -> Tune:
        return Tune(
            f"{kind}{row}", lambda p: with_allowance(p, kind, row, value, relative, resting)
        )

    for i in shown[:MOST_ROW_SLIDERS].tolist():
        span = (0.0, nice(highs[i]))
        panel.add(
            f"{kind}{i}",
            rows.names[i],
            span,
            values[i],
            f"the {kind} of this row",
            partial(move, i),
            allowed=NOT_NEGATIVE,
            disabled=bool(document.error),
        )


def spread_sliders(
    panel: Panel, document: Document, resting: Problem, groups: Sequence[Group]
) -> None:
    numbers = {group: found for group in groups if len(found := _slid(resting, group))}
    if not numbers:
        return
    help = "How far each number may be off."
    mode = panel.switch("Spreads", help, "spreads", (ABSOLUTE, RELATIVE), _mode(panel, resting))
    relative = mode == RELATIVE
    unit = "%" if relative else ""

    def move(group: Group, step: float, _: Settings, value: float) -> Tune:
        at_rest, is_mixed = mean_spread(numbers[group], relative)
        is_back = is_mixed and value and abs(value - at_rest) <= step / 2
        spread = Spread(at_rest if is_back else value, relative)
        return Tune(f"spread {group}", lambda p: with_mean_spread(p, resting, group, spread))

    for group, found in numbers.items():
        mean, is_mixed = slider_spread(document.problem, resting, group, relative)
        span = (0.0, 100.0 if relative else nice(float(np.abs(middle(found)).mean())))
        panel.add(
            f"spread {group}",
            GROUP_LABELS[group],
            span,
            mean,
            "scales the spreads of this group together. Its crisp numbers stay crisp"
            if is_fuzzy(found).any()
            else "zeros, hard equalities, counting 1s and big Ms stay crisp",
            partial(move, group, usual_step(span)),
            allowed=NOT_NEGATIVE,
            unit=unit,
            shown=f"≈{bare_figure(mean, 2)}{unit}" if is_mixed else "",
            disabled=bool(document.error),
        )


@lru_cache(maxsize=64)
def _slid(resting: Problem, group: Group) -> Floats:
    picked, slid = slid_numbers(resting, group)
    return numbers_in(resting, picked)[slid]


def _mode(panel: Panel, resting: Problem, groups: tuple[Group, ...] = GROUPS) -> str:
    default = ABSOLUTE if _has_one_absolute_spread(resting, groups) else RELATIVE
    return panel.settings.one_of("spreads", (ABSOLUTE, RELATIVE), default)


@lru_cache(maxsize=32)
def _has_one_absolute_spread(problem: Problem, groups: tuple[Group, ...]) -> bool:
    spreads = [mean_spread(_slid(problem, group), relative=False) for group in groups]
    return any(mean for mean, _ in spreads) and not any(is_mixed for _, is_mixed in spreads)

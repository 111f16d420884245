"""The page of rows that hold surely enough, by possibility, necessity or credibility."""

import math
from functools import partial
from typing import Any

import numpy as np

from fuzzycore.judging.measures import Measures
from fuzzycore.methods.chance.cost_of_safety import known_first, next_step
from fuzzycore.methods.chance.solver import curve_of
from fuzzycore.model.problem import form_at
from fuzzycore.model.result import Result
from fuzzycore.model.wording import figure
from fuzzycore.plots.plans import Plan
from fuzzycore.plots.style import Figure, steady_range
from fuzzycore.views.chance import figures as plots
from fuzzycore.views.page import Page
from fuzzycore.views.parts import (
    Chart,
    Fact,
    Text,
    note,
)
from fuzzycore.views.tuning import MOST_ROW_SLIDERS

SMALL = 400
"""In a problem with more numbers, the other measures' curves and the optimum for known data wait
in a section, since they take a hundred solves.
"""


def options(page: Page) -> dict[str, Any]:
    settings, panel, rows = page.settings, page.panel, page.problem.rows
    page.offer_fuzziness()
    given: dict[str, Any] = {name: page.choose(name) for name in ("measure", "criterion")}
    at_first = "each" if settings.get("levels") else "all rows"
    way = panel.switch("How sure", "That each row holds.", "rows", ("all rows", "each"), at_first)
    given["level"] = level = page.slide("level")
    names = [rows.names[i] for i in np.flatnonzero(rows.fuzzy)] if way == "each" else []
    levels = settings.named_numbers("levels", names)
    given["levels"] = {name: own for name, own in levels.items() if 0 <= own <= 1}
    for name in names[:MOST_ROW_SLIDERS]:
        panel.named(
            "levels", name, name, (0, 1), level, page.declared("levels").description, (0, 1)
        )
    if given["criterion"] == "fractile":
        page.slide("objective_level", default=level)
        own = settings.number("objective_level", math.nan, 0, 1)
        given["objective_level"] = None if math.isnan(own) else own
    given["goal"] = goal_slider(page) if given["criterion"] == "modality" else None
    settings.set("goal", given["goal"])  # The comparison and the command line look for it there.
    page.spreads(["objective", "matrix", "rhs"])
    return given


def goal_slider(page: Page) -> float:
    """Return the goal, which starts at a fairly bad case of the crisp plan."""
    x, objective = page.crisp(page.resting), page.resting.objective
    corners = np.zeros(4) if x is None else form_at(objective.numerator, x)
    worst = corners[0 if objective.sense == "max" else 3]
    low, high = steady_range([*corners, worst - objective.sign * np.ptp(corners) / 2])
    return page.slide("goal", (low, high), float(f"{worst:.2g}"))


def show(page: Page) -> None:
    problem, result, plans = page.problem, page.result, page.plans("the answer")
    is_small, every = (
        problem.size <= SMALL and not page.is_brief,
        list(page.declared("measure").choices),
    )
    page.summarise(facts(page, result))
    page.plot(safety(page, every if is_small else [page.options.measure]), "safety")
    page.region(partial(plots.region_figure, problem, page.options, page.plane(plans), plans))
    if not is_small:
        page.sections["All four measures"] = lambda: [Chart(safety(page, every), "measures")]
    if not result.x:
        return
    if problem.rows.fuzzy.any() and not page.is_brief:
        at = tuple(result.x.values())
        words = page.computed(next_step, problem.without_penalties(), page.options, at)
        page.below.append(Text(words, "hint"))
        one_row(page, Measures.of(problem, plans[0].x))
    page.under(2, outcome(page, plans[0], is_small), "image")
    if not is_small:
        page.sections["If the data were known"] = lambda: [
            Chart(outcome(page, plans[0], True), "known")
        ]


def safety(page: Page, measures: list[str]) -> Figure:
    problem, options = page.problem.without_penalties(), page.options
    steady = options.at(0.0)  # This way a curve is found once, wherever the level is.
    curves = {
        measure: page.result.curve or ()
        if page.is_brief
        else page.computed(curve_of, problem, steady.model_copy(update={"measure": measure}))
        for measure in measures
    }
    return plots.safety_figure(problem, options, curves, page.result)


def outcome(page: Page, plan: Plan, with_known: bool) -> Figure:
    levels = page.computed(known_first, page.problem.without_penalties()) if with_known else []
    return plots.outcome_figure(page.problem, page.options, page.result, plan, levels)


def one_row(page: Page, plan: Measures) -> None:
    rows = page.problem.rows
    names = [rows.names[i] for i in np.flatnonzero(rows.fuzzy)]
    first = next(rows.names[i] for i in plan.by_risk if rows.fuzzy[i])
    select = page.settings.select("row.tab", "Look at one row", names, "The row to draw", first)
    row = rows.names.index(select.value)
    holds = Text(
        f"It holds with possibility {1 - plan.necessity[row]:.2f} and necessity "
        f"{1 - plan.possibility[row]:.2f}."
    )
    meaning = note(
        "Possibility is the height up to which some value of the left side meets some value of "
        "the limit. Necessity is the depth, from the top, down to which every value does."
    )
    page.beneath[0].extend([select, holds, meaning])
    page.under(1, plots.row_figure(plan, row), "row")


def facts(page: Page, result: Result) -> list[Fact]:
    options, found = page.options, page.answer
    if not (result.x and found):
        return []
    name, plan = page.problem.objective.name, found.plan
    before = ", before penalties" if page.problem.rows.has_penalty.any() else ""
    labels = {
        "expected": f"Expected {name}{before}",
        "fractile": f"{name}, at level {options.fractile_level:g}",
        "modality": f"How sure the goal of {figure(options.goal or 0.0)} is",
    }
    rows = np.flatnonzero(page.problem.rows.fuzzy)
    least = [
        ("Least necessity of a row", plan.possibility),
        ("Least possibility of a row", plan.necessity),
    ]
    return [
        Fact(labels[options.criterion], result.objective or 0.0),
        *(
            Fact(label, f"{1 - risk[i]:.3f}", page.problem.rows.names[i])
            for label, risk in least
            for i in rows[np.argsort(-risk[rows].round(6), kind="stable")[:1]]
        ),
    ]

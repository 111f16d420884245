"""Rows that hold surely enough: possibility, necessity and credibility."""

import math
from functools import partial
from typing import Any

import numpy as np

from fuzzycore.judging.measures import Measures
from fuzzycore.methods.chance.cost_of_safety import known_first, next_step
from fuzzycore.methods.chance.options import ChanceOptions
from fuzzycore.methods.chance.solver import curve_of
from fuzzycore.model.problem import form_at
from fuzzycore.model.result import Result
from fuzzycore.model.wording import figure
from fuzzycore.plots.plans import Plan
from fuzzycore.plots.style import Figure, steady_range
from fuzzycore.reports.markup import Fact, paragraph
from fuzzycore.ui.controls.chart import chart
from fuzzycore.ui.controls.display import note, say
from fuzzycore.ui.controls.tuning import MOST_ROW_SLIDERS
from fuzzycore.ui.running.solving import computed
from fuzzycore.ui.shell.page import Page, run_page
from fuzzycore.views.chance import figures as plots
from fuzzycore.views.chance.about import CRITERIA, MEASURES

SMALL = 400
"""Numbers in the problem. Beyond this, the other measures' curves and the optimum for known data
wait in a tab, since they take a hundred solves.
"""


def show(page: Page) -> None:
    page.offer_fuzziness()
    result = page.solve(**controls(page))
    problem, options = page.problem, page.options
    plans, is_small = page.plans(result, "the answer"), problem.size <= SMALL
    page.answer(result, facts(page, result))
    page.main(safety(page, result, list(MEASURES) if is_small else [options.measure]), "safety")
    page.region(partial(plots.region_figure, problem, options, page.plane(plans), plans))
    if not is_small:
        page.tabs(
            {"All four measures": lambda: chart(safety(page, result, list(MEASURES)), "measures")}
        )
    if not result.x:
        return
    if problem.rows.fuzzy.any():
        words = computed(next_step, problem.without_penalties(), options, tuple(result.x.values()))
        page.below.html(paragraph(words, "hint"))
        one_row(page, Measures.of(problem, plans[0].x))
    page.under(2, outcome(page, result, plans[0], is_small), "image")
    if not is_small:
        view = {
            "If the data were known": lambda: chart(outcome(page, result, plans[0], True), "known")
        }
        page.tabs(dict(page.views) | view)


def controls(page: Page) -> dict[str, Any]:
    settings, panel, rows = page.settings, page.panel, page.problem.rows
    with page.above:
        measure = settings.select(
            "measure",
            "Measure of sureness",
            list(MEASURES),
            "What it means for a fuzzy row to hold",
            format_func=MEASURES.get,
        )
        criterion = settings.select(
            "criterion",
            "Seek",
            list(CRITERIA),
            "How the fuzzy outcome is judged",
            format_func=CRITERIA.get,
        )
    is_each = (
        panel.switch(
            "How sure",
            "That each row holds.",
            "rows",
            ("all rows", "each"),
            "each" if settings.get("levels") else "all rows",
        )
        == "each"
    )
    given: dict[str, Any] = {"measure": measure, "criterion": criterion}
    given["level"] = level = panel.level(
        "level", "level", 0.8, "how sure you want to be of each row"
    )
    names = [rows.names[i] for i in np.flatnonzero(rows.fuzzy)] * is_each
    given["levels"] = {
        k: v for k, v in settings.named_numbers("levels", names).items() if 0 <= v <= 1
    }
    for name in names[:MOST_ROW_SLIDERS]:
        panel.named(
            "levels", name, name, (0, 1), level, "how sure you want to be of this row", (0, 1)
        )
    if criterion == "fractile":
        own = settings.number("objective_level", math.nan, 0, 1)
        panel.level(
            "objective_level", "the outcome", level, "how sure you want to be of the outcome"
        )
        given["objective_level"] = None if math.isnan(own) else own
    if criterion == "modality":
        given["goal"] = goal_slider(page)
    else:
        settings.set("goal", None)
    page.spreads(["objective", "matrix", "rhs"])
    return given


def goal_slider(page: Page) -> float:
    """At first, a fairly bad case of the crisp plan."""
    resting = page.visit.resting_problem(page.info.key)
    x, objective = page.crisp(resting), resting.objective
    corners = np.zeros(4) if x is None else form_at(objective.numerator, x)
    worst = corners[0 if objective.sense == "max" else 3]
    help, anything = "the outcome that you want to reach", (-math.inf, math.inf)
    low, high = steady_range([*corners, worst - objective.sign * np.ptp(corners) / 2])
    goal = page.panel.setting(
        "goal", "goal", (low, high), float(f"{worst:.2g}"), help, allowed=anything
    )
    page.settings.set("goal", goal)  # so that the comparison and the command line find it
    return goal


def facts(page: Page, result: Result) -> list[Fact]:
    options, found = page.options, page.found
    if not (result.x and found):
        return []
    name, plan = page.problem.objective.name, found.plan
    labels = {
        "expected": f"Expected {name}"
        + ", before penalties" * bool(page.problem.rows.has_penalty.any()),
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


def safety(page: Page, result: Result, measures: list[str]) -> Figure:
    problem, options = page.problem.without_penalties(), page.options
    steady: ChanceOptions = options.at(0.0)  # so that a curve is found once, wherever the level is
    curves = {
        m: computed(curve_of, problem, steady.model_copy(update={"measure": m})) for m in measures
    }
    return plots.safety_figure(problem, options, curves, result)


def outcome(page: Page, result: Result, plan: Plan, with_known: bool) -> Figure:
    levels = computed(known_first, page.problem.without_penalties()) if with_known else []
    return plots.outcome_figure(page.problem, page.options, result, plan, levels)


def one_row(page: Page, plan: Measures) -> None:
    rows = page.problem.rows
    names = [rows.names[i] for i in np.flatnonzero(rows.fuzzy)]
    first = next(rows.names[i] for i in plan.by_risk if rows.fuzzy[i])
    with page.beneath[0]:
        row = rows.names.index(
            page.settings.select("row.tab", "Look at one row", names, "The row to draw", first)
        )
        say(
            f"It holds with possibility {1 - plan.necessity[row]:.2f} and necessity "
            f"{1 - plan.possibility[row]:.2f}."
        )
        note(
            "Possibility is the height up to which some value of the left side meets some value of "
            "the limit. Necessity is the depth, from the top, down to which every value does."
        )
    page.under(1, plots.row_figure(plan, row), "row")


run_page("chance", show)

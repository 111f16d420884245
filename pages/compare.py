"""Every method's plan, and the visitor's own, side by side."""

from functools import partial

import streamlit as st

from fuzzycore.formats.workspace import fitting_options, saved_plans
from fuzzycore.judging.measures import Measures
from fuzzycore.methods.comparison import Comparison, compare
from fuzzycore.plots.images import outcomes_figure
from fuzzycore.plots.style import plain
from fuzzycore.reports.comparison import (
    caveat,
    comparison_report,
    leaders,
    plan_lines,
    plans_of,
    risk_lines,
    verdict,
    verdict_html,
)
from fuzzycore.reports.markup import Fact, facts_html, paragraph
from fuzzycore.ui.controls.display import note, say, table
from fuzzycore.ui.running.solving import solved
from fuzzycore.ui.shell.page import Page, run_page
from fuzzycore.views.compare.figures import region_figure
from fuzzycore.views.site import PAGES

MEASURES = {
    "expected": "Best expected midpoint",
    "worst": "Best worst case",
    "best": "Best best case",
}


def show(page: Page) -> None:
    problem, settings = page.problem, page.settings
    names = [objective.name for objective in problem.objectives]
    with page.above:
        judged = (
            names.index(
                settings.select(
                    "objective", "Judge by", names, "The objective whose outcome is compared"
                )
            )
            if names[1:]
            else 0
        )
    page.offer_fuzziness(needs_penalties=len(names) == 1 and not problem.is_nonlinear)
    page.penalties_and_spreads()
    page.panel.heading("Possibility", "")
    alpha = page.panel.level("alpha", "α-cut", 0.5, "the level at which the region is drawn")
    page.points.ask()
    saved = page.visit.settings
    comparison = compare(
        problem,
        fitting_options(saved),
        saved_plans(saved, page.visit.work.scenarios, problem.variables),
        judged,
        solved,
    )
    plans = plans_of(problem, comparison)
    plane = page.plane(plans)
    facts = [
        Fact(MEASURES[measure], getattr(plan, measure), plan.name)
        for measure, plan in leaders(comparison, problem).items()
    ]
    stale = (
        "These figures are stale: they belong to the last problem that could be read. "
        * page.is_stale
    )
    page.summary = (
        verdict_html(comparison, problem)
        + facts_html(facts)
        + paragraph(stale + caveat(problem), "note")
    )
    page.echo = verdict(comparison, problem)
    page.exported.report = partial(comparison_report, problem, comparison)
    if best := leaders(comparison, problem).get("expected"):
        rows = Measures.of(problem, problem.vector(best.x))
        page.featured = plans, rows, f"Rows under {plain(best.name, 16)}"
    page.main(outcomes_figure(problem, plans, objective=judged), "image")
    page.region(partial(region_figure, problem, plane, plans, alpha), page.points.picker(plane))
    with page.below_plots:
        tables(comparison)


def tables(comparison: Comparison) -> None:
    table(*plan_lines(comparison), digits=5)
    pages = ", ".join(
        f"{info.method.name} on {info.label}" for info in PAGES.values() if info.method
    )
    note(
        f"Each method uses the settings of its own page: {pages}. In a legend, +2 stands for two "
        "more with the same plan. Each scenario's plan is judged here on the present data."
    )
    left, right = st.columns(2, gap="medium")
    with left:
        say("The possibility / necessity of breaking each row")
        table(*risk_lines(comparison))
    with right:
        if comparison.left_out:
            say("Left out")
            table(["Method or plan", "Why"], comparison.left_out.items())


run_page("compare", show, columns=("penalty", "tolerance"))

"""Every method's plan, and the visitor's own, side by side."""

from functools import partial

import streamlit as st

from fuzzycore.formats.comparison import (
    caveat,
    comparison_sections,
    leaders,
    plan_lines,
    risk_lines,
    verdict_html,
)
from fuzzycore.formats.markup import Fact, facts_html, paragraph
from fuzzycore.formats.workspace import fitting_options, saved_plans
from fuzzycore.methods.comparison import Comparison, compare
from fuzzycore.plots.comparison import compared_plans, region_figure
from fuzzycore.plots.images import outcomes_figure
from fuzzycore.ui.display import note, say, table
from fuzzycore.ui.page import Page, run_page
from fuzzycore.ui.solving import solved
from fuzzycore.ui.tuning import allowance_sliders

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
    page.offer_fuzziness(needs_penalties=len(names) == 1 and not problem.is_curved)
    allowance_sliders(page.panel, "penalty")
    page.spreads()
    page.panel.heading("Possibility", "")
    alpha = page.panel.level("alpha", "α-cut", 0.5, "the level at which the region is drawn")
    page.points.ask()
    if settings.get("pins"):
        page.below.button("Remove the pinned plans", on_click=settings.set, args=("pins", None))
    saved = page.visit.settings
    comparison = compare(problem, fitting_options(saved), saved_plans(saved), judged, solved)
    plans = compared_plans(problem, comparison)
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
    page.handout.sections = partial(comparison_sections, comparison)
    page.left(outcomes_figure(problem, plans, objective=judged), "image")
    page.right(region_figure(problem, plane, plans, alpha), "region", page.points.picker(plane))
    with page.below_plots:
        tables(comparison)


def tables(comparison: Comparison) -> None:
    table(*plan_lines(comparison))
    note(
        "Each method uses the settings of its own page. Pin plan, on any page, adds that "
        "page's answer here."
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

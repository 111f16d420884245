"""The page with every method's plan, and the visitor's own, side by side."""

from collections.abc import Iterator
from functools import partial

from fuzzycore.formats.workspace import fitting_options, saved_plans
from fuzzycore.judging.measures import Measures
from fuzzycore.methods.comparison import Comparison, compare
from fuzzycore.plots.images import outcomes_figure
from fuzzycore.plots.style import plain
from fuzzycore.views.compare.figures import region_figure
from fuzzycore.views.compare.words import (
    caveat,
    leaders,
    plan_lines,
    plans_of,
    risk_lines,
    verdict,
)
from fuzzycore.views.page import Page
from fuzzycore.views.parts import (
    Columns,
    Fact,
    Part,
    Text,
    note,
    table,
)
from fuzzycore.views.registry import SPECS
from fuzzycore.views.view import Summary

MEASURES = {
    "expected": "Best expected midpoint",
    "worst": "Best worst case",
    "best": "Best best case",
}


def show(page: Page) -> None:
    problem, saved = page.problem, page.settings.values
    names = [objective.name for objective in problem.objectives]
    select = page.settings.select(
        "objective", "Judge by", names, "The objective whose outcome is compared"
    )
    page.above += [select] if names[1:] else []
    page.offer_fuzziness(needs_penalties=len(names) == 1 and not problem.is_nonlinear)
    page.penalties_and_spreads()
    page.ask_points()
    given, judged = saved_plans(saved, page.scenarios, problem.variables), names.index(select.value)
    page.comparison = comparison = compare(
        problem, fitting_options(saved), given, judged, page.solved
    )
    plans, best = plans_of(problem, comparison), leaders(comparison, problem)
    plane = page.plane(plans)
    facts = [
        Fact(MEASURES[measure], getattr(plan, measure), plan.name) for measure, plan in best.items()
    ]
    stale = "These figures are stale: they belong to the last problem that could be read. "
    aside = (stale if page.is_stale else "") + caveat(problem)
    page.summary = Summary(verdict(comparison, problem), facts, aside)
    if leader := best.get("expected"):
        rows = Measures.of(problem, problem.vector(leader.x))
        page.featured = plans, rows, f"Rows under {plain(leader.name, 16)}"
    page.plot(outcomes_figure(problem, plans, objective=judged), "image")
    page.region(
        partial(region_figure, problem, plane, plans, page.alpha), page.points.picker(plane)
    )
    page.footer += tables(comparison)


def tables(comparison: Comparison) -> Iterator[Part]:
    yield table(*plan_lines(comparison), digits=5)
    pages = ", ".join(f"{name} on {spec.label}" for name, spec in SPECS.items() if spec.example)
    yield note(
        f"Each method uses the settings of its own page: {pages}. In a legend, +2 stands for two "
        "more with the same plan. Each scenario's plan is judged here on the present data."
    )
    risks = [
        Text("The possibility / necessity of breaking each row"),
        table(*risk_lines(comparison)),
    ]
    left_out = [Text("Left out"), table(["Method or plan", "Why"], comparison.left_out.items())]
    yield Columns([risks, left_out if comparison.left_out else []])

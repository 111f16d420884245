"""Pop's penalty method for a fuzzy ratio."""

from functools import partial

import numpy as np

from fuzzycore.engine.polygons import Plane
from fuzzycore.judging.outcome import outcome_of
from fuzzycore.methods.fractional.solver import FRACTIONAL
from fuzzycore.methods.fractional.triangles import three_corners, trade_off, triangle_error
from fuzzycore.model.result import Result
from fuzzycore.model.wording import figure, plan
from fuzzycore.plots.plans import Plan
from fuzzycore.reports.markup import Fact
from fuzzycore.ui.controls.chart import charts
from fuzzycore.ui.controls.display import note, say, table
from fuzzycore.ui.running.solving import computed, solved
from fuzzycore.ui.shell.page import Page, run_page
from fuzzycore.views.fractional import figures as plots
from fuzzycore.views.fractional.figures import CORNER_NAMES
from fuzzycore.views.tables import Cell


def show(page: Page) -> None:
    page.offer_fuzziness(needs_penalties=True)
    page.panel.heading("Weights", "How much each corner of the outcome counts.")
    weights = page.panel.weights(["lowest z¹", "middle z²", "highest z³"], [1, 2, 1], most=10)
    page.penalties_and_spreads()
    page.panel.heading("Possibility", "")
    alpha = page.panel.level("alpha", "α-cut", 0.5, "the level at which the region is drawn")
    result = page.solve(weights=weights, hard_alpha=page.hard_alpha())
    problem = page.problem
    optima = page.plans(result)
    plane = page.plane(optima)
    plans = [*optima, *page.points.ask()]
    judged = [shown for shown in plans if outcome_of(problem, shown.x).is_defined]
    page.answer(result, facts(page, result, judged) if result.x else ())
    page.main(plots.triangles_figure(problem, judged), "image")
    region = partial(plots.region_figure, problem, plane, plans, page.options.corner_weights, alpha)
    page.region(region, page.points.picker(plane))
    page.tabs(
        {
            "Plans side by side": lambda: plan_table(page, plans),
            "Each corner alone": lambda: corner_optima(page),
            "The trade-off": lambda: corners_traded(page, plane, judged[:2]),
        }
    )


def facts(page: Page, result: Result, plans: list[Plan]) -> list[Fact]:
    ours, theirs = (three_corners(page.problem, shown.x) for shown in (plans[0], plans[-1]))
    bound = "" if result.bound is None else f"bound: {figure(result.bound)}"
    asides = [f"{plans[-1].name}: {figure(z, 3)}" if len(plans) > 1 else "" for z in theirs]
    corners = map(
        Fact,
        (name[0].upper() + name[1:] for name in CORNER_NAMES),
        (figure(z, 4) for z in ours),
        asides,
    )
    return [Fact("Weighted mean", result.objective or 0.0, bound), *corners]


def plan_table(page: Page, plans: list[Plan]) -> None:
    problem = page.problem

    def measures(shown: Plan) -> list[Cell]:
        outcome = outcome_of(problem, shown.x)
        if not outcome.is_defined:
            return [None] * 5 + ["the denominator can be 0 here"]
        mean = float(page.options.corner_weights @ outcome.corners)
        return [
            *three_corners(problem, shown.x),
            mean,
            outcome.expected,
            triangle_error(problem, shown.x),
        ]

    table(
        [
            "Plan",
            "Values",
            *CORNER_NAMES,
            "Weighted mean",
            "Exact expected midpoint",
            "Triangle's largest error",
        ],
        ([shown.name, plan(problem.named(shown.x)), *measures(shown)] for shown in plans),
    )
    note(
        "The triangle is exact at its corners. Between them the true sides bend, at a "
        "division or where a penalty sets in."
    )


def corner_optima(page: Page) -> None:
    lines: list[list[Cell]] = []
    for name, weights in zip(CORNER_NAMES, np.eye(3).tolist(), strict=True):
        options = page.options.model_copy(update={"weights": tuple(weights)})
        result = solved(FRACTIONAL, page.problem, options)
        if result.x:
            corners = three_corners(page.problem, page.problem.vector(result.x))
            lines.append([name, result.status, plan(result.x), *corners])
        else:
            lines.append([name, result.status, result.message, None, None, None])
    table(["Optimised alone", "Status", "Plan", *CORNER_NAMES], lines, digits=5)


def corners_traded(page: Page, plane: Plane, plans: list[Plan]) -> None:
    found = computed(trade_off, page.problem, page.options.hard_alpha)
    if not found:
        say("No weights give a proved optimum, so there is no trade-off to show.")
        return
    traded, reached = plots.trade_off_figures(page.problem, plane, plans, found)
    charts({"trade-off": traded, "trade-off-plans": reached})
    note(
        "A sweep of 45 weights: plans between these, or out of reach of any "
        "weights, may be missing."
    )
    table(
        ["Weights", "Plan", *CORNER_NAMES],
        (
            [", ".join(f"{w:.3g}" for w in c.weights), plan(page.problem.named(c.x)), *c.corners]
            for c in found
        ),
    )


run_page("fractional", show, columns=("penalty",))

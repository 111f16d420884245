"""Jamison and Lodwick's penalty method."""

import math

import numpy as np
import streamlit as st

from fuzzycore.judging.outcome import Outcome, outcome_of
from fuzzycore.methods.common import refusals
from fuzzycore.methods.penalty.ascent import row_sides
from fuzzycore.methods.penalty.diagnostics import column_tests, sweep_penalty
from fuzzycore.methods.penalty.solver import PENALTY, PenaltyResult
from fuzzycore.model.result import Result
from fuzzycore.model.wording import count, figure, listing, plan
from fuzzycore.numbers.trapezoids import middle
from fuzzycore.plots.images import risk_figure
from fuzzycore.plots.plans import Plan
from fuzzycore.plots.region import default_plane
from fuzzycore.plots.style import nice, steady_range
from fuzzycore.reports.markup import Fact
from fuzzycore.ui.controls.chart import chart, charts
from fuzzycore.ui.controls.display import note, say, table
from fuzzycore.ui.controls.sliders import Panel
from fuzzycore.ui.running.solving import computed, solved
from fuzzycore.ui.shell.page import Page, run_page
from fuzzycore.views.penalty import figures as plots


def show(page: Page) -> None:
    page.offer_fuzziness(needs_penalties=True)
    page.penalties_and_spreads()
    page.panel.heading("Possibility", "0 takes in all that is possible, 1 only the core.")
    alpha = page.panel.level(
        "alpha", "α-cut", 0.5, "the level at which the cut and the region are drawn"
    )
    result = page.solve(hard_alpha=page.hard_alpha())
    problem = page.problem
    optima = page.plans(result)
    plane = page.plane(optima)
    plans = [*optima, *page.points.ask()]
    expected = [outcome_of(problem, shown.x).expected for shown in plans]
    target = target_slider(page, plans)
    page.answer(result, facts(page, plans, expected, alpha, target) if result.x else ())
    page.main(risk_figure(problem, plans, expected, alpha, target), "image")
    page.region(
        lambda: plots.region_figure(problem, plane, plans, alpha), page.points.picker(plane)
    )
    page.tabs(
        {
            "Plans side by side": lambda: plans_and_rows(page, plans, alpha, target),
            "Sweep a penalty": lambda: sweep(page, optima),
            "The paper's ascent": lambda: ascent(page, optima),
            "Is it bounded?": lambda: theorems(page, result),
        }
    )


def target_slider(page: Page, plans: list[Plan]) -> float:
    """A profit is judged against 0, and a cost against a fairly bad case of the crisp plan."""
    resting = page.visit.resting_problem(page.info.key)
    crisp = page.crisp(resting) if resting.variables == page.problem.variables else None
    reference = crisp if crisp is not None else plans[0].x if plans else np.zeros(0)
    corners = (
        outcome_of(page.problem if crisp is None else resting, reference).corners
        if reference.size
        else np.zeros(4)
    )
    default = 0.0 if page.problem.objective.sense == "max" else float(f"{corners[2:].mean():.2g}")
    low, high = steady_range([*corners, default])
    help = "the outcome that you want to be sure of"
    return page.panel.setting(
        "target", "target", (low, high), default, help, allowed=(-math.inf, math.inf)
    )


def risk_label(page: Page, target: float) -> str:
    if page.problem.objective.sense == "min":
        return f"Possibility of more than {figure(target, 4)}"
    return f"Possibility of less than {figure(target, 4)}" if target else "Possibility of a loss"


def facts(
    page: Page, plans: list[Plan], expected: list[float], alpha: float, target: float
) -> list[Fact]:
    best, other = outcome_of(page.problem, plans[0].x), outcome_of(page.problem, plans[-1].x)

    def versus(text: str) -> str:
        return f"{plans[-1].name}: {text}" if len(plans) > 1 else ""

    def cut_text(outcome: Outcome) -> str:
        return " to ".join(figure(end, 3) for end in outcome.cut(alpha))

    risks = [f"{outcome.possibility_of_missing(target):.3f}" for outcome in (best, other)]
    costs = [figure(outcome.expected_row_costs.sum(), 3) for outcome in (best, other)]
    return [
        Fact(
            "Expected midpoint, EA",
            expected[0],
            versus(figure(expected[-1])),
            "The middle of the outcome's α-cut, averaged over all α",
        ),
        Fact(
            risk_label(page, target),
            risks[0],
            versus(risks[1]),
            "The highest α whose cut misses the target",
        ),
        Fact(f"Outcome at α = {alpha:g}", cut_text(best), versus(cut_text(other))),
        Fact("Expected penalties", costs[0], versus(costs[1])),
    ]


def plans_and_rows(page: Page, plans: list[Plan], alpha: float, target: float) -> None:
    if not plans:
        say("There is no plan to judge yet. Click the region to judge any point.")
        return
    problem, rows = page.problem, page.problem.rows
    outcomes = [outcome_of(problem, shown.x) for shown in plans]
    table(
        [
            "Plan",
            "Values",
            "EA",
            "Worst case",
            "Best case",
            f"From, at α = {alpha:g}",
            "To",
            risk_label(page, target),
        ],
        (
            [
                p.name,
                plan(problem.named(p.x)),
                o.expected,
                *o.image.support[:: int(problem.objective.sign)],
                *o.cut(alpha),
                o.possibility_of_missing(target),
            ]
            for p, o in zip(plans, outcomes, strict=True)
        ),
        digits=5,
    )
    if not len(rows):
        return
    measures = [(o.possibility_of_breaking, o.expected_row_costs) for o in outcomes]
    order = np.argsort(-measures[0][1], kind="stable") if len(rows) > 30 else range(len(rows))
    table(
        [
            "Row",
            "Penalty",
            *(
                f"{what}: {p.name}"
                for p in plans
                for what in ("Possibility of breaking", "Expected cost")
            ),
        ],
        (
            [
                rows.names[i],
                float(middle(rows.penalty[i])) if rows.has_penalty[i] else "hard",
                *(m[i] for pair in measures for m in pair),
            ]
            for i in order
        ),
        digits=3,
    )


def sweep(page: Page, optima: list[Plan]) -> None:
    rows = page.problem.rows
    soft = [rows.names[i] for i in np.flatnonzero(rows.has_penalty)]
    if not soft:
        say("No row has a penalty. Type one in the table's penalty column.")
        return
    costs = outcome_of(page.problem, optima[0].x).expected_row_costs if optima else np.zeros(1)
    dearest = rows.names[costs.argmax()] if costs.any() else soft[0]
    name = page.settings.select(
        "sweep", "Row", soft, "The row whose penalty moves", dearest, width=260
    )
    row = rows.names.index(name)
    now = float(middle(rows.penalty[row]))
    found = computed(sweep_penalty, page.problem, row, nice(2.5 * now), page.options.hard_alpha)
    amounts, values = plots.sweep_figures(page.problem, row, found, now)
    charts({"sweep-plan": amounts, "sweep-value": values})
    note(
        f"Solved at {len(found.penalties)} penalties. A gap marks those with no proved "
        "optimum: too cheap to bound the plan, or out of time."
    )


def ascent(page: Page, optima: list[Plan]) -> None:
    problem, settings = refusals.relaxed(page.problem), page.settings
    controls, picture, details = st.columns([5, 8, 8])
    panel = Panel("ascent-sliders", settings)
    panel.heading("Ascent", "From your last point, or else from the crisp optimum.")
    step = panel.setting(
        "ascent-length",
        "step length",
        (0, 0.5),
        0.0,
        "0 searches the line; the paper's first step is 0.05",
        allowed=(0, math.inf),
    )
    smoothing = panel.setting(
        "ascent-smoothing",
        "smoothing ε",
        (0, 0.5),
        0.0,
        "rounds off the kink of each penalty",
        allowed=(0, math.inf),
    )
    options = {"solver": "ascent", "step": step, "smoothing": smoothing, "max_steps": 60}
    options |= {"start": page.points.last(), "hard_alpha": page.options.hard_alpha}
    result = solved(PENALTY, problem, PENALTY.read_options(options))
    if not isinstance(result, PenaltyResult):
        say(result.message)
        return
    shown = panel.steps("ascent-step", len(result.path) - 1, "the step of the ascent to show")
    here = result.path[shown]
    with controls:
        panel.show()
        reached = (
            "reaches the proved optimum"
            if result.status == "optimal"
            else f"stops short of the optimum, {figure(result.bound or 0.0)}"
        )
        say(
            f"After {count(len(result.path) - 1, 'step')} the ascent {reached}: EA is "
            f"{figure(result.objective or 0.0)}."
        )
        if page.problem.integer.any():
            note("The ascent ignores that variables must be whole.")
    with picture:
        plane = default_plane(problem, here.x, page.axes)
        chart(
            plots.ascent_figure(problem, plane, optima, result.path, shown),
            "ascent",
            height="31rem",
            on_click=page.points.picker(plane),
        )
    with details:
        sides = row_sides(problem, here.x)
        say(f"Step {shown}: EA is {figure(here.value)} at {plan(problem.named(here.x))}.")
        meanings = {
            "Ω": "pessimistic, at low α only",
            "Ψ": "pessimistic, at every α",
            "Γ": "optimistic, at high α only",
            "Λ": "optimistic, at every α",
        }
        members = {
            s: [side.name for side in sides if s in (side.pessimistic_set, side.optimistic_set)]
            for s in meanings
        }
        table(
            ["Set", "Broken when", "Rows"],
            ([s, meanings[s], listing(names) or "none"] for s, names in members.items()),
        )
        table(
            ["Row", "Crossing α⁺", "Crossing α⁻"],
            ([s.name, s.pessimistic_level, s.optimistic_level] for s in sides),
        )
        table(
            ["Variable", "Gradient of EA"],
            zip(problem.variables, here.gradient, strict=True),
            digits=5,
        )


def theorems(page: Page, result: Result) -> None:
    tests = column_tests(page.problem)
    table(
        [
            "Variable",
            "EA of its gain",
            "EA of its cost, all rows broken",
            "Theorem 4.2",
            "Theorem 4.3: at most",
        ],
        ([t.variable, t.gain, t.cost, "passes" if t.passes else "fails", t.cap] for t in tests),
        digits=6,
    )
    passes = all(test.passes for test in tests)
    say(f"Theorem 4.2 calls this problem {'bounded' if passes else 'unbounded'}.")
    if result.status != "infeasible":
        is_bounded = result.status != "unbounded"
        verdict = "agrees" if is_bounded == passes else "shows that the theorem misleads here"
        say(
            f"The LP over directions {verdict}: the problem is "
            f"{'bounded' if is_bounded else 'unbounded'}."
        )
    note(
        "Both theorems assume rows of the form ≤ with a penalty and no negative "
        "coefficient. Otherwise only the LP decides."
    )


run_page("penalty", show, columns=("penalty",))

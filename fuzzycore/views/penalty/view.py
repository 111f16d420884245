"""The page of Jamison and Lodwick's penalty method."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from fuzzycore.judging.outcome import Outcome, outcome_of
from fuzzycore.methods.common import refusals
from fuzzycore.methods.penalty.ascent import row_sides
from fuzzycore.methods.penalty.diagnostics import column_tests, sweep_penalty
from fuzzycore.methods.penalty.solver import PENALTY, PenaltyResult
from fuzzycore.model.problem import Problem
from fuzzycore.model.result import Result
from fuzzycore.model.wording import count, figure, listing, plan
from fuzzycore.numbers.trapezoids import middle
from fuzzycore.plots.images import risk_figure
from fuzzycore.plots.plans import Plan
from fuzzycore.plots.region import default_plane
from fuzzycore.plots.style import nice, steady_range
from fuzzycore.views.page import Page
from fuzzycore.views.panel import ANY_NUMBER, NOT_NEGATIVE, Panel
from fuzzycore.views.parts import Chart, Columns, Fact, Part, Text, charts, note, table
from fuzzycore.views.penalty import figures as plots

ASCENT_STEPS = 60
PAPERS_SETS = {
    "Ω": "pessimistic, at low α only",
    "Ψ": "pessimistic, at every α",
    "Γ": "optimistic, at high α only",
    "Λ": "optimistic, at every α",
}


def options(page: Page) -> dict[str, Any]:
    page.offer_fuzziness(needs_penalties=True)
    page.penalties_and_spreads("0 takes in all that is possible, 1 only the core.")
    return {"hard_alpha": page.hard_alpha()}


def show(page: Page) -> None:
    problem, alpha, optima = page.problem, page.alpha, page.plans()
    plane = page.plane(optima)
    plans = [*optima, *page.ask_points()]
    expected = [outcome_of(problem, shown.x).expected for shown in plans]
    target = target_slider(page, plans)
    page.summarise(facts(page, plans, expected, alpha, target) if page.result.x else ())
    page.plot(risk_figure(problem, plans, expected, alpha, target), "image")
    page.region(
        lambda: plots.region_figure(problem, plane, plans, alpha), page.points.picker(plane)
    )
    page.sections = {
        "Plans side by side": lambda: plans_and_rows(page, plans, alpha, target),
        "Sweep a penalty": lambda: sweep(page, optima),
        "The paper's ascent": lambda: ascent(page, optima),
        "Is it bounded?": lambda: theorems(page, page.result),
    }


def target_slider(page: Page, plans: list[Plan]) -> float:
    """Return the target, which starts at 0 for a profit and at a fairly bad case for a cost."""
    resting = page.resting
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
    return page.panel.setting("target", "target", (low, high), default, help, allowed=ANY_NUMBER)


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


def plans_and_rows(page: Page, plans: list[Plan], alpha: float, target: float) -> Iterator[Part]:
    if not plans:
        yield Text("There is no plan to judge yet. Click the region to judge any point.")
        return
    problem, rows = page.problem, page.problem.rows
    outcomes = [outcome_of(problem, shown.x) for shown in plans]
    yield table(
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
    yield table(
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


def sweep(page: Page, optima: list[Plan]) -> Iterator[Part]:
    rows = page.problem.rows
    soft = [rows.names[i] for i in np.flatnonzero(rows.has_penalty)]
    if not soft:
        yield Text("No row has a penalty. Type one in the table's penalty column.")
        return
    costs = outcome_of(page.problem, optima[0].x).expected_row_costs if optima else np.zeros(1)
    dearest = rows.names[costs.argmax()] if costs.any() else soft[0]
    select = page.settings.select("sweep", "Row", soft, "The row whose penalty moves", dearest, 260)
    yield select
    row = rows.names.index(select.value)
    now = float(middle(rows.penalty[row]))
    found = page.computed(
        sweep_penalty, page.problem, row, nice(2.5 * now), page.options.hard_alpha
    )
    amounts, values = plots.sweep_figures(page.problem, row, found, now)
    yield from charts({"sweep-plan": amounts, "sweep-value": values})
    yield note(
        f"Solved at {len(found.penalties)} penalties. A gap marks those with no proved "
        "optimum: too cheap to bound the plan, or out of time."
    )


def ascent(page: Page, optima: list[Plan]) -> Iterator[Part]:
    problem, panel = refusals.relaxed(page.problem), Panel("ascent-sliders", page.settings)
    panel.heading("Ascent", "From your last point, or else from the crisp optimum.")
    given: dict[str, Any] = {
        "solver": "ascent",
        "max_steps": ASCENT_STEPS,
        "start": page.points.last(),
    }
    for name, setting in (("step", "ascent-length"), ("smoothing", "ascent-smoothing")):
        option = page.declared(name)
        given[name] = panel.setting(
            setting,
            option.symbol,
            (0, 0.5),
            option.default,
            option.description,
            allowed=NOT_NEGATIVE,
        )
    chosen = PENALTY.read_options(given | {"hard_alpha": page.options.hard_alpha})
    result = page.solved(PENALTY, problem, chosen)
    if not isinstance(result, PenaltyResult):
        yield Text(result.message)
        return
    shown = panel.steps("ascent-step", len(result.path) - 1, "the step of the ascent to show")
    reached = (
        "reaches the proved optimum"
        if result.status == "optimal"
        else f"stops short of the optimum, {figure(result.bound or 0.0)}"
    )
    steps, value = count(len(result.path) - 1, "step"), figure(result.objective or 0.0)
    controls = [panel, Text(f"After {steps} the ascent {reached}: EA is {value}.")]
    if page.problem.integer.any():
        controls.append(note("The ascent ignores that variables must be whole."))
    plane = default_plane(problem, result.path[shown].x, page.axes)
    drawn = plots.ascent_figure(problem, plane, optima, result.path, shown)
    picture = Chart(drawn, "ascent", 31, page.points.picker(plane))
    yield Columns([controls, [picture], list(one_step(problem, result, shown))], [5, 8, 8], "small")


def one_step(problem: Problem, result: PenaltyResult, number: int) -> Iterator[Part]:
    here = result.path[number]
    sides = row_sides(problem, here.x)
    yield Text(f"Step {number}: EA is {figure(here.value)} at {plan(problem.named(here.x))}.")
    members = {
        s: [side.name for side in sides if s in (side.pessimistic_set, side.optimistic_set)]
        for s in PAPERS_SETS
    }
    yield table(
        ["Set", "Broken when", "Rows"],
        ([s, PAPERS_SETS[s], listing(names) or "none"] for s, names in members.items()),
    )
    levels = ([s.name, s.pessimistic_level, s.optimistic_level] for s in sides)
    yield table(["Row", "Crossing α⁺", "Crossing α⁻"], levels)
    yield table(
        ["Variable", "Gradient of EA"], zip(problem.variables, here.gradient, strict=True), 5
    )


def theorems(page: Page, result: Result) -> Iterator[Part]:
    tests = column_tests(page.problem)
    yield table(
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
    yield Text(f"Theorem 4.2 calls this problem {'bounded' if passes else 'unbounded'}.")
    if result.status != "infeasible":
        is_bounded = result.status != "unbounded"
        verdict = "agrees" if is_bounded == passes else "shows that the theorem misleads here"
        yield Text(
            f"The LP over directions {verdict}: the problem is "
            f"{'bounded' if is_bounded else 'unbounded'}."
        )
    yield note(
        "Both theorems assume rows of the form ≤ with a penalty and no negative "
        "coefficient. Otherwise only the LP decides."
    )

"""Fuzzy Frank–Wolfe, step by step."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from fuzzycore.formats.latex import rounded, tupled
from fuzzycore.methods.frank_wolfe.elimination import MOST_ROWS, MOST_VARIABLES
from fuzzycore.methods.frank_wolfe.lesson import Step, fuzzy_share, plain_steps, stopped
from fuzzycore.methods.frank_wolfe.program import family_of
from fuzzycore.methods.frank_wolfe.solver import FrankWolfeResult
from fuzzycore.model.problem import Problem
from fuzzycore.model.wording import count, figure, plan
from fuzzycore.numbers.rankings import FIXED
from fuzzycore.plots.plans import Plan, answer_plan
from fuzzycore.plots.style import CRISP, message_figure
from fuzzycore.reports.markup import Fact
from fuzzycore.ui.controls.display import note, say, table
from fuzzycore.ui.controls.sliders import Panel
from fuzzycore.ui.editing.editor import formula_box
from fuzzycore.ui.running.solving import computed
from fuzzycore.ui.shell.page import Page, run_page
from fuzzycore.views.frank_wolfe import figures as plots
from fuzzycore.views.frank_wolfe.elimination import passages


def show(page: Page) -> None:
    with page.above:
        formula_box(page.settings)
    page.points.ask(most=1, label="Click the region, or type a start")
    page.spreads(["objective", "matrix", "rhs"])
    page.panel.heading("The paper's steps", "They stop when a step gains or moves too little.")
    look = {"step": 0.001, "allowed": (0, 1e6)}
    epsilon = page.panel.setting(
        "epsilon",
        "gain ε",
        (0, 0.1),
        0.002,
        "the least relative gain, and the least gradient",
        **look,
    )
    delta = page.panel.setting("delta", "move δ", (0, 0.5), 0.05, "the least relative move", **look)
    result = page.solve(start=page.points.last())
    problem = page.problem
    if not isinstance(result, FrankWolfeResult):
        page.answer(result)
        if result.x:
            return
        plane = page.plane([])
        page.region(
            lambda: plots.region_plot(problem, plane, []).figure("The region"),
            page.points.picker(plane),
        )
        page.main(
            message_figure("The optimal value", "There is no plan to judge."), "optimal-value"
        )
        return
    steps, reason = stopped(
        computed(plain_steps, problem, tuple(result.climb.points[0].tolist())), epsilon, delta
    )
    shown = page.panel.steps(
        "step", max(0, len(steps) - 1), "the step to show, here and in the elimination below"
    )
    plans = [answer_plan(problem.vector(result.x), "optimum")]
    plans += [Plan("the paper stops", step.x, CRISP, "diamond") for step in steps[1:2]]
    plane = page.plane(plans)
    page.answer(result, facts(problem, result, steps))
    region = partial(plots.step_figure, problem, plane, plans, steps, shown, result.climb)
    page.region(region, page.points.picker(plane))
    page.main(plots.value_figure(problem, result.levels), "optimal-value")
    page.under(1, plots.gap_figure(steps, shown, result.climb), "gap")
    page.under(2, plots.plans_figure(problem, result.levels), "plans")
    if steps:
        page.under(0, plots.line_search_figure(problem, steps[shown]), "line-search")
        page.tabs(
            {
                "Every step": lambda: step_table(problem, steps, reason),
                "This step's elimination": lambda: elimination(page, steps),
            }
        )


def facts(problem: Problem, result: FrankWolfeResult, steps: Sequence[Step]) -> list[Fact]:
    sign, moves = problem.objective.sign, len(result.climb.points) - 1
    found = [
        Fact("Optimum, with correction", result.objective or 0.0, f"in {count(moves, 'step')}")
    ]
    if len(steps) > 1:
        found.append(
            Fact(
                "After one step, where the paper stops",
                sign * steps[1].value,
                plan(problem.named(steps[1].x), 2) + outside(problem, steps[1]),
            )
        )
        found.append(
            Fact(
                "Plain Frank–Wolfe",
                sign * steps[-1].value,
                f"after {count(len(steps) - 1, 'step')}" + outside(problem, steps[-1]),
            )
        )
    if result.image:
        found.append(
            Fact("Optima over all possible data", " to ".join(map(figure, result.image.support)))
        )
    return found


def outside(problem: Problem, step: Step) -> str:
    return ", breaking a curved row" if family_of(problem).core.broken_curves(step.x) else ""


def step_table(problem: Problem, steps: Sequence[Step], reason: str) -> None:
    table(
        ["Step", "Plan", problem.objective.name, "Vertex y", "Share of the way", "Gap"],
        (
            [
                t,
                plan(problem.named(s.x)),
                problem.objective.sign * s.value,
                plan(problem.named(s.vertex)),
                s.share,
                s.gap,
            ]
            for t, s in enumerate(steps)
        ),
    )
    note(f"The plain method stops here because {reason}.")


def elimination(page: Page, steps: Sequence[Step]) -> None:
    panel = Panel("elimination-sliders", page.settings)
    number = panel.steps("step", len(steps) - 1, "the step whose elimination is shown")
    with st.container(width=420):
        panel.show()
    problem, step = page.problem, steps[number]
    name = (
        problem.objective.name if problem.objective.sense == "max" else f"−{problem.objective.name}"
    )
    slopes = ", ".join(figure(slope, 4) for slope in step.gradient[:12]) + ", …" * (
        len(step.x) > 12
    )
    say(
        f"Step {number} starts at {plan(problem.named(step.x))}, where the gradient of "
        f"{name} is ({slopes})."
    )
    if step.move_limit is not None:
        say(
            "A row curves or the subproblem has no optimum, so no variable may move more "
            f"than {figure(step.move_limit, 3)}."
        )
    if step.elimination is None:
        say(
            f"HiGHS solved this subproblem: elimination is kept to {MOST_VARIABLES} "
            f"variables and {MOST_ROWS} rows a system. It gives y at "
            f"{plan(problem.named(step.vertex))}."
        )
    else:
        for line in passages(step.elimination, problem.variables):
            for column, passage in zip(st.columns([2, 3][: len(line)]), line, strict=True):
                with column:
                    say(passage.words)
                    st.latex(passage.latex, width="content")
    share = fuzzy_share(problem, step)
    say("Search the line towards each corner's y. That gives the fuzzy step and its graded mean.")
    mean = float(FIXED["graded-mean"](share))
    st.latex(
        rounded(
            rf"\tilde\alpha = {tupled(share[[0, 1, 3]].round(12).tolist())}, \qquad "
            rf"\text{{graded mean}} = {mean}",
            4,
        ),
        width="content",
    )
    note(
        "The next plan takes the core of the step. A triangle runs from the tightest "
        "right-hand sides to the loosest; coefficients are at their cores."
    )


run_page("frank_wolfe", show)

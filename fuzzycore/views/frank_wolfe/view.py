"""The page of fuzzy Frank–Wolfe, step by step."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from fuzzycore.formats.document import Document
from fuzzycore.formats.latex import rounded, tupled
from fuzzycore.methods.frank_wolfe.elimination import MOST_ROWS, MOST_VARIABLES
from fuzzycore.methods.frank_wolfe.lesson import Step, fuzzy_share, plain_steps, stopped
from fuzzycore.methods.frank_wolfe.program import family_of
from fuzzycore.methods.frank_wolfe.solver import FrankWolfeResult
from fuzzycore.model.problem import Problem
from fuzzycore.model.wording import count, figure, plan
from fuzzycore.numbers.rankings import FIXED
from fuzzycore.plots.plans import Plan
from fuzzycore.plots.style import CRISP, message_figure
from fuzzycore.views.frank_wolfe import figures as plots
from fuzzycore.views.frank_wolfe.elimination import passages
from fuzzycore.views.page import Page
from fuzzycore.views.panel import Panel
from fuzzycore.views.parts import (
    Columns,
    Fact,
    Latex,
    Part,
    RetypeObjective,
    Text,
    TextBox,
    note,
    table,
)

LARGEST_TYPED = 5_000
"""The objective of a problem with more numbers is too long for a box of one line."""


def options(page: Page) -> dict[str, Any]:
    if page.problem.size <= LARGEST_TYPED:
        page.above.append(formula_box(page.document))
    page.ask_points(most=1, label="Click the region, or type a start")
    page.spreads(["objective", "matrix", "rhs"])
    return {"start": page.points.last()}


def formula_box(document: Document) -> TextBox:
    return TextBox(
        "formula",
        "Maximise" if document.problem.objective.sense == "max" else "Minimise",
        document.objective_text,
        lambda _, text: RetypeObjective(text),
        "Use `+ - * / ^`, brackets, exp, log, sqrt, sin, cos and fuzzy numbers, then press Enter",
        is_disabled=bool(document.error) and isinstance(document.typed, str),
    )


def show(page: Page) -> None:
    problem, result, panel = page.problem, page.result, page.panel
    panel.heading("The paper's steps", "They stop when a step gains or moves too little.")
    look = {"step": 0.001, "allowed": (0, 1e6)}
    help = "the least relative gain, and the least gradient"
    epsilon = panel.setting("epsilon", "gain ε", (0, 0.1), 0.002, help, **look)
    delta = panel.setting("delta", "move δ", (0, 0.5), 0.05, "the least relative move", **look)
    plans = page.own_plan("optimum")
    if isinstance(result, FrankWolfeResult) and not page.is_brief:
        start = tuple(result.climb.points[0].tolist())
        show_steps(
            page,
            result,
            plans,
            *stopped(page.computed(plain_steps, problem, start), epsilon, delta),
        )
    else:
        page.summarise()
        plane = page.plane(plans)
        region = partial(plots.region_plot, problem, plane, plans)
        page.region(lambda: region().figure("The region"), page.points.picker(plane))
    if isinstance(result, FrankWolfeResult):
        page.plot(plots.value_figure(problem, result.levels), "optimal-value")
    elif not result.x:
        page.plot(
            message_figure("The optimal value", "There is no plan to judge."), "optimal-value"
        )


def show_steps(
    page: Page, result: FrankWolfeResult, plans: list[Plan], steps: Sequence[Step], reason: str
) -> None:
    problem, help = page.problem, "the step to show, here and in the elimination below"
    shown = page.panel.steps("step", max(0, len(steps) - 1), help)
    plans = plans + [Plan("the paper stops", step.x, CRISP, "diamond") for step in steps[1:2]]
    plane = page.plane(plans)
    page.summarise(facts(problem, result, steps))
    region = partial(plots.step_figure, problem, plane, plans, steps, shown, result.climb)
    page.region(region, page.points.picker(plane))
    page.under(1, plots.gap_figure(steps, shown, result.climb), "gap")
    page.under(2, plots.plans_figure(problem, result.levels), "plans")
    if steps:
        page.under(0, plots.line_search_figure(problem, steps[shown]), "line-search")
        page.sections = {
            "Every step": lambda: step_table(problem, steps, reason),
            "This step's elimination": lambda: elimination(page, steps),
        }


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


def step_table(problem: Problem, steps: Sequence[Step], reason: str) -> Iterator[Part]:
    yield table(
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
    yield note(f"The plain method stops here because {reason}.")


def elimination(page: Page, steps: Sequence[Step]) -> Iterator[Part]:
    panel = Panel("elimination-sliders", page.settings, width=420)
    number = panel.steps("step", len(steps) - 1, "the step whose elimination is shown")
    yield panel
    problem, step = page.problem, steps[number]
    name = (
        problem.objective.name if problem.objective.sense == "max" else f"−{problem.objective.name}"
    )
    slopes = ", ".join(figure(slope, 4) for slope in step.gradient[:12])
    slopes += ", …" if len(step.x) > 12 else ""
    yield Text(
        f"Step {number} starts at {plan(problem.named(step.x))}, where the gradient of "
        f"{name} is ({slopes})."
    )
    if step.move_limit is not None:
        yield Text(
            "A row curves or the subproblem has no optimum, so no variable may move more "
            f"than {figure(step.move_limit, 3)}."
        )
    if step.elimination is None:
        yield Text(
            f"HiGHS solved this subproblem: elimination is kept to {MOST_VARIABLES} "
            f"variables and {MOST_ROWS} rows a system. It gives y at "
            f"{plan(problem.named(step.vertex))}."
        )
    else:
        for line in passages(step.elimination, problem.variables):
            cells = [[Text(passage.words), Latex(passage.latex)] for passage in line]
            yield Columns(cells, [2, 3][: len(line)], "small")
    share = fuzzy_share(problem, step)
    yield Text(
        "Search the line towards each corner's y. That gives the fuzzy step and its graded mean."
    )
    mean = float(FIXED["graded-mean"](share))
    corners = tupled(share[[0, 1, 3]].round(12).tolist())
    yield Latex(rounded(rf"\tilde\alpha = {corners}, \qquad \text{{graded mean}} = {mean}", 4))
    yield note(
        "The next plan takes the core of the step. A triangle runs from the tightest "
        "right-hand sides to the loosest; coefficients are at their cores."
    )

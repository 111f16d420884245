"""Lachhwani's fuzzy goal programming for several ratios."""

import math
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import Any, get_args

import streamlit as st

from fuzzycore.judging.regions import ranked
from fuzzycore.methods.common.efficiency import ratios_at
from fuzzycore.methods.goal.goals import Goal, Model, goal_program, goals_of
from fuzzycore.methods.goal.payoffs import attainable, extremes, ratio_compromise, swept_compromises
from fuzzycore.methods.goal.solver import GOAL, GoalResult
from fuzzycore.model.errors import InputError
from fuzzycore.model.problem import Problem
from fuzzycore.model.wording import figure, plan
from fuzzycore.plots.plans import answer_plan, other_plan
from fuzzycore.plots.style import nice
from fuzzycore.reports.markup import Fact
from fuzzycore.ui.controls.chart import chart, charts
from fuzzycore.ui.controls.display import note, say, table, typeset
from fuzzycore.ui.controls.rankings import ranking_control
from fuzzycore.ui.running.solving import computed, solved
from fuzzycore.ui.shell.page import Page, run_page
from fuzzycore.views.goal import figures as plots

MODELS: dict[Model, str] = {
    "I": "Each shortfall weighs 1 / its range.",
    "II": "Each shortfall weighs 1.",
    "III": "Model II without the surplus variables.",
}


def show(page: Page) -> None:
    names = get_args(Model)
    chosen = page.settings.one_of("model", names)
    model = next(name for name in MODELS if name == chosen)
    page.panel.switch("Model", MODELS[model], "model", names, model)
    ranking = ranking_control(page, "ranking", "Rank fuzzy numbers by", page.problem.is_fuzzy)
    levels = {}
    with suppress(InputError):  # solving meets the same fault, and reports it
        if goals := computed(goals_of, ranked(page.problem, ranking, ranking)):
            levels = goal_sliders(page, goals, model)
    result = page.solve(model=model, ranking=ranking, **levels)
    crisp = ranked(page.problem, page.options.ranking, page.options.ranking)
    if not isinstance(result, GoalResult):
        if result.x:
            page.answer(result)
        else:
            page.without_plan(result, crisp)
        return
    x = crisp.vector(result.x)
    plans = [answer_plan(x, "compromise")]
    plans += (
        [] if result.better is None else [other_plan("better plan", crisp.vector(result.better), 1)]
    )
    swept = computed(swept_compromises, crisp, result.goals)
    page.answer(result, facts(result, crisp))
    if len(crisp.objectives) == 1:  # there is no trade-off to draw
        page.main(plots.membership_figure(result.goals[0], x), "objectives")
    else:
        reach = computed(attainable, crisp)
        page.main(plots.objectives_figure(crisp, plans, swept, reach), "objectives")
    page.region(partial(plots.region_figure, crisp, page.plane(plans), plans, swept))
    page.tabs(
        {
            "Ranges and payoffs": lambda: ranges(crisp, result),
            "Membership lines": lambda: charts(
                {f"goal-{g.symbol}": plots.membership_figure(g, x) for g in result.goals}, "17rem"
            ),
            "Models I, II and III": lambda: three_models(page, crisp),
            "One membership a ratio": lambda: one_membership(crisp, result),
        }
    )


def goal_sliders(page: Page, goals: Sequence[Goal], model: Model) -> dict[str, Any]:
    goals = [goal for goal in goals if not goal.is_constant]
    keys, panel = [goal.key for goal in goals], page.panel
    given = {
        name: page.settings.named_numbers(name, keys)
        for name in ("weights", "aspirations", "limits")
    }
    labels = {goal.key: f"{goal.part[0].upper()}: {goal.name}" for goal in goals}
    if goals:
        panel.heading("Weights", "On each numerator N and denominator D.")
    for goal in goals:
        help = f"the weight on the {goal.part} of {goal.name}"
        panel.named(
            "weights",
            goal.key,
            labels[goal.key],
            (0, nice(10 * goal.usual_weight(model))),
            goal.usual_weight(model),
            help,
            (0, math.inf),
        )
    levels = [
        (
            "aspirations",
            "The value that fully satisfies each goal.",
            [(g, g.aspiration) for g in goals],
        ),
        (
            "limits",
            "The value that does not satisfy at all.",
            [(g, g.limit) for g in goals],
        ),
    ]
    for name, help, shown in levels:
        if shown:
            panel.heading(name.capitalize(), help)
        for goal, level in shown:
            panel.named(
                name,
                goal.key,
                labels[goal.key],
                goal.finite_range,
                level,
                help,
                (-math.inf, math.inf),
            )

    def forget() -> None:
        for name in given:
            page.settings.set(name, None)

    if any(given.values()):
        page.below.button("Use the usual weights and levels", on_click=forget)
    return given


def facts(result: GoalResult, crisp: Problem) -> list[Fact]:
    x = crisp.vector(result.x)
    met = [f"{goal.membership(x):.0%}" for goal in result.goals]
    values = [
        Fact(
            f"{o.name} ({o.sense})",
            figure(z, 4),
            f"goal met: {met[2 * k]}"
            if o.denominator is None
            else f"goals met: N {met[2 * k]}, D {met[2 * k + 1]}",
        )
        for k, (o, z) in enumerate(zip(crisp.objectives, ratios_at(crisp, x), strict=True))
    ]
    return [
        *values[:4],
        Fact(
            "Weighted shortfall, χ",
            figure(result.objective or 0.0, 4),
            help="What the model minimises",
        ),
    ]


def ranges(crisp: Problem, result: GoalResult) -> None:
    x, ends = crisp.vector(result.x), computed(extremes, crisp)
    table(
        ["Goal", "Wants", "Least", "Greatest", "Aspiration", "Achieved", "Membership", "Weight"],
        (
            [
                f"{g.part} of {g.name}",
                "more" if g.sign > 0 else "less",
                g.least,
                g.greatest,
                g.aspiration,
                g.value(x),
                g.membership(x),
                weight,
            ]
            for g, weight in zip(result.goals, result.weights, strict=True)
        ),
    )
    say("The payoff table: what every objective gets when one of them has its way.")
    names = [objective.name for objective in crisp.objectives]
    table(
        ["Best for", "Plan", *names],
        (
            [name, f"none attains {figure(value)}", *[None] * len(names)]
            if best is None
            else [name, plan(crisp.named(best)), *ratios_at(crisp, best)]
            for name, value, best in zip(names, ends.best, ends.plans, strict=True)
        ),
        digits=5,
    )


def three_models(page: Page, crisp: Problem) -> None:
    for column, (model, meaning) in zip(st.columns(3, border=True), MODELS.items(), strict=True):
        result = solved(GOAL, page.problem, page.options.model_copy(update={"model": model}))
        with column:
            say(f"Model {model}. {meaning}")
            if isinstance(result, GoalResult):
                say(f"χ = {figure(result.objective or 0.0, 4)} at {plan(result.x)}.")
                typeset(goal_program(crisp, result.goals, result.weights, model), digits=4)
    note(
        "d⁻ is the share of its range by which a goal falls short, and d⁺ the share by "
        "which it is exceeded. Weights that you moved apply to all three models."
    )


def one_membership(crisp: Problem, result: GoalResult) -> None:
    x, other = crisp.vector(result.x), computed(ratio_compromise, crisp)
    chart(plots.comparison_figure(crisp, result.goals, x, other), "comparison")
    table(
        ["Approach", "Plan", *(objective.name for objective in crisp.objectives)],
        (
            [name, plan(crisp.named(point)), *ratios_at(crisp, point)]
            for name, point in (
                ("separate memberships", x),
                ("one membership a ratio, the smallest raised", other.x),
            )
        ),
        digits=5,
    )


run_page("goal", show)

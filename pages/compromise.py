"""Several fuzzy goals: max–min and its successors."""

import math
from contextlib import suppress
from functools import partial
from typing import Any

import streamlit as st

from fuzzycore.methods.common.criteria import MOST_OBJECTIVES
from fuzzycore.methods.compromise.levels import Goals
from fuzzycore.methods.compromise.options import CompromiseOptions
from fuzzycore.methods.compromise.solver import CompromiseResult
from fuzzycore.methods.compromise.trade_offs import (
    Landscape,
    as_stretched,
    landscape,
    trade_off,
    usual_goals,
)
from fuzzycore.methods.pareto.plans import pareto_set
from fuzzycore.model.errors import InputError
from fuzzycore.model.wording import plan
from fuzzycore.numbers.rankings import ROUBENS
from fuzzycore.plots.plans import Plan, answer_plan
from fuzzycore.plots.style import Figure
from fuzzycore.reports.markup import Fact, paragraph
from fuzzycore.ui.controls.chart import charts
from fuzzycore.ui.controls.display import note, say, table
from fuzzycore.ui.controls.rankings import order_control, ranking_control, vector_control
from fuzzycore.ui.controls.tuning import allowance_sliders
from fuzzycore.ui.running.solving import computed
from fuzzycore.ui.shell.page import Page, run_page
from fuzzycore.views.compromise import figures as plots
from fuzzycore.views.compromise.about import MODES, WORSTS

MOST_SLIDERS = 16
"""Of weights, or of wanted levels: all the objectives, and the first soft rows."""
MOST_FACTS = 4


def show(page: Page) -> None:
    settings, problem = page.settings, page.problem
    with page.above:
        mode = settings.select(
            "mode",
            "Balance the goals by",
            list(MODES),
            "How the goals' memberships are weighed",
            format_func=MODES.get,
        )
    given: dict[str, Any] = {
        "mode": mode,
        "worst": settings.one_of("worst", list(WORSTS)),
        "rankings": vector_control(page, splits_at_first=False),
        "row_ranking": ranking_control(
            page, "row_ranking", "Rank fuzzy rows by", problem.rows.has_fuzzy_numbers
        ),
    }
    usual = None
    with suppress(InputError):  # solving meets the same fault, and reports it
        usual = computed(usual_goals, problem.without_penalties(), CompromiseOptions(**given))
    if usual:
        given |= goal_controls(page, usual, mode)
    allowance_sliders(page.panel, "tolerance")
    result = page.solve(**given)
    if page.is_stale:
        usual = computed(usual_goals, page.problem.without_penalties(), page.options)
    if not isinstance(result, CompromiseResult) or usual is None:
        if usual and result.status == "infeasible":
            page.answer(result)
            options = page.options
            bars(
                page,
                usual,
                Goals.of(usual.setting, options.worst, options.limits, options.aspirations),
            )
        elif result.x:
            page.answer(result)
        else:
            page.without_plan(result)
        return
    page.answer(result, facts(result))
    pictures(page, usual, result)
    views = {
        "The payoff table": partial(payoffs, page, usual),
        "The five modes": partial(modes, page, result),
    }
    page.tabs(views | dict(page.views))


def goal_controls(page: Page, usual: Goals, mode: str) -> dict[str, Any]:
    settings, panel, setting = page.settings, page.panel, usual.setting
    names, objectives = setting.names, setting.names[: len(setting.aims)]
    given: dict[str, Any] = {
        name: settings.named_numbers(name, objectives) for name in ("limits", "aspirations")
    }
    if mode == "priority":
        with page.above:
            return {"order": order_control(settings, "order", objectives, objectives)}
    if mode == "blend":
        panel.heading("Blend", "0 adds the goals up, and 1 lifts only the worst.")
        given["gamma"] = panel.level("gamma", "γ", 0.5, "the share of the worst-met goal")
    shares = [("reference", "Wanted levels", "How well you want each goal met.", 1.0)] * (
        mode == "reference"
    )
    shares += [("weights", "Weights", "How much each goal counts in a sum.", 5.0)]
    # Where the weights only break ties, they come last.
    late = [shares.pop()] if mode in ("maxmin", "reference") else []

    def share_sliders(name: str, title: str, help: str, most: float) -> None:
        given[name] = {
            k: v
            for k, v in settings.named_numbers(name, names).items()
            if 0 <= v <= (math.inf if most > 1 else 1)
        }
        panel.heading(title, help)
        for goal in names[:MOST_SLIDERS]:
            panel.named(name, goal, goal, (0, most), 1.0, help, (0, math.inf if most > 1 else 1))

    for share in shares:
        share_sliders(*share)
    for name, help, levels in (
        ("limits", "The value that does not satisfy at all.", usual.limits),
        ("aspirations", "The value that satisfies in full.", usual.aspirations),
    ):
        panel.heading(name.capitalize(), help)
        for k, goal in enumerate(objectives):
            low, high = sorted(
                plots.level_at(usual, k, at) for at in (-plots.MARGIN, 1 + plots.MARGIN)
            )
            panel.named(
                name,
                goal,
                goal,
                (low, high),
                setting.signs[k] * levels[k],
                help,
                (-math.inf, math.inf),
            )
    for name, title, _, most in late:
        share_sliders(name, title, "They only break ties in this mode.", most)
    return given


def facts(result: CompromiseResult) -> list[Fact]:
    met = result.memberships or {}
    found = [
        Fact(name, value, f"{met[name]:.0%} met" if met else "")
        for name, value in list((result.values or {}).items())[:MOST_FACTS]
    ]
    worst = min(met, key=lambda name: round(met[name], 6), default="")
    return found + ([Fact("Level: the worst-met goal", f"{met[worst]:.3f}", worst)] if met else [])


def bars(page: Page, usual: Goals, goals: Goals, result: CompromiseResult | None = None) -> None:
    def drag(key: str, place: float, _: float) -> None:
        name, k = key.split()
        setting, value = goals.setting, plots.level_at(usual, int(k), place)
        sign, other = (
            setting.signs[int(k)],
            (goals.aspirations if name == "limits" else goals.limits)[int(k)],
        )
        if (sign * value < other) if name == "limits" else (sign * value > other):
            page.settings.set(name, page.settings.get(name, {}) | {setting.names[int(k)]: value})

    x, first = (page.problem.vector(result.x), result.first_phase) if result else (None, None)
    page.main(plots.goals_figure(usual, goals, x, first), "goals", on_drag=drag)


def pictures(page: Page, usual: Goals, result: CompromiseResult) -> None:
    problem, options, setting = page.problem.without_penalties(), page.options, usual.setting
    x, names = problem.vector(result.x), setting.names[: len(setting.aims)]
    if result.goals:
        bars(page, usual, result.goals, result)
    if setting.names[1:]:
        with page.above:
            wanted = page.settings.select(
                "more.tab",
                "What would it cost to improve",
                names,
                "The other goals stay as they are",
            )
            words = computed(trade_off, problem, options, tuple(x.tolist()), names.index(wanted))
            st.html(paragraph(words, "hint"))

    def around() -> tuple[Landscape, list[Plan]]:
        found = computed(landscape, problem, options)
        return found, [answer_plan(x, "the answer"), *plots.mode_plans(found.modes, options.mode)]

    def front() -> Figure:
        has_set = not setting.has_ratio and len(names) <= MOST_OBJECTIVES
        found = computed(pareto_set, as_stretched(setting, x), (), ROUBENS) if has_set else None
        found = found if found and len(found.front.plans) else None
        return plots.objectives_figure(setting, found, around()[1], around()[0])

    def path() -> dict[str, Figure]:
        return (
            {"path": plots.path_figure(result.goals, around()[0].path, options.gamma)}
            if result.goals
            else {}
        )

    plane = page.plane([answer_plan(x, "the answer")])
    if page.is_large:
        page.tabs(
            {
                "The Pareto set, and γ": lambda: charts(
                    ({"objectives": front()} if names[1:] else {}) | path()
                )
            }
        )
    elif names[1:]:
        page.main(front(), "objectives")
    page.region(
        lambda: plots.region_figure(setting, plane, around()[1], around()[0]), is_main=not names[1:]
    )
    for name, drawn in () if page.is_large else path().items():
        page.under(2, drawn, name)


def payoffs(page: Page, usual: Goals) -> None:
    setting = usual.setting
    names, is_soft = setting.names[: len(setting.aims)], bool(len(setting.soft_rows))
    say("What every objective gets when one of them has its way. Ties go to the others, in order.")
    table(
        ["Best for", "Plan", *names],
        (
            [
                names[k] + (", rows strict" if level else ", rows stretched") * is_soft,
                *(
                    [plan(setting.crisp.named(best.x)), *(setting.signs * setting.gains(best.x))]
                    if best.found
                    else ["no plan is best", *[None] * len(names)]
                ),
            ]
            for k, level, best in setting.payoffs
        ),
        digits=5,
    )
    help = "Where a limit that you have not set comes from"
    page.settings.select(
        "worst",
        "A goal's limit is its worst value in",
        list(WORSTS),
        help,
        format_func=WORSTS.get,
        width=300,
    )


def modes(page: Page, result: CompromiseResult) -> None:
    problem, goals = page.problem.without_penalties(), result.goals
    if goals is None:
        say("Some objective has no limit or no aspiration, so only the priorities have a plan.")
        return
    setting, found = goals.setting, computed(landscape, problem, page.options).modes
    plans = {MODES[mode]: x for mode, x in found.items()}
    if result.first_phase is not None:
        plans["This mode, after its first phase"] = result.first_phase
    shown = setting.names[:MOST_SLIDERS]
    table(
        ["Mode", "Plan", *shown, "Level"],
        (
            [name, plan(problem.named(x)), *(f"{m:.0%}" for m in met[: len(shown)]), met.min()]
            for name, x in plans.items()
            for met in [goals.memberships(x)]
        ),
        digits=3,
    )
    note("How well each goal is met. Every mode uses your weights, levels, γ and order.")


run_page("compromise", show, columns=("tolerance",))

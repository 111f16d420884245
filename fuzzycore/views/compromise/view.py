"""The page of several fuzzy goals: max–min and its successors."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cache, partial
from typing import Any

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
from fuzzycore.views.compromise import figures as plots
from fuzzycore.views.page import Page
from fuzzycore.views.panel import ANY_NUMBER
from fuzzycore.views.parts import Chart, Fact, Part, Text, charts, note, table
from fuzzycore.views.ranking_controls import order_control, ranking_control, vector_control
from fuzzycore.views.settings import Settings

MOST_SLIDERS = 16
"""Only the objectives and the first soft rows get a weight and a wanted level."""
MOST_FACTS = 4


def options(page: Page) -> dict[str, Any]:
    given: dict[str, Any] = {
        "mode": page.choose("mode"),
        "worst": page.option_select("worst").value,
        "rankings": vector_control(page, splits_at_first=False),
        "row_ranking": ranking_control(page, "row_ranking", page.problem.rows.has_fuzzy_numbers),
    }
    with suppress(InputError):  # Solving meets the same fault, and reports it.
        if usual := usual_levels(page, CompromiseOptions(**given)):
            given |= goal_controls(page, usual, given["mode"])
    page.allowances("tolerance")
    return given


def usual_levels(page: Page, options: CompromiseOptions) -> Goals | None:
    """Return the goals before any level was set. They stay cached as the sliders move."""
    steady = {name: getattr(options, name) for name in ("mode", "worst", "rankings", "row_ranking")}
    return page.computed(usual_goals, page.problem.without_penalties(), CompromiseOptions(**steady))


def show(page: Page) -> None:
    result, options, usual = page.result, page.options, None
    if page.is_brief:
        if isinstance(result, CompromiseResult) and result.goals:
            bars(page, result.goals, result.goals, result)
        return
    with suppress(InputError):
        usual = usual_levels(page, options)
    if usual and isinstance(result, CompromiseResult):
        page.summarise(facts(result))
        page.sections = {
            "The payoff table": partial(payoffs, page, usual),
            "The five modes": partial(modes, page, result),
        }
        pictures(page, usual, result)
    elif usual and result.status == "infeasible":
        page.summarise()
        bars(
            page, usual, Goals.of(usual.setting, options.worst, options.limits, options.aspirations)
        )
    else:
        page.show_plainly()


def goal_controls(page: Page, usual: Goals, mode: str) -> dict[str, Any]:
    setting = usual.setting
    objectives = setting.names[: len(setting.aims)]
    given: dict[str, Any] = {
        name: page.settings.named_numbers(name, objectives) for name in ("limits", "aspirations")
    }
    if mode == "priority":
        return {"order": order_control(page, "order", {k: k for k in objectives}, objectives)}

    def shares(name: str, help: str, most: float) -> None:
        option, saved = page.declared(name), page.settings.named_numbers(name, setting.names)
        given[name] = {goal: v for goal, v in saved.items() if option.low <= v <= option.high}
        page.panel.heading(option.label, help)
        for goal in setting.names[:MOST_SLIDERS]:
            page.panel.named(name, goal, goal, (0, most), 1.0, help, (option.low, option.high))

    if mode == "blend":
        page.panel.heading("Blend", "0 adds the goals up, and 1 lifts only the worst.")
        given["gamma"] = page.slide("gamma")
    if mode == "reference":
        shares("reference", "How well you want each goal met.", 1.0)
    if mode in ("additive", "blend"):
        shares("weights", "How much each goal counts in a sum.", 5.0)
    for name, help, levels in (
        ("limits", "The value that does not satisfy at all.", usual.limits),
        ("aspirations", "The value that satisfies in full.", usual.aspirations),
    ):
        page.panel.heading(page.declared(name).label, help)
        for k, goal in enumerate(objectives):
            low, high = sorted(
                plots.level_at(usual, k, at) for at in (-plots.MARGIN, 1 + plots.MARGIN)
            )
            page.panel.named(
                name, goal, goal, (low, high), setting.signs[k] * levels[k], help, ANY_NUMBER
            )
    if mode in ("maxmin", "reference"):
        shares("weights", "They only break ties in this mode.", 5.0)
    return given


def bars(page: Page, usual: Goals, goals: Goals, result: CompromiseResult | None = None) -> None:
    def drag(settings: Settings, key: str, place: float, _: float) -> None:
        name, k = key.split()[0], int(key.split()[1])
        value = plots.level_at(usual, k, place)
        gain = goals.setting.signs[k] * value
        if gain < goals.aspirations[k] if name == "limits" else gain > goals.limits[k]:
            settings.set(name, settings.get(name, {}) | {goals.setting.names[k]: value})

    x, first = (page.problem.vector(result.x), result.first_phase) if result else (None, None)
    page.plot(plots.goals_figure(usual, goals, x, first), "goals", on_drag=drag)


def pictures(page: Page, usual: Goals, result: CompromiseResult) -> None:
    problem, options, setting = page.problem.without_penalties(), page.options, usual.setting
    x, names = problem.vector(result.x), setting.names[: len(setting.aims)]
    if result.goals:
        bars(page, usual, result.goals, result)
    if setting.names[1:]:
        label, help = "What would it cost to improve", "The other goals stay as they are"
        select = page.settings.select("more.tab", label, names, help)
        words = page.computed(
            trade_off, problem, options, tuple(x.tolist()), names.index(select.value)
        )
        page.above += [select, Text(words, "hint")]

    @cache
    def around() -> tuple[list[Plan], Landscape]:
        found = page.computed(landscape, problem, options)
        return [answer_plan(x, "the answer"), *plots.mode_plans(found.modes, options.mode)], found

    def front() -> dict[str, Figure]:
        if not names[1:]:
            return {}
        has_set = not setting.has_ratio and len(names) <= MOST_OBJECTIVES
        found = (
            page.computed(pareto_set, as_stretched(setting, x), (), ROUBENS) if has_set else None
        )
        found = found if found and len(found.front.plans) else None
        return {"objectives": plots.objectives_figure(setting, found, *around())}

    def path() -> dict[str, Figure]:
        if not result.goals:
            return {}
        return {"path": plots.path_figure(result.goals, around()[1].path, options.gamma)}

    plane = page.plane([answer_plan(x, "the answer")])
    if page.is_large:
        page.sections["The Pareto set, and γ"] = lambda: charts(front() | path())
    else:
        page.main += [Chart(drawn, name) for name, drawn in front().items()]
        page.beneath[2].extend(Chart(drawn, name) for name, drawn in path().items())
    page.region(lambda: plots.region_figure(setting, plane, *around()), is_main=not names[1:])


def facts(result: CompromiseResult) -> list[Fact]:
    met = result.memberships or {}
    found = [
        Fact(name, value, f"{met[name]:.0%} met" if met else "")
        for name, value in list((result.values or {}).items())[:MOST_FACTS]
    ]
    worst = min(met, key=lambda name: round(met[name], 6), default="")
    return found + ([Fact("Level: the worst-met goal", f"{met[worst]:.3f}", worst)] if met else [])


def payoffs(page: Page, usual: Goals) -> Iterator[Part]:
    setting = usual.setting
    names, is_soft = setting.names[: len(setting.aims)], bool(len(setting.soft_rows))
    yield Text(
        "What every objective gets when one of them has its way. Ties go to the others, in order."
    )
    yield table(
        ["Best for", "Plan", *names],
        (
            [
                f"{names[k]}, rows {'strict' if level else 'stretched'}" if is_soft else names[k],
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
    yield page.option_select("worst", width=300)


def modes(page: Page, result: CompromiseResult) -> Iterator[Part]:
    problem, goals = page.problem.without_penalties(), result.goals
    if goals is None:
        yield Text(
            "Some objective has no limit or no aspiration, so only the priorities have a plan."
        )
        return
    setting, found = goals.setting, page.computed(landscape, problem, page.options).modes
    plans = {page.declared("mode").choices[mode]: x for mode, x in found.items()}
    if result.first_phase is not None:
        plans["This mode, after its first phase"] = result.first_phase
    shown = setting.names[:MOST_SLIDERS]
    yield table(
        ["Mode", "Plan", *shown, "Level"],
        (
            [name, plan(problem.named(x)), *(f"{m:.0%}" for m in met[: len(shown)]), met.min()]
            for name, x in plans.items()
            for met in [goals.memberships(x)]
        ),
        digits=3,
    )
    yield note("How well each goal is met. Every mode uses your weights, levels, γ and order.")

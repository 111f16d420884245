"""The page of soft constraints, after Verdegay, Zimmermann, Werners and Tanaka."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from fuzzycore.methods.common.softened import Curve, Softened
from fuzzycore.methods.tolerance.options import ToleranceOptions
from fuzzycore.methods.tolerance.solver import TOLERANCE, curve_of, goal_line, with_curve
from fuzzycore.model.result import Result
from fuzzycore.model.wording import figure
from fuzzycore.plots.style import nice, steady_range
from fuzzycore.views.page import Page
from fuzzycore.views.panel import ANY_NUMBER, NOT_NEGATIVE
from fuzzycore.views.parts import Columns, Fact, Part, Text, charts, note, table
from fuzzycore.views.ranking_controls import ranking_control
from fuzzycore.views.settings import Settings
from fuzzycore.views.tolerance import figures as plots


def options(page: Page) -> dict[str, Any]:
    settings, problem, mode = page.settings, page.problem, page.choose("mode")
    rankings = {
        "ranking": ranking_control(page, "ranking", problem.objective.is_fuzzy),
        "row_ranking": ranking_control(page, "row_ranking", problem.rows.has_fuzzy_numbers),
    }
    curve = page.computed(curve_of, page.resting, rankings["ranking"], rankings["row_ranking"])
    goal = goal_settings(page, curve)
    chosen = {"level": {"level": chosen_level(page)}, "zimmermann": goal}.get(mode, {})
    for name, value in chosen.items():  # The comparison and the command line look for them there.
        settings.set(name, value)
    settings.set("mode", None if mode == "werners" else mode)
    return {"mode": mode} | chosen | rankings


def solve(page: Page, options: ToleranceOptions) -> Result:
    """Find the curve apart from the plan, since it stays as the level and the goal move."""
    curve = page.computed(curve_of, page.problem, options.ranking, options.row_ranking)
    return with_curve(page.solved(TOLERANCE, page.problem, options), curve)


def show(page: Page) -> None:
    problem, options, result = page.problem, page.options, page.result
    level = chosen_level(page) if result.level is None else result.level
    goal = {} if page.is_brief else level_and_goal_sliders(page, level)
    page.allowances("tolerance")
    if result.x and result.level is None:  # Time ran out before the goal was known.
        page.summarise()
        return
    marks, line = ({}, None) if page.is_brief else variants(page, goal)
    soft, plans = (
        Softened.of(problem, options.ranking, options.row_ranking),
        page.plans("the answer"),
    )
    page.summarise(facts(result, marks))
    if result.status != "evaluated":  # A plan that was given has no curve.
        page.plot(plots.curve_figure(problem, result, marks, line), "curve")
    page.region(partial(plots.region_figure, soft, page.plane(plans), plans, level))
    page.sections = {
        "Satisfaction and breakpoints": lambda: tables(soft, result),
        "Each row's membership": lambda: memberships(soft, result),
    }


def variants(
    page: Page, goal: dict[str, Any]
) -> tuple[dict[str, Result], tuple[float, float] | None]:
    """Return each author's answer, and the goal with its tolerance as it is drawn."""
    problem, options = page.problem, page.options
    rankings = {"ranking": options.ranking, "row_ranking": options.row_ranking}
    modes = {"Zimmermann": goal, "Werners": {}, "Tanaka": {}}
    marks = {
        name: page.solved(
            TOLERANCE, problem, TOLERANCE.read_options({"mode": name.lower()} | given | rankings)
        )
        for name, given in modes.items()
    }
    marks = {name: mark for name, mark in marks.items() if mark.level is not None or not mark.x}
    if page.result.x and options.mode in ("werners", "tanaka"):
        return marks, page.computed(goal_line, problem, options)
    return marks, (goal["goal"], goal["goal_tolerance"])


def chosen_level(page: Page) -> float:
    return page.settings.number("level", 0.5, 0, 1)


def goal_settings(page: Page, curve: Curve) -> dict[str, Any]:
    """Return the goal and its tolerance. They start a third of the way along the curve."""
    values = curve.values if len(curve.values) else np.zeros(1)
    loosest, span = float(values[0]), float(np.ptp(values))
    usual = loosest - page.problem.objective.sign * span / 3
    usual = round(usual, 2 - math.floor(math.log10(span))) if span else usual
    return {
        "goal": page.settings.number("goal", usual, *ANY_NUMBER),
        "goal_tolerance": page.settings.number(
            "goal_tolerance", float(f"{span / 2:.1g}"), *NOT_NEGATIVE
        ),
    }


def level_and_goal_sliders(page: Page, level: float) -> dict[str, Any]:
    """Show sliders that each also choose the mode that uses them, and return the goal."""

    def add(mode: str, name: str, span: tuple[float, float], value: float, shown: str = "") -> None:
        def move(settings: Settings, new: float) -> None:
            settings.set("mode", mode)
            settings.set(name, new)

        option = page.declared(name)
        allowed = option.low, option.high
        page.panel.add(
            name, option.symbol, span, value, option.description, move, allowed=allowed, shown=shown
        )

    curve = page.computed(curve_of, page.resting, page.options.ranking, page.options.row_ranking)
    goal, (low, high) = goal_settings(page, curve), steady_range(curve.values)
    reach = (high - low) / 2
    page.panel.heading("Level and goal", "Moving one of these makes it decide.")
    add("level", "level", (0, 1), level, f"{level:.3f}")
    add("zimmermann", "goal", (low - reach, high + reach), goal["goal"])
    add("zimmermann", "goal_tolerance", (0, nice(4 * reach)), goal["goal_tolerance"])
    return goal


def tables(soft: Softened, result: Result) -> Iterator[Part]:
    rows, left = soft.crisp.rows, list[Part]()
    if result.x:
        x = soft.crisp.vector(result.x)
        columns = rows.matrix.times(x)[:, 0], rows.senses, rows.rhs[:, 0], soft.tolerances
        lines = zip(
            rows.names, *(c.tolist() for c in (*columns, soft.satisfactions(x))), strict=True
        )
        left.append(table(["Row", "Achieved", "", "Limit", "Tolerance", "Satisfaction"], lines))
        left.append(note("Each fuzzy number stands here as its rank."))
    points = ([point.level, point.objective] for point in result.curve or ())
    right: list[Part] = [table(["Level β", "Optimum z(β)"], points, digits=6)]
    if not soft.crisp.integer.any():
        right.append(note("Between these breakpoints the curve is straight."))
    yield Columns([left, right], [3, 2])


def facts(result: Result, marks: dict[str, Result]) -> list[Fact]:
    def at_level(label: str, found: Result) -> Fact:
        if found.objective is None:
            return Fact(label, "no plan")
        return Fact(label, found.objective, f"at level {found.level:.3f}")

    if not result.curve:
        return []
    ends = " to ".join(figure(point.objective) for point in (result.curve[-1], result.curve[0]))
    return [Fact("From strictest to loosest", ends), *map(at_level, marks, marks.values())]


def memberships(soft: Softened, result: Result) -> Iterator[Part]:
    if not (result.x and soft.tolerances.any()):
        yield Text("This needs a plan, and a row with a tolerance.")
        return
    x, giving = soft.crisp.vector(result.x), np.flatnonzero(soft.tolerances)
    shown = np.sort(giving[np.argsort(soft.satisfactions(x)[giving], kind="stable")[:8]])
    yield from charts(
        {f"row-{k}": plots.row_figure(soft, row, x) for k, row in enumerate(shown)}, 17
    )
    if len(giving) > len(shown):
        yield note(f"These are the {len(shown)} least satisfied of {len(giving):,} rows.")

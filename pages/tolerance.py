"""Soft constraints: Verdegay, Zimmermann, Werners and Tanaka."""

import math
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from fuzzycore.methods.common.softened import Curve, Softened
from fuzzycore.methods.tolerance.options import ToleranceOptions
from fuzzycore.methods.tolerance.solver import TOLERANCE, curve_of, goal_line, with_curve
from fuzzycore.model.problem import Problem
from fuzzycore.model.result import Result
from fuzzycore.model.wording import figure
from fuzzycore.plots.style import nice, steady_range
from fuzzycore.reports.markup import Fact
from fuzzycore.ui.controls.chart import charts
from fuzzycore.ui.controls.display import note, say, table
from fuzzycore.ui.controls.rankings import ranking_control
from fuzzycore.ui.controls.tuning import allowance_sliders
from fuzzycore.ui.running.solving import computed, solved
from fuzzycore.ui.shell.page import Page, run_page
from fuzzycore.views.tolerance import figures as plots

MODES = {
    "werners": "Werners: balance gain and giving way",
    "zimmermann": "Zimmermann: meet my goal",
    "tanaka": "Tanaka: a share of the best",
    "level": "Verdegay: a level that I choose",
}


def plan_on_curve(problem: Problem, options: ToleranceOptions) -> Result:
    curve = computed(curve_of, problem, options.ranking, options.row_ranking)
    return with_curve(solved(TOLERANCE, problem, options), curve)


def show(page: Page) -> None:
    settings = page.settings
    with page.above:
        mode = settings.select(
            "mode",
            "Choose the level by",
            list(MODES),
            "How far the rows should give way",
            format_func=MODES.get,
        )
    rankings = {
        "ranking": ranking_control(
            page, "ranking", "Rank fuzzy costs by", page.problem.objective.is_fuzzy
        ),
        "row_ranking": ranking_control(
            page, "row_ranking", "Rank fuzzy rows by", page.problem.rows.has_fuzzy_numbers
        ),
    }
    resting = computed(
        curve_of,
        page.visit.resting_problem(page.info.key),
        rankings["ranking"],
        rankings["row_ranking"],
    )
    goal = goal_settings(page, resting)
    level = settings.number("level", 0.5, 0, 1)
    chosen = {"level": {"level": level}, "zimmermann": goal}.get(mode, {})
    for name, value in chosen.items():  # so that the comparison and the command line find them
        settings.set(name, value)
    settings.set("mode", None if mode == "werners" else mode)
    result = page.solve(plan_on_curve, mode=mode, **chosen, **rankings)
    level = level if result.level is None else result.level
    level_and_goal_sliders(page, level, goal, resting)
    allowance_sliders(page.panel, "tolerance")

    if result.x and result.level is None:  # Time ran out before the goal was known.
        page.answer(result)
        return
    problem, options = page.problem, page.options
    soft = Softened.of(problem, options.ranking, options.row_ranking)
    variants = {
        "Zimmermann": {"mode": "zimmermann"} | goal,
        "Werners": {"mode": "werners"},
        "Tanaka": {"mode": "tanaka"},
    }
    marks = {
        name: solved(TOLERANCE, problem, ToleranceOptions.model_validate(given | rankings))
        for name, given in variants.items()
    }
    marks = {name: mark for name, mark in marks.items() if mark.level is not None or not mark.x}
    line = (goal["goal"], goal["goal_tolerance"])
    if result.x and options.mode in ("werners", "tanaka"):
        line = computed(goal_line, problem, options)
    plans = page.plans(result, "the answer")
    page.answer(result, facts(result, marks))
    page.main(plots.curve_figure(problem, result, marks, line), "curve")
    page.region(partial(plots.region_figure, soft, page.plane(plans), plans, level))
    page.tabs(
        {
            "Satisfaction and breakpoints": lambda: tables(soft, result),
            "Each row's membership": lambda: memberships(soft, result),
        }
    )


def goal_settings(page: Page, curve: Curve) -> dict[str, Any]:
    loosest, span = (
        (float(curve.values[0]), float(np.ptp(curve.values))) if len(curve.values) else (0.0, 0.0)
    )
    usual = loosest - page.problem.objective.sign * span / 3
    usual = round(usual, 2 - math.floor(math.log10(span))) if span else usual
    return {
        "goal": page.settings.number("goal", usual, -math.inf, math.inf),
        "goal_tolerance": page.settings.number(
            "goal_tolerance", float(f"{span / 2:.1g}"), 0, math.inf
        ),
    }


def level_and_goal_sliders(page: Page, level: float, goal: dict[str, Any], curve: Curve) -> None:
    def move(mode: str, name: str, value: float) -> None:
        page.settings.set("mode", mode)
        page.settings.set(name, value)

    low, high = steady_range(curve.values)
    panel, reach = page.panel, (high - low) / 2
    panel.heading("Level and goal", "Moving one of these makes it decide.")
    panel.add(
        "level",
        "level β",
        (0, 1),
        level,
        "how well every row must be satisfied",
        partial(move, "level", "level"),
        shown=f"{level:.3f}",
    )
    panel.add(
        "goal",
        "goal",
        (low - reach, high + reach),
        goal["goal"],
        "the value that would satisfy you fully",
        partial(move, "zimmermann", "goal"),
        allowed=(-math.inf, math.inf),
    )
    panel.add(
        "goal_tolerance",
        "its tolerance",
        (0, nice(4 * reach)),
        goal["goal_tolerance"],
        "how far short of the goal is still of some use",
        partial(move, "zimmermann", "goal_tolerance"),
        allowed=(0, math.inf),
    )


def facts(result: Result, marks: dict[str, Result]) -> list[Fact]:
    def at_level(label: str, found: Result) -> Fact:
        if found.objective is None:
            return Fact(label, "no plan")
        return Fact(label, found.objective, f"at level {found.level:.3f}")

    if not result.curve:
        return []
    ends = " to ".join(figure(point.objective) for point in (result.curve[-1], result.curve[0]))
    return [Fact("From strictest to loosest", ends), *map(at_level, marks, marks.values())]


def tables(soft: Softened, result: Result) -> None:
    rows = soft.crisp.rows
    left, right = st.columns([3, 2], gap="medium")
    with left:
        if result.x:
            x = soft.crisp.vector(result.x)
            columns = (
                rows.matrix.times(x)[:, 0],
                rows.senses,
                rows.rhs[:, 0],
                soft.tolerances,
                soft.satisfactions(x),
            )
            table(
                ["Row", "Achieved", "", "Limit", "Tolerance", "Satisfaction"],
                zip(rows.names, *(c.tolist() for c in columns), strict=True),
            )
            note("Each fuzzy number stands here as its rank.")
    with right:
        table(
            ["Level β", "Optimum z(β)"],
            ([point.level, point.objective] for point in result.curve or ()),
            digits=6,
        )
        if not soft.crisp.integer.any():
            note("Between these breakpoints the curve is straight.")


def memberships(soft: Softened, result: Result) -> None:
    if not (result.x and soft.tolerances.any()):
        say("This needs a plan, and a row with a tolerance.")
        return
    x, giving = soft.crisp.vector(result.x), np.flatnonzero(soft.tolerances)
    shown = np.sort(giving[np.argsort(soft.satisfactions(x)[giving], kind="stable")[:8]])
    charts({f"row-{k}": plots.row_figure(soft, row, x) for k, row in enumerate(shown)}, "17rem")
    if len(giving) > len(shown):
        note(f"These are the {len(shown)} least satisfied of {len(giving):,} rows.")


run_page("tolerance", show, columns=("tolerance",))

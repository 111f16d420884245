"""The tabs that every method's page has: the plan and its rows, prices, doubts, a conflict."""

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from fuzzycore.judging.prices import Prices
from fuzzycore.judging.repair import repaired
from fuzzycore.judging.worst_case import causes
from fuzzycore.methods.information import InformationValues
from fuzzycore.model.problem import Problem
from fuzzycore.plots.amounts import causes_figure, tornado_figure
from fuzzycore.plots.plans import Plan
from fuzzycore.reports.worked import has_working
from fuzzycore.ui.controls.chart import chart
from fuzzycore.ui.controls.display import note, say, show_table
from fuzzycore.ui.running.solving import derived
from fuzzycore.ui.shell.course import WORKING, working_view
from fuzzycore.ui.visits.settings import Settings
from fuzzycore.views import tables
from fuzzycore.views.answer import Answer
from fuzzycore.views.tables import SHORT_LIST

WIDEST_GRID = 100
"""On a page a grid can be scrolled."""


def views_of(settings: Settings, answer: Answer) -> dict[str, Callable[[], None]]:
    result = answer.result
    if result.conflict or result.repair:
        return {"The conflict": partial(conflict, answer)}
    if not result.x:
        return {}
    views: dict[str, Callable[[], None]] = {
        "The plan and its rows": partial(_plan_and_rows, settings, answer),
        "Prices": partial(_prices, settings, answer),
    }
    if has_working(answer):
        views[WORKING] = partial(working_view, answer)
    return views | (
        {"Which doubt matters": partial(_doubts, answer)} if answer.has_information_value else {}
    )


def conflict(answer: Answer) -> None:
    show_table(tables.conflict_table(answer.problem, answer.result))


def offer_repairs(settings: Settings, answer: Answer) -> None:
    result = answer.result
    if relaxation := result.relaxation:
        st.button(
            relaxation.words,
            on_click=Settings(settings.visit, answer.record.key).set,
            args=(relaxation.option, relaxation.value),
            type="primary",
        )
    if result.repair:
        st.button(
            "Apply the repair",
            on_click=settings.visit.transform,
            args=(settings.page, partial(repaired, changes=result.repair)),
            help="Changes those limits in your problem. Undo takes it back",
            type="secondary" if relaxation else "primary",
        )


def every_variable(settings: Settings, problem: Problem, plans: Sequence[Plan]) -> None:
    wanted = _search_box(settings, problem)
    show_table(tables.plan_table(problem, plans, with_zeros=bool(wanted)), wanted)


def _search_box(settings: Settings, problem: Problem) -> str:
    if max(len(problem.variables), len(problem.rows)) <= SHORT_LIST:
        return ""
    help = "Shows the variables and rows whose names hold these words"
    return settings.text("search", "Search the names", help, width=320)


def _plan_and_rows(settings: Settings, answer: Answer) -> None:
    problem = answer.problem
    wanted = _search_box(settings, problem)
    if not wanted and (grid := tables.grid_table(problem, answer.plans[0], WIDEST_GRID)):
        show_table(grid)
    left, right = st.columns([2, 3], gap="medium")
    with left:
        show_table(tables.plan_table(problem, answer.plans, with_zeros=bool(wanted)), wanted)
    with right:
        show_table(tables.rows_table(answer.plan), wanted)


def _prices_of(answer: Answer) -> Prices | str:
    return answer.prices


def _information_of(answer: Answer) -> InformationValues:
    return answer.information


def _prices(settings: Settings, answer: Answer) -> None:
    problem, prices = answer.problem, derived(_prices_of, answer)
    if isinstance(prices, str):
        say(prices)
        return
    say(tables.price_sentence(problem, prices))
    for text in prices.notes:
        note(text)
    wanted = _search_box(settings, problem)
    left, right = st.columns(2, gap="medium")
    with left:
        show_table(tables.prices_table(problem, prices), wanted)
    with right:
        show_table(tables.costs_table(problem, answer.plan.outcome.x, prices), wanted)


def _doubts(answer: Answer) -> None:
    problem, plan = answer.problem, answer.plan
    left, right = st.columns(2, gap="medium")
    with right:
        chart(causes_figure(plan, causes(plan)), "worst-case")
        show_table(tables.causes_table(plan))
    with left:
        doubts = derived(_information_of, answer)
        chart(tornado_figure(doubts), "tornado")
        show_table(tables.information_table(problem, doubts))

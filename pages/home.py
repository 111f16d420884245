"""The front page: what the app does, and where to go."""

import streamlit as st

from fuzzycore.examples.models import example
from fuzzycore.judging.outcome import outcome_of
from fuzzycore.methods.crisp.solver import crisp_optimum
from fuzzycore.methods.penalty.solver import PENALTY
from fuzzycore.model.spreads import Spread, with_spread
from fuzzycore.model.wording import figure, plan
from fuzzycore.plots.images import risk_figure
from fuzzycore.plots.plans import answer_plan, crisp_plan
from fuzzycore.reports.markup import paragraph
from fuzzycore.ui.controls.chart import chart
from fuzzycore.ui.controls.display import fault, note
from fuzzycore.ui.controls.sliders import sliders
from fuzzycore.ui.editing.opening import opening_popover, start_blank
from fuzzycore.ui.running.solving import computed, solved
from fuzzycore.ui.shell.frame import framed
from fuzzycore.ui.shell.scenarios import shelf
from fuzzycore.ui.shell.toolbar import projector_switch
from fuzzycore.ui.visits.settings import VisitSettings
from fuzzycore.ui.visits.state import Visit
from fuzzycore.views.panel import Panel
from fuzzycore.views.site import COURSE, PAGES

GUIDE = [(page.guide[0], key, page.guide[1]) for key, page in PAGES.items() if page.guide]
GUIDE_COLUMNS = 3


def course() -> None:
    st.subheader("Learn the subject, in order", anchor=False)
    half = len(COURSE) // 2
    for column, first in zip(st.columns(2), (0, half), strict=True):
        with column.container(gap=None):
            for number, key in enumerate(COURSE[first : first + half], first + 1):
                st.page_link(PAGES[key].script, label=f"{number}\\. {PAGES[key].full_label}")


def own_problem(visit: Visit) -> None:
    st.subheader("Bring your own problem", anchor=False)
    note(
        "Drop an Excel Solver workbook, a table or a model on this page, or type one. Say what is "
        "uncertain, and get a plan with its risks, its prices and a report."
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        opening_popover(visit, "Open a file")
        st.button("Start from a blank problem", on_click=start_blank, args=(visit,))
        if st.button("Start from an example", type="primary"):
            st.switch_page(PAGES["gallery"].script)
        shelf(visit)


def guide() -> None:
    st.subheader("What is uncertain in your problem?", anchor=False)
    for first in range(0, len(GUIDE), GUIDE_COLUMNS):
        for column, (question, page, answer) in zip(
            st.columns(GUIDE_COLUMNS), GUIDE[first:], strict=False
        ):
            with column.container(border=True, gap=None, height="stretch", key=f"card-{page}"):
                st.page_link(PAGES[page].script, label=f"**{question}** →")
                note(answer)


def live_plot(settings: VisitSettings) -> None:
    panel = Panel("sliders-home", settings)
    panel.heading(
        "A farm's water is uncertain", "Drag to make it more so, and watch the two plans part."
    )
    doubt = panel.setting(
        "doubt", "water ±", (0, 60), 35, "how far the water supply may be off", unit="%"
    )
    sliders(settings, panel)
    problem = with_spread(
        example("crops").problem, "rhs", Spread(doubt, relative=True), only_soft_rows=True
    )
    best, crisp = solved(PENALTY, problem, PENALTY.options()), computed(crisp_optimum, problem)
    plans = [answer_plan(problem.vector(best.x), "allowing for doubt")]
    plans += [] if crisp is None else [crisp_plan(crisp)._replace(name="ignoring it")]
    outcomes = [outcome_of(problem, shown.x) for shown in plans]
    chart(
        risk_figure(problem, plans, [o.expected for o in outcomes], None, 0.0),
        "image",
        height="clamp(18rem, 100vh - 26rem, 36rem)",
    )
    worst = [figure(outcome.image.support[0], 3) for outcome in outcomes]
    note(
        f"With {plan(best.x)} the worst case is {worst[0]}; ignoring the doubt, it is "
        f"{worst[-1]}. EA is the expected result."
    )


with framed("home") as page_settings:
    visit = page_settings.visit
    with st.container(key="toolbar", horizontal=True, vertical_alignment="center"):
        st.html(
            '<div class="fc-title"><h1>fuzzycore</h1><span>plans for numbers that you only '
            "roughly know</span></div>"
        )
        projector_switch(visit)
    with st.container(gap="xsmall"):
        if visit.notice:
            fault(visit.notice)
        st.html(
            paragraph(
                "Give each number of your problem as a range with a likeliest value, and "
                "fuzzycore finds the "
                "best plan and shows what can come of it. Drag any slider, and the answer "
                "and its plots follow.",
                "sentence",
            )
        )
    left, right = st.columns([7, 5], gap="large")
    with left:
        with st.container(border=True, gap="xsmall", key="card-learn"):
            course()
        with st.container(border=True, gap="xsmall", key="card-own"):
            own_problem(visit)
    with right.container(gap="xsmall"):
        live_plot(page_settings)
    guide()

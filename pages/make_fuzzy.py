"""The guided step from a crisp model to a fuzzy one."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from fuzzycore.formats.workspace import fitting_options
from fuzzycore.methods.suggestions import giving_way, shadow_prices
from fuzzycore.model.problem import Problem
from fuzzycore.model.spreads import Allowance
from fuzzycore.model.uncertainty import with_uncertainties
from fuzzycore.reports.markup import paragraph
from fuzzycore.ui.controls.display import note, say, show_table
from fuzzycore.ui.running.solving import computed
from fuzzycore.ui.shell.page import Page, run_page
from fuzzycore.views.make_fuzzy.listings import (
    allowances_listed,
    number_scopes,
    row_choices,
    uncertainties_listed,
)
from fuzzycore.views.site import also_suitable, suitable_page

WAYS: dict[str, Allowance] = {"at a price": "penalty", "by at most": "tolerance"}


def show(page: Page) -> None:
    record, why = suitable_page(page.problem)
    page.is_large, page.method = True, record.method
    with page.below.container(key="questions"):
        first, second = st.columns(2, gap="medium")
        with first:
            uncertain_numbers(page)
        with second:
            breakable_limits(page)
    assert record.method
    saved = fitting_options(page.visit.settings).get(record.method.name) or record.method.options()
    result = page.solve(**{name: getattr(saved, name) for name in saved.model_fields_set})
    page.answer(result)
    words = [f"That method fits because {why}.", *record.method.ignored(page.problem)]
    if result.status == "infeasible":
        words = ["There is no plan while every limit is hard. Under 2, say which may be broken."]
    with page.above.container(horizontal=True, vertical_alignment="center", wrap=False):
        if st.button(
            f"Go on to {record.label}",
            type="primary" if result.x else "secondary",
            icon=":material/arrow_forward:",
        ):
            st.switch_page(record.script)
        say(" ".join(words))
    for other, why in also_suitable(page.problem)[:1]:
        page.above.page_link(other.script, label=f"Or try {other.label}: {why} →")


def carry_out(page: Page, change: Callable[[Problem], Problem], picker: str) -> None:
    """After a fault the pick stays, to be tried again."""
    page.visit.transform(page.info.key, change)
    if not page.visit.notice:
        st.session_state[picker] = []


def uncertain_numbers(page: Page) -> None:
    scopes, visit = number_scopes(page.problem), page.visit

    def apply(doubt: str = "", is_exact: bool = False) -> None:
        doubt = doubt or st.session_state["doubt"].strip() or "10%"
        picked = [(scopes.get(label, label), doubt) for label in st.session_state["numbers"]]

        def change(problem: Problem) -> Problem:
            problem, notes = with_uncertainties(problem, picked)
            visit.remark = "" if is_exact else " ".join(notes)
            return problem

        if not picked:
            visit.notice = "there is nothing to change yet: pick some numbers first"
        else:
            carry_out(page, change, "numbers")

    st.html(paragraph("1. Which numbers are uncertain?", "question"))
    with st.form("numbers-form", border=False):
        st.multiselect(
            "Numbers",
            list(scopes),
            key="numbers",
            placeholder="A group, a row, a column or single numbers",
            accept_new_options=True,
            select_all=False,
            label_visibility="collapsed",
        )
        st.text_input(
            "How far off?",
            key="doubt",
            placeholder="How far off? 10%",
            label_visibility="collapsed",
        )
        note("± a share (10%), ± an amount (2.5), or low, likely, high (40, 45, 60).")
        with st.container(horizontal=True):
            is_locked = bool(page.document.error)
            st.form_submit_button("Make uncertain", on_click=apply, disabled=is_locked)
            st.form_submit_button(
                "Make exact", on_click=partial(apply, "100%,100%,100%", True), disabled=is_locked
            )
    show_table(uncertainties_listed(page.problem))


def breakable_limits(page: Page) -> None:
    choices, visit = row_choices(page.problem), page.visit

    def apply(is_hard: bool = False) -> None:
        names = [
            name for label in st.session_state["limits"] for name in choices.get(label, [label])
        ]
        kind = None if is_hard else WAYS[st.session_state["way"]]

        def change(problem: Problem) -> Problem:
            problem, notes = giving_way(problem, names, kind, st.session_state["allowance"])
            visit.remark = " ".join(notes)
            return problem

        if not names:
            visit.notice = "there is nothing to change yet: pick some rows first"
        else:
            carry_out(page, change, "limits")

    st.html(paragraph("2. Which limits may be broken?", "question"))
    with st.form("limits-form", border=False):
        st.multiselect(
            "Limits",
            list(choices),
            key="limits",
            placeholder="Pick rows. The others stay hard",
            accept_new_options=True,
            select_all=False,
            label_visibility="collapsed",
        )
        with st.container(horizontal=True, wrap=False):
            look = {"key": "way", "required": True, "label_visibility": "collapsed"}
            st.segmented_control("How", list(WAYS), default=next(iter(WAYS)), **look)  # type: ignore[call-overload]
            st.text_input(
                "Price or amount",
                key="allowance",
                placeholder="How much?",
                label_visibility="collapsed",
            )
        note("A price a unit (14, or auto), or a most (5, or 10%).")
        with st.container(horizontal=True):
            is_locked = bool(page.document.error)
            st.form_submit_button("Let them break", on_click=apply, disabled=is_locked)
            st.form_submit_button("Keep hard", on_click=partial(apply, True), disabled=is_locked)
    show_table(
        allowances_listed(page.problem, computed(shadow_prices, page.problem.without_penalties()))
    )
    note(
        "A shadow price is what a unit of giving way gains: below it, breaking pays."
        + f" Scroll for all {len(page.problem.rows):,} rows." * (len(page.problem.rows) > 4)
    )


run_page("make_fuzzy", show, columns=("penalty", "tolerance"), share=10.5)

"""A page's lesson: its idea, and prompts that set the controls in one click."""

import streamlit as st

from fuzzycore.ui.controls.display import note
from fuzzycore.ui.visits.settings import Settings
from fuzzycore.views.site import COURSE, PAGES


def prompt_menu(settings: Settings) -> None:
    prompts = {prompt.label: prompt for prompt in PAGES[settings.page].prompts}

    def chosen() -> None:
        settings.visit.follow(settings.page, prompts[st.session_state["prompts"]])

    st.menu_button("Try this", list(prompts), key="prompts", on_click=chosen, type="primary")


def lesson(settings: Settings) -> None:
    left, right = st.columns([3, 2], gap="large")
    with left:
        st.markdown(PAGES[settings.page].idea)
        if source := PAGES[settings.page].source:
            note(source)
        if settings.page in COURSE[:-1]:
            after = PAGES[COURSE[COURSE.index(settings.page) + 1]]
            st.page_link(after.script, label=f"Next lesson: {after.full_label} →")
    with right:
        note("Try this. Each button sets up the plots above. Your own problem is kept.")
        for prompt in PAGES[settings.page].prompts:
            with st.container(gap=None):
                st.button(
                    prompt.label, on_click=settings.visit.follow, args=(settings.page, prompt)
                )
                note(prompt.notice)

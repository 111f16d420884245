"""A page's idea, and its lessons, which set the controls in one click."""

import streamlit as st

from fuzzycore.ui.controls.display import note
from fuzzycore.ui.visits.settings import VisitSettings
from fuzzycore.views.site import COURSE, PAGES


def lesson_menu(settings: VisitSettings) -> None:
    lessons = {lesson.label: lesson for lesson in PAGES[settings.page].lessons}

    def chosen() -> None:
        settings.visit.follow(settings.page, lessons[st.session_state["lessons"]])

    st.menu_button("Try this", list(lessons), key="lessons", on_click=chosen, type="primary")


def idea(settings: VisitSettings) -> None:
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
        for lesson in PAGES[settings.page].lessons:
            with st.container(gap=None):
                st.button(
                    lesson.label, on_click=settings.visit.follow, args=(settings.page, lesson)
                )
                note(lesson.notice)

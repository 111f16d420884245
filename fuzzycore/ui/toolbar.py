"""The line at the top of a page: its title, and what applies to all the work."""

from html import escape

import streamlit as st

from fuzzycore.examples import example, example_names
from fuzzycore.ui.settings import Settings
from fuzzycore.ui.site import PAGES


def toolbar(settings: Settings, subtitle: str) -> None:
    current = settings.visit
    with st.container(key="toolbar", horizontal=True, vertical_alignment="center"):
        title = PAGES[settings.page].title
        st.html(f'<div class="fc-title"><h1>{title}</h1><span>{escape(subtitle)}</span></div>')
        st.menu_button(
            "Examples",
            example_names(),
            key="examples",
            format_func=lambda name: example(name).problem.title,
            on_click=lambda: current.open(example(st.session_state["examples"])),
        )
        st.button("Undo", on_click=current.undo, disabled=not current.past, icon=":material/undo:")
        st.button(
            "Redo", on_click=current.redo, disabled=not current.future, icon=":material/redo:"
        )
        st.button("Reset", on_click=current.reset, help="Back to the problem as it was opened")

"""The line at the top of a page: its title, and what applies to all the work."""

from html import escape

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from fuzzycore.examples import example, example_names
from fuzzycore.ui.opening import POPOVER, opening_controls
from fuzzycore.ui.settings import Settings
from fuzzycore.ui.site import PAGES


def toolbar(settings: Settings, subtitle: str) -> DeltaGenerator | None:
    """Returns the place for the sharing controls, if that is open: they need the page's result."""
    visit, info = settings.visit, PAGES[settings.page]

    def pin() -> None:
        _, _, result = st.session_state.get(f"last-good-{info.key}", (None, None, None))
        if result and result.x:
            visit.pin(info.key, result.x)
        else:
            visit.notice = "there is no plan to pin"

    with st.container(key="toolbar", horizontal=True, vertical_alignment="center"):
        st.html(f'<div class="fc-title"><h1>{info.title}</h1><span>{escape(subtitle)}</span></div>')
        if info.example:
            st.menu_button(
                "Examples",
                example_names(),
                key="examples",
                format_func=lambda name: example(name).problem.title,
                on_click=lambda: visit.open(example(st.session_state["examples"])),
            )
            opener = st.popover("Open", key=POPOVER, on_change="rerun")
            if opener.open:
                with opener:
                    opening_controls(visit)
        sharer = st.popover("Save and share", key="share-popover", on_change="rerun")
        if info.method:
            st.button("Pin plan", on_click=pin, help="Adds this page's answer to the Compare page")
        st.button("Undo", on_click=visit.undo, disabled=not visit.past)
        st.button("Redo", on_click=visit.redo, disabled=not visit.future)
        st.button("Reset", on_click=visit.reset, help="Back to the problem as it was opened")
    return sharer if sharer.open else None

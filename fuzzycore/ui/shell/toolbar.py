"""The line at the top of a page: its title, and what applies to all the work."""

from functools import cache
from html import escape

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from fuzzycore.ui.editing.opening import opening_popover
from fuzzycore.ui.shell.lessons import lesson_menu
from fuzzycore.ui.shell.scenarios import save_scenario_control
from fuzzycore.ui.visits.settings import VisitSettings, bound
from fuzzycore.ui.visits.state import Visit
from fuzzycore.views.site import EXHIBITS, PAGES


def toolbar(settings: VisitSettings, subtitle: str) -> DeltaGenerator | None:
    """Draw the toolbar. If Share is open, return its place, to be filled once there is a result."""
    visit, info = settings.visit, PAGES[settings.page]

    is_editing = visit.settings.get("editing") is True

    def switch_editing() -> None:
        visit.settings["editing"] = not is_editing

    with st.container(key="toolbar", horizontal=True, vertical_alignment="center"):
        st.html(f'<div class="fc-title"><h1>{info.title}</h1><span>{escape(subtitle)}</span></div>')
        lesson_menu(settings)
        if info.example:
            st.menu_button(
                "Examples",
                _examples_for(info.key),
                key="examples",
                format_func=lambda name: EXHIBITS[name].document.problem.title,
                on_click=lambda: visit.exhibit(EXHIBITS[st.session_state["examples"]]),
            )
            opening_popover(visit, "Open", stay=True)
        sharer = st.popover("Save and share", key="share-popover", on_change="rerun")
        if info.options:
            save_scenario_control(visit, info.key)
        if info.example:
            help = "Moves the editor up under the answer, or back below the plots"
            st.button(
                "Plots" if is_editing else "Edit", key="edit", on_click=switch_editing, help=help
            )
        st.button("Undo", on_click=visit.undo, disabled=not visit.past)
        st.button("Redo", on_click=visit.redo, disabled=not visit.future)
        st.button(
            "Reset",
            on_click=visit.reset,
            help="Puts the sliders and settings back. What you typed stays",
        )
        projector_switch(visit)
    return sharer if sharer.open else None


def projector_switch(visit: Visit) -> None:
    def switch(is_on: bool) -> None:
        visit.settings["projector"] = is_on

    st.toggle(
        "Projector",
        help="Larger type and thicker lines",
        **bound("projector", visit.is_projected, switch),
    )


@cache
def _examples_for(page: str) -> list[str]:
    """Return the examples that the page accepts, with the ones made for it first."""
    method = PAGES[page].method
    names = [n for n, e in EXHIBITS.items() if not (method and method.accepts(e.document.problem))]
    return sorted(names, key=lambda name: EXHIBITS[name].page != page)

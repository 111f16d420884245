"""What every page has around its content: the style, the toolbar and the end of the run."""

from collections.abc import Iterator
from contextlib import contextmanager
from html import escape

import streamlit as st

from fuzzycore.examples import example, example_names
from fuzzycore.ui.components import component
from fuzzycore.ui.settings import Settings
from fuzzycore.ui.site import PAGES, asset, ensure_routed
from fuzzycore.ui.solving import call_off
from fuzzycore.ui.state import visit


@contextmanager
def framed(key: str) -> Iterator[Settings]:
    ensure_routed()
    st.set_page_config(
        page_title=f"{PAGES[key].label} · fuzzycore", page_icon=triangle_icon(), layout="wide"
    )
    st.html(f"<style>{asset('page.css')}</style>")
    st.session_state["progress_slot"] = st.container(key="progress").empty()
    yield Settings(visit(), key)
    call_off()
    st.session_state["run"] = run = st.session_state.get("run", 0) + 1
    component("drawn")(key="drawn", data={"run": run, "page": key})


def triangle_icon() -> str:
    """An icon by name would be fetched from another host."""
    shape = '<path d="M2 29 18 3l12 26z" fill="#1F83D6"/>'
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32">{shape}</svg>'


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

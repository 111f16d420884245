"""What every page has around its content: the style and the end of the run."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from fuzzycore.catalogue.site import PAGES
from fuzzycore.formats.workspace import LINK_KEY
from fuzzycore.reports.markup import style
from fuzzycore.ui.components import component
from fuzzycore.ui.reading import reading_dialog
from fuzzycore.ui.settings import Settings
from fuzzycore.ui.site import asset, ensure_routed
from fuzzycore.ui.solving import call_off
from fuzzycore.ui.state import Visit, visit
from fuzzycore.ui.turns import turn

PROJECTOR_STYLE = "html { font-size: 19px !important; }"


@contextmanager
def framed(key: str) -> Iterator[Settings]:
    ensure_routed()
    with turn():
        current = _begin(key)
        yield Settings(current, key)
        _end(current, key)


def _begin(key: str) -> Visit:
    st.set_page_config(
        page_title=f"{PAGES[key].label} · fuzzycore", page_icon=triangle_icon(), layout="wide"
    )
    current = visit()
    current.record_settings()
    st.html(f"<style>{asset('page.css')}{style()}{PROJECTOR_STYLE * current.is_projected}</style>")
    st.session_state["progress_slot"] = st.container(key="progress").empty()
    destination, current.destination = current.destination, ""
    if destination in PAGES and destination != key:
        st.switch_page(PAGES[destination].script)
    return current


def _end(current: Visit, key: str) -> None:
    reading_dialog(current)
    call_off()
    current.notice = current.remark = ""
    current.seen = current.snapshot()
    token = current.link_token(key)
    if LINK_KEY in st.query_params and st.session_state.get("addressed") != key:
        # Or Streamlit would offer this first link, not the address, to a new server after a break.
        st.query_params.clear()
    st.session_state["addressed"] = key
    st.session_state["run"] = run = st.session_state.get("run", 0) + 1
    component("drawn")(
        key="drawn",
        data={
            "run": run,
            "page": key,
            "search": f"?{LINK_KEY}={token}" if token else "",
            "unsaved": token is None,
        },
    )


def triangle_icon() -> str:
    """An icon by name would be fetched from another host."""
    shape = '<path d="M2 29 18 3l12 26z" fill="#1F83D6"/>'
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32">{shape}</svg>'

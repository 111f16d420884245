"""Getting to the pages."""

from functools import cache
from importlib.resources import files

import streamlit as st

from fuzzycore.catalogue.site import PAGES


@cache
def asset(name: str) -> str:
    return (files("fuzzycore.ui") / "assets" / name).read_text(encoding="utf-8")


def navigation() -> st.Page:
    st.session_state["routed"] = True
    pages = [
        st.Page(page.script, title=page.label, url_path=page.key, default=page.key == "home")
        for page in PAGES.values()
    ]
    return st.navigation(pages, position="top")


def ensure_routed() -> None:
    """On a cold server, Streamlit runs a deep link's script without app.py."""
    if "routed" not in st.session_state:
        navigation()
        st.rerun()

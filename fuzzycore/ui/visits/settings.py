"""A visitor's settings, and binding Streamlit's widgets to values that live outside them."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from fuzzycore.ui.visits.state import Visit
from fuzzycore.views.settings import Settings


class VisitSettings(Settings):
    """They are looked up on each use, since Undo and Reset replace the visit's settings."""

    def __init__(self, visit: Visit, page: str) -> None:
        self.visit, self.page = visit, page

    @property
    def values(self) -> dict[str, Any]:
        return self.visit.settings


def bound(key: str, value: Any, store: Callable[[Any], object]) -> dict[str, Any]:
    """Return the arguments that make a widget show `value` and hand its changes to `store`."""
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    return {"key": key, "on_change": lambda: store(st.session_state[key])}

"""Showing a panel of sliders that rerun the page during a drag."""

import streamlit as st

from fuzzycore.ui.controls.components import component
from fuzzycore.ui.controls.effects import carry_out
from fuzzycore.ui.visits.settings import VisitSettings
from fuzzycore.views.panel import Panel


def sliders(settings: VisitSettings, panel: Panel, height: str = "none") -> None:
    if not panel.items:
        return
    stamp_key = f"stamp-{panel.key}"

    def new_moves() -> list[tuple[int, str, float]]:
        moves = st.session_state[panel.key].get("moves") or {}
        last = st.session_state.get(stamp_key, 0)
        return sorted((stamp, key, value) for key, (value, stamp) in moves.items() if stamp > last)

    def moved() -> None:
        for stamp, key, value in new_moves():
            st.session_state[stamp_key] = stamp
            if key in panel.effects:
                carry_out(settings, panel.effects[key], float(value))

    data = {"items": panel.items, "stamp": st.session_state.get(stamp_key, 0), "height": height}
    component("sliders", styled=True)(key=panel.key, data=data, on_moves_change=moved)
    if new_moves():  # The first move after a lost connection arrives before any callback exists.
        moved()
        st.rerun()

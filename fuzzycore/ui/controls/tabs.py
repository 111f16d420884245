"""Tabs whose content is computed only when open."""

from collections.abc import Callable, Mapping

import streamlit as st

from fuzzycore.model.errors import InputError
from fuzzycore.ui.controls.display import fault
from fuzzycore.ui.visits.settings import Settings


def tabs(settings: Settings, name: str, views: Mapping[str, Callable[[], None]]) -> None:
    labels = list(views)
    shown = settings.one_of(name, labels)
    with st.tabs(labels, **settings.bind(name, shown))[labels.index(shown)]:
        try:
            views[shown]()
        except InputError as error:
            fault(str(error))

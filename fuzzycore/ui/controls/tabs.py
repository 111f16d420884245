"""Tabs whose content is computed only when open."""

from collections.abc import Callable, Mapping
from functools import partial

import streamlit as st

from fuzzycore.model.errors import InputError
from fuzzycore.ui.controls.display import fault
from fuzzycore.ui.visits.settings import VisitSettings, bound


def tabs(settings: VisitSettings, name: str, views: Mapping[str, Callable[[], None]]) -> None:
    labels = list(views)
    shown = settings.one_of(name, labels)
    binding = bound(f"{settings.page}.{name}", shown, partial(settings.set, name))
    with st.tabs(labels, **binding)[labels.index(shown)]:
        try:
            views[shown]()
        except InputError as error:
            fault(str(error))

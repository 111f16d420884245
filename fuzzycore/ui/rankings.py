"""Choosing a ranking function and its parameters."""

import math
from collections.abc import Callable
from functools import partial

import streamlit as st

from fuzzycore.numbers.rankings import (
    FAMILIES,
    FIXED,
    MEANINGS,
    ROUBENS,
    Ranking,
    joined_name,
    ranking_of,
    split_name,
)
from fuzzycore.ui.page import Page
from fuzzycore.ui.settings import bound
from fuzzycore.ui.sliders import Panel

LOCATIONS = [name for name in MEANINGS if name not in FIXED or FIXED[name].is_location]


def with_defaults(name: str) -> str:
    return joined_name(
        name, [p.default for p in FAMILIES[name].parameters] if name in FAMILIES else []
    )


def ranking_control(page: Page, setting: str, label: str, is_needed: bool = True) -> Ranking:
    settings = page.settings
    try:
        ranking = ranking_of(settings.words(setting, ROUBENS.name))
    except ValueError:
        ranking = ROUBENS
    ranking = ranking if ranking.is_location else ROUBENS
    if is_needed:
        name = split_name(ranking.name)[0]
        binding = bound(
            f"{settings.page}.{setting}",
            name,
            lambda new: settings.set(setting, with_defaults(new)),
        )
        with page.above:
            st.selectbox(label, LOCATIONS, help=f"{name} is {MEANINGS[name]}", **binding)
        parameter_sliders(page.panel, setting, ranking.name, lambda new: settings.set(setting, new))
    return ranking


def parameter_sliders(panel: Panel, key: str, text: str, store: Callable[[str], None]) -> None:
    name, values = split_name(text)
    if not values:
        return

    def move(position: int, value: float) -> None:
        values[position] = value
        if name != "corners" or any(values):
            store(joined_name(name, values))

    panel.heading(name, MEANINGS[name].capitalize() + ".", key)
    for k, parameter in enumerate(FAMILIES[name].parameters):
        span = (0.0, 5.0 if math.isinf(parameter.most) else parameter.most)
        allowed = (0.0, min(parameter.most, 1e6))
        panel.add(
            f"{key} {k}",
            parameter.name,
            span,
            values[k],
            parameter.meaning,
            partial(move, k),
            allowed=allowed,
        )

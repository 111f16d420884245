"""Choosing a ranking function and its parameters."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import streamlit as st

from fuzzycore.methods.common.criteria import (
    MOST_OBJECTIVES,
    PRESETS,
    Directed,
    criteria_of,
    directed_rankings,
    usual_rankings,
)
from fuzzycore.model.problem import Sense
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
from fuzzycore.reports.markup import paragraph
from fuzzycore.ui.controls.sliders import Panel
from fuzzycore.ui.shell.page import Page
from fuzzycore.ui.visits.settings import Settings, bound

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
        if name in FAMILIES:
            page.panel.heading(name, MEANINGS[name].capitalize() + ".", setting)
        _parameter_sliders(
            page.panel, setting, ranking.name, lambda new: settings.set(setting, new)
        )
    return ranking


def _parameter_sliders(panel: Panel, key: str, text: str, store: Callable[[str], None]) -> None:
    name, values = split_name(text)
    if not values:
        return

    def move(position: int, value: float) -> None:
        values[position] = value
        if name != "corners" or any(values):
            store(joined_name(name, values))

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


def order_control(
    settings: Settings,
    name: str,
    choices: Sequence[str],
    usual: Sequence[str],
    words: Callable[[str], Any] = str,
) -> list[str]:
    """As many places as `usual` has. Choosing what stands elsewhere swaps the two."""
    saved = settings.get(name)
    known = (
        [item for item in saved if isinstance(item, str) and item in choices]
        if isinstance(saved, list)
        else []
    )
    order = list(dict.fromkeys([*known, *usual]))[: len(usual)]
    settings.set(name, order if saved else None)

    def choose(place: int, item: str) -> None:
        swapped = [order[place] if other == item else other for other in order]
        settings.set(name, [*swapped[:place], item, *swapped[place + 1 :]])

    for place, item in enumerate(order):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            label = "Then" if place else "First"
            st.html(paragraph(label), width=36)
            binding = bound(f"{settings.page}.{name}.{place}", item, partial(choose, place))
            st.selectbox(
                f"{label} ({place + 1})",
                choices,
                format_func=words,
                label_visibility="collapsed",
                **binding,
            )
    return order


def vector_control(page: Page, splits_at_first: bool = True) -> tuple[Directed, ...]:
    """A preset, or any rankings with a direction each."""
    settings, problem = page.settings, page.problem
    if not any(objective.is_fuzzy for objective in problem.objectives):
        settings.set("rankings", None)
        return ()
    try:
        chosen = directed_rankings(settings.get("rankings") or ())
        criteria_of(problem, chosen)
    except ValueError:
        chosen = ()
    usual = usual_rankings(problem) if splits_at_first else ()
    texts = [str(item) for item in chosen or usual or [ROUBENS.name]]
    fuzzy = sum(objective.is_fuzzy for objective in problem.objectives)
    most = max(1, (MOST_OBJECTIVES - len(problem.objectives) + fuzzy) // fuzzy)
    presets = {label: list(names) for label, names in PRESETS.items() if len(names) <= most}
    preset = next((label for label, names in presets.items() if names == texts), None)
    with page.above.container(horizontal=True, wrap=False, vertical_alignment="bottom"):
        st.selectbox(
            "Rankings",
            list(presets),
            placeholder="Your own",
            index=None if preset is None else 0,
            help="Each ranking reads one number off the fuzzy outcome, and becomes an objective",
            **bound(
                f"{settings.page}.preset",
                preset,
                lambda label: settings.set("rankings", presets.get(label)),
            ),
        )
        chooser = st.popover("Edit", key="rankings-popover", on_change="rerun")
    if chooser.open:
        with chooser:
            _edit_vector(settings, texts, most, problem.objective.sense)
    return chosen


def _edit_vector(settings: Settings, texts: list[str], most: int, usual_sense: Sense) -> None:
    bare = [text.lstrip("+-~") for text in texts]
    names = [split_name(text)[0] for text in bare]

    def choose(new: list[str]) -> None:
        new, kept = new or names[:1], dict(zip(names, texts, strict=True))
        usual = {name: ("" if name in LOCATIONS else "-") + with_defaults(name) for name in new}
        settings.set("rankings", [kept.get(name, usual[name]) for name in new])

    def put(position: int, sign: str, text: str) -> None:
        texts[position] = sign + text
        settings.set("rankings", list(texts))

    st.multiselect(
        "Use these rankings",
        list(MEANINGS),
        max_selections=max(most, len(names)),
        help="Each one becomes an objective. One always stays",
        width=320,
        **bound(f"{settings.page}.chosen", list(dict.fromkeys(names)), choose),
    )
    panel = Panel("ranking-sliders", settings)
    for k, (text, name) in enumerate(zip(texts, names, strict=True)):
        sign = text.removesuffix(bare[k])
        sense = directed_rankings(text)[0].sense_for(usual_sense)

        def turn(new: str, k: int = k) -> None:
            put(k, "-" if new == "min" else "" if usual_sense == "max" else "+", bare[k])

        panel.buttons(
            f"sense {k}", name, MEANINGS[name].capitalize() + ".", ("max", "min"), sense, turn
        )
        _parameter_sliders(panel, f"ranking {k}", bare[k], partial(put, k, sign))
    panel.show()

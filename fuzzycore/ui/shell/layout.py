"""The layout of a page: an answer, controls beside two plots, then tabs."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from fuzzycore.plots.style import Figure
from fuzzycore.reports.markup import paragraph
from fuzzycore.ui.controls.chart import MAIN_HEIGHT, TAB_HEIGHT, chart
from fuzzycore.ui.controls.display import sentence
from fuzzycore.ui.controls.sliders import Panel
from fuzzycore.ui.controls.tabs import tabs
from fuzzycore.ui.editing.import_review import reading_summary
from fuzzycore.ui.shell.lessons import lesson
from fuzzycore.ui.shell.scenarios import shelf
from fuzzycore.ui.shell.sharing import Exports, sharing_controls
from fuzzycore.ui.shell.toolbar import toolbar
from fuzzycore.ui.visits.settings import Settings

COLUMNS = [5, 8, 8]


class Layout:
    """Every part has a slot of its own, so that a message coming or going remounts no plot."""

    def __init__(self, settings: Settings, subtitle: str, share: float = COLUMNS[0]) -> None:
        """`share` is that of the controls, in the units of COLUMNS."""
        self.settings, self.visit = settings, settings.visit
        self.panel = Panel(f"sliders-{settings.page}", settings)
        self.faults = [self.visit.notice] if self.visit.notice else []
        self.hints = [self.visit.remark] if self.visit.remark else []
        self.exported = Exports()
        self.summary = ""
        """The answer, as HTML."""
        self.echo = ""
        """Its sentence, which is repeated above an editor that is far from it."""
        self.main_widths = COLUMNS[1:]
        self.views: Mapping[str, Callable[[], None]] = {}
        with st.container(key="top"):
            self._sharer = toolbar(settings, subtitle)
            self._answer_slot = st.container(gap="xsmall")
            self._top_editor = st.container()
            controls, self._plots_slot = st.columns([share, sum(COLUMNS) - share])
        self.below_plots = st.container()
        with controls.container(key="controls"):
            self._shelf = st.container()
            self.above = st.container(gap="xsmall")
            self._panel_slot = st.container(key="panel")
            self.below = st.container(gap="xsmall")

    @cached_property
    def beneath(self) -> Sequence[DeltaGenerator]:
        return self.below_plots.columns(COLUMNS)

    @cached_property
    def main_slots(self) -> Sequence[DeltaGenerator]:
        return self._plots_slot.columns(self.main_widths)

    def left(self, figure: Figure, name: str, **events: Any) -> None:
        self._plot(self.main_slots[0], figure, name, MAIN_HEIGHT, events)

    def right(self, figure: Figure, name: str, **events: Any) -> None:
        self._plot(self.main_slots[1], figure, name, MAIN_HEIGHT, events)

    def under(self, place: int, figure: Figure, name: str, **events: Any) -> None:
        """A plot right under the controls (0) or one of the main plots (1 and 2)."""
        self._plot(self.beneath[place], figure, name, TAB_HEIGHT, events)

    def _plot(
        self, slot: DeltaGenerator, figure: Figure, name: str, height: str, events: dict[str, Any]
    ) -> None:
        self.exported.figures[name] = figure
        with slot:
            chart(figure, name, height=height, **events)

    def tabs(self, views: Mapping[str, Callable[[], None]]) -> None:
        self.views = views

    def finish(
        self, editor: Callable[[str], None] = lambda echo: None, is_editor_last: bool = False
    ) -> None:
        faults = "".join(paragraph(sentence(text), "fault") for text in self.faults)
        hints = "".join(paragraph(text, "hint") for text in self.hints)
        self._answer_slot.html(faults + self.summary + hints)
        with self._answer_slot:
            reading_summary(self.visit)
        with self._shelf:
            shelf(self.visit)
        with self._panel_slot:
            self.panel.show("max(18rem, 100vh - 23rem)")
        first, second = st.container(), st.container()
        if self.visit.settings.get("editing") is True:
            with self._top_editor:
                editor("")
        else:
            with second if is_editor_last else first:
                editor(self.echo)
        with first if is_editor_last else second:
            tabs(self.settings, "tab", {**self.views, "The idea": partial(lesson, self.settings)})
        if self._sharer:
            with self._sharer:
                sharing_controls(self.settings, self.exported)

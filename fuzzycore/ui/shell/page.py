"""The life of a method's page: its problem, solving it, and the last good result."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from fuzzycore.engine.polygons import Plane
from fuzzycore.examples.models import example
from fuzzycore.judging.measures import Measures
from fuzzycore.methods.base import Method
from fuzzycore.methods.crisp.solver import crisp_optimum
from fuzzycore.methods.options import Options
from fuzzycore.model.errors import InputError
from fuzzycore.model.problem import Problem
from fuzzycore.model.result import Result
from fuzzycore.model.scopes import GROUPS, Group
from fuzzycore.numbers.trapezoids import Floats
from fuzzycore.plots.amounts import plan_figure, rows_figure
from fuzzycore.plots.plans import Plan, answer_plan, crisp_plan
from fuzzycore.plots.region import RegionPlot, default_plane, fuzzy_layers, has_region
from fuzzycore.plots.solid import can_be_solid, solid_figure
from fuzzycore.plots.style import Figure, message_figure
from fuzzycore.plots.vertices import label_vertices
from fuzzycore.reports.contents import answer_report
from fuzzycore.reports.markup import Fact, answer_html
from fuzzycore.ui.controls.chart import MAIN_HEIGHT, OnClick, OnDrag, chart
from fuzzycore.ui.controls.display import note
from fuzzycore.ui.controls.dragging import row_dragger
from fuzzycore.ui.controls.points import Points
from fuzzycore.ui.controls.tuning import allowance_sliders, spread_sliders
from fuzzycore.ui.editing.editor import editor
from fuzzycore.ui.running.solving import computed, solved
from fuzzycore.ui.shell.course import exercise, is_hidden
from fuzzycore.ui.shell.frame import framed
from fuzzycore.ui.shell.judgement import conflict, every_variable, offer_repairs, views_of
from fuzzycore.ui.shell.layout import COLUMNS, Layout
from fuzzycore.ui.shell.scenarios import scenarios_view
from fuzzycore.ui.visits.settings import Settings
from fuzzycore.views.answer import Answer
from fuzzycore.views.others import GUIDE
from fuzzycore.views.site import PAGES

FEW_PENALTIES = 8
LARGE_WIDTHS = [6, 7, 7]


def run_page(
    key: str,
    show: Callable[["Page"], None],
    columns: tuple[str, ...] = (),
    share: float = COLUMNS[0],
) -> None:
    """`show` declares the controls, solves, and gives the answer, the plots and the tabs."""
    with framed(key) as settings:
        if PAGES[key].method and is_hidden(settings):
            _as_exercise(settings, show, share)
            return
        page = Page(settings, share)
        if page.is_accepted():
            try:
                show(page)
                page.complete()
            except InputError as error:
                page.faults.append(str(error))
                page.offer_example()
        page.finish(
            lambda echo: editor(
                settings, columns, [g for g in GROUPS if g not in page.spreads_shown], echo
            ),
            is_editor_last=page.is_large and page.featured is not None,
        )


class _Solved(Exception):
    """Ends a page at its answer."""


def _as_exercise(settings: Settings, show: Callable[["Page"], None], share: float) -> None:
    """The page runs unseen as far as its solve, so that its controls give the same options."""
    with st.container(key="unseen"):
        page = Page(settings, share, is_unseen=True)
        with suppress(_Solved, InputError):
            if page.is_accepted():
                show(page)
    if page.found is None:
        settings.set("revealed", True)  # to show what is wrong
        st.rerun()
    exercise(settings, page.found)


class Page(Layout):
    def __init__(self, settings: Settings, share: float, is_unseen: bool = False) -> None:
        self.is_unseen = is_unseen
        self.info = PAGES[settings.page]
        self.document = settings.visit.document(settings.page)
        self.problem = self.document.problem
        """After `solve`, the problem of the result on show, which is an earlier one if stale."""
        super().__init__(settings, self.problem.title, share)
        self.method = self.info.method
        self.options: Any = None
        self.marked: Sequence[Plan] | None = None
        self.axes: tuple[int, int] | None = None
        self.is_large = not has_region(self.problem)
        """Then the plan and its rows take the region's place, and the region a tab."""
        self.found: Answer | None = None
        self.featured: tuple[Sequence[Plan], Measures, str] | None = None
        """The plans to draw side by side, and the one whose rows are drawn, with their title."""
        self._has_vertices = False
        self._main: list[tuple[Figure, str, dict[str, Any]]] = []
        self._slice: tuple[Callable[[], Figure], OnClick | None] | None = None
        self.faults += [self.document.error] if self.document.error else []
        self.is_stale = bool(self.document.error)
        if self.document.notes and not self.is_stale:
            self.hints.append(" ".join(self.document.notes))
        if question := settings.words("question"):
            self.hints.append(f"The exercise: {question}")
        self.spreads_shown: Sequence[Group] = ()
        self.exported.document = self.document

    @property
    def points(self) -> Points:
        return Points(self.settings, self.problem, None if self.is_large else self.below)

    def is_accepted(self) -> bool:
        refusal = self.info.method.accepts(self.problem) if self.info.method else None
        if refusal is None:
            return True
        self.faults.append(f"this page cannot take the problem: {refusal}")
        with self.above:
            if fix := refusal.fix:
                st.button(
                    refusal.remedy,
                    on_click=self.visit.transform,
                    args=(self.info.key, fix),
                    type="primary",
                )
            self.offer_example()
            for other in () if refusal.is_likely_misread else PAGES.values():
                if other.method and not other.method.accepts(self.problem):
                    st.page_link(other.script, label=f"{other.label} takes it as it is →")
        return False

    def spreads(self, groups: Sequence[Group] = GROUPS) -> None:
        self.spreads_shown = groups
        spread_sliders(self.panel, groups)

    def penalties_and_spreads(self) -> None:
        """A long list of penalties comes second, so that it does not hide the spreads."""
        parts = [partial(allowance_sliders, self.panel, "penalty"), partial(self.spreads)]
        for add in parts[:: -1 if self.problem.rows.has_penalty.sum() > FEW_PENALTIES else 1]:
            add()

    def offer_fuzziness(self, needs_penalties: bool = False) -> None:
        """The way to the guided step, while the problem has nothing for this page to weigh."""
        rows = self.problem.rows
        lacks_penalties = needs_penalties and len(rows) and not rows.has_penalty.any()
        if self.document.error or (self.problem.is_fuzzy and not lacks_penalties):
            return

        def go() -> None:
            if self.visit.work.own is None:
                self.visit.edit(self.document, self.info.key)
            self.visit.destination = GUIDE.key

        self.above.button(
            "Say which limits may break" if self.problem.is_fuzzy else "Make it fuzzy",
            on_click=go,
            help="Two questions: which numbers are uncertain, and which limits may be broken",
            type="primary",
        )

    def hard_alpha(self) -> float:
        """A slider for it, where some hard row is fuzzy."""
        rows = self.problem.rows
        if not (rows.fuzzy & ~rows.has_penalty).any():
            return 0.0
        help = "rows with no penalty hold for every value at least this possible"
        return self.panel.level("hard_alpha", "hard rows' α", 0.0, help)

    def solve(
        self, via: Callable[[Problem, Any], Result] | None = None, /, **options: object
    ) -> Result:
        """The page's method on its problem; after bad input, the last good result."""
        method = self.method
        assert method
        memory = f"last-good-{self.info.key}"
        try:
            chosen = method.read_options(options)
            result = via(self.problem, chosen) if via else solved(method, self.problem, chosen)
            result = method.explained(self.problem, chosen, result)
            st.session_state[memory] = (self.problem, chosen, result, method)
        except InputError as error:
            if memory not in st.session_state:
                raise
            self.faults.append(str(error))
            self.is_stale = True
        last_good: tuple[Problem, Options, Result, Method[Any]] = st.session_state[memory]
        self.problem, self.options, result, method = last_good
        self.found = Answer(
            method, self.problem, self.options, result, self.crisp() if result.x else None
        )
        if self.is_unseen:
            raise _Solved
        self.exported.result = result
        self.exported.report = partial(answer_report, self.found, figures=self.exported.figures)
        self.exported.is_current = self.problem == self.document.problem
        return result

    def crisp(self, problem: Problem | None = None) -> Floats | None:
        """The baseline plan, where there is one."""
        return computed(crisp_optimum, (problem or self.problem).without_penalties())

    def plans(self, result: Result, name: str = "fuzzy optimum") -> list[Plan]:
        """The answer, then the crisp optimum, as far as they exist."""
        plans = [answer_plan(self.problem.vector(result.x), name)] if result.x else []
        return plans + ([] if (x := self.crisp()) is None else [crisp_plan(x)])

    def plane(self, plans: Sequence[Plan]) -> Plane:
        """With more than two variables, a slice through the first plan on two chosen axes."""
        names = self.problem.variables
        self.marked = plans
        plane = default_plane(self.problem, plans[0].x if plans else None)
        if len(names) <= 2:
            return plane
        axes: list[int] = []
        for side, default in zip(("across", "up"), plane.axes, strict=True):
            others = [name for j, name in enumerate(names) if j not in axes]
            name = self.settings.one_of(side, others, names[default] if default not in axes else "")
            self.settings.set(side, name)  # so that the axes hold still as the plan moves
            axes.append(names.index(name))
        self.axes = (axes[0], axes[1])
        if not self.is_large:
            self._choose_axes(self.below)
        return Plane(self.axes, plane.anchor)

    def _choose_axes(self, slot: DeltaGenerator) -> None:
        names, help = self.problem.variables, "An axis of the region's slice"
        with slot.container(horizontal=True, wrap=False):
            across = self.settings.select("across", "Across", names, help)
            self.settings.select("up", "Up", [name for name in names if name != across], help)

    def main(
        self,
        figure: Figure,
        name: str,
        on_click: OnClick | None = None,
        on_drag: OnDrag | None = None,
    ) -> None:
        """One of the two main plots, from the left. Beside a large plan only the last stays."""
        self._main.append((figure, name, {"on_click": on_click, "on_drag": on_drag}))

    def region(
        self, draw: Callable[[], Figure], on_click: OnClick | None = None, is_main: bool = True
    ) -> None:
        if self.is_large:
            self._slice = draw, on_click
            return
        figure = draw()
        meta = figure["layout"].get("meta", {})
        self._has_vertices = "vertices" in meta
        if self._has_vertices and self.settings.get("vertices") is True:
            label_vertices(figure, self.problem)
        can_drag = "lines" in meta and not self.is_stale
        on_drag = row_dragger(self.settings, figure, self.problem) if can_drag else None
        if is_main:
            self.main(figure, "region", on_click, on_drag)
        else:
            self.under(1, figure, "region", on_click=on_click, on_drag=on_drag)

    def answer(self, result: Result, facts: Sequence[Fact] = ()) -> None:
        measured = " ".join(self.found.measures()) if self.found else ""
        self.summary = answer_html(result, facts, self.is_stale, measured)
        self.echo = result.message

    def without_plan(self, result: Result, problem: Problem | None = None) -> None:
        """Why there is no plan, over a picture of the rows."""
        problem, plane = problem or self.problem, self.plane([])
        self.answer(result)
        self.main(message_figure("The outcome", "There is no plan to judge."), "no-plan")
        self.region(
            lambda: RegionPlot(problem, plane, fuzzy_layers(problem, 0.5), []).figure("The region")
        )

    def complete(self) -> None:
        """Places the plots, and adds what every method's page has."""
        problem, found = self.problem, self.found
        shared = views_of(self.settings, found) if found else {}
        if found and found.result.x:
            self.featured = found.plans, found.plan, "The rows"
        elif self.featured and self.is_large:
            shared = {
                "Every variable": partial(every_variable, self.settings, problem, self.featured[0])
            }
        if found and not self.is_stale:
            with self.above:
                offer_repairs(self.settings, found)
        self._place_plots()
        if self._has_vertices:
            with self.below:
                help = "With their values. To move a row, drag the green dot on its line"
                self.settings.toggle("vertices", "Label the region's vertices", help)
        views = {**shared, **self.views} if self.is_large else {**self.views, **shared}
        if self.marked is not None and can_be_solid(problem):
            solid = solid_figure(problem, self.marked)
            views = {"The region in 3-D": partial(chart, solid, "solid", height="36rem"), **views}
        if self.visit.work.scenarios:
            views["Scenarios"] = partial(scenarios_view, self.settings, found)
        self.tabs(views | ({"A slice of the region": self._show_slice} if self._slice else {}))

    def _place_plots(self) -> None:
        main, found = self._main, self.found
        if self.is_large and main:
            *displaced, kept = main
            main = [kept]
            for figure, name, events in displaced:
                self.under(1, figure, name, **events)
        if self.is_large and self.featured:
            plans, plan, title = self.featured
            self.main_widths = LARGE_WIDTHS[1 - len(main) :]
            with self.main_slots[-2]:
                chart(plan_figure(self.problem, plans), "plan", height=MAIN_HEIGHT)
            with self.main_slots[-1]:
                chart(rows_figure(plan, title), "rows", height=MAIN_HEIGHT)
        if found and (found.result.conflict or found.result.repair):
            main = [plot for plot in main if plot[0]["data"]]
            self.main_widths = self.main_widths if main else [1]
            if len(main) < 2:
                with self.main_slots[len(main)]:
                    conflict(found)
        for place, (figure, name, events) in zip((self.left, self.right), main, strict=False):
            place(figure, name, **events)

    def _show_slice(self) -> None:
        assert self._slice
        draw, on_click = self._slice
        controls, picture = st.columns([1, 2], gap="medium")
        self._choose_axes(controls)
        if on_click:
            self.points.controls(controls, "Click the slice, or type a point")
        with controls:
            note("Every other variable stays at its value in the plan, so a slice is often thin.")
        with picture:
            chart(draw(), "region", height="30rem", on_click=on_click)

    def offer_example(self) -> None:
        document = example(self.info.example)
        self.above.button(
            "Open this page's example",
            on_click=self.visit.open,
            args=(document,),
            help="Your own problem is kept, one click away",
        )

"""The layout and the life of a method's page."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from fuzzycore.engine.polygons import Plane
from fuzzycore.examples import example
from fuzzycore.formats.markup import Fact, answer_html, paragraph
from fuzzycore.formats.table import read_point
from fuzzycore.methods.base import Options, point_of
from fuzzycore.methods.crisp import CRISP
from fuzzycore.methods.registry import METHODS
from fuzzycore.model.errors import InputError
from fuzzycore.model.problem import Problem
from fuzzycore.model.result import Result
from fuzzycore.model.spreads import GROUPS, Group
from fuzzycore.numbers.trapezoids import Floats
from fuzzycore.plots.plans import Plan, answer_plan, crisp_plan, other_plan
from fuzzycore.plots.region import RegionPlot, default_plane, fuzzy_layers
from fuzzycore.plots.style import Figure, message_figure
from fuzzycore.ui.chart import MAIN_HEIGHT, chart
from fuzzycore.ui.display import sentence
from fuzzycore.ui.editor import editor
from fuzzycore.ui.frame import framed, toolbar
from fuzzycore.ui.settings import Settings, is_number
from fuzzycore.ui.site import PAGES
from fuzzycore.ui.sliders import Panel
from fuzzycore.ui.solving import solved
from fuzzycore.ui.tabs import tabs
from fuzzycore.ui.tuning import spread_sliders

MOST_POINTS = 4


def run_page(key: str, show: Callable[["Page"], None], columns: tuple[str, ...] = ()) -> None:
    """`show` declares the controls, solves, and gives the answer, the plots and the tabs."""
    with framed(key) as settings:
        page = Page(settings)
        if page.is_accepted():
            try:
                show(page)
            except InputError as error:
                page.faults.append(str(error))
        page.finish(columns)


class Page:
    """Every part has a slot of its own, so that a message coming or going remounts no plot."""

    def __init__(self, settings: Settings) -> None:
        self.settings, self.visit = settings, settings.visit
        self.info = PAGES[settings.page]
        self.document = self.visit.document(settings.page)
        self.problem = self.document.problem
        """After `solve`, the problem of the result on show, which is an earlier one if stale."""
        self.options: Any = None
        self.panel = Panel(f"sliders-{settings.page}", settings)
        self.faults = [text for text in (self.visit.notice, self.document.error) if text]
        self.is_stale = bool(self.document.error)
        self.axes: tuple[int, int] | None = None
        self._answer = ""
        self._hints: list[str] = []
        self._spreads_shown: Sequence[Group] = ()
        self._views: Mapping[str, Callable[[], None]] = {}
        with st.container(key="top"):
            toolbar(settings, self.problem.title)
            self._answer_slot = st.container()
            controls, self._left, self._right = st.columns([5, 8, 8])
        self._beneath_slot = st.container()
        with controls.container(key="controls"):
            self.above = st.container(gap="xsmall")
            self._panel_slot = st.container()
            self.below = st.container(gap="xsmall")

    @cached_property
    def beneath(self) -> Sequence[DeltaGenerator]:
        """Two more places for plots, right under the main ones."""
        return self._beneath_slot.columns([5, 8, 8])[1:]

    def is_accepted(self) -> bool:
        refusal = METHODS[self.info.method].accepts(self.problem) if self.info.method else None
        if refusal is None:
            return True
        self.faults.append(f"this page cannot take the problem: {refusal}")
        with self.above:
            if mend := refusal.mend:
                st.button(
                    refusal.remedy,
                    on_click=self.visit.transform,
                    args=(self.info.key, mend),
                    type="primary",
                )
            self._offer_example()
        return False

    def spreads(self, groups: Sequence[Group] = GROUPS) -> None:
        self._spreads_shown = groups
        spread_sliders(self.panel, groups)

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
        method = METHODS[self.info.method]
        memory = f"last-good-{self.info.key}"
        try:
            chosen = method.read_options(options)
            result = via(self.problem, chosen) if via else solved(method, self.problem, chosen)
            st.session_state[memory] = (self.problem, chosen, result)
        except InputError as error:
            if memory not in st.session_state:
                raise
            self.faults.append(str(error))
            self.is_stale = True
        last_good: tuple[Problem, Options, Result] = st.session_state[memory]
        self.problem, self.options, result = last_good
        return result

    def crisp(self, problem: Problem | None = None) -> Floats | None:
        """The baseline plan, where there is one."""
        try:
            result = solved(CRISP, problem or self.problem, Options())
        except InputError:
            return None
        return self.problem.vector(result.x) if result.x else None

    def plans(self, result: Result, name: str = "fuzzy optimum") -> list[Plan]:
        """The answer, then the crisp optimum, as far as they exist."""
        plans = [answer_plan(self.problem.vector(result.x), name)] if result.x else []
        return plans + ([] if (x := self.crisp()) is None else [crisp_plan(x)])

    def plane(self, plans: Sequence[Plan]) -> Plane:
        """With more than two variables, a slice through the first plan on two chosen axes."""
        names = self.problem.variables
        plane = default_plane(self.problem, plans[0].x if plans else None)
        if len(names) <= 2:
            return plane
        axes: list[int] = []
        with self.below.container(horizontal=True, wrap=False):
            for side, default in zip(("Across", "Up"), plane.axes, strict=True):
                others = [name for j, name in enumerate(names) if j not in axes]
                first = names[default] if default not in axes else others[0]
                name = self.settings.one_of(side.lower(), others, first)
                self.settings.set(
                    side.lower(), name
                )  # so that the axes hold still as the plan moves
                self.settings.select(side.lower(), side, others, "An axis of the region's slice")
                axes.append(names.index(name))
        self.axes = (axes[0], axes[1])
        return Plane(self.axes, plane.anchor)

    def points(self, most: int = MOST_POINTS) -> list[Plan]:
        """The points that were clicked or typed, with the controls to add and clear them."""
        saved = self._saved_points()
        with self.below.container(horizontal=True, wrap=False, vertical_alignment="bottom"):
            st.text_input(
                "Click the region, or type a point",
                key="typed-point",
                placeholder=", ".join(f"{name}=1" for name in self.problem.variables[:3]),
                on_change=self._take_typed_point,
                help="Give every variable's value and press Enter",
            )
            st.button(
                "Clear", on_click=self.settings.set, args=("points", None), disabled=not saved
            )
        shown = saved[-most:]
        names = [f"point {k + 1}" if most > 1 else "your point" for k in range(len(shown))]
        return [other_plan(names[k], self.problem.vector(x), k) for k, x in enumerate(shown)]

    def last_point(self) -> dict[str, float] | None:
        return next(reversed(self._saved_points()), None)

    def point_picker(
        self, plane: Plane, snap_to: Problem | None = None
    ) -> Callable[[float, float], None]:
        """A click near the edge of the region of `snap_to` lands exactly on it."""
        problem = self.problem

        def pick(across: float, up: float) -> None:
            if snap_to:
                across, up = RegionPlot(snap_to, plane, fuzzy_layers(snap_to, 1.0), []).snapped(
                    across, up
                )
            x = np.clip(plane.point(across, up), problem.lower, problem.upper)
            self._add_point(problem.named(np.where(problem.integer, np.round(x), x)))

        return pick

    def answer(self, result: Result, facts: Sequence[Fact] = ()) -> None:
        self._answer = answer_html(result, facts, self.is_stale)

    def hint(self, text: str) -> None:
        self._hints.append(text)

    def without_plan(self, result: Result, problem: Problem | None = None) -> None:
        """Why there is no plan, over a picture of the rows."""
        problem = problem or self.problem
        self.answer(result)
        plot = RegionPlot(problem, self.plane([]), fuzzy_layers(problem, 0.5), [])
        self.left(message_figure("The outcome", "There is no plan to judge."), "no-plan")
        self.right(plot.figure("The region"), "region")

    def left(
        self, figure: Figure, name: str, on_click: Callable[[float, float], None] | None = None
    ) -> None:
        with self._left:
            chart(figure, name, height=MAIN_HEIGHT, on_click=on_click)

    def right(
        self, figure: Figure, name: str, on_click: Callable[[float, float], None] | None = None
    ) -> None:
        with self._right:
            chart(figure, name, height=MAIN_HEIGHT, on_click=on_click)

    def tabs(self, views: Mapping[str, Callable[[], None]]) -> None:
        self._views = views

    def finish(self, columns: tuple[str, ...]) -> None:
        faults = "".join(paragraph(sentence(text), "fault") for text in self.faults)
        self._answer_slot.html(
            faults + self._answer + "".join(paragraph(text, "hint") for text in self._hints)
        )
        with self._panel_slot:
            self.panel.show("max(18rem, 100vh - 20rem)")
        editor(self.settings, columns, [g for g in GROUPS if g not in self._spreads_shown])
        if self._views:
            tabs(self.settings, "tab", self._views)
        self.visit.notice = ""

    def _offer_example(self) -> None:
        document = example(self.info.example)
        st.button(
            "Open this page's example",
            on_click=self.visit.open,
            args=(document,),
            help="Undo brings your problem back",
        )

    def _saved_points(self) -> list[dict[str, float]]:
        saved = self.settings.get("points")
        fitting = []
        for point in saved if isinstance(saved, list) else ():
            if isinstance(point, dict) and all(map(is_number, point.values())):
                try:
                    point_of(self.problem, point)
                except InputError:
                    continue
                fitting.append(point)
        return fitting

    def _add_point(self, point: dict[str, float]) -> None:
        self.settings.set("points", [*self._saved_points(), point][-MOST_POINTS:])

    def _take_typed_point(self) -> None:
        if not (text := st.session_state["typed-point"].strip()):
            return
        try:
            point = read_point(text, self.problem)
            point_of(self.problem, point)
        except InputError as error:
            self.visit.notice = str(error)
            return
        self._add_point(point)
        st.session_state["typed-point"] = ""

"""The life of a method's page: its problem, solving it, and the last good result."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import streamlit as st

from fuzzycore.engine.polygons import Plane
from fuzzycore.examples import example
from fuzzycore.methods.base import Options
from fuzzycore.methods.crisp import crisp_optimum
from fuzzycore.methods.registry import METHODS
from fuzzycore.methods.suggestions import USUAL_SPREAD, made_fuzzy
from fuzzycore.model.errors import InputError
from fuzzycore.model.problem import Problem
from fuzzycore.model.result import Result
from fuzzycore.model.spreads import GROUPS, Group
from fuzzycore.model.wording import NAMED_VALUES
from fuzzycore.numbers.trapezoids import Floats
from fuzzycore.plots.plans import Plan, answer_plan, crisp_plan
from fuzzycore.plots.region import RegionPlot, default_plane, fuzzy_layers
from fuzzycore.plots.solid import can_be_solid, solid_figure
from fuzzycore.plots.style import message_figure
from fuzzycore.reports.markup import Fact, answer_html
from fuzzycore.reports.report import result_sections
from fuzzycore.ui.chart import chart
from fuzzycore.ui.display import plan_table
from fuzzycore.ui.editor import editor
from fuzzycore.ui.frame import framed
from fuzzycore.ui.layout import Layout
from fuzzycore.ui.points import Points
from fuzzycore.ui.settings import Settings
from fuzzycore.ui.site import PAGES
from fuzzycore.ui.solving import computed, solved
from fuzzycore.ui.tuning import spread_sliders


def run_page(key: str, show: Callable[["Page"], None], columns: tuple[str, ...] = ()) -> None:
    """`show` declares the controls, solves, and gives the answer, the plots and the tabs."""
    with framed(key) as settings:
        page = Page(settings)
        if page.is_accepted():
            try:
                show(page)
                page.show_whole_plans()
            except InputError as error:
                page.faults.append(str(error))
                page.offer_example()
        page.finish(
            lambda: editor(settings, columns, [g for g in GROUPS if g not in page.spreads_shown])
        )


class Page(Layout):
    def __init__(self, settings: Settings) -> None:
        self.info = PAGES[settings.page]
        self.document = settings.visit.document(settings.page)
        self.problem = self.document.problem
        """After `solve`, the problem of the result on show, which is an earlier one if stale."""
        super().__init__(settings, self.problem.title)
        self.options: Any = None
        self.marked: Sequence[Plan] | None = None
        self.axes: tuple[int, int] | None = None
        self.faults += [self.document.error] if self.document.error else []
        self.is_stale = bool(self.document.error)
        if self.document.notes and not self.is_stale:
            self.hints.append(" ".join(self.document.notes))
        self.spreads_shown: Sequence[Group] = ()
        self.handout.document = self.document

    @property
    def points(self) -> Points:
        return Points(self.settings, self.problem, self.below)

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
            self.offer_example()
            for other in () if refusal.is_slip else PAGES.values():
                if other.method and not METHODS[other.method].accepts(self.problem):
                    st.page_link(other.script, label=f"{other.label} takes it as it is →")
        return False

    def spreads(self, groups: Sequence[Group] = GROUPS) -> None:
        self.spreads_shown = groups
        spread_sliders(self.panel, groups)

    def offer_fuzziness(self, needs_penalties: bool = False) -> None:
        """A button that makes a crisp model fuzzy in one step."""
        rows = self.problem.rows
        lacks_penalties = (
            needs_penalties and not rows.has_penalty.any() and (rows.senses != "=").any()
        )
        if self.document.error or (self.problem.is_fuzzy and not lacks_penalties):
            return
        label, help = (
            "Suggest penalties",
            "Gives each inequality twice its shadow price as a penalty",
        )
        if not self.problem.is_fuzzy:
            label, help = (
                "Make it fuzzy",
                f"{help}, and each number a spread of {USUAL_SPREAD.amount:g}%",
            )
        self.above.button(
            label,
            on_click=self.visit.transform,
            args=(self.info.key, made_fuzzy),
            help=help,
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
        prefix = f"{self.info.key}."
        others = {
            k.removeprefix(prefix): v
            for k, v in self.visit.settings.items()
            if k.startswith(prefix)
        }
        self.handout.result = result
        self.handout.sections = partial(result_sections, result, self.options, others)
        self.handout.is_current = self.problem == self.document.problem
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

    def show_whole_plans(self) -> None:
        """What a slice and a sentence leave out: the solid region, or every variable's value."""
        problem, plans = self.problem, self.marked
        if plans is not None and can_be_solid(problem):
            self.handout.figures.append(figure := solid_figure(problem, plans))
            solid = partial(chart, figure, "solid", height="36rem")
            self.tabs({"The region in 3-D": solid, **self.views})
        if plans and len(problem.variables) > NAMED_VALUES:
            self.tabs({"Every variable": partial(plan_table, problem, plans), **self.views})

    def answer(self, result: Result, facts: Sequence[Fact] = ()) -> None:
        self.summary = answer_html(result, facts, self.is_stale)

    def without_plan(self, result: Result, problem: Problem | None = None) -> None:
        """Why there is no plan, over a picture of the rows."""
        problem = problem or self.problem
        self.answer(result)
        plot = RegionPlot(problem, self.plane([]), fuzzy_layers(problem, 0.5), [])
        self.left(message_figure("The outcome", "There is no plan to judge."), "no-plan")
        self.right(plot.figure("The region"), "region")

    def offer_example(self) -> None:
        document = example(self.info.example)
        self.above.button(
            "Open this page's example",
            on_click=self.visit.open,
            args=(document,),
            help="Undo brings your problem back",
        )

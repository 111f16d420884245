"""The points that a visitor clicks or types."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from fuzzycore.engine.polygons import Plane
from fuzzycore.formats.text.values import read_point
from fuzzycore.methods.base import point_of
from fuzzycore.model.errors import InputError
from fuzzycore.model.problem import Problem
from fuzzycore.plots.plans import Plan, other_plan
from fuzzycore.plots.region import RegionPlot, fuzzy_layers
from fuzzycore.ui.visits.settings import Settings, is_number

MOST_POINTS = 4


@dataclass(frozen=True)
class Points:
    settings: Settings
    problem: Problem
    slot: DeltaGenerator | None
    """For the controls; None where they are not on show."""

    def ask(
        self, most: int = MOST_POINTS, label: str = "Click the region, or type a point"
    ) -> list[Plan]:
        """The points that were clicked or typed, with the controls to add and clear them."""
        saved = self._saved()
        if self.slot is not None:
            self.controls(self.slot, label)
        shown = saved[-most:]
        names = [f"point {k + 1}" if most > 1 else "your point" for k in range(len(shown))]
        return [other_plan(names[k], self.problem.vector(x), k) for k, x in enumerate(shown)]

    def controls(self, slot: DeltaGenerator, label: str) -> None:
        saved = self._saved()
        with slot.container(horizontal=True, wrap=False, vertical_alignment="bottom"):
            st.text_input(
                label,
                key="typed-point",
                placeholder=", ".join(f"{name}=1" for name in self.problem.variables[:3]),
                on_change=self._take_typed_point,
                help="Give every variable's value and press Enter",
            )
            st.button(
                "Clear", on_click=self.settings.set, args=("points", None), disabled=not saved
            )

    def last(self) -> dict[str, float] | None:
        return next(reversed(self._saved()), None)

    def picker(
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
            self._add(problem.named(np.where(problem.integer, np.round(x), x)))

        return pick

    def _saved(self) -> list[dict[str, float]]:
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

    def _add(self, point: dict[str, float]) -> None:
        self.settings.set("points", [*self._saved(), point][-MOST_POINTS:])

    def _take_typed_point(self) -> None:
        if not (text := st.session_state["typed-point"].strip()):
            return
        try:
            point = read_point(text, self.problem)
            point_of(self.problem, point)
        except InputError as error:
            self.settings.visit.notice = str(error)
            return
        self._add(point)
        st.session_state["typed-point"] = ""

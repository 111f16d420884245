"""Changing the problem by the handles of its plots."""

from collections.abc import Callable

from fuzzycore.model.places import Place, with_number
from fuzzycore.model.problem import Problem
from fuzzycore.model.validation import validated
from fuzzycore.plots.handles import dragged_limit, dragged_number
from fuzzycore.plots.style import Figure
from fuzzycore.ui.controls.chart import OnDrag
from fuzzycore.ui.visits.settings import Settings


def corner_dragger(settings: Settings, figure: Figure, place: Place) -> OnDrag:
    def drag(key: str, x: float, _: float) -> None:
        corners = dragged_number(figure, key, place.corners, x)
        _edit(settings, f"{place[:3]} {key}", lambda problem: with_number(problem, place, corners))

    return drag


def row_dragger(settings: Settings, figure: Figure, shown: Problem) -> OnDrag:
    def drag(key: str, x: float, y: float) -> None:
        if place := dragged_limit(figure, key, shown, x, y):
            _edit(
                settings, f"row {key}", lambda problem: with_number(problem, place, place.corners)
            )

    return drag


def _edit(settings: Settings, handle: str, change: Callable[[Problem], Problem]) -> None:
    """It counts as typed, so Reset leaves it. A run of moves of one handle is one step to undo."""
    visit, page = settings.visit, settings.page
    before, work = visit.document(page), visit.work
    is_same_drag = visit.drag is not None and visit.drag[0] == handle
    visit.transform(page, lambda problem: validated(change(problem)))
    if visit.work is not work:
        if is_same_drag:
            visit.past.pop()
        visit.drag = (handle, before)

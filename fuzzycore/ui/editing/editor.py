"""The editor under every method's plots: table, text and spreads, beside the typeset model."""

from collections.abc import Sequence

import numpy as np
import streamlit as st

from fuzzycore.formats.document import Document
from fuzzycore.formats.lr_marking import typed_as_lr
from fuzzycore.formats.text.writing import row_line
from fuzzycore.model.building import row_drafts
from fuzzycore.model.places import places_in
from fuzzycore.model.problem import Problem
from fuzzycore.model.scopes import Group
from fuzzycore.plots.handles import with_corner_handles
from fuzzycore.plots.images import number_figure
from fuzzycore.reports.markup import paragraph
from fuzzycore.ui.controls.display import fault, note, say, summary, typeset
from fuzzycore.ui.controls.drawing import ask, draw
from fuzzycore.ui.controls.tabs import tabs
from fuzzycore.ui.editing.grid import grid
from fuzzycore.ui.editing.opening import lr_button
from fuzzycore.ui.visits.settings import VisitSettings, bound
from fuzzycore.views.dragging import corner_dragger
from fuzzycore.views.panel import Panel
from fuzzycore.views.parts import Chart
from fuzzycore.views.site import PAGES
from fuzzycore.views.tuning import spread_sliders

GRID_CELLS = 10_000
GRID_VARIABLES = 100
TEXT_SIZE = 5_000
LINES_A_PAGE = 50
TERMS_A_LINE = 20


def editor(settings: VisitSettings, spreads: Sequence[Group], echo: str) -> None:
    """Show the editor under `echo`, a copy of the answer. `spreads` get their sliders here."""
    columns = PAGES[settings.page].editor_columns
    document = settings.visit.document(settings.page)
    left, right = st.columns([3, 2], gap="medium")
    with left:
        with st.container():
            if echo and document.error:
                fault(document.error)
            elif echo:
                st.html(paragraph(echo, "echo"))
            if document.error and document.typed and (marked := typed_as_lr(document.typed)):
                visit, page = settings.visit, settings.page
                lr_button(lambda: visit.edit(document.with_typed(marked), page), "editor-lr")
        views = {
            "Table": lambda: _table(settings, document, columns),
            "Text": lambda: _text(settings, document),
            "Shapes and spreads": lambda: _shapes(settings, document.problem, spreads),
        }
        tabs(settings, "editor", views)
    with right:
        typeset(document.problem)


def _table(settings: VisitSettings, document: Document, columns: tuple[str, ...]) -> None:
    problem = document.problem
    width = len(problem.variables)
    if width > GRID_VARIABLES or (width + 6) * len(problem.rows) > GRID_CELLS:
        say(f"With {summary(problem)}, the model is too large for the grid. Here are its rows.")
        _row_view(settings, document)
        return
    is_locked = bool(document.error) and isinstance(document.typed, str)
    grid(settings.visit, settings.page, columns, is_locked)
    if is_locked:
        note("This is the last table that could be read. Mend the text, or undo, to edit it.")


def _text(settings: VisitSettings, document: Document) -> None:
    if document.problem.size > TEXT_SIZE and not document.error:
        say("The model is too large to edit here. Save it as text, edit it and open it again.")
        return
    visit, page = settings.visit, settings.page
    is_locked = bool(document.error) and not isinstance(document.typed, str)
    st.text_area(
        "Model text",
        height=min(420, 90 + 21 * document.text.count("\n")),
        disabled=is_locked,
        label_visibility="collapsed",
        **bound(
            "model-text",
            document.text,
            lambda text: visit.edit(visit.document(page).with_typed(text), page),
        ),
    )
    note(
        "This is the last text that could be read. Mend the table, or undo, to edit it."
        if is_locked
        else "It is solved when you pause. Variables are at least 0 unless listed "
        "after free; integer and binary work likewise."
    )


def _row_view(settings: VisitSettings, document: Document) -> None:
    problem, rows = document.problem, document.problem.rows
    with st.container(horizontal=True):
        wanted = ask(
            settings,
            settings.text_box(
                "find", "Find", "Part of a row's name, or the whole name of a variable"
            ),
        )
        column = problem.variables.index(wanted) if wanted in problem.variables else -1
        holding = set(rows.matrix.entry_rows[rows.matrix.columns == column].tolist())
        found = [i for i, name in enumerate(rows.names) if wanted in name or i in holding]
        pages = [
            f"{k + 1} to {min(k + LINES_A_PAGE, len(found))}"
            for k in range(0, len(found), LINES_A_PAGE)
        ]
        if not pages:
            note("No row matches.")
            return
        first = LINES_A_PAGE * pages.index(
            ask(settings, settings.select("lines", "Rows", pages, "The rows to show"))
        )
    lines = (
        row_line(row, document.notation)
        for row in row_drafts(problem, found[first : first + LINES_A_PAGE], TERMS_A_LINE)
    )
    st.code("\n".join(lines), language=None, height=340)
    note(f"A row shows its first {TERMS_A_LINE} terms at most.")


def _shapes(settings: VisitSettings, problem: Problem, spreads: Sequence[Group]) -> None:
    lines = [*(objective.name for objective in problem.objectives), *problem.rows.names]
    left, right = st.columns([2, 3])
    with left:
        owner = ask(
            settings,
            settings.select(
                "shape-line", "Objective or row", lines, "The line that the number stands in"
            ),
        )
        entries = places_in(problem, owner)
        if not entries:
            note("It holds no number to draw.")
            return
        entry = ask(
            settings,
            settings.select(
                "shape-entry",
                "Number",
                list(entries),
                "The number whose membership function is drawn",
            ),
        )
        panel = Panel("shape-sliders", settings)
        alpha = panel.level(
            "shape-alpha", "α-cut", 0.5, "the values that are at least this possible"
        )
        document = settings.visit.document(settings.page)
        spread_sliders(panel, document, settings.visit.resting_problem(settings.page), spreads)
        draw(settings, [panel])
    with right:
        place, corners = entries[entry], np.array(entries[entry].corners)
        figure = with_corner_handles(
            number_figure(f"{owner}: {entry}", corners, alpha), {entry: corners}
        )
        on_drag = None if document.error else corner_dragger(figure, place)
        draw(settings, [Chart(figure, "membership", 19, on_drag=on_drag)])
        note("Drag a corner to change the number, or reach it with Tab and use the arrow keys.")

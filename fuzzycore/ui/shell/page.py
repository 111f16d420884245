"""Running a page: asking for its view, and laying that out.

Every part has a slot of its own, so that a message coming or going remounts no plot.
"""

from collections.abc import Callable
from functools import partial

import streamlit as st

from fuzzycore.model.scopes import GROUPS
from fuzzycore.reports.markup import answer_html, facts_html, paragraph
from fuzzycore.ui.controls.chart import MAIN_HEIGHT
from fuzzycore.ui.controls.display import sentence
from fuzzycore.ui.controls.drawing import draw
from fuzzycore.ui.controls.sliders import sliders
from fuzzycore.ui.controls.tabs import tabs
from fuzzycore.ui.editing.editor import editor
from fuzzycore.ui.editing.import_review import reading_summary
from fuzzycore.ui.running.solving import SERVER
from fuzzycore.ui.shell.course import exercise, is_hidden
from fuzzycore.ui.shell.frame import framed
from fuzzycore.ui.shell.lessons import idea
from fuzzycore.ui.shell.scenarios import scenarios_view, shelf
from fuzzycore.ui.shell.sharing import sharing_controls
from fuzzycore.ui.shell.toolbar import toolbar
from fuzzycore.ui.visits.settings import VisitSettings
from fuzzycore.views.parts import Section
from fuzzycore.views.sections import SLICE
from fuzzycore.views.site import PAGES
from fuzzycore.views.view import View
from fuzzycore.views.viewing import view_of

COLUMNS = [5, 8, 8]
"""These are the shares of the controls and of the two main plots."""
WITH_FORMS = 10.5
"""The controls take this share instead if they include a page's own forms."""


def run_page(
    key: str, subtitle: str = "", forms: Callable[[VisitSettings], None] | None = None
) -> None:
    """Show the view of the page `key`. A page with a problem has that one's title as subtitle."""
    with framed(key) as settings:
        if PAGES[key].method and is_hidden(settings):
            if answer := _view(settings, is_brief=True).answer:
                exercise(settings, answer)
                return
            settings.set("revealed", True)  # The whole page shows what is wrong.
            st.rerun()
        _lay_out(settings, subtitle or settings.visit.document(key).problem.title, forms)


def _view(settings: VisitSettings, is_brief: bool = False) -> View:
    visit, key = settings.visit, settings.page
    if not PAGES[key].example:
        view = view_of(key, None, visit.settings)
    else:
        view = view_of(
            key,
            visit.document(key),
            visit.settings,
            visit.last_good.get(key),
            resting=visit.resting_problem(key),
            scenarios=visit.work.scenarios,
            runner=SERVER,
            is_brief=is_brief,
        )
    visit.settings.clear()
    visit.settings.update(view.settings.values)
    if view.answer:
        visit.last_good[key] = view.answer
    return view


def _lay_out(
    settings: VisitSettings, subtitle: str, forms: Callable[[VisitSettings], None] | None
) -> None:
    visit, share = settings.visit, WITH_FORMS if forms else COLUMNS[0]
    with st.container(key="top"):
        sharer = toolbar(settings, subtitle)
        answer_slot, top_editor = st.container(gap="xsmall"), st.container()
        controls, plots = st.columns([share, sum(COLUMNS) - share])
    below_plots, first, second = st.container(), st.container(), st.container()
    view = _view(settings)
    with answer_slot:
        st.html(_messages(settings, view))
        reading_summary(visit)
    with controls.container(key="controls"):
        with st.container():
            shelf(visit)
        with st.container(gap="xsmall"):
            draw(settings, view.above)
        with st.container(key="panel"):
            sliders(settings, view.panel, "max(18rem, 100vh - 23rem)")
        with st.container(gap="xsmall"):
            if forms:
                forms(settings)
            draw(settings, view.below)
    for slot, part in zip(
        plots.columns(view.main_widths) if view.main else (), view.main, strict=False
    ):
        with slot:
            draw(settings, [part], MAIN_HEIGHT)
    with below_plots:
        for slot, parts in zip(
            st.columns(COLUMNS) if any(view.beneath) else (), view.beneath, strict=False
        ):
            with slot:
                draw(settings, parts)
        draw(settings, view.footer)
    if view.is_editor_last:
        first, second = second, first
    if PAGES[settings.page].example:
        is_on_top = visit.settings.get("editing") is True
        spreads = [group for group in GROUPS if group not in view.spreads_shown]
        with top_editor if is_on_top else first:
            editor(settings, spreads, "" if is_on_top else view.summary.sentence)
    with second:
        tabs(settings, "tab", _tabs(settings, view))
    if sharer:
        with sharer:
            sharing_controls(settings, view)


def _messages(settings: VisitSettings, view: View) -> str:
    """Return the faults, the answer and the hints as HTML."""
    visit, (words, facts, note, result) = settings.visit, view.summary
    faults = (paragraph(sentence(text), "fault") for text in (visit.notice, *view.faults) if text)
    hints = (paragraph(text, "hint") for text in (visit.remark, *view.hints) if text)
    if result:
        answer = answer_html(result, facts, view.is_stale, note)
    else:
        answer = (
            paragraph(words, "sentence") + facts_html(facts) + paragraph(note, "note")
            if words
            else ""
        )
    return "".join([*faults, answer, *hints])


def _tabs(settings: VisitSettings, view: View) -> dict[str, Callable[[], None]]:
    def show(section: Section) -> None:
        draw(settings, section())

    found: dict[str, Callable[[], None]] = {
        label: partial(show, section) for label, section in view.sections.items()
    }
    if settings.visit.work.scenarios and (view.answer or view.comparison):
        found["Scenarios"] = partial(scenarios_view, settings, view.answer)
    if SLICE in found:
        found[SLICE] = found.pop(SLICE)  # It stays behind the scenarios.
    return found | {"The idea": partial(idea, settings)}

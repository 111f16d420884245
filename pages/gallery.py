"""The examples: problems from practice, and the papers' own."""

from collections.abc import Sequence

import streamlit as st

from fuzzycore.examples.models import WORKBOOK, example_workbook
from fuzzycore.examples.printed import printed_and_computed
from fuzzycore.formats.files import open_bytes
from fuzzycore.model.wording import count, figure
from fuzzycore.ui.controls.display import note, say, table
from fuzzycore.ui.controls.tabs import tabs
from fuzzycore.ui.shell.frame import framed
from fuzzycore.ui.visits.state import Visit
from fuzzycore.views.site import EXHIBITS, PAGES
from fuzzycore.views.spec import Exhibit

CARDS_A_LINE = 4
OWN = [exhibit for exhibit in EXHIBITS.values() if not exhibit.is_from_paper]
FROM_PAPERS = [exhibit for exhibit in EXHIBITS.values() if exhibit.is_from_paper]


def card(visit: Visit, exhibit: Exhibit) -> None:
    problem = exhibit.document.problem
    st.markdown(f"**{problem.title}**")
    say(exhibit.lesson)
    with st.container(horizontal=True, vertical_alignment="center"):
        label = f"Open in {PAGES[exhibit.page].label}"
        st.button(
            label, key=f"open-{exhibit.name}", on_click=visit.exhibit, args=(exhibit, exhibit.page)
        )
        note(count(len(problem.variables), "variable"))


def open_workbook(visit: Visit) -> None:
    visit.take(open_bytes(example_workbook()), "penalty", WORKBOOK)


def own_problems(visit: Visit) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        note("Each is chosen for one lesson. Their data are invented.")
        st.button("Try an Excel Solver workbook", on_click=open_workbook, args=(visit,))
        st.download_button(
            "Download the workbook",
            example_workbook,
            WORKBOOK,
            on_click="ignore",
            icon=":material/download:",
            help="A factory's plan for three months. Change it, then drop it on any method's page",
        )
    for first in range(0, len(OWN), CARDS_A_LINE):
        for column, exhibit in zip(st.columns(CARDS_A_LINE), OWN[first:], strict=False):
            with column.container(
                border=True, height="stretch", gap="xsmall", vertical_alignment="distribute"
            ):
                card(visit, exhibit)


def papers(visit: Visit) -> None:
    def numbers(values: Sequence[float]) -> str:
        return ", ".join(
            figure(value, 6 if value >= 10 else 5 if abs(value) >= 1 else 4) for value in values
        )

    for exhibit in FROM_PAPERS:
        left, right = st.container(border=True).columns([1, 3], gap="medium")
        with left:
            card(visit, exhibit)
        with right:
            lines = printed_and_computed(exhibit.name)
            table(
                ["", "Printed", "Computed now", "Why they differ"],
                (
                    [line.what, numbers(line.printed), numbers(line.computed), line.reason]
                    for line in lines
                ),
            )


with framed("gallery") as settings:
    st.html(
        '<div class="fc-title"><h1>Gallery</h1><span>open one, then change anything</span></div>'
    )
    views = {
        "Problems from practice": lambda: own_problems(settings.visit),
        "The five papers": lambda: papers(settings.visit),
    }
    tabs(settings, "tab", views)

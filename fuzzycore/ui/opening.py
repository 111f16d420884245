"""Bringing a problem in: from a file, a pasted block, a template or nothing."""

import streamlit as st

from fuzzycore.examples import example
from fuzzycore.formats.document import Document
from fuzzycore.formats.exports import as_csv, as_xlsx
from fuzzycore.formats.files import open_bytes
from fuzzycore.model.errors import InputError
from fuzzycore.model.problem import Problem
from fuzzycore.ui.display import fault
from fuzzycore.ui.state import Visit

POPOVER = "open-popover"
BLANK = """title: My problem
maximize profit: x1 + x2
subject to
  row1: x1 + x2 <= 10  penalty 5
"""
TEMPLATE = "jamison-lodwick"


def start_blank(visit: Visit) -> None:
    visit.take(open_bytes(BLANK.encode()), "penalty")


def opening_popover(visit: Visit, label: str, stay: bool = False) -> None:
    """Unless it is to `stay`, the app then goes to a page that suits the problem."""
    popover = st.popover(label, key=POPOVER, on_change="rerun")
    if popover.open:
        with popover:
            _opening_controls(visit, stay)


def _suitable_page(problem: Problem) -> str:
    if problem.is_curved:
        return "frank_wolfe"
    has_ratio = any(objective.denominator is not None for objective in problem.objectives)
    if len(problem.objectives) > 1:
        return "goal" if has_ratio else "pareto"
    if has_ratio:
        return "fractional"
    return (
        "tolerance"
        if problem.rows.has_tolerance.any() and not problem.rows.has_penalty.any()
        else "penalty"
    )


def _opening_controls(visit: Visit, stay: bool) -> None:
    upload_key = f"upload-{st.session_state.get('uploads', 0)}"

    def take(data: bytes, name: str) -> bool:
        try:
            opened = open_bytes(data, name)
            visit.take(
                opened,
                "" if stay or not opened.document else _suitable_page(opened.document.problem),
            )
        except InputError as error:
            st.session_state["opening_fault"] = f"{name}: {error}" if name else str(error)
            return False
        st.session_state[POPOVER] = False
        return True

    def uploaded() -> None:
        if file := st.session_state[upload_key]:
            take(file.getvalue(), file.name)
            st.session_state["uploads"] = st.session_state.get("uploads", 0) + 1

    def pasted() -> None:
        text = st.session_state["pasted"]
        if text.strip() and take(text.encode(errors="replace"), ""):
            st.session_state["pasted"] = ""

    def blank() -> None:
        take(BLANK.encode(), "blank.flp")

    with st.container():
        if message := st.session_state.pop("opening_fault", ""):
            fault(message)
    st.file_uploader(
        "Model text, CSV, TSV, XLSX, MPS, LP or a saved workspace",
        key=upload_key,
        on_change=uploaded,
        help="The file is read in memory and not kept. Undo brings back the problem that you had",
    )
    st.text_area(
        "Or paste cells from a spreadsheet, or model text, and press Ctrl+Enter",
        key="pasted",
        on_change=pasted,
        persist_state="session",
        help="Copy the header too: name, a column a variable, sense, rhs, and optionally penalty",
    )
    with st.container(horizontal=True):
        st.button(
            "Start blank",
            on_click=blank,
            help="A small problem to type over",
        )
        template: Document = example(TEMPLATE)
        st.download_button(
            "XLSX template", lambda: as_xlsx(template), "template.xlsx", on_click="ignore"
        )
        st.download_button(
            "CSV template", lambda: as_csv(template), "template.csv", on_click="ignore"
        )

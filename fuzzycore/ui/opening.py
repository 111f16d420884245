"""Bringing a problem in: from a file, a pasted block, a template or nothing."""

import streamlit as st

from fuzzycore.examples import example
from fuzzycore.formats.document import Document
from fuzzycore.formats.exports import as_csv, as_xlsx
from fuzzycore.formats.files import open_bytes
from fuzzycore.model.errors import InputError
from fuzzycore.ui.display import fault
from fuzzycore.ui.state import Visit

POPOVER = "open-popover"
BLANK = """title: My problem
maximize profit: x1 + x2
subject to
  row1: x1 + x2 <= 10  penalty 5
"""
TEMPLATE = "jamison-lodwick"


def opening_controls(visit: Visit, destination: str = "") -> None:
    """Once a problem is open, the app goes to the page `destination`, if one is given."""
    upload_key = f"upload-{st.session_state.get('uploads', 0)}"

    def take(data: bytes, name: str) -> bool:
        try:
            visit.take(open_bytes(data, name), destination)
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

    def start_blank() -> None:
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
            on_click=start_blank,
            help="A small problem to type over",
        )
        template: Document = example(TEMPLATE)
        st.download_button(
            "XLSX template", lambda: as_xlsx(template), "template.xlsx", on_click="ignore"
        )
        st.download_button(
            "CSV template", lambda: as_csv(template), "template.csv", on_click="ignore"
        )

"""One visitor's problem, settings and history."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from fuzzycore.examples import example
from fuzzycore.formats.document import Document
from fuzzycore.model.errors import InputError
from fuzzycore.model.problem import Problem
from fuzzycore.ui.site import PAGES

UNDO_STEPS = 50
KEPT_ON_OPENING = ("projector",)


@dataclass(frozen=True)
class Work:
    """Everything that Undo brings back."""

    own: Document | None = None
    """The visitor's problem. Until there is one, each page shows its example."""
    tuned: dict[str, Document] = field(default_factory=dict)
    """By page, the examples as their sliders left them."""
    opened: Document | None = None
    """What Reset returns to."""
    settings: dict[str, Any] = field(default_factory=dict)


@dataclass
class Visit:
    work: Work = field(default_factory=Work)
    past: deque[Work] = field(default_factory=lambda: deque(maxlen=UNDO_STEPS))
    future: list[Work] = field(default_factory=list)
    untuned: dict[str, Document] = field(default_factory=dict)
    """By page, the document before sliders moved it: their ranges come from it and hold still."""
    drag: tuple[str, Document] | None = None
    """The slider that moved last, and the document before it did."""
    notice: str = ""
    """Shown once, on the next run."""

    @property
    def settings(self) -> dict[str, Any]:
        return self.work.settings

    def document(self, page: str) -> Document:
        return self.work.own or self.work.tuned.get(page) or example(PAGES[page].example)

    def resting_problem(self, page: str) -> Problem:
        return self.untuned.get(page, self.document(page)).problem

    def change(self, work: Work) -> None:
        self.past.append(replace(self.work, settings=dict(self.settings)))
        self.future.clear()
        self._move_to(work)

    def edit(self, document: Document) -> None:
        self.change(replace(self.work, own=document))

    def open(self, document: Document | None) -> None:
        """With no document, every page goes back to its example."""
        kept = {key: self.settings[key] for key in KEPT_ON_OPENING if key in self.settings}
        self.change(Work(own=document, opened=document, settings=kept))

    def reset(self) -> None:
        self.open(self.work.opened)

    def transform(self, page: str, change: Callable[[Problem], Problem]) -> None:
        document = self.document(page)
        try:
            self.edit(document.with_problem(change(document.problem)))
        except InputError as error:
            self.notice = str(error)

    def tune(self, page: str, slider: str, change: Callable[[Problem], Problem]) -> None:
        """A run of moves of one slider is one step to undo, and starts from the same shapes."""
        current = self.document(page)
        is_same_drag = self.drag is not None and self.drag[0] == f"{page}.{slider}"
        start = self.drag[1] if self.drag and is_same_drag else current
        try:
            document = start.with_problem(change(start.problem))
        except InputError as error:
            self.notice = str(error)
            return
        untuned = {page: current} | self.untuned
        if not is_same_drag:
            self.change(self.work)
        if self.work.own:
            self.work = replace(self.work, own=document)
        else:
            self.work = replace(self.work, tuned=self.work.tuned | {page: document})
        self.untuned, self.drag = untuned, (f"{page}.{slider}", start)

    def undo(self) -> None:
        if self.past:
            self.future.append(self.work)
            self._move_to(self.past.pop())

    def redo(self) -> None:
        if self.future:
            self.past.append(self.work)
            self._move_to(self.future.pop())

    def _move_to(self, work: Work) -> None:
        self.work, self.untuned, self.drag = work, {}, None


def visit() -> Visit:
    if "visit" not in st.session_state:
        st.session_state["visit"] = Visit()
    current: Visit = st.session_state["visit"]
    return current

"""One visitor's problem, settings and history."""

from collections import deque
from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from fuzzycore.catalogue.record import Exhibit, Prompt
from fuzzycore.catalogue.site import EXHIBITS, PAGES
from fuzzycore.examples import example
from fuzzycore.formats.document import Document
from fuzzycore.formats.files import Opened
from fuzzycore.formats.workspace import LINK_KEY, Workspace, read_link, with_variable_renamed
from fuzzycore.model.building import fresh_name
from fuzzycore.model.errors import InputError
from fuzzycore.model.problem import Problem

UNDO_STEPS = 50
MOST_PINS = 8
LARGEST_LINKED = 5_000
"""A problem with more numbers is not even packed to see whether it fits a link."""
KEPT_ON_OPENING = ("projector",)
VIEW_SETTINGS = ("projector", ".tab", ".editor")
"""Settings with these endings only choose what to look at, and Undo leaves them alone."""
SET_ASIDE = "Your own problem is set aside; Undo brings it back."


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

    @classmethod
    def saved_as(cls, workspace: Workspace, document: Document | None) -> "Work":
        tuned = {
            page: Document.from_text(text)
            for page, text in workspace.tuned.items()
            if page in PAGES
        }
        if workspace.follows:
            sound = document
            if document and workspace.draft:
                sound = Document.from_text(document.sound_text)
            return cls(document, tuned, sound, dict(workspace.settings))
        tuned |= {workspace.page: document} if document else {}
        return cls(None, tuned, None, dict(workspace.settings))

    def document(self, page: str) -> Document:
        return self.own or self.tuned.get(page) or example(PAGES[page].example)

    def workspace(self, page: str) -> Workspace:
        """An example is saved in full, so that it opens the same after the example has changed."""
        document = self.document(page) if PAGES[page].example else self.own
        return Workspace.of(
            page, document, self.own is not None, {} if self.own else self.tuned, self.settings
        )


@dataclass
class Import:
    """A file or a paste, as it was read."""

    name: str
    opened: Opened
    verdict: str | None = None
    """On the plan that it was saved with, once that has been judged."""
    is_dismissed: bool = False


@dataclass
class Visit:
    work: Work = field(default_factory=Work)
    past: deque[Work] = field(default_factory=lambda: deque(maxlen=UNDO_STEPS))
    future: list[Work] = field(default_factory=list)
    untuned: dict[str, Document] = field(default_factory=dict)
    """By page, the document before sliders moved it: their ranges come from it and hold still."""
    drag: tuple[str, Document] | None = None
    """The slider that moved last, and the document before it did."""
    seen: Work | None = None
    """The work as the page last showed it, unless the history has moved since."""
    adjusting: set[str] = field(default_factory=set)
    """The settings that the last step changed, if that is all it did."""
    notice: str = ""
    """A fault to show once, on the next run."""
    remark: str = ""
    """Likewise, but no fault."""
    destination: str = ""
    """A page to go to on the next run."""
    last_import: Import | None = None

    @property
    def current_import(self) -> Import | None:
        """The last one, as long as the work on show began with it."""
        found = self.last_import
        return found if found and found.opened.document is self.work.opened else None

    @property
    def settings(self) -> dict[str, Any]:
        return self.work.settings

    @property
    def is_projected(self) -> bool:
        return self.settings.get("projector") is True

    def document(self, page: str) -> Document:
        return self.work.document(page)

    def resting_problem(self, page: str) -> Problem:
        return self.untuned.get(page, self.document(page)).problem

    def snapshot(self) -> Work:
        return replace(self.work, settings=dict(self.settings))

    def link_token(self, page: str) -> str | None:
        """Empty while nothing has changed, and None if the work is too large for a link."""
        work = self.work
        if not (work.own or work.tuned or work.settings):
            return ""
        if work.own and work.own.problem.size > LARGEST_LINKED:
            return None
        return work.workspace(page).link_token()

    def take(self, opened: Opened, destination: str = "", name: str = "") -> None:
        if workspace := opened.workspace:
            self.change(Work.saved_as(workspace, opened.document))
            self.remark = " ".join(opened.notes)
        else:
            self.open(opened.document)
            self.last_import = Import(name, opened)
        self.destination = workspace.page if workspace else destination

    def change(self, work: Work) -> None:
        self.past.append(self.snapshot())
        self.future.clear()
        self._move_to(work)

    def edit(self, document: Document, page: str) -> None:
        before, after = self.document(page).problem.variables, document.problem.variables
        self.change(replace(self.work, own=document))
        old, new = set(before) - set(after), set(after) - set(before)
        if len(old) == len(new) == 1:
            self.settings.update(with_variable_renamed(self.settings, *old, *new))

    def record_settings(self) -> None:
        """Makes a step of what the controls changed. A run of moves of one control is one step."""
        seen, self.seen = self.seen, self.snapshot()
        if seen is None:
            return
        changed = {
            key
            for key in self.settings.keys() | seen.settings.keys()
            if self.settings.get(key) != seen.settings.get(key) and not key.endswith(VIEW_SETTINGS)
        }
        if changed - self.adjusting:
            self.past.append(seen)
            self.future.clear()
            self.drag = None
            self.adjusting = {key for key in changed if not key.endswith((".points", ".pins"))}

    def open(self, document: Document | None) -> None:
        """With no document, every page goes back to its example."""
        kept = {key: self.settings[key] for key in KEPT_ON_OPENING if key in self.settings}
        self.change(Work(own=document, opened=document, settings=kept))

    def exhibit(self, exhibit: Exhibit, destination: str = "") -> None:
        self.remark = SET_ASIDE if self._has_edits else ""
        self.open(exhibit.document)
        self.settings.update(deepcopy(exhibit.settings))
        self.destination = destination

    def follow(self, page: str, prompt: Prompt) -> None:
        """Sets the controls as the prompt says, on an example that stays with its page."""
        document = prompt.document(PAGES[page].example)
        self.remark = (
            f"Notice: {prompt.notice} {SET_ASIDE * bool(document and self._has_edits)}".strip()
        )
        work = Work(settings=self._view()) if document and self.work.own else self.work
        settings = {k: v for k, v in work.settings.items() if not k.startswith(f"{page}.")}
        settings |= {f"{page}.{name}": deepcopy(value) for name, value in prompt.settings.items()}
        tuned = work.tuned | ({page: document} if document else {})
        self.change(replace(work, tuned=tuned, settings=settings | self._view()))

    def reset(self) -> None:
        self.open(self.work.opened)

    def transform(self, page: str, change: Callable[[Problem], Problem]) -> None:
        document = self.document(page)
        try:
            self.edit(document.with_problem(change(document.problem)), page)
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

    def pin(self, page: str, plan: dict[str, float]) -> None:
        """The plan joins the comparison, and its problem becomes the visitor's own."""
        pins = self.settings.get("compare.pins")
        pins = dict(pins) if isinstance(pins, dict) else {}
        name = next((name for name, pinned in pins.items() if pinned == plan), "")
        name = name or fresh_name(f"{PAGES[page].label} pin ", len(pins) + 1, set(pins))
        self.edit(self.document(page), page)
        self.settings["compare.pins"] = dict([*(pins | {name: plan}).items()][-MOST_PINS:])
        self.remark = f"Pinned as {name}. It is now on the Compare page."

    def undo(self) -> None:
        if self.past:
            self.future.append(self.work)
            self._return_to(self.past.pop())

    def redo(self) -> None:
        if self.future:
            self.past.append(self.work)
            self._return_to(self.future.pop())

    @property
    def _has_edits(self) -> bool:
        """Whether the visitor's problem is more than an example from the gallery."""
        own = self.work.own
        return own is not None and all(own is not e.document for e in EXHIBITS.values())

    def _view(self) -> dict[str, Any]:
        return {key: value for key, value in self.settings.items() if key.endswith(VIEW_SETTINGS)}

    def _return_to(self, work: Work) -> None:
        kept = {k: value for k, value in work.settings.items() if not k.endswith(VIEW_SETTINGS)}
        self._move_to(replace(work, settings=kept | self._view()))

    def _move_to(self, work: Work) -> None:
        self.work, self.untuned, self.drag = work, {}, None
        self.seen, self.adjusting = None, set()


def visit() -> Visit:
    if "visit" not in st.session_state:
        st.session_state["visit"] = _arrival()
    current: Visit = st.session_state["visit"]
    return current


def _arrival() -> Visit:
    if not (token := st.query_params.get(LINK_KEY)):
        return Visit()
    try:
        workspace = read_link(token)
        return Visit(Work.saved_as(workspace, workspace.document()))
    except InputError as error:
        return Visit(notice=f"the link could not be opened: {error}")

"""A view: everything that a page shows, as plain data."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from fuzzycore.methods.comparison import Comparison
from fuzzycore.model.result import Result
from fuzzycore.model.scopes import Group
from fuzzycore.plots.style import Figure
from fuzzycore.views.answer import Answer
from fuzzycore.views.panel import Panel
from fuzzycore.views.parts import Chart, Fact, Part, Section
from fuzzycore.views.settings import Settings


class Summary(NamedTuple):
    """The answer in words, at the top of the page."""

    sentence: str = ""
    facts: Sequence[Fact] = ()
    note: str = ""
    result: Result | None = None
    """If the sentence is a result's, its status and its notes are shown too."""


@dataclass
class View:
    settings: Settings
    """These are the settings as the view read them, without those that did not fit."""
    summary: Summary = field(default_factory=Summary)
    faults: list[str] = field(default_factory=list)
    hints: list[str] = field(default_factory=list)
    is_stale: bool = False
    """The input has a fault, so the answer on show belongs to an earlier problem."""
    answer: Answer | None = None
    comparison: Comparison | None = None

    above: list[Part] = field(default_factory=list)
    """These controls stand above the panel of sliders, and those of `below` under it."""
    panel: Panel = field(init=False)
    below: list[Part] = field(default_factory=list)
    spreads_shown: Sequence[Group] = ()

    main: list[Part] = field(default_factory=list)
    """These stand beside the controls, from left to right."""
    main_widths: Sequence[int] = (8, 8)
    beneath: tuple[list[Part], ...] = field(default_factory=lambda: ([], [], []))
    """These stand under the controls, under the first main plot and under the second."""
    footer: list[Part] = field(default_factory=list)
    sections: dict[str, Section] = field(default_factory=dict)
    is_editor_last: bool = False

    def __post_init__(self) -> None:
        self.panel = Panel(f"sliders-{self.settings.page}", self.settings)

    @property
    def figures(self) -> dict[str, Figure]:
        """Return the figures that are on show without opening a section."""
        parts = (part for place in (self.main, *self.beneath) for part in place)
        return {part.name: part.figure for part in parts if isinstance(part, Chart)}

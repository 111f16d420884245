"""Everything about a method or a page that is not its solver or its script."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import reduce
from importlib.resources import files
from typing import Any, NamedTuple

from fuzzycore.engine.polygons import Plane
from fuzzycore.examples.models import example
from fuzzycore.formats.document import Document
from fuzzycore.methods.base import Method
from fuzzycore.model.problem import Problem
from fuzzycore.model.result import Result
from fuzzycore.model.scopes import GROUPS, Group
from fuzzycore.model.spreads import Spread, with_allowance, with_spread
from fuzzycore.plots.plans import Plan
from fuzzycore.plots.region import RegionPlot, default_plane, fuzzy_layers
from fuzzycore.plots.style import Figure
from fuzzycore.views.working import Steps

Change = Callable[[Problem], Problem]
ALPHA = 0.5
"""The cut that is drawn where no slider chooses one."""


@dataclass(frozen=True)
class Prompt:
    """Something to try. The tests check the claim of each."""

    label: str
    notice: str
    settings: dict[str, Any] = field(default_factory=dict)
    changes: tuple[Change, ...] = ()
    example: str = ""
    """Empty for the page's own example."""

    def document(self, usual_example: str) -> Document | None:
        if not (name := self.example or usual_example):
            return None
        start = example(name)
        changed = reduce(lambda problem, change: change(problem), self.changes, start.problem)
        return start.with_problem(changed) if self.changes else start


@dataclass(frozen=True)
class Exhibit:
    """An example in the gallery, and what it teaches."""

    name: str
    lesson: str
    settings: dict[str, Any] = field(default_factory=dict)
    is_from_paper: bool = False
    page: str = ""
    """Filled in from its record."""

    @property
    def document(self) -> Document:
        return example(self.name)


class Scene(NamedTuple):
    """What a record's figures are drawn from. The first plan is the result's."""

    problem: Problem
    options: Any
    result: Result
    plans: Sequence[Plan]

    @property
    def plane(self) -> Plane:
        return default_plane(self.problem, self.plans[0].x if self.plans else None)


def region_alone(scene: Scene) -> dict[str, Figure]:
    plot = RegionPlot(scene.problem, scene.plane, fuzzy_layers(scene.problem, ALPHA), scene.plans)
    return {"region": plot.figure(f"The region at α = {ALPHA}")}


@dataclass(frozen=True)
class Record:
    key: str
    """The page's URL and the name of its script; empty for a method with no page."""
    label: str
    title: str
    method: Method[Any] | None = None
    example: str = ""
    exhibits: tuple[Exhibit, ...] = ()
    prompts: tuple[Prompt, ...] = ()
    guide: tuple[str, str] | None = None
    """On the front page: what is uncertain, and what this page does about it."""
    suits: Callable[[Problem], str] = lambda problem: ""
    """Why this is the page for a problem, if it is."""
    approach: str = ""
    """How the plan was chosen, for a reader who has never seen the app."""
    figures: Callable[[Scene], dict[str, Figure]] = region_alone
    """Of a result with a plan. Those called image and region stand in for the usual ones."""
    working: Callable[[Problem, Any, Result], Steps] | None = None
    """From the problem to the LPs that gave an optimum."""
    known_as: str = ""
    """The method's usual name, beside the plain one."""
    source: str = ""
    solves_any: bool = False
    """Whether the page, with no method of its own, solves by whichever suits the problem."""
    look: Plan | None = None
    """The colour and symbol of its plan among others."""

    @property
    def full_label(self) -> str:
        return f"{self.label} ({self.known_as})" if self.known_as else self.label

    @property
    def script(self) -> str:
        return f"pages/{self.key}.py"

    @property
    def idea(self) -> str:
        """Markdown, with formulas between dollar signs."""
        return (files(__package__) / self.key / "idea.md").read_text("utf-8")


def spread(group: Group, amount: float, relative: bool = False) -> Change:
    return lambda problem: with_spread(problem, group, Spread(amount, relative))


def penalty(row: int, value: float) -> Change:
    return lambda problem: with_allowance(problem, "penalty", row, value)


NO_UNCERTAINTY = tuple(spread(group, 0) for group in GROUPS)

"""From a problem and its settings to its view. The app, reports and notebooks all start here."""

from collections.abc import Mapping
from copy import deepcopy
from typing import Any

from fuzzycore.formats.document import Document
from fuzzycore.methods.base import Refusal
from fuzzycore.model.errors import InputError
from fuzzycore.model.problem import Problem
from fuzzycore.plots.plans import Plan
from fuzzycore.plots.region import RegionPlot, default_plane, fuzzy_layers, has_region
from fuzzycore.plots.style import Figure
from fuzzycore.views.answer import Answer
from fuzzycore.views.page import ALPHA, Page
from fuzzycore.views.parts import Button, Link, OpenExample, Rewrite
from fuzzycore.views.registry import spec_of
from fuzzycore.views.sections import complete
from fuzzycore.views.settings import Settings
from fuzzycore.views.site import PAGES
from fuzzycore.views.spec import Spec
from fuzzycore.views.view import View


def view_of(
    key: str,
    document: Document | None = None,
    settings: Mapping[str, Any] | None = None,
    last_good: Answer | None = None,
    **more: Any,
) -> View:
    """Return the view of a page. None of the arguments is changed.

    `settings` are those of all pages, under keys such as penalty.alpha. If the input has a fault,
    the view shows `last_good` as stale. `more` are further fields of `Page`.
    """
    spec, own = PAGES[key], Settings(deepcopy(dict(settings or {})), key)
    if document is None:
        spec.show(view := View(own))
        return view
    more.setdefault("resting", document.problem)
    page = Page(own, document=document, method=spec.method, **more)
    if document.error:
        page.faults, page.is_stale = [document.error], True
    elif document.notes:
        page.hints.append(" ".join(document.notes))
    if question := own.words("question"):
        page.hints.append(f"The exercise: {question}")
    if spec.method and (refusal := spec.method.accepts(document.problem)):
        _refuse(page, spec, refusal)
        return page
    try:
        if spec.options:
            page.answer = _answered(page, spec, spec.options(page), last_good)
        spec.show(page)
        complete(page, spec_of(page.answer.method) if page.answer else None)
    except InputError as error:
        page.faults.append(str(error))
        page.above.append(_example_button(spec))
        page.main = []
    return page


def figures_of(answer: Answer) -> dict[str, Figure]:
    """Return the figures that the method's page draws of an answer without solving again."""
    problem, spec = answer.problem, spec_of(answer.method)
    settings, document = Settings({}, spec.key), Document(problem)
    page = Page(
        settings,
        answer=answer,
        document=document,
        resting=problem,
        method=answer.method,
        is_brief=True,
    )
    if answer.result.x:
        spec.show(page)
    figures = page.figures
    if has_region(problem) and "region" not in figures:
        figures["region"] = _region_alone(problem, answer.plans if answer.result.x else [])
    return figures


def _region_alone(problem: Problem, plans: list[Plan]) -> Figure:
    plane = default_plane(problem, plans[0].x if plans else None)
    plot = RegionPlot(problem, plane, fuzzy_layers(problem, ALPHA), plans)
    return plot.figure(f"The region at α = {ALPHA}")


def _answered(
    page: Page, spec: Spec, given: Mapping[str, object], last_good: Answer | None
) -> Answer:
    problem, method = page.problem, page.method
    assert method
    try:
        options = method.read_options(given)
        found = spec.solve(page, options) if spec.solve else page.solved(method, problem, options)
    except InputError as error:
        if last_good is None:
            raise
        page.faults.append(str(error))
        page.is_stale = True
        return last_good
    result = method.explained(problem, options, found)
    return Answer(method, problem, options, result, page.crisp() if result.x else None)


def _refuse(page: Page, spec: Spec, refusal: Refusal) -> None:
    page.faults.append(f"this page cannot take the problem: {refusal}")
    if fix := refusal.fix:
        page.above.append(Button(refusal.remedy, lambda _: Rewrite(fix), is_primary=True))
    page.above.append(_example_button(spec))
    for other in () if refusal.is_likely_misread else PAGES.values():
        if other.method and not other.method.accepts(page.problem):
            page.above.append(Link(other.key, f"{other.label} takes it as it is →"))


def _example_button(spec: Spec) -> Button:
    help = "Your own problem is kept, one click away"
    return Button("Open this page's example", lambda _: OpenExample(spec.example), help)

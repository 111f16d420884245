"""The page of ranked costs, and of the stratified compromise."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from fuzzycore.judging.measures import Measures
from fuzzycore.judging.regions import ranked
from fuzzycore.methods.ranking.solver import Strata, plans_by_ranking, strata_at, strata_by_alpha
from fuzzycore.model.result import Result
from fuzzycore.model.wording import listing, plan
from fuzzycore.numbers.rankings import MEANINGS, ROUBENS
from fuzzycore.numbers.trapezoids import Floats
from fuzzycore.plots.images import costs_figure, outcomes_figure
from fuzzycore.plots.plans import Plan, answer_plan, other_plan
from fuzzycore.plots.region import RegionPlot, fuzzy_layers
from fuzzycore.views.page import Page
from fuzzycore.views.parts import (
    Chart,
    Fact,
    Part,
    Text,
    charts,
    note,
    table,
)
from fuzzycore.views.ranking import figures as plots
from fuzzycore.views.ranking_controls import ranking_control

Groups = list[tuple[list[str], Floats]]


def options(page: Page) -> dict[str, Any]:
    page.offer_fuzziness()
    given: dict[str, Any] = {"mode": page.choose("mode")}
    given["ranking"] = ranking_control(page, "ranking", given["mode"] == "single")
    given["row_ranking"] = ranking_control(page, "row_ranking", bool(page.problem.rows.fuzzy.any()))
    page.panel.heading("Stratified compromise", "It balances the two ends of this cut.")
    given["alpha"] = page.slide("alpha")
    page.spreads(["objective"])
    return given


def show(page: Page) -> None:
    if page.is_brief:
        return
    problem, row_ranking, alpha = page.problem, page.options.row_ranking, page.options.alpha
    groups = page.computed(plans_by_ranking, problem.without_penalties(), row_ranking)
    strata = page.computed(strata_at, problem.without_penalties(), row_ranking, alpha)
    plans = shown_plans(page, page.result, groups, strata)
    page.summarise(facts(page, groups, strata) if page.result.x else ())
    page.plot(outcomes_figure(problem, plans), "image")
    crisp = ranked(problem, ROUBENS, row_ranking)
    region = partial(
        RegionPlot, crisp, page.plane(plans), fuzzy_layers(crisp, 1.0), plans, reach=1.1
    )
    page.region(lambda: region().figure("Where each plan lies"))
    page.sections = {
        "Each ranking's plan": lambda: by_ranking(page, groups),
        "The costs": lambda: [Chart(costs_figure(problem), "costs")],
        "The compromise, by α": lambda: by_alpha(page, strata, alpha),
    }


def shown_plans(page: Page, result: Result, groups: Groups, strata: Strata | None) -> list[Plan]:
    if page.options.mode == "stratified":
        return plots.strata_plans(strata) if strata else []
    plans = (
        [answer_plan(page.problem.vector(result.x), page.options.ranking.name)] if result.x else []
    )
    others = (other_plan(names[0], x, k) for k, (names, x) in enumerate(groups))
    return plans + [other for other in others if not (plans and np.allclose(other.x, plans[0].x))]


def facts(page: Page, groups: Groups, strata: Strata | None) -> list[Fact]:
    assert page.answer
    plan = page.answer.plan
    tried = sum(len(names) for names, _ in groups)
    found = [
        Fact("Worst case", plan.worst),
        Fact("Most possible", plan.likely),
        Fact("Best case", plan.best),
        Fact("Different plans", str(len(groups)), f"from {tried} rankings"),
    ]
    help = "How far the compromise comes towards the best for each end of the cut"
    return found + ([Fact("Stratified level", f"{strata.level:.3f}", help=help)] if strata else [])


def by_ranking(page: Page, groups: Groups) -> Iterator[Part]:
    judged = ((names, x, Measures.of(page.problem, x)) for names, x in groups)
    yield table(
        ["Rankings", "Plan", "Worst case", "Most possible", "Expected", "Best case"],
        (
            [listing(names, 9), plan(page.problem.named(x)), m.worst, m.likely, m.expected, m.best]
            for names, x, m in judged
        ),
        digits=5,
    )
    used = dict.fromkeys(name.partition("(")[0] for names, _ in groups for name in names)
    yield note(
        " ".join(f"{name} is {MEANINGS[name]}." for name in used)
        + " interval(0,1) is the lowest cost, and interval(0,0) the highest."
    )


def by_alpha(page: Page, strata: Strata | None, alpha: float) -> Iterator[Part]:
    found = page.computed(strata_by_alpha, page.problem, page.options.row_ranking)
    if not (strata and found):
        yield Text("One end of the cut has no best plan, so there is no compromise.")
        return
    ends = plots.ends_figure(page.problem, plots.strata_plans(strata), alpha)
    yield from charts({"ends": ends} | plots.by_alpha_figures(page.problem, found, alpha))
    yield note("Solved at α = 0, 0.05, …, 1.")

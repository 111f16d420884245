"""Vector ranking and the exact Pareto set."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import streamlit as st

from fuzzycore.formats.results import points_csv, points_table
from fuzzycore.methods.common.criteria import criteria_of, values_at
from fuzzycore.methods.common.reporting import out_of_time
from fuzzycore.methods.common.weights import finest_divisions
from fuzzycore.methods.fallback import best_known
from fuzzycore.methods.pareto.options import ParetoOptions
from fuzzycore.methods.pareto.plans import ParetoSet, set_in_time
from fuzzycore.methods.pareto.solver import PARETO, ParetoResult, choose
from fuzzycore.methods.pareto.verdicts import MEANINGS, Verdict, classify, supporting_weights
from fuzzycore.model.problem import Problem
from fuzzycore.model.result import Result
from fuzzycore.model.wording import count, figure, plan
from fuzzycore.numbers.trapezoids import Floats
from fuzzycore.plots.images import costs_figure, outcomes_figure
from fuzzycore.plots.plans import Plan, answer_plan, other_plan
from fuzzycore.reports.markup import Fact
from fuzzycore.ui.controls.chart import chart
from fuzzycore.ui.controls.display import note, say, table, typeset
from fuzzycore.ui.controls.rankings import ranking_control, vector_control
from fuzzycore.ui.running.solving import computed
from fuzzycore.ui.shell.page import Page, run_page
from fuzzycore.views.pareto import figures as plots
from fuzzycore.views.tables import Cell


def look_up(problem: Problem, options: ParetoOptions) -> Result:
    found = computed(set_in_time, problem, options.rankings, options.row_ranking)
    result = choose(problem, found, options) if found else out_of_time()
    # Without whole numbers a set that was cut short is large, and a look-up must stay quick.
    if result.status == "limit" and (found is None or problem.integer.any()):
        return computed(best_known, problem, PARETO, options, result)
    return result


def show(page: Page) -> None:
    if len(page.problem.objectives) == 1:
        page.offer_fuzziness()
    rankings = vector_control(page)
    criteria = criteria_of(page.problem, rankings)
    labels = [f"{'↑' if c.sense == 'max' else '↓'} {c.name}" for c in criteria]
    page.panel.heading(
        "Weights", "How much each counts." + " Or click the map." * (len(labels) in (2, 3))
    )
    weights = page.panel.weights(labels, [1 / len(labels)] * len(labels), most=1)
    page.panel.heading("Grid sweep", "What trying only a grid of weights would miss.")
    finest = min(40, finest_divisions(len(labels), 5000))
    divisions = int(
        page.panel.setting("grid", "grid steps", (0, finest), 0, "0 hides the grid", step=1)
    )
    with page.below:
        normalize = page.settings.toggle(
            "normalize",
            "Scale by range",
            "Divide each objective by its range over the set, so that units do not matter",
        )
    row_ranking = ranking_control(
        page, "row_ranking", "Rank fuzzy rows by", bool(page.problem.rows.fuzzy.any())
    )
    result = page.solve(
        look_up, rankings=rankings, weights=weights, normalize=normalize, row_ranking=row_ranking
    )
    if not isinstance(result, ParetoResult):
        (page.answer if result.x else page.without_plan)(result)
        return
    found, used = result.found, np.array(page.options.weights)
    plans = [answer_plan(found.program.vector(result.x), "chosen plan")] if result.x else []
    plane = page.plane(plans)
    for point in page.points.ask(most=1):
        verdict = classify(found.program, point.x)
        page.hints.append(judgement(found, point, verdict))
        plans += (
            [point]
            if verdict.better is None
            else [point, other_plan("dominates it", verdict.better, 2)]
        )
    sweep = found.swept(divisions) if divisions else None
    page.answer(result, facts(result, used, sweep))

    def pick_weights(across: float, up: float) -> None:
        page.settings.set("weights", plots.weights_at(used, across, up))

    page.main(
        plots.weight_map(found, used, result.chosen, sweep),
        "weights",
        pick_weights if len(used) > 1 else None,
    )
    page.main(plots.objectives_figure(found, plans, sweep), "objectives")
    region = partial(plots.region_figure, found, plane, plans)
    page.region(region, page.points.picker(plane, found.program), is_main=False)
    fuzziest = max(
        range(len(page.problem.objectives)), key=lambda k: page.problem.objectives[k].is_fuzzy
    )
    page.under(2, outcomes_figure(page.problem, plans, objective=fuzziest), "image")
    page.tabs(
        {
            "Every plan": lambda: every_plan(found),
            "Costs and their ranks": lambda: ranks(page, found),
        }
    )


def facts(result: ParetoResult, weights: Floats, sweep: plots.Sweep) -> list[Fact]:
    found = result.found
    reached = "" if sweep is None else f"the grid finds {len(sweep[1]):,}"
    total = Fact("Non-dominated vertices", f"{len(found.points):,}", reached)
    if result.chosen is None or result.values is None:
        return [total]
    stays = [
        f"holds for weights {low:.2g} to {figure(high, 2)}"
        if result.status == "optimal" and len(weights) > 1
        else ""
        for low, high in found.weight_ranges(result.chosen, weights)
    ]
    help = "The plan stays the same while this weight moves within the range, and the others stay"
    values = zip(found.criteria, result.values.values(), stays, strict=True)
    return [
        *(Fact(f"{c.name} ({c.sense})", figure(v, 4), stay, help) for c, v, stay in values),
        total,
    ]


def judgement(found: ParetoSet, point: Plan, verdict: Verdict) -> str:
    program = found.program
    words = (
        f"Your point, {plan(program.named(point.x))}, is {verdict.kind}: {MEANINGS[verdict.kind]}."
    )
    if verdict.better is not None:
        words += f" {plan(program.named(verdict.better))} dominates it."
    if verdict.kind not in ("infeasible", "dominated"):
        weights = supporting_weights(found, values_at(program, point.x))
        shares = "" if weights is None else ", ".join(figure(weight, 3) for weight in weights)
        words += f" It wins or ties at the weights {shares}." if shares else " No weights reach it."
    return words


def every_plan(found: ParetoSet) -> None:
    names, variables = [c.name for c in found.criteria], found.program.variables
    if len(variables) <= 8:
        table(*points_table(found.points, names))
    else:
        lines: Iterator[list[Cell]] = (
            [k, *p.values, ", ".join(f"{w:.2f}" for w in p.weights), plan(p.x)]
            for k, p in enumerate(found.points, 1)
        )
        table(["plan", *names, "weights", "values"], lines)
    label = f"Download {count(len(found.points), 'plan')} as CSV"
    st.download_button(
        label,
        partial(points_csv, found.points, names),
        "pareto-set.csv",
        "text/csv",
        on_click="ignore",
    )


def ranks(page: Page, found: ParetoSet) -> None:
    left, right = st.columns(2, gap="medium")
    with left:
        for k, objective in enumerate(page.problem.objectives):
            if objective.is_fuzzy:
                chart(costs_figure(page.problem, k), f"costs-{k}", height="19rem")
        objectives = found.program.objectives
        table(
            ["Cost of", *(objective.name for objective in objectives)],
            (
                [name, *(o.numerator[j, 0] for o in objectives)]
                for j, name in enumerate(page.problem.variables)
            ),
        )
    with right:
        say("The ranks make this multi-objective LP:")
        typeset(found.program, digits=4)
        note("Every row is hard here, whatever its penalty or tolerance.")


run_page("pareto", show)

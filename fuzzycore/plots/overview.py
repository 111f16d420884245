"""The main figures of any result, for a report made without a page."""

from typing import Any

from fuzzycore.judging.outcome import Outcome
from fuzzycore.methods.comparison import Comparison
from fuzzycore.methods.crisp import crisp_optimum
from fuzzycore.methods.frank_wolfe import FrankWolfeResult
from fuzzycore.methods.goal import GoalResult
from fuzzycore.methods.pareto import ParetoResult
from fuzzycore.model.problem import Problem
from fuzzycore.model.result import Result
from fuzzycore.plots import fractional, frank_wolfe, goal, pareto, penalty, tolerance
from fuzzycore.plots.comparison import compared_plans, region_figure
from fuzzycore.plots.images import outcomes_figure, risk_figure
from fuzzycore.plots.plans import answer_plan, crisp_plan
from fuzzycore.plots.region import RegionPlot, default_plane, fuzzy_layers
from fuzzycore.plots.style import Figure

ALPHA = 0.5


def overview(method: str, problem: Problem, options: Any, result: Result) -> list[Figure]:
    x = problem.vector(result.x) if result.x else None
    plans = [] if x is None else [answer_plan(x, "the plan" if method == "crisp" else "the answer")]
    plane = default_plane(problem, x)
    if isinstance(result, FrankWolfeResult):
        region = frank_wolfe.region_plot(problem, plane, plans).figure("The region")
        return [frank_wolfe.value_figure(problem, result.levels), region]
    if isinstance(result, ParetoResult):
        found, weights = result.found, options.weights_for(len(result.found.criteria))
        return [
            pareto.weight_map(found, weights, result.chosen),
            pareto.objectives_figure(found, plans),
            pareto.region_figure(found, plane, plans),
        ]
    if method != "crisp" and (baseline := crisp_optimum(problem)) is not None:
        plans.append(crisp_plan(baseline))
    region = RegionPlot(problem, plane, fuzzy_layers(problem, ALPHA), plans).figure(
        f"The region at α = {ALPHA}"
    )
    if x is None or problem.is_curved:
        return [region]
    if isinstance(result, GoalResult):
        return [
            region,
            *(goal.membership_figure(part, x) for part in result.goals if not part.is_constant),
        ]
    plans = [plan for plan in plans if Outcome(problem, plan.x).is_defined]
    if method == "penalty":
        expected = [Outcome(problem, plan.x).expected for plan in plans]
        target = 0.0 if problem.objective.sense == "max" else None
        return [
            risk_figure(problem, plans, expected, ALPHA, target),
            penalty.region_figure(problem, plane, plans, ALPHA),
        ]
    if method == "fractional":
        region = fractional.region_figure(problem, plane, plans, options.corner_weights, ALPHA)
        return [fractional.triangles_figure(problem, plans), region]
    curve = [tolerance.curve_figure(problem, result, {}, None)] if result.curve else []
    return [*curve, outcomes_figure(problem.without_penalties(), plans), region]


def comparison_overview(problem: Problem, comparison: Comparison, objective: int) -> list[Figure]:
    plans = compared_plans(problem, comparison)
    plane = default_plane(problem, plans[0].x if plans else None)
    return [
        outcomes_figure(problem, plans, objective=objective),
        region_figure(problem, plane, plans, ALPHA),
    ]

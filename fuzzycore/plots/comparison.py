"""The figures of a comparison."""

from fuzzycore.engine.polygons import Plane
from fuzzycore.methods.comparison import Comparison
from fuzzycore.model.problem import Problem
from fuzzycore.plots import frank_wolfe
from fuzzycore.plots.plans import Plan, answer_plan, crisp_plan, other_plan
from fuzzycore.plots.region import RegionPlot, fuzzy_layers
from fuzzycore.plots.style import Figure


def compared_plans(problem: Problem, comparison: Comparison) -> list[Plan]:
    """The crisp and the penalty plan keep the colours that they have on their own pages."""
    plans = []
    for k, (names, judged) in enumerate(comparison.distinct()):
        x, name = problem.vector(judged.x), names[0] + (f" +{len(names) - 1}" if names[1:] else "")
        own = {"crisp": crisp_plan(x), "penalty": answer_plan(x)}
        plans.append(own.get(names[0], other_plan(name, x, k - 2))._replace(name=name))
    return plans


def region_figure(problem: Problem, plane: Plane, plans: list[Plan], alpha: float) -> Figure:
    if problem.is_curved and len(problem.objectives) == 1:
        return frank_wolfe.region_plot(problem, plane, plans).figure("The region")
    return RegionPlot(problem, plane, fuzzy_layers(problem, alpha), plans, reach=1.3).figure(
        f"The region at α = {alpha:g}"
    )

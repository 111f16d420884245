"""Draw the figures that compare the methods' plans."""

from collections.abc import Mapping
from itertools import count

from fuzzycore.engine.polygons import Plane
from fuzzycore.methods.comparison import Comparison
from fuzzycore.model.problem import Problem
from fuzzycore.plots.plans import Plan, other_plan
from fuzzycore.plots.region import RegionPlot, fuzzy_layers
from fuzzycore.plots.style import Figure
from fuzzycore.views.frank_wolfe import figures as frank_wolfe


def compared_plans(
    problem: Problem, comparison: Comparison, looks: Mapping[str, Plan | None]
) -> list[Plan]:
    """Give each distinct plan its method's look, so that its colour stays as others come and go."""
    plans, others = [], count()
    for names, judged in comparison.distinct():
        x, name = problem.vector(judged.x), names[0] + (f" +{len(names) - 1}" if names[1:] else "")
        look = looks.get(names[0])
        look = look or other_plan("", x, next(others))._replace(symbol="star", dash="dashdot")
        plans.append(look._replace(name=name, x=x))
    return plans


def region_figure(problem: Problem, plane: Plane, plans: list[Plan], alpha: float) -> Figure:
    if problem.is_nonlinear and len(problem.objectives) == 1:
        return frank_wolfe.region_plot(problem, plane, plans).figure("The region")
    plot = RegionPlot(problem, plane, fuzzy_layers(problem, alpha), plans, reach=1.3)
    return plot.figure(f"The region at α = {alpha:g}")

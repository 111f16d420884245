"""Draw the figures of the fractional penalty method."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from fuzzycore.engine.polygons import Plane
from fuzzycore.judging.outcome import Outcome
from fuzzycore.methods.fractional.triangles import Compromise, mean_on, three_corners
from fuzzycore.model.problem import Problem
from fuzzycore.numbers.trapezoids import Floats
from fuzzycore.plots import style
from fuzzycore.plots.images import outcome_outline, shapes_figure, trapezoid
from fuzzycore.plots.plans import Plan
from fuzzycore.plots.region import RegionPlot, fuzzy_layers
from fuzzycore.plots.style import MUTED, REGION, Figure
from fuzzycore.plots.tradeoffs import Cloud, parallel_figure, plan_clouds

CORNER_NAMES = ("lowest, z¹", "most possible, z²", "highest, z³")


def triangles_figure(problem: Problem, plans: Sequence[Plan]) -> Figure:
    title = "The outcome, and the paper's triangle"
    if not plans:
        return style.message_figure(title, "There is no plan to judge.")
    traces = []
    for plan in reversed(plans):
        traces.append(outcome_outline(problem, plan._replace(dash="solid")))
        corners = Outcome(problem, plan.x).corners
        marker = {"symbol": plan.symbol, "size": 8}
        look = {"width": 1.5, "dash": "dash", "marker": marker}
        traces.append(trapezoid(corners, "", plan.colour, 0.0, **look))
    traces.append(style.line([np.nan], [np.nan], "its triangle", MUTED, 1.5, "dash"))
    return shapes_figure(title, problem.objective.name, traces)


def region_figure(
    problem: Problem, plane: Plane, plans: Sequence[Plan], weights: Floats, alpha: float
) -> Figure:
    plot = RegionPlot(problem, plane, fuzzy_layers(problem, alpha), plans)
    plot.contours("equal mean", partial(mean_on, problem, weights))
    return plot.figure(f"The region at α = {alpha:g}")


def trade_off_figures(
    problem: Problem, plane: Plane, plans: Sequence[Plan], found: Sequence[Compromise]
) -> tuple[Figure, Figure]:
    clouds = [Cloud("non-dominated", np.array([c.corners for c in found]), REGION)]
    clouds += plan_clouds(plans, [three_corners(problem, plan.x) for plan in plans])
    signs = [problem.objective.sign] * 3
    points = np.array([compromise.x for compromise in found])
    plot = RegionPlot(problem, plane, fuzzy_layers(problem, 1.0)[:1], plans, list(points), 1.15)
    return (
        parallel_figure("What one corner gains, another loses", CORNER_NAMES, signs, clouds),
        plot.dots(points, "non-dominated", REGION).figure("The plans that the weights reach"),
    )

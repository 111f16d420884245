"""Labels for a region's vertices: where each is, and what the objectives are there."""

from typing import Any

import numpy as np

from fuzzycore.engine.polygons import Plane, Window, polygon
from fuzzycore.engine.tolerances import TIE
from fuzzycore.judging.outcome import Outcome
from fuzzycore.model.problem import Problem
from fuzzycore.model.wording import bare_figure, figure
from fuzzycore.numbers.trapezoids import Floats
from fuzzycore.plots import style

MOST_VERTICES = 12
MOST_OBJECTIVES = 2
_LOOK = {"yanchor": "bottom", "align": "left", "yshift": 5, "bgcolor": style.PAPER, "opacity": 0.9}


def vertex_labels(
    problem: Problem, plane: Plane, halfplanes: tuple[Floats, Floats], window: Window
) -> list[dict[str, Any]]:
    """At the most possible values. Where an open region leaves the window, it has no vertex."""
    (lows, highs), size, labels = np.transpose(window), np.ptp(window, axis=1), []
    (left, bottom), (right, top) = lows - size, highs + size
    corners = polygon(*halfplanes, ((left, right), (bottom, top)))
    corners = np.where(np.abs(corners) < TIE * size, 0.0, corners)
    for corner in corners[((corners >= lows) & (corners <= highs)).all(axis=1)][:MOST_VERTICES]:
        lines = [f"({', '.join(bare_figure(value, 4) for value in corner)})"]
        for k, objective in enumerate(problem.objectives[:MOST_OBJECTIVES]):
            with np.errstate(all="ignore"):
                core = Outcome(problem, plane.point(*corner), k).objective_cuts(np.ones(1))
                lines.append(f"{style.plain(objective.name, 14)} {figure(float(np.mean(core)), 4)}")
        side = "left" if corner[0] < highs[0] - size[0] / 5 else "right"
        labels.append(style.label(corner[0], corner[1], "<br>".join(lines), xanchor=side) | _LOOK)
    return labels

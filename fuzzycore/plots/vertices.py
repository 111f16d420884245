"""Label a region's vertices with where each is, and what the objectives are there."""

from string import ascii_uppercase
from typing import Any

import numpy as np

from fuzzycore.engine.polygons import Plane, Window, polygon
from fuzzycore.engine.tolerances import TIE, TINY
from fuzzycore.judging.outcome import Outcome
from fuzzycore.model.problem import Problem
from fuzzycore.model.wording import bare_figure, figure
from fuzzycore.numbers.trapezoids import Floats
from fuzzycore.plots import style

MOST_VERTICES = 12
MOST_OBJECTIVES = 2
CLEAR_PIXELS = 15
"""A vertex's letter stands this far from it, so that a plan's mark there stays in sight."""
_TOP_RIGHT = {"xref": "paper", "yref": "paper", "xanchor": "right", "yanchor": "top"}


def vertices_in(plane: Plane, halfplanes: tuple[Floats, Floats], window: Window) -> dict[str, Any]:
    """Return the vertices for a figure's `meta`. Crossing the window's edge makes no vertex."""
    (lows, highs), size = np.transpose(window), np.ptp(window, axis=1)
    (left, bottom), (right, top) = lows - size, highs + size
    corners = polygon(*halfplanes, ((left, right), (bottom, top)))
    corners = np.where(np.abs(corners) < TIE * size, 0.0, corners)
    corners = corners[((corners >= lows) & (corners <= highs)).all(axis=1)][:MOST_VERTICES]
    plans = [plane.point(*corner).tolist() for corner in corners]
    return {"vertices": corners.tolist(), "vertex_plans": plans} if plans else {}


def label_vertices(region: style.Figure, problem: Problem) -> None:
    """Put a letter inside each vertex and add a key, since full labels would cover each other."""
    layout, objectives = region["layout"], problem.objectives[:MOST_OBJECTIVES]
    corners, plans = (np.array(layout["meta"][part]) for part in ("vertices", "vertex_plans"))
    spans = np.ptp([layout[axis]["range"] for axis in ("xaxis", "yaxis")], axis=1)
    inward = (corners.mean(axis=0) - corners) / spans
    shifts = CLEAR_PIXELS * inward / (np.hypot(*inward.T)[:, None] + TINY)
    names = ", ".join(style.plain(objective.name, 14) for objective in objectives)
    lines, letters = [f"most possible {names}" if problem.is_fuzzy else names], []
    vertices = zip(ascii_uppercase, corners, plans, shifts.tolist(), strict=False)
    for letter, corner, x, (across, up) in vertices:
        outcomes = (Outcome(problem, x, k) for k in range(len(objectives)))
        with np.errstate(all="ignore"):
            cores = (outcome.objective_cuts(np.ones(1)) for outcome in outcomes)
            values = "; ".join(figure(float(np.mean(core)), 4) for core in cores)
        place, bold = ", ".join(bare_figure(value, 4) for value in corner), f"<b>{letter}</b>"
        lines.append(f"{bold} ({place}): {values}")
        letters.append(style.label(corner[0], corner[1], bold, xshift=across, yshift=up))
    text = "<br>".join(lines)
    key = style.label(1, 1, text, bgcolor=style.PAPER, opacity=0.92, align="left") | _TOP_RIGHT
    key["font"] = {"color": style.INK, "size": 11}
    layout["annotations"] = [*layout.get("annotations", ()), *letters, key]

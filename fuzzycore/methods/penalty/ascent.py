"""The gradient ascent of Jamison and Lodwick's section 5, kept step by step."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import scipy

from fuzzycore.engine.budget import budget
from fuzzycore.engine.polyhedron import Polyhedron
from fuzzycore.engine.tolerances import NOISE, ROUNDING, SEARCH_GAP, TIE
from fuzzycore.judging.regions import residuals
from fuzzycore.methods.penalty.expectation import Expectation, crossing
from fuzzycore.model.problem import Problem, Sparse
from fuzzycore.numbers.trapezoids import Floats, negate

FARTHEST = 1e15


@dataclass(frozen=True)
class Step:
    x: Floats
    value: float
    gradient: Floats
    length: float
    """The multiple of the gradient by which the ascent leaves this point; 0 at the last."""


class RowSide(NamedTuple):
    """Where one side of a soft row stands in the paper's steps one and two."""

    name: str
    pessimistic_set: str
    pessimistic_level: float | None
    optimistic_set: str
    optimistic_level: float | None


def ascend(
    expectation: Expectation,
    region: Polyhedron,
    start: Floats,
    *,
    step: float,
    smoothing: float,
    most_steps: int,
) -> list[Step]:
    """Climb from a point of the region, and return the path. A `step` of 0 searches the line."""
    normals, offsets = region.halfspaces()
    sizes = abs(normals)
    path, x = [], start
    for number in range(most_steps + 1):
        _, gradient = expectation.with_gradient(x, smoothing)
        room = offsets - normals @ x
        touching = room <= TIE * (sizes @ np.abs(x) + np.abs(offsets))
        direction = _along_walls(gradient, normals[touching])
        rates = normals @ direction
        closing = ~touching & (rates > 0)
        longest = float((room[closing] / rates[closing]).min(initial=FARTHEST))
        is_flat = np.abs(direction).max() <= SEARCH_GAP * np.abs(expectation.linear).max()
        length = 0.0
        if not (is_flat or number == most_steps or budget().spent):
            length = min(step, longest) or _search_line(
                expectation, x, direction, longest, smoothing
            )
        following = np.clip(x + length * direction, region.lower, region.upper)
        has_stalled = np.abs(following - x).max() <= NOISE * np.abs(x).max()
        path.append(Step(x, expectation.value(x), gradient, 0.0 if has_stalled else length))
        if has_stalled:
            break
        x = following
    return path


def row_sides(problem: Problem, x: Floats) -> list[RowSide]:
    """Return the sets Ω, Ψ, Γ, Λ and the crossing levels. An equality counts as two rows."""
    rows, sides = problem.rows, []
    for i, residual in enumerate(residuals(problem, x)):
        if not rows.has_penalty[i]:
            continue
        readings = {"<=": [("", residual)], ">=": [("", negate(residual))]}.get(
            str(rows.senses[i]), [(" (over)", residual), (" (under)", negate(residual))]
        )
        for ending, (a, b, c, d) in readings:
            worst = "Ψ" if c >= 0 else "Ω" if d >= 0 else ""
            best = "Λ" if a >= 0 else "Γ" if b >= 0 else ""
            worst_level, best_level = crossing(np.array([[d, a], [c, b]])).tolist()
            at_worst = worst, worst_level if worst == "Ω" else None
            at_best = best, best_level if best == "Γ" else None
            sides.append(RowSide(rows.names[i] + ending, *at_worst, *at_best))
    return sides


def _along_walls(gradient: Floats, walls: Sparse) -> Floats:
    """Return the nearest direction to the gradient that leaves through no wall."""
    if not (walls @ gradient > 0).any():
        return gradient
    if (np.diff(walls.indptr) == 1).all():
        direction = gradient.copy()
        direction[walls.indices[walls @ gradient > 0]] = 0.0
        return direction
    normals = walls.toarray().T
    return np.asarray(
        gradient - normals @ scipy.optimize.nnls(normals, gradient, maxiter=50 * walls.shape[0])[0]
    )


def _search_line(
    expectation: Expectation, x: Floats, direction: Floats, longest: float, smoothing: float
) -> float:
    """Return the best step length. EA is concave, so its slope changes sign only once."""

    def slope(length: float) -> float:
        return float(expectation.with_gradient(x + length * direction, smoothing)[1] @ direction)

    high = min(longest, (np.abs(x).max() or 1.0) / np.abs(direction).max())
    while (rising := slope(high) > 0) and high < longest:
        high = min(longest, 4 * high)
    if rising or slope(0.0) <= 0:
        return high if rising else 0.0
    return float(scipy.optimize.brentq(slope, 0.0, high, xtol=ROUNDING * high, disp=False))

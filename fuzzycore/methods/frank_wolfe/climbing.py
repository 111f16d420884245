"""Frank–Wolfe with full correction, which converges where the plain method zigzags."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np

from fuzzycore.engine.budget import Unfinished, budget
from fuzzycore.engine.linear import LinearSolver
from fuzzycore.engine.mixtures import best_mixture
from fuzzycore.engine.tolerances import EPSILON, NOISE, SMALL_SHARE
from fuzzycore.methods.frank_wolfe.moves import best_share, corrected
from fuzzycore.methods.frank_wolfe.program import NUDGES, Program
from fuzzycore.numbers.trapezoids import Floats

MOST_STEPS = 400
RUNAWAY = 1e11
"""A plan that still improves this many times farther out than the problem's own numbers."""
HUGE = 1e100
"""No value of a real problem; soon after it, floats overflow."""
Ending = Literal["stationary", "limit", "runaway", "pole"]


@dataclass(frozen=True)
class Climb:
    ending: Ending
    points: list[Floats]
    gaps: list[float]
    """What the linearised objective still promised at each point."""
    value: float

    @property
    def x(self) -> Floats:
        return self.points[-1]

    @property
    def is_endless(self) -> bool:
        return self.ending in ("runaway", "pole")


def first_reach(program: Program, x: Floats) -> float:
    """Return the first move limit, which is about as far as the rows lie from the origin."""
    region = program.region
    sides = np.where(np.isfinite(region.row_upper), region.row_upper, region.row_lower)
    sizes = abs(region.matrix).sum(axis=1)
    farthest = np.abs(sides[sizes > 0] / sizes[sizes > 0]).max(initial=0.0)
    return float(max(np.abs(x).max(), farthest)) or 1.0


def climb(program: Program, start: Floats, gap: float = NOISE / 10) -> Climb:
    climber = _Climber(program, start)
    try:
        ending = climber.run(gap)
    except Unfinished:
        ending = "limit"
    return Climb(ending, climber.points, climber.gaps, climber.value)


class _Climber:
    def __init__(self, program: Program, start: Floats) -> None:
        self.program = program
        self.points: list[Floats] = [start]
        self.gaps: list[float] = []
        self.value = program.objective.value(start)
        self.unit = self.reach = first_reach(program, start)
        self.atoms, self.shares = start[None, :], np.ones(1)
        self.solver = None if program.curves else LinearSolver(program.region)

    def run(self, gap: float) -> Ending:
        program = self.program
        for _ in range(MOST_STEPS):
            budget().check()
            x = self.points[-1]
            gradient = program.smooth(program.objective, x)[1]
            if self._has_run_away(x):
                return "runaway"
            gradient = np.nan_to_num(gradient, posinf=1e9, neginf=-1e9)
            vertex = self._vertex(x, gradient)
            self.gaps.append(max(0.0, float(gradient @ (vertex - x))))
            if self.gaps[-1] <= gap * program.objective.size(x):
                return "stationary"
            is_infinite = program.objective.value(vertex) == np.inf
            if is_infinite and program.undefined_at(vertex) and program.is_feasible(vertex):
                is_overflow = program.objective.value((x + vertex) / 2) > 1e20
                self.points.append(vertex)
                return "runaway" if is_overflow else "pole"
            if not any(self._accept(x, move) for move in self._moves(x, vertex)):
                return "stationary"
        return "limit"

    def _has_run_away(self, x: Floats) -> bool:
        """Return whether x is far out, and no point further on that way is any worse."""
        if self.value > HUGE or np.abs(x).max() > HUGE**0.5:
            return True
        if np.abs(x).max() <= RUNAWAY * max(self.unit, 1.0):
            return False
        beyond = x + 10.0 ** np.arange(6, 40, 6)[:, None] * (x - self.points[0])
        return not (self.program.objective.values(beyond) < self.value).any()

    def _vertex(self, x: Floats, gradient: Floats) -> Floats:
        """Solve the linear subproblem, with move limits if it is unbounded or has tangents."""
        if self.solver and (best := self.solver.maximize_in_full(gradient)).found:
            return best.x
        limited = self.program.within(x, self.reach, self.program.linearised(x))
        best = LinearSolver(limited).maximize_in_full(gradient)
        return best.x if best.found else x

    def _moves(self, x: Floats, vertex: Floats) -> Iterator[Floats | None]:
        """Yield ways to go on from x, each tried only if the one before gained nothing."""
        program = self.program
        if not program.curves:
            yield self._mixed(x, vertex)
        for share in (1.0, 0.1, SMALL_SHARE) if program.curves else (1.0,):
            self.atoms = np.empty((0, len(x)))
            yield corrected(program, x, share * self.reach)
        if program.curves:
            yield from (x + share * (vertex - x) for share in 0.5 ** np.arange(12))
        # Where the gradient is infinite it can point along a wall on which nothing is gained.
        if not np.isfinite(program.tangent(program.objective, x)[1]).all():
            yield x + best_share(program, x, program.inside) * (program.inside - x)

    def _mixed(self, x: Floats, vertex: Floats) -> Floats:
        """Search the line, and then return the best mixture of all the vertices in use."""
        if not len(self.atoms):
            self.atoms, self.shares = x[None, :], np.ones(1)
        share, kept = best_share(self.program, x, vertex), self.shares > 0
        self.atoms = np.vstack([self.atoms[kept], vertex])
        self.shares = np.append((1 - share) * self.shares[kept], share)
        if len(self.atoms) > 2:
            self.shares = best_mixture(
                partial(self.program.smooth, self.program.objective), self.atoms, self.shares
            )
        return np.asarray(self.shares @ self.atoms)

    def _accept(self, x: Floats, move: Floats | None) -> bool:
        program = self.program
        if move is None:
            return False
        move = np.clip(move, program.region.lower, program.region.upper)
        if np.isnan(value := program.objective.value(move)):  # as x log x at 0
            move = move + NUDGES[0] * (program.inside - move)
            value = program.objective.value(move)
        if not value > self.value + EPSILON * abs(self.value) or program.broken_curves(move):
            return False
        if np.abs(move - x).max() > 0.5 * self.reach:
            self.reach *= 8
        self.points.append(move)
        self.value = value
        return True

"""Linear and mixed-integer programs, with answers that hold in the region's own numbers."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from fuzzycore.engine.highs import ScaledSolver, Solution
from fuzzycore.engine.milp import maximize_milp
from fuzzycore.engine.polyhedron import Polyhedron
from fuzzycore.engine.refining import maximize_refined
from fuzzycore.engine.tolerances import ROUNDING
from fuzzycore.model.problem import Sparse
from fuzzycore.numbers.trapezoids import Floats


class LinearSolver:
    """Maximises over one region, again and again. Without integers it starts warm."""

    def __init__(self, region: Polyhedron, *, only_costs_change: bool = False) -> None:
        self._region, self._only_costs_change = region, only_costs_change
        self._is_mixed = bool(region.integer.any())

    @cached_property
    def scaled(self) -> ScaledSolver:
        """Return the LP in HiGHS, for its prices and for quick unchecked solves."""
        return ScaledSolver(self._region, only_costs_change=self._only_costs_change)

    def maximize(self, cost: Floats) -> Solution:
        if self._is_mixed:
            return maximize_milp(self._region, cost)
        return maximize_refined(self.scaled, self._region, cost)

    def maximize_in_full(self, cost: Floats) -> Solution:
        """Maximise, and raise if the solve stopped before it finished."""
        return self.maximize(cost).finished()

    def add_rows(self, matrix: Sparse, lower: ArrayLike, upper: ArrayLike) -> None:
        if not self._is_mixed:
            self.scaled.add_rows(matrix, lower, upper)
        self._region = self._region.with_rows(matrix, lower, upper)

    def set_bounds(self, column: int, lower: float, upper: float) -> None:
        if not self._is_mixed:
            self.scaled.set_bounds(column, lower, upper)
        self._region = self._region.with_bounds(column, lower, upper)


def maximize(region: Polyhedron, cost: Floats) -> Solution:
    return LinearSolver(region).maximize(cost)


def any_point(region: Polyhedron) -> Solution:
    return LinearSolver(region).maximize_in_full(np.zeros(region.width))


def rising_direction(region: Polyhedron, cost: Floats) -> Floats:
    """Return the ray along which cost·x rises fastest, with 1 as its largest entry."""
    ray = LinearSolver(region.directions()).maximize_in_full(cost).x
    return ray / (np.abs(ray).max(initial=0.0) or 1.0)


def unit_direction(direction: Floats) -> Floats:
    largest = np.abs(direction).max(initial=0.0)
    return np.where(np.abs(direction) > ROUNDING * largest, direction / (largest or 1.0), 0.0)

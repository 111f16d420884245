"""A sequence of LPs, each solved on just the rows and columns that have come to matter.

A warm start in HiGHS costs a pass over the whole matrix, however little changes. The small LP's
answer is checked against the rows and columns left out, so it is the whole LP's answer.
"""

from dataclasses import replace

import numpy as np

from fuzzycore.engine.highs import ScaledSolver, Solution
from fuzzycore.engine.linear import LinearSolver
from fuzzycore.engine.polyhedron import Polyhedron
from fuzzycore.engine.tolerances import NOISE, TINY
from fuzzycore.numbers.trapezoids import Flags, Floats

LEAST_ENTRIES = 5_000
SPARE = 6
"""How many of the nearest rows and columns join with those that are needed."""


class SiftedSolver:
    """For one cost, as one column's fixed value changes. Only dense LPs are sifted."""

    def __init__(self, region: Polyhedron, cost: Floats, column: int) -> None:
        self._region, self._cost, self._column = region, cost, column
        self._rows = np.ones(region.height, dtype=bool)
        self._columns = np.ones(region.width, dtype=bool)
        is_dense = region.matrix.nnz > max(LEAST_ENTRIES, 0.2 * region.height * region.width)
        self._matrix = region.matrix.toarray() if is_dense and not region.integer.any() else None
        self._solver = ScaledSolver(region.relaxed(), is_resolved_often=self._matrix is not None)
        self._pull = region.matrix[:, [column]].toarray()[:, 0]
        self._is_full = True

    def solve_at(self, value: float) -> tuple[Solution, float]:
        """Return the optimum, and how fast it changes with the column's value."""
        if self._region.integer.any():
            fixed = self._region.with_bounds(self._column, value, value).without_fixed_terms()
            return LinearSolver(fixed).maximize_in_full(self._cost), 0.0
        while True:
            position = int(self._columns[: self._column].sum())
            self._solver.set_bounds(position, value, value)
            found = self._solver.maximize_in_full(self._cost[self._columns])
            if not found.found and not self._is_full:
                self._rebuild(np.ones_like(self._rows), np.ones_like(self._columns))
                self._matrix = None
                continue
            if not found.found:
                return found, 0.0
            x, prices = np.zeros(len(self._cost)), np.zeros(len(self._rows))
            x[self._columns], prices[self._rows] = found.x, self._solver.shadow_prices()
            if self._matrix is None or self._sift(self._matrix, x, prices):
                return replace(found, x=x), float(self._cost[self._column] - prices @ self._pull)

    def _sift(self, matrix: Floats, x: Floats, prices: Floats) -> bool:
        """Return whether the answer holds for the full LP. If not, add what the small one lacks."""
        region, activity, spent = self._region, matrix @ x, prices @ matrix
        excess = np.maximum(activity - region.row_upper, region.row_lower - activity)
        excess /= np.abs(activity) + TINY
        gains = (self._cost - spent) / (np.abs(self._cost) + np.abs(spent) + TINY)
        holds = (
            not ((excess > NOISE) & ~self._rows).any()
            and not ((gains > NOISE) & ~self._columns).any()
        )
        if self._is_full:
            needed = (x != 0) | (region.lower != 0)
            needed[self._column] = True
            self._rebuild(_with_nearest(prices != 0, excess), _with_nearest(needed, gains))
        elif not holds:
            self._rebuild(_with_nearest(self._rows, excess), _with_nearest(self._columns, gains))
        return holds

    def _rebuild(self, rows: Flags, columns: Flags) -> None:
        region = self._region.only(rows)
        parts = {name: getattr(region, name)[columns] for name in ("lower", "upper", "integer")}
        small = replace(region, matrix=region.matrix[:, columns], **parts)
        self._solver = ScaledSolver(small, is_resolved_often=True)
        self._rows, self._columns = rows, columns
        self._is_full = bool(rows.all() and columns.all())
        self._matrix = None if self._is_full else self._matrix


def _with_nearest(members: Flags, scores: Floats) -> Flags:
    outside = np.flatnonzero(~members)
    grown = members | (scores > 0)
    grown[outside[np.argsort(-scores[outside])[:SPARE]]] = True
    return grown

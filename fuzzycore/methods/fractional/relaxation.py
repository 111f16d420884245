"""An LP that bounds a sum of ratios on a box of their values and their denominators.

Each ratio's value r obeys r·D ≤ N. On a box, (r − r_low)(D − D_low) ≥ 0 and its mirror at the
upper ends make that linear (McCormick), with an error that shrinks with the square of the box.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from fuzzycore.engine.highs import ScaledSolver, Solution
from fuzzycore.engine.polyhedron import Polyhedron
from fuzzycore.engine.tolerances import NOISE
from fuzzycore.numbers.trapezoids import Floats, Indices

Box = dict[int, tuple[float, float]]
"""Ranges by column. An integer variable's range is that of x itself."""
OPEN = (-math.inf, math.inf)


@dataclass(frozen=True, eq=False)
class Link:
    """The value of term `term` is at most numerator / denominator."""

    term: int
    numerator: Floats
    denominator: Floats


class Relaxation:
    """The columns: the homogeneous point, each link's N, each link's D, each term's value."""

    def __init__(
        self, cone: Polyhedron, links: list[Link], weights: Floats, integers: Indices
    ) -> None:
        self.links, self.integers = links, integers.tolist()
        self.weights = weights
        width, count = cone.width, len(links)
        self.tau = width - 1
        self.tops = list(range(width, width + count))
        self.bottoms = list(range(width + count, width + 2 * count))
        self.terms = list(range(width + 2 * count, width + 2 * count + len(weights)))
        self.cost = np.append(np.zeros(width + 2 * count), weights)
        forms = np.array([*(k.numerator for k in links), *(k.denominator for k in links)])
        region = cone.with_columns(2 * count + len(weights), lower=-np.inf)
        region = region.with_rows(np.hstack([forms, -np.eye(2 * count)]), 0.0, 0.0)
        self._first_row = region.height
        envelopes = np.zeros((2 * count + 1, region.width))
        for j, link in enumerate(links):
            columns = [self.tops[j], self.bottoms[j], self.terms[link.term]]
            envelopes[2 * j : 2 * j + 2, columns] = -1, 1, 1
        envelopes[-1] = self.cost
        region = region.with_rows(envelopes)
        self._cutoff_row = region.height - 1
        if self.integers:
            region = region.with_rows(
                sparse.eye_array(region.width, format="csr")[np.repeat(integers, 2)]
            )
        self._solver = ScaledSolver(region)
        self._box: Box = {}

    def require(self, value: float) -> None:
        self._solver.set_row_bounds(self._cutoff_row, value, math.inf)

    def move_to(self, box: Box) -> None:
        changed = {c for c in box.keys() | self._box.keys() if box.get(c) != self._box.get(c)}
        self._box = dict(box)
        for column in changed:
            if column in self.integers:
                self._bound_integer(column, *box.get(column, OPEN))
            else:
                self._solver.set_bounds(column, *box.get(column, OPEN))
        for j, link in enumerate(self.links):
            if changed & {self.bottoms[j], self.terms[link.term]}:
                self._envelop(j)

    def best(self) -> Solution:
        return self._solver.maximize_in_full(self.cost)

    def extreme(self, column: int, sign: float) -> float | None:
        """Return a column's greatest (with -1, least) value, or None if the box is empty."""
        cost = np.zeros(len(self.cost))
        cost[column] = sign
        solution = self._solver.maximize_in_full(cost)
        if solution.status == "infeasible":
            return None
        return float(solution.x[column]) if solution.found else sign * math.inf

    def is_exact(self, j: int) -> bool:
        low, high = self._box.get(self.bottoms[j], OPEN)
        return low > 0 and high - low <= NOISE * low

    def _envelop(self, j: int) -> None:
        bottom, term = self.bottoms[j], self.terms[self.links[j].term]
        values = (0.0, 0.0) if self.is_exact(j) else self._box.get(term, OPEN)
        for side, (value, size) in enumerate(zip(values, self._box.get(bottom, OPEN), strict=True)):
            row = self._first_row + 2 * j + side
            if math.isfinite(value) and math.isfinite(size):
                self._solver.set_entry(row, term, size)
                self._solver.set_entry(row, bottom, value)
                self._solver.set_row_bounds(row, -math.inf, value * size)
            else:
                self._solver.set_row_bounds(row, *OPEN)

    def _bound_integer(self, column: int, low: float, high: float) -> None:
        row = self._cutoff_row + 1 + 2 * self.integers.index(column)
        for offset, (end, sides) in enumerate(((low, (0.0, math.inf)), (high, (-math.inf, 0.0)))):
            if math.isfinite(end):
                self._solver.set_entry(row + offset, self.tau, -end)
            self._solver.set_row_bounds(row + offset, *(sides if math.isfinite(end) else OPEN))

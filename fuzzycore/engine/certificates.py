"""For which weights on several costs a vertex is optimal, without solving again."""

import numpy as np

from fuzzycore.engine.polyhedron import Polyhedron
from fuzzycore.engine.tolerances import TIE, TINY
from fuzzycore.numbers.trapezoids import Floats

MOST_ENTRIES = 100_000
"""The algebra is dense, so a larger region gets no certificates."""


class Certifier:
    def __init__(self, region: Polyhedron, costs: Floats) -> None:
        self._region, self._costs = region, costs
        is_usable = 0 < region.height * region.width <= MOST_ENTRIES and not region.integer.any()
        self._matrix = region.matrix.toarray() if is_usable else None

    def gains(self, vertices: Floats) -> Floats:
        """Return, for each vertex, what leaving each of its walls gains on each cost.

        It is optimal for the weights w where no entry of gains·w is positive. A degenerate vertex
        gets gains of 1, which never say so.
        """
        count = len(vertices)
        if self._matrix is None:
            return np.ones((count, 1, len(self._costs)))
        batch = max(1, 2_000_000 // self._matrix.size)
        parts = np.array_split(vertices, 1 + count // batch)
        return np.concatenate([self._gains(self._matrix, part) for part in parts if len(part)])

    def _gains(self, matrix: Floats, vertices: Floats) -> Floats:
        region, costs = self._region, self._costs
        activity, noise = vertices @ matrix.T, TIE * (np.abs(vertices) @ np.abs(matrix).T)
        at_top = activity >= region.row_upper - noise
        at_bottom = activity <= region.row_lower + noise
        at_lower, at_upper = vertices == region.lower, vertices == region.upper
        is_tight, is_between = at_top | at_bottom, ~(at_lower | at_upper)
        row_signs, column_signs = 1.0 * at_bottom - at_top, 1.0 * at_lower - at_upper
        sizes = is_between.sum(axis=1)
        is_simple = sizes == is_tight.sum(axis=1)
        # Each vertex's tight rows and free columns make a square system, padded to one size.
        size, each = int(sizes[is_simple].max(initial=0)), np.arange(len(vertices))[:, None]
        is_used = (np.arange(size) < sizes[:, None]) & is_simple[:, None]
        rows, columns = (
            np.argsort(~mask, axis=1, kind="stable")[:, :size] for mask in (is_tight, is_between)
        )
        systems = matrix[rows[:, None, :], columns[:, :, None]]
        systems = np.where(is_used[:, :, None] & is_used[:, None, :], systems, np.eye(size))
        try:
            prices = np.linalg.solve(systems, costs.T[columns] * is_used[..., None])
        except np.linalg.LinAlgError:
            return np.ones((len(vertices), region.width, len(costs)))
        gains = (costs.T - matrix[rows].transpose(0, 2, 1) @ prices) * column_signs[..., None]
        # A variable between its bounds has no wall, so its place holds one row's.
        gains[each, columns] += prices * row_signs[each, rows][..., None]
        # Each wall in its own unit: a small gain a step may come with very many steps.
        gains /= np.abs(gains).max(axis=2, keepdims=True) + TINY
        return np.where(is_simple[:, None, None], gains, 1.0)

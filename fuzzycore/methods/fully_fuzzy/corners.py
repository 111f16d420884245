"""A fully fuzzy LP as a crisp one, whose columns are the corners of the variables.

Corner k of ã·x̃ is aₖxₖ where aₖ ≥ 0, and aₖx₅₋ₖ otherwise. So each corner of a sum is linear.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Literal

import numpy as np
from scipy import sparse

from fuzzycore.engine.polyhedron import Block, Polyhedron
from fuzzycore.model.problem import Problem, Sparse
from fuzzycore.numbers.trapezoids import Flags, Floats, Indices

Inequalities = Literal["corners", "slack", "rank"]
Minus = Literal["interval", "moved"]
CORNER_NAMES = {3: ("low", "peak", "high"), 4: ("low", "core from", "core to", "high")}


@dataclass(frozen=True, eq=False)
class Corners:
    problem: Problem
    inequalities: Inequalities
    minus: Minus
    names_widths: bool = False
    """This gives the rows that compare widths an origin, so that a conflict can name them."""

    @cached_property
    def blocks(self) -> Indices:
        """Return the block of columns that holds each corner. Triangles share one for the core."""
        rows = self.problem.rows
        parts = (self.problem.objective.numerator, rows.matrix.corners, rows.rhs)
        is_wide = any((numbers[:, 1] < numbers[:, 2]).any() for numbers in parts)
        return np.array([0, 1, 2, 3] if is_wide else [0, 1, 1, 2])

    @cached_property
    def distinct(self) -> list[int]:
        return [0, 1, 2, 3] if self.blocks[-1] == 3 else [0, 1, 3]

    @property
    def names(self) -> dict[int, str]:
        return dict(zip(self.distinct, CORNER_NAMES[len(self.distinct)], strict=True))

    @property
    def count(self) -> int:
        return len(self.problem.variables)

    @property
    def width(self) -> int:
        return self.count * len(self.distinct)

    def numbers(self, point: Floats) -> Floats:
        """Return each variable's four corners."""
        return (
            np.maximum.accumulate(point[: self.width].reshape(-1, self.count)[self.blocks]).T + 0.0
        )

    def point(self, numbers: Floats) -> Floats:
        return numbers[:, self.distinct].T.ravel()

    def _products(
        self, numbers: Floats, owners: Indices, columns: Indices, height: int, is_moved: Flags
    ) -> list[Sparse]:
        """Return a matrix for each corner. A moved term comes negated from the other side."""
        matrices = []
        for k in range(4):
            entries = np.where(is_moved, numbers[:, 3 - k], numbers[:, k])
            blocks = np.where((entries >= 0) | is_moved, self.blocks[k], self.blocks[3 - k])
            matrix = sparse.csr_array(
                (entries, (owners, blocks * self.count + columns)), shape=(height, self.width)
            )
            matrix.eliminate_zeros()
            matrices.append(matrix)
        return matrices

    @cached_property
    def is_moved(self) -> Flags:
        return np.asarray((self.problem.rows.matrix.corners[:, 3] <= 0) & (self.minus == "moved"))

    @cached_property
    def lefts(self) -> list[Sparse]:
        matrix = self.problem.rows.matrix
        return self._products(
            matrix.corners, matrix.entry_rows, matrix.columns, len(self.problem.rows), self.is_moved
        )

    @cached_property
    def objective(self) -> Floats:
        """Return the objective's form for each corner."""
        costs, every = self.problem.objective.numerator, np.arange(self.count)
        forms = self._products(costs[:-1], 0 * every, every, 1, every < 0)
        return np.column_stack([sparse.vstack(forms).toarray(), costs[-1]])

    def sides(self, point: Floats) -> tuple[Floats, Floats]:
        """Return each row's left and right side, with the moved terms on the right."""
        matrix, moved = self.problem.rows.matrix, self.is_moved
        parts = self._products(
            matrix.corners[moved],
            matrix.entry_rows[moved],
            matrix.columns[moved],
            len(self.problem.rows),
            moved[moved],
        )
        whole, taken = (
            np.column_stack([m @ point for m in matrices]) for matrices in (self.lefts, parts)
        )
        return whole - taken, self.problem.rows.rhs - taken

    @cached_property
    def box(self) -> Polyhedron:
        """Return the bounds, with rows that keep each variable's corners in rising order."""
        problem, width, steps = self.problem, self.width, self.width - self.count
        columns = [f"{name} {part}" for part in self.names.values() for name in problem.variables]
        lower, upper = np.tile([problem.lower, problem.upper], len(self.distinct))
        box = replace(Polyhedron.box(lower, upper), column_blocks=((0, Block("{}", columns)),))
        rises = sparse.eye_array(steps, width, k=self.count) - sparse.eye_array(steps, width)
        return box.with_rows(rises, lower=0.0, block=Block("order {}", columns[self.count :]))

    def compared(self, region: Polyhedron, weights: Floats, chosen: Flags, name: str) -> Polyhedron:
        """Add rows that compare the chosen rows' sides under these weights on their corners."""
        rows, picked = self.problem.rows, np.flatnonzero(chosen)
        matrix = sum(w * left for w, left in zip(weights.tolist(), self.lefts, strict=True) if w)
        sides, block = rows.rhs @ weights, Block(name, [rows.names[i] for i in picked.tolist()])
        lower, upper = np.where([rows.floors, rows.caps], sides, [[-np.inf], [np.inf]])[:, picked]
        return region.with_rows(sparse.csr_array(matrix)[picked], lower, upper, picked, block)

    def with_inequalities(self, region: Polyhedron) -> Polyhedron:
        chosen, unit = np.asarray(self.problem.rows.senses != "="), np.eye(4)
        if self.inequalities == "rank":
            return self.compared(region, np.full(4, 0.25), chosen, "{}")
        for k, name in self.names.items():
            region = self.compared(region, unit[k], chosen, "{} " + name)
        if self.inequalities == "slack":
            # These compare widths, which a change of the limit does not move.
            height = region.height
            for k, (low, high) in enumerate(pairwise(self.distinct), 1):
                region = self.compared(region, unit[high] - unit[low], chosen, f"{{}} width {k}")
            is_named = (np.arange(region.height) < height) | self.names_widths
            region = replace(region, origins=np.where(is_named, region.origins, -1))
        return region

    @cached_property
    def region(self) -> Polyhedron:
        region, is_equality = self.with_inequalities(self.box), self.problem.rows.senses == "="
        for k, name in self.names.items():
            region = self.compared(region, np.eye(4)[k], is_equality, "{} " + name)
        return region

"""A crisp region: row_lower <= matrix·x <= row_upper, bounds and whole numbers."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from fuzzycore.model.problem import Sparse
from fuzzycore.numbers.trapezoids import Flags, Floats, Indices

FEASIBILITY = 1e-6


@dataclass(frozen=True, eq=False)
class Polyhedron:
    matrix: Sparse
    row_lower: Floats
    row_upper: Floats
    lower: Floats
    upper: Floats
    integer: Flags
    origins: Indices
    """The problem's row that each row stands for, or -1."""

    @classmethod
    def box(cls, lower: Floats, upper: Floats, integer: Flags | None = None) -> "Polyhedron":
        whole = np.zeros(len(lower), dtype=bool) if integer is None else integer
        none = np.empty(0)
        matrix = sparse.csr_array((0, len(lower)))
        return cls(matrix, none, none, lower, upper, whole, np.empty(0, dtype=np.intp))

    @property
    def width(self) -> int:
        return len(self.lower)

    @property
    def height(self) -> int:
        return len(self.row_lower)

    def with_rows(
        self,
        matrix: Sparse,
        lower: ArrayLike = -np.inf,
        upper: ArrayLike = np.inf,
        origins: ArrayLike = -1,
    ) -> "Polyhedron":
        """More rows. They may be narrower than the region: its last columns then hold zeros."""
        rows = widened(sparse.csr_array(matrix), self.width)
        count = rows.shape[0]
        return replace(
            self,
            matrix=sparse.vstack([self.matrix, rows], format="csr") if self.height else rows,
            row_lower=np.append(self.row_lower, np.broadcast_to(lower, count)),
            row_upper=np.append(self.row_upper, np.broadcast_to(upper, count)),
            origins=np.append(self.origins, np.broadcast_to(origins, count)).astype(np.intp),
        )

    def with_columns(
        self, count: int, lower: ArrayLike = 0.0, upper: ArrayLike = np.inf
    ) -> "Polyhedron":
        return replace(
            self,
            matrix=widened(self.matrix, self.width + count),
            lower=np.append(self.lower, np.broadcast_to(lower, count)),
            upper=np.append(self.upper, np.broadcast_to(upper, count)),
            integer=np.append(self.integer, np.zeros(count, dtype=bool)),
        )

    def only(self, kept: Flags) -> "Polyhedron":
        if kept.all():
            return self
        return replace(
            self,
            matrix=self.matrix[kept],
            row_lower=self.row_lower[kept],
            row_upper=self.row_upper[kept],
            origins=self.origins[kept],
        )

    def around(self, centre: Floats) -> "Polyhedron":
        """The region of the moves from a centre."""
        activity = self.matrix @ centre
        return replace(
            self,
            row_lower=difference(self.row_lower, activity),
            row_upper=difference(self.row_upper, activity),
            lower=self.lower - centre,
            upper=self.upper - centre,
        )

    def relaxed(self) -> "Polyhedron":
        return replace(self, integer=np.zeros(self.width, dtype=bool))

    def directions(self) -> "Polyhedron":
        """The directions, within the unit box, along which the region never ends."""
        return replace(
            self.relaxed(),
            row_lower=np.where(np.isfinite(self.row_lower), 0.0, -np.inf),
            row_upper=np.where(np.isfinite(self.row_upper), 0.0, np.inf),
            lower=np.where(np.isfinite(self.lower), 0.0, -1.0),
            upper=np.where(np.isfinite(self.upper), 0.0, 1.0),
        )

    def halfspaces(self) -> tuple[Sparse, Floats]:
        """Rows and bounds alike as normals·x <= offsets."""
        identity = sparse.eye_array(self.width, format="csr")
        normals = sparse.vstack([self.matrix, -self.matrix, identity, -identity], format="csr")
        offsets = np.concatenate([self.row_upper, -self.row_lower, self.upper, -self.lower])
        finite = np.isfinite(offsets)
        return normals[finite], offsets[finite]

    def broken_rows(self, x: Floats) -> Flags:
        """Judged against the size of each row's own terms, so that units do not matter."""
        activity, sizes = self.matrix @ x, abs(self.matrix)
        noise = 1e-11 * np.abs(x).max(initial=0.0)
        slack = sizes @ (FEASIBILITY * np.abs(x) + noise)
        return np.asarray((activity > self.row_upper + slack) | (activity < self.row_lower - slack))

    def contains(self, x: Floats) -> bool:
        slack = FEASIBILITY * np.abs(x) + 1e-11 * np.abs(x).max(initial=0.0)
        inside = (x >= self.lower - slack) & (x <= self.upper + slack)
        whole = ~self.integer | (np.abs(x - np.round(x)) <= FEASIBILITY)
        return bool(inside.all() and whole.all() and not self.broken_rows(x).any())


def difference(first: ArrayLike, second: ArrayLike) -> Floats:
    """Exactly 0 where they cancel. A side of mere rounding would mislead the solver's scaling."""
    rest = np.subtract(first, second)
    return np.where(np.abs(rest) < 1e-12 * np.abs(second), 0.0, rest)


def widened(matrix: Sparse, width: int) -> Sparse:
    if matrix.shape[1] == width:
        return matrix
    parts = (matrix.data, matrix.indices, matrix.indptr)
    return sparse.csr_array(parts, shape=(matrix.shape[0], width))

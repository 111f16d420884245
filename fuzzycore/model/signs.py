"""Split each variable that can be negative into a positive part minus a negative part.

At each α a row's left side is m ± r, with m linear and r = Σ radius·|x|. Hard rows and penalties
only get worse as r grows, so no plan gains by having both parts of a variable above 0. The split
is therefore exact for them, and it leaves every fuzzy coefficient on a variable of one sign.
"""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from fuzzycore.model.problem import FuzzyMatrix, Problem
from fuzzycore.numbers.trapezoids import Floats, Indices, negate


@dataclass(frozen=True, eq=False)
class Split:
    """The negative parts are the last variables of `problem`, in the order of `columns`."""

    problem: Problem
    columns: Indices

    @property
    def width(self) -> int:
        return len(self.problem.variables) - len(self.columns)

    def parted(self, x: Floats) -> Floats:
        parts = np.append(x, np.maximum(-x[self.columns], 0.0))
        parts[self.columns] = np.maximum(x[self.columns], 0.0)
        return parts

    def joined(self, parts: Floats) -> Floats:
        x = parts[: self.width].copy()
        x[self.columns] -= parts[self.width :]
        return x

    def gradient(self, parts: Floats, slopes: Floats) -> Floats:
        """Return a concave function's gradient. At a kink at 0, take any side that rises."""
        x, up, down = self.joined(parts)[self.columns], slopes[self.columns], slopes[self.width :]
        at_zero = np.maximum(up, 0.0) - np.maximum(down, 0.0)
        gradient = slopes[: self.width].copy()
        gradient[self.columns] = np.select([x > 0, x < 0], [up, -down], at_zero)
        return gradient


@lru_cache(maxsize=16)
def split_of(problem: Problem, for_objectives_too: bool = False) -> Split:
    """Split the signed variables that have fuzzy coefficients. The problem must be linear."""
    is_split = problem.signed_in_rows | (problem.signed_in_objectives & for_objectives_too)
    matrix = problem.rows.matrix
    columns = np.flatnonzero(is_split)
    if not len(columns):
        return Split(problem, columns)
    mirrored = is_split[matrix.columns]
    rows = np.append(matrix.entry_rows, matrix.entry_rows[mirrored])
    places = matrix.width + np.searchsorted(columns, matrix.columns[mirrored])
    order = np.argsort(rows, kind="stable")
    wider = FuzzyMatrix(
        np.searchsorted(rows[order], np.arange(len(problem.rows) + 1)),
        np.append(matrix.columns, places)[order],
        np.vstack([matrix.corners, negate(matrix.corners[mirrored])])[order],
        matrix.width + len(columns),
    )
    objectives = tuple(
        replace(o, numerator=np.insert(o.numerator, -1, negate(o.numerator[columns]), axis=0))
        for o in problem.objectives
    )
    lower, upper = problem.lower, problem.upper
    parted = replace(
        problem,
        variables=(*problem.variables, *(f"−{problem.variables[j]}" for j in columns)),
        objectives=objectives,
        rows=replace(problem.rows, matrix=wider),
        lower=np.append(np.where(is_split, 0.0, lower), np.maximum(-upper[columns], 0.0)),
        upper=np.append(np.where(is_split, np.maximum(upper, 0.0), upper), -lower[columns]),
        integer=np.append(problem.integer, problem.integer[columns]),
    )
    return Split(parted, columns)

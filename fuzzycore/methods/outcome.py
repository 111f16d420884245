"""The fuzzy outcome of a plan, by α-cuts, and how far the plan breaks each row."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import brentq

from fuzzycore.methods.regions import residuals
from fuzzycore.model.problem import Objective, Problem, form_at
from fuzzycore.model.result import Image
from fuzzycore.numbers.trapezoids import Floats, cut, negate, possibility_above_zero

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(2)
_FINE_NODES, _FINE_WEIGHTS = np.polynomial.legendre.leggauss(48)


@dataclass(frozen=True, eq=False)
class Outcome:
    """A linear objective or a ratio at x, with the penalties of the rows that have one."""

    problem: Problem
    x: Floats
    objective_index: int = 0

    @property
    def objective(self) -> Objective:
        return self.problem.objectives[self.objective_index]

    @cached_property
    def residuals(self) -> Floats:
        return residuals(self.problem, self.x)

    @cached_property
    def _forms(self) -> list[Floats]:
        return [form_at(form, self.x) for form in self.objective.forms]

    def row_costs(self, alphas: Floats) -> tuple[Floats, Floats]:
        """The least and the most that each row costs. `alphas` broadcasts against the rows."""
        rows = self.problem.rows
        low, high = cut(self.residuals, alphas)
        over, under = rows.caps, rows.floors
        least = np.maximum(0.0, np.maximum(low * over, -high * under))
        most = np.maximum(0.0, np.maximum(high * over, -low * under))
        cheap, dear = cut(np.nan_to_num(rows.penalty), alphas)
        return cheap * least, dear * most

    def _objective_cuts(self, alphas: Floats) -> tuple[Floats, Floats]:
        low, high = cut(self._forms[0], alphas)
        if len(self._forms) == 1:
            return low, high
        small, large = cut(self._forms[1], alphas)
        return np.minimum(low / small, low / large), np.maximum(high / small, high / large)

    def cuts(self, alphas: Floats) -> tuple[Floats, Floats]:
        low, high = self._objective_cuts(alphas)
        least, most = (cost.sum(axis=-1) for cost in self.row_costs(alphas[:, None]))
        if self.objective.sense == "max":
            return low - most, high - least
        return low + least, high + most

    def cut(self, alpha: float) -> tuple[float, float]:
        low, high = self.cuts(np.array([alpha]))
        return float(low[0]), float(high[0])

    @property
    def corners(self) -> Floats:
        low, high = self.cuts(np.array([0.0, 1.0]))
        return np.concatenate([low, high[::-1]])

    @property
    def image(self) -> Image:
        return Image.of(self.corners)

    def possibility_of_missing(self, target: float) -> float:
        """The highest α at which the outcome can be worse than the target."""
        side = 0 if self.objective.sense == "max" else 1

        def margin(alpha: float) -> float:
            return self.objective.sign * (self.cut(alpha)[side] - target)

        if margin(0.0) >= 0:
            return 0.0
        return 1.0 if margin(1.0) < 0 else float(brentq(margin, 0.0, 1.0, xtol=1e-10))

    @property
    def possibility_of_breaking(self) -> Floats:
        rows = self.problem.rows
        over = possibility_above_zero(self.residuals) * rows.caps
        return np.maximum(over, possibility_above_zero(negate(self.residuals)) * rows.floors)

    @property
    def necessity_of_breaking(self) -> Floats:
        """One less the possibility that the row holds."""
        rows, (a, b, c, d) = self.problem.rows, self.residuals.T
        surely_over = np.where(
            b > 0, np.minimum(1.0, b / np.where(b > a, b - a, b + (b <= 0))), 0.0
        )
        surely_under = np.where(
            c < 0, np.minimum(1.0, c / np.where(d > c, c - d, c - (c >= 0))), 0.0
        )
        return np.asarray(np.maximum(surely_over * rows.caps, surely_under * rows.floors))

    @property
    def expected(self) -> float:
        """EA: exact for a linear objective, by quadrature for a ratio."""
        midpoints = np.mean(self._objective_cuts((_FINE_NODES + 1) / 2), axis=0)
        gain = float(midpoints @ _FINE_WEIGHTS / 2)
        return gain - self.objective.sign * float(self.expected_row_costs.sum())

    @cached_property
    def expected_row_costs(self) -> Floats:
        """Exact, since a row's cost is quadratic in α between the levels where it has a kink."""
        a, b, c, d = self.residuals.T
        starts, falls = np.stack([a, d, a + d]), np.stack([a - b, d - c, a + d - b - c])
        kinks = np.clip(starts / np.where(falls == 0, np.inf, falls), 0.0, 1.0)
        ends = np.sort(np.vstack([np.zeros(len(a)), kinks, np.ones(len(a))]), axis=0)
        widths = np.diff(ends, axis=0)
        least, most = self.row_costs(ends[:-1] + widths * (_NODES[:, None, None] + 1) / 2)
        return np.asarray(((least + most) * widths * _WEIGHTS[:, None, None]).sum(axis=(0, 1)) / 4)

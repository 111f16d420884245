"""Linear and mixed-integer programs in HiGHS, scaled and warm-started."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import highspy
import numpy as np
from numpy.typing import ArrayLike

from fuzzycore.engine.budget import Unfinished, budget
from fuzzycore.engine.polyhedron import Polyhedron
from fuzzycore.engine.scaling import scale_factors
from fuzzycore.model.problem import Sparse
from fuzzycore.numbers.trapezoids import Floats, Indices

Outcome = Literal["optimal", "infeasible", "unbounded", "limit"]
_Model = highspy.HighsModelStatus
_OUT_OF_TIME = (_Model.kTimeLimit, _Model.kInterrupt)
_NO_OPTIMUM = (_Model.kInfeasible, _Model.kUnbounded, _Model.kUnboundedOrInfeasible)
_SETTLED = (_Model.kOptimal, *_NO_OPTIMUM, *_OUT_OF_TIME)
_OPTIONS: dict[str, bool | int | float] = {
    "output_flag": False,
    "threads": 1,
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
    "small_matrix_value": 1e-12,
    "mip_rel_gap": 1e-8,
    "mip_abs_gap": 1e-9,
    "mip_feasibility_tolerance": 1e-8,
    "mip_heuristic_run_feasibility_jump": False,
}
SMALL_ENTRIES = 5_000
"""Below this, presolve and listening for a cancellation cost more than they save."""


@dataclass(frozen=True)
class Solution:
    status: Outcome
    x: Floats
    """Empty when there is no point."""
    value: float = -math.inf
    bound: float = math.inf

    @property
    def found(self) -> bool:
        return self.x.size > 0


class LinearSolver:
    """Maximises over one region, again and again, as costs, bounds and rows change."""

    def __init__(
        self,
        region: Polyhedron,
        *,
        only_costs_change: bool = False,
        is_resolved_often: bool = False,
    ) -> None:
        self._row_scale, self._scale = scale_factors(region)
        self._integer = region.integer
        self._is_mixed = bool(region.integer.any())
        self._lower, self._upper = region.lower.copy(), region.upper.copy()
        self._columns = np.arange(region.width, dtype=np.int32)
        self._cost_scale = 1.0
        self._budget = budget()
        self._highs: Any = highspy.Highs()
        for name, value in _OPTIONS.items():
            self._highs.setOptionValue(name, value)
        self._highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
        self._highs.addVars(region.width, region.lower / self._scale, region.upper / self._scale)
        self._pass_rows(region.matrix, region.row_lower, region.row_upper, self._row_scale)
        if self._is_mixed:
            kinds = region.integer.astype(np.uint8)
            self._highs.changeColsIntegrality(region.width, self._columns, kinds)
        self._is_small = not self._is_mixed and region.matrix.nnz <= SMALL_ENTRIES
        if not self._is_small:
            self._listen_for_cancellation()
        if only_costs_change and not self._is_mixed:
            self._highs.setOptionValue("simplex_strategy", 4)  # primal, as the basis stays feasible
            # Thousands of updates between factorisations would cost the vertices their digits.
            self._highs.setOptionValue("simplex_update_limit", 20)
        if is_resolved_often or (self._is_small and only_costs_change):
            # Only before the first solve: HiGHS returns a scaled point if this changes later.
            self._highs.setOptionValue("simplex_scale_strategy", 0)
        is_dense = region.matrix.nnz > 0.3 * region.height * region.width
        if self._is_small or (is_dense and not self._is_mixed):
            self._highs.setOptionValue("presolve", "off")

    def maximize(self, cost: Floats) -> Solution:
        """The optimum, or why there is none. At the time limit, the best point if there is one."""
        self._set_cost(cost)
        status = self._run()
        if status in _NO_OPTIMUM:
            return Solution(self._why_no_optimum(status), np.empty(0))
        finished = status == _Model.kOptimal
        if not finished and self._highs.getInfoValue("primal_solution_status")[1] != 2:
            return Solution("limit", np.empty(0))
        x = self.tidied(self._scale * self._highs.getSolution().col_value)
        value = float(cost @ x)
        bound = value if finished else math.inf
        if self._is_mixed:
            bound = max(value, self._highs.getInfoValue("mip_dual_bound")[1] / self._cost_scale)
        return Solution("optimal" if finished else "limit", x, value, bound)

    def settle(self, cost: Floats) -> Solution:
        """As `maximize`, for a step that is of no use unless it is finished."""
        solution = self.maximize(cost)
        if solution.status == "limit":
            self._budget.check()
            raise Unfinished("The numbers are too badly scaled for the LP solver")
        return solution

    def sweeper(self, costs: Floats) -> Callable[[Floats], Floats | None]:
        """A quick way to the vertex that maximises weights·costs·x, for very many weights.

        It gives None unless that is simple; `settle` then says why. Pass its vertices to `tidied`.
        """
        highs, scale, columns = self._highs, self._scale, self._columns
        scaled = costs * scale / (np.abs(costs * scale).max() / 100 or 1.0)
        highs.setOptionValue("time_limit", math.inf)

        def vertex(weights: Floats) -> Floats | None:
            if not self._is_small:
                return None
            highs.changeColsCost(len(scale), columns, weights @ scaled)
            highs.run()
            return (
                scale * highs.getSolution().col_value
                if highs.getModelStatus() == _Model.kOptimal
                else None
            )

        return vertex

    def tidied(self, x: Floats) -> Floats:
        """Without the solver's rounding noise, for one point or rows of them."""
        x = np.where(np.abs(x) < 1e-13 * self._scale, 0.0, x)
        x = np.minimum(np.maximum(x, self._lower), self._upper)
        return np.where(self._integer, np.round(x), x) if self._is_mixed else x

    def add_rows(self, matrix: Sparse, lower: ArrayLike, upper: ArrayLike) -> None:
        count = matrix.shape[0]
        entries = np.abs(matrix.data) * self._scale[matrix.indices]
        largest = np.zeros(count)
        np.maximum.at(largest, np.repeat(np.arange(count), np.diff(matrix.indptr)), entries)
        factors = np.exp2(-np.round(np.log2(np.where(largest > 0, largest, 1.0))))
        self._row_scale = np.append(self._row_scale, factors)
        self._pass_rows(matrix, np.asarray(lower), np.asarray(upper), factors)

    def set_bounds(self, column: int, lower: float, upper: float) -> None:
        self._lower[column], self._upper[column] = lower, upper
        unit = self._scale[column]
        self._highs.changeColBounds(column, lower / unit, upper / unit)

    def set_row_bounds(self, row: int, lower: float, upper: float) -> None:
        factor = self._row_scale[row]
        self._highs.changeRowBounds(row, lower * factor, upper * factor)

    def set_entry(self, row: int, column: int, value: float) -> None:
        self._highs.changeCoeff(row, column, value * self._row_scale[row] * self._scale[column])

    def shadow_prices(self) -> Floats:
        """How fast the last optimum grows with each row's right-hand side."""
        duals: Floats = np.array(self._highs.getSolution().row_dual)
        return duals * self._row_scale / self._cost_scale

    def conflict(self) -> Indices:
        """Rows of an empty region that cannot hold together; none if HiGHS finds no such set."""
        self._highs.setOptionValue("iis_strategy", 6)
        self._highs.setOptionValue("iis_time_limit", min(5.0, self._budget.seconds_left))
        _, found = self._highs.getIis()
        return np.array(found.row_index_ if found.valid_ else [], dtype=np.intp)

    def _pass_rows(self, matrix: Sparse, lower: Floats, upper: Floats, factors: Floats) -> None:
        entries = matrix.data * self._scale[matrix.indices]
        entries *= np.repeat(factors, np.diff(matrix.indptr))
        starts, columns = matrix.indptr[:-1].astype(np.int32), matrix.indices.astype(np.int32)
        outcome = self._highs.addRows(
            len(factors), lower * factors, upper * factors, len(entries), starts, columns, entries
        )
        if outcome == highspy.HighsStatus.kError:
            raise Unfinished("The numbers span too many orders of magnitude for the LP solver")

    def _set_cost(self, cost: Floats) -> None:
        scaled = cost * self._scale
        sizes = np.abs(scaled[scaled != 0])
        if sizes.size:
            largest = float(sizes.max())
            self._cost_scale = 1 / max(math.sqrt(largest) * math.sqrt(sizes.min()), largest * 1e-6)
        self._highs.changeColsCost(len(scaled), self._columns, scaled * self._cost_scale)

    def _run(self) -> Any:
        highs = self._highs
        for solver in ("", "simplex", "ipm"):
            seconds = self._budget.seconds_left
            if solver:  # the warm start met numerical trouble
                highs.clearSolver()
                highs.setOptionValue("solver", solver)
            # An LP's clock runs on from one solve to the next; a MIP's starts anew.
            elapsed = 0.0 if self._is_mixed else highs.getRunTime()
            highs.setOptionValue("time_limit", elapsed + seconds)
            highs.run()
            status = highs.getModelStatus()
            if solver:
                highs.setOptionValue("solver", "choose")
            if status in _SETTLED:
                break
        return _Model.kTimeLimit if seconds == 0 and status != _Model.kOptimal else status

    def _why_no_optimum(self, status: Any) -> Outcome:
        """Presolve can mistake one cause for the other, so look for any point at all."""
        if status == _Model.kInfeasible and self._highs.getOptionValue("presolve")[1] == "off":
            return "infeasible"
        self._set_cost(np.zeros(len(self._scale)))
        feasibility = self._run()
        if feasibility == _Model.kOptimal:
            return "unbounded"
        return "infeasible" if feasibility in _NO_OPTIMUM else "limit"

    def _listen_for_cancellation(self) -> None:
        progress = self._budget.progress

        def interrupt(event: Any) -> None:
            if progress.cancelled:
                event.interrupt()

        self._highs.cbSimplexInterrupt.subscribe(interrupt)
        self._highs.cbMipInterrupt.subscribe(interrupt)


def maximize(region: Polyhedron, cost: Floats) -> Solution:
    return LinearSolver(region).maximize(cost)


def any_point(region: Polyhedron) -> Solution:
    return LinearSolver(region).settle(np.zeros(region.width))


def rising_direction(region: Polyhedron, cost: Floats) -> Floats:
    """A direction of the region along which cost·x rises fastest, with 1 as its largest entry."""
    return unit_direction(LinearSolver(region.directions()).settle(cost).x)


def unit_direction(direction: Floats) -> Floats:
    largest = np.abs(direction).max(initial=0.0)
    return np.where(np.abs(direction) > 1e-12 * largest, direction / (largest or 1.0), 0.0)

"""One scaled, warm-started model in HiGHS. Its answers hold only within HiGHS's tolerances;
`linear.py` checks them in the region's own numbers.
"""

import math
import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import highspy
import numpy as np
from numpy.typing import ArrayLike

from fuzzycore.engine.budget import Failure, Unfinished, budget
from fuzzycore.engine.callbacks import listen_for_cancellation, report_best_plans
from fuzzycore.engine.missed import missed_gain
from fuzzycore.engine.polyhedron import Polyhedron, entry_rows
from fuzzycore.engine.scaling import scale_factors
from fuzzycore.engine.tolerances import PROOF, ROUNDING, SEARCH_GAP, TIE
from fuzzycore.model.problem import Sparse
from fuzzycore.numbers.trapezoids import Flags, Floats, Indices

SolveStatus = Literal["optimal", "infeasible", "unbounded", "limit"]
_Model = highspy.HighsModelStatus
_ERROR = highspy.HighsStatus.kError
_OUT_OF_TIME = (_Model.kTimeLimit, _Model.kInterrupt)
_NO_OPTIMUM = (_Model.kInfeasible, _Model.kUnbounded, _Model.kUnboundedOrInfeasible)
_SETTLED = (_Model.kOptimal, *_NO_OPTIMUM, *_OUT_OF_TIME)
Options = dict[str, bool | int | float | str]
_OPTIONS: Options = {
    "output_flag": False,
    "threads": 1,
    "primal_feasibility_tolerance": TIE,
    "dual_feasibility_tolerance": TIE,
    "small_matrix_value": ROUNDING,
    "infinite_bound": 1e100,  # scaling can take a bound past the usual 1e20
    "mip_rel_gap": TIE,
    "mip_abs_gap": TIE,
    "mip_feasibility_tolerance": 10 * TIE,
    "mip_heuristic_run_feasibility_jump": False,
}
_OTHER_WAYS: tuple[Options, ...] = (
    {},
    {"simplex_strategy": 4, "presolve": "on"},
    {"solver": "ipm"},
    {"primal_feasibility_tolerance": SEARCH_GAP, "dual_feasibility_tolerance": SEARCH_GAP},
)
"""Tried in turn after numerical trouble. Even the last is safe, as every answer is checked."""
SMALL_ENTRIES = 5_000
"""Below this, presolve and listening for a cancellation cost more than they save."""
INTERIOR_ROWS = 2_000
"""From here on, the interior point method is usually the quicker way to a first basis."""
COST_SPAN = 1e6
"""Costs are scaled to lie within this factor above 1, even if the least then all but vanish."""
LARGEST_COST = 1e18
"""HiGHS takes 1e20 as infinite."""
THREAD_NAME = "HiGHS"


@dataclass(frozen=True)
class Solution:
    status: SolveStatus
    x: Floats
    """This is empty when there is no point."""
    value: float = -math.inf
    bound: float = math.inf

    @property
    def found(self) -> bool:
        return self.x.size > 0

    def finished(self) -> "Solution":
        """Return this solution, or raise if the solve stopped before it finished."""
        if self.status == "limit":
            raise Unfinished("The time limit was reached")
        return self


class ScaledSolver:
    """Maximises over one region, again and again, as costs, bounds and rows change."""

    def __init__(
        self,
        region: Polyhedron,
        *,
        only_costs_change: bool = False,
        is_resolved_often: bool = False,
        factors: tuple[Floats, Floats] | None = None,
        options: Options | None = None,
        start: Floats | None = None,
    ) -> None:
        self._row_scale, self.scale = factors or scale_factors(region)
        self._integer = region.integer
        self._is_mixed = bool(region.integer.any())
        self._lower, self._upper = region.lower.copy(), region.upper.copy()
        self._columns = np.arange(region.width, dtype=np.int32)
        self._cost_scale = 1.0
        self._budget = budget()
        self._interrupted = threading.Event()
        self._highs: Any = highspy.Highs()
        self._set(**_OPTIONS)
        _accepted(self._highs.changeObjectiveSense(highspy.ObjSense.kMaximize))
        lower, upper = region.lower / self.scale, region.upper / self.scale
        _accepted(self._highs.addVars(region.width, lower, upper))
        self._pass_rows(region.matrix, region.row_lower, region.row_upper, self._row_scale)
        if self._is_mixed:
            kinds = region.integer.astype(np.uint8)
            _accepted(self._highs.changeColsIntegrality(region.width, self._columns, kinds))
        self._is_small = not self._is_mixed and region.matrix.nnz <= SMALL_ENTRIES
        self._starts_inside = not self._is_mixed and region.height >= INTERIOR_ROWS
        if not self._is_small:
            listen_for_cancellation(self._highs, self._budget.progress, self._interrupted)
        if only_costs_change and not self._is_mixed:
            self._set(simplex_strategy=4)  # primal, as the basis stays feasible
            # Thousands of updates between factorisations would cost the vertices their digits.
            self._set(simplex_update_limit=20)
        if is_resolved_often or (self._is_small and only_costs_change):
            # Only before the first solve: HiGHS returns a scaled point if this changes later.
            self._set(simplex_scale_strategy=0)
        is_dense = region.matrix.nnz > 0.3 * region.height * region.width
        if self._is_small or (is_dense and not self._is_mixed):
            self._set(presolve="off")
        self._set(**(options or {}))
        self._start = start

    def maximize(self, cost: Floats) -> Solution:
        """Return the optimum or why there is none, or at the time limit the best point so far."""
        scaled = self._set_cost(cost)
        if self._start is not None:  # only now, since HiGHS forgets a point when the costs change
            _accepted(self._highs.setSolution(len(cost), self._columns, self._start / self.scale))
            self._start, self._starts_inside = None, False
        if self._is_mixed:
            report_best_plans(
                self._highs, self._budget, self.scale, self._integer, self._cost_scale
            )
        status, missed = self._run(), 0.0
        for _ in range(0 if self._is_mixed else 3):
            is_solved = status == _Model.kOptimal
            missed, slope = missed_gain(self._highs, scaled) if is_solved else (0.0, 0.0)
            missed /= self._cost_scale
            if not missed or (zoom := min(PROOF / slope, LARGEST_COST / np.abs(scaled).max())) < 2:
                break
            scaled = self._set_cost(cost, self._cost_scale * zoom)
            status = self._run()
        if status in _NO_OPTIMUM:
            return Solution(self._why_no_optimum(status), np.empty(0))
        finished = status == _Model.kOptimal
        if not finished and self._info("primal_solution_status") != 2:
            return Solution("limit", np.empty(0))
        x = self.rounded(self.raw_point())
        value = float(cost @ x)
        bound = value + missed if finished else math.inf
        if self._is_mixed:
            bound = self._info("mip_dual_bound") / self._cost_scale
        return Solution("optimal" if finished else "limit", x, value, bound)

    def maximize_in_full(self, cost: Floats) -> Solution:
        return self.maximize(cost).finished()

    def raw_point(self) -> Floats:
        return np.asarray(self.scale * self._highs.getSolution().col_value)

    def sweeper(self, costs: Floats) -> Callable[[Floats], Floats | None]:
        """Return a quick way to the vertex that maximises weights·costs·x, for many weights.

        It gives None unless that is simple; `maximize_in_full` then says why. Pass its vertices to
        `rounded`.
        """
        highs, scale, columns = self._highs, self.scale, self._columns
        scaled = costs * scale / (np.abs(costs * scale).max() / 100 or 1.0)
        sizes = np.abs(scaled).max(axis=0)
        is_simple = self._is_small and sizes[sizes > 0].min(initial=1.0) * COST_SPAN > 1e3
        self._set(time_limit=math.inf, simplex_price_strategy=0)  # by columns: less to set up

        def vertex(weights: Floats) -> Floats | None:
            if not is_simple:
                return None
            _accepted(highs.changeColsCost(len(scale), columns, weights @ scaled))
            is_solved = highs.run() != _ERROR and highs.getModelStatus() == _Model.kOptimal
            return scale * highs.getSolution().col_value if is_solved else None

        return vertex

    def rounded(self, x: Floats) -> Floats:
        """Return one point, or rows of points, without the solver's rounding noise."""
        x = np.where(np.abs(x) < ROUNDING / 10 * self.scale, 0.0, x)
        x = np.minimum(np.maximum(x, self._lower), self._upper)
        return np.where(self._integer, np.round(x), x) if self._is_mixed else x

    def add_rows(self, matrix: Sparse, lower: ArrayLike, upper: ArrayLike) -> None:
        count = matrix.shape[0]
        entries = np.abs(matrix.data) * self.scale[matrix.indices]
        largest = np.zeros(count)
        np.maximum.at(largest, entry_rows(matrix), entries)
        factors = np.exp2(-np.round(np.log2(np.where(largest > 0, largest, 1.0))))
        self._row_scale = np.append(self._row_scale, factors)
        self._pass_rows(matrix, np.asarray(lower), np.asarray(upper), factors)

    def set_bounds(self, column: int, lower: float, upper: float) -> None:
        self._lower[column], self._upper[column] = lower, upper
        unit = self.scale[column]
        _accepted(self._highs.changeColBounds(column, lower / unit, upper / unit))

    def set_row_bounds(self, row: int, lower: float, upper: float) -> None:
        factor = self._row_scale[row]
        _accepted(self._highs.changeRowBounds(row, lower * factor, upper * factor))

    def set_entry(self, row: int, column: int, value: float) -> None:
        scaled = value * self._row_scale[row] * self.scale[column]
        _accepted(self._highs.changeCoeff(row, column, scaled))

    def best_move(self, region: Polyhedron, moves: Polyhedron, cost: Floats) -> Solution:
        """Maximise over `moves`, which has the same matrix as the solver's own `region`."""
        self.take_sides(moves)
        try:
            return self.maximize(cost)
        finally:
            self.take_sides(region)

    def scaled_excess(self, excess: Floats) -> Floats:
        return excess * self._row_scale

    def shadow_prices(self) -> Floats:
        """Return how fast the last optimum grows with each row's right-hand side."""
        duals: Floats = np.array(self._highs.getSolution().row_dual)
        return duals * self._row_scale / self._cost_scale

    def reduced_costs(self) -> Floats:
        """Return how fast the last optimum grows with the bound that each variable is at."""
        duals: Floats = np.array(self._highs.getSolution().col_dual)
        return duals / self.scale / self._cost_scale

    def basic(self) -> Flags:
        """Return whether each column, and then each row, is basic."""
        basis = self._highs.getBasis()
        if not basis.valid:
            raise Failure("HiGHS gave no basis")
        kind = highspy.HighsBasisStatus.kBasic
        return np.array([status == kind for status in (*basis.col_status, *basis.row_status)])

    def take_basis(self, other: "ScaledSolver") -> None:
        """Start from the basis of a solver with the same rows and the first of our columns."""
        basis = other._highs.getBasis()
        added = [highspy.HighsBasisStatus.kLower] * (len(self.scale) - len(other.scale))
        basis.col_status = [*basis.col_status, *added]
        _accepted(self._highs.setBasis(basis))
        self._starts_inside = False

    @property
    def steps(self) -> int:
        """Return the number of simplex iterations in the last solve."""
        return int(self._highs.getInfoValue("simplex_iteration_count")[1])

    def ranging(self) -> tuple[Floats, Floats]:
        """Return the ranges of the tight rows' sides and the basic costs that keep the basis."""
        status, found = self._highs.getRanging()
        if status == _ERROR:
            raise Failure("HiGHS could not range its basis")
        sides = np.array([found.row_bound_dn.value_, found.row_bound_up.value_])
        costs = np.array([found.col_cost_dn.value_, found.col_cost_up.value_])[:, : len(self.scale)]
        return sides / self._row_scale, costs / self.scale / self._cost_scale

    def conflict(self) -> Indices:
        """Return rows of an empty region that cannot hold together, if HiGHS finds such a set."""
        self._set(iis_strategy=6)
        self._set(iis_time_limit=min(5.0, self._budget.seconds_left))
        status, found = self._highs.getIis()
        is_found = status != _ERROR and found.valid_
        return np.array(found.row_index_ if is_found else [], dtype=np.intp)

    def _set(self, **options: bool | int | float | str) -> None:
        for name, value in options.items():
            _accepted(self._highs.setOptionValue(name, value))

    def _info(self, name: str) -> float:
        status, value = self._highs.getInfoValue(name)
        return float(value) if status == highspy.HighsStatus.kOk else math.inf

    def take_sides(self, region: Polyhedron) -> None:
        self._lower, self._upper = region.lower.copy(), region.upper.copy()
        bounds = region.lower / self.scale, region.upper / self.scale
        sides = region.row_lower * self._row_scale, region.row_upper * self._row_scale
        rows = np.arange(region.height, dtype=np.int32)
        _accepted(self._highs.changeColsBounds(region.width, self._columns, *bounds))
        _accepted(self._highs.changeRowsBounds(region.height, rows, *sides))

    def _pass_rows(self, matrix: Sparse, lower: Floats, upper: Floats, factors: Floats) -> None:
        entries = matrix.data * self.scale[matrix.indices]
        entries *= np.repeat(factors, np.diff(matrix.indptr))
        starts, columns = matrix.indptr[:-1].astype(np.int32), matrix.indices.astype(np.int32)
        sides = lower * factors, upper * factors
        _accepted(self._highs.addRows(len(factors), *sides, len(entries), starts, columns, entries))

    def _set_cost(self, cost: Floats, factor: float | None = None) -> Floats:
        scaled = cost * self.scale
        sizes = np.abs(scaled[scaled != 0])
        if sizes.size:
            largest = float(sizes.max())
            middle = max(math.sqrt(largest) * math.sqrt(sizes.min()), largest / COST_SPAN)
            self._cost_scale = factor or 1 / middle
        scaled *= self._cost_scale
        _accepted(self._highs.changeColsCost(len(scaled), self._columns, scaled))
        return scaled

    def _run(self) -> Any:
        highs = self._highs
        first: Options = {"solver": "ipm"} if self._starts_inside else {}
        self._starts_inside = False
        for attempt, options in enumerate((first, *_OTHER_WAYS)):
            seconds = self._budget.seconds_left
            if attempt:  # afresh, since HiGHS keeps its own scaling of a model that has changed
                _accepted(highs.passModel(highs.getLp()))
            usual = {name: highs.getOptionValue(name)[1] for name in options}
            # An LP's clock runs on from one solve to the next; a MIP's starts anew.
            elapsed = 0.0 if self._is_mixed else highs.getRunTime()
            self._set(**options, time_limit=elapsed + seconds)
            status = self._run_once()
            self._set(**usual)
            if seconds == 0 and status != _Model.kOptimal:
                return _Model.kTimeLimit
            if status in _SETTLED:
                return status
        raise Failure(f"HiGHS failed ({highs.modelStatusToString(status)})")

    def _run_once(self) -> Any:
        highs = self._highs
        is_long = not self._is_small and threading.current_thread() is threading.main_thread()
        outcome = self._run_aside() if is_long else highs.run()
        if outcome == _ERROR and highs.getModelStatus() == _Model.kNotset:
            # The calling program started HiGHS with more threads, and 0 means as many as run.
            self._set(threads=0)
            outcome = highs.run()
        status = highs.getModelStatus()
        return _Model.kSolveError if outcome == _ERROR and status in _SETTLED else status

    def _run_aside(self) -> Any:
        """Run HiGHS in a thread, since Ctrl-C would be lost in a callback of the main one."""
        outcomes: list[Any] = []
        done = threading.Event()

        def run() -> None:
            try:
                outcomes.append(self._highs.run())
            finally:
                done.set()

        try:
            threading.Thread(target=run, name=THREAD_NAME).start()
            while not done.wait(0.1):  # on Windows, a wait with no end is deaf to Ctrl-C
                pass
        except BaseException:
            self._interrupted.set()
            raise
        return outcomes[0] if outcomes else _ERROR

    def _why_no_optimum(self, status: Any) -> SolveStatus:
        """Tell infeasible from unbounded by seeking any point, as presolve can confuse them."""
        if status == _Model.kInfeasible and self._highs.getOptionValue("presolve")[1] == "off":
            return "infeasible"
        self._set_cost(np.zeros(len(self.scale)))
        feasibility = self._run()
        if feasibility == _Model.kOptimal:
            return "unbounded"
        return "infeasible" if feasibility in _NO_OPTIMUM else "limit"


def _accepted(status: Any) -> None:
    if status == _ERROR:
        raise Failure(
            "HiGHS refused the model, whose numbers may span too many orders of magnitude"
        )

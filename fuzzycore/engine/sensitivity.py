"""How the optimum of an LP answers to its limits and its costs.

One basis gives all of it, unless the optimum is degenerate. Then the gain of a unit more of a
limit or a variable is itself an LP, over the directions that leave the optimum: the cone. The range
of a price is another, over the plans for which that price's duals stay optimal: their face.
"""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from fuzzycore.engine.budget import Failure, Unfinished, budget
from fuzzycore.engine.highs import ScaledSolver
from fuzzycore.engine.polyhedron import Polyhedron
from fuzzycore.engine.scaling import scale_factors
from fuzzycore.engine.tolerances import FEASIBILITY, TIE
from fuzzycore.model.problem import Sparse
from fuzzycore.numbers.trapezoids import Flags, Floats

WORK = 10_000_000
"""Further LPs times their size: a second or two. A count, unlike a clock, gives one answer."""
OVERHEAD = 1_000
"""What calling HiGHS at all costs, as a size."""
STEPS_A_SOLVE = 10
"""So many simplex steps cost as much again."""


@dataclass(frozen=True, eq=False)
class Sensitivity:
    """The first axis is down, then up. NaN is unknown, and a gain of −∞ leaves no plan."""

    limit_gains: Floats
    limit_reach: Floats
    """How far each limit can move at the rate of its gain upwards, or failing that, downwards."""
    column_gains: Floats
    """These are the gains of forcing a variable by a unit, whatever its own bounds."""
    at_bound: Flags
    is_complete: bool = True
    """False if the work ran out, so that some figures are those of one basis among several."""


def sensitivity(
    region: Polyhedron, cost: Floats, shifts: Sparse, optimum: Floats | None
) -> Sensitivity:
    """Analyse the maximum of cost·x. `shifts` says how each row's sides move with each limit.

    With `optimum`, the LP is the problem itself, each limit has one row at most, and the figures
    are for that plan. Without, the LP only touches the problem there, and so has no ranges.
    """
    return _Analysis(region, cost, shifts, optimum).run()


class _Analysis:
    def __init__(
        self, region: Polyhedron, cost: Floats, shifts: Sparse, optimum: Floats | None
    ) -> None:
        self.region, self.cost, self.shifts = region, cost, shifts
        self.factors = scale_factors(region)
        self.solver = ScaledSolver(region, factors=self.factors, start=optimum)
        found = self.solver.maximize_in_full(cost)
        if not found.found:
            raise Failure("Rounding hid the optimum's basis")
        self.is_exact, self.x = optimum is not None, found.x if optimum is None else optimum
        self.is_moved = not np.allclose(self.x, found.x, FEASIBILITY, TIE * self.factors[1].min())
        self.duals = np.append(self.solver.reduced_costs(), self.solver.shadow_prices())
        self._noise = TIE * np.abs(cost * self.factors[1]).max(initial=0.0)
        self.walls = self._walls()
        self._last_forced: int | None = None
        self.solves_left = WORK / (OVERHEAD + region.matrix.nnz + region.height + region.width)

    def run(self) -> Sensitivity:
        width, is_tight = self.region.width, self.walls.any(axis=0)
        is_basic = self.solver.basic()
        is_degenerate = bool((is_basic & is_tight).any())
        units = np.append(self.factors[1], 1 / self.factors[0])
        is_level = np.abs(self.duals * units) <= self._noise
        has_ties = self.is_exact and bool((~is_basic & is_level).any())
        prices = self.shifts.T @ self.duals[width:]
        reach = np.full((2, len(prices)), np.nan)
        columns = np.array([-self.duals[:width], self.duals[:width]])
        if self.is_exact:
            row_sides, costs = self.solver.ranging()
            reach = self._basis_reach(is_basic[width:], row_sides)
            # A cost can move as far as forcing the variable the same way would lose.
            inside = [costs[0] - self.cost, self.cost - costs[1]]
            columns = np.where(is_basic[:width], np.nan if self.is_moved else inside, columns)
        gains = np.where(reach == 0, np.nan, [-prices, prices])
        found = Sensitivity(gains, reach, columns, self.walls[:, :width])
        if is_degenerate or has_ties or self.is_moved or np.isnan(gains).any():
            is_complete = False
            with suppress(Unfinished):
                is_complete = (
                    self._refine_limits(found)
                    and (not (is_degenerate or self.is_moved) or self._refine_columns(found))
                    and (not has_ties or self._widen_idle_limits(found))
                )
            return replace(found, is_complete=is_complete)
        return found

    def _walls(self) -> Flags:
        """Return whether each column, then each row, is at its lower side, and at its upper."""
        region, x = self.region, self.x
        at, lower, upper = np.append(x, region.matrix @ x), *self._sides(region)
        units = np.append(self.factors[1], 1 / self.factors[0])
        noise = FEASIBILITY * np.append(np.abs(x), region.sizes @ np.abs(x)) + TIE * units
        # A wall with a price is tight, even if the plan is a rounding away from it.
        is_priced = np.array([self.duals < 0, self.duals > 0]) & np.isfinite([lower, upper])
        is_near = np.array([at <= lower + noise, at >= upper - noise])
        return np.asarray(is_near | is_priced | (lower == upper))

    @staticmethod
    def _sides(region: Polyhedron) -> tuple[Floats, Floats]:
        return np.append(region.lower, region.row_lower), np.append(region.upper, region.row_upper)

    def _basis_reach(self, is_basic: Flags, row_sides: Floats) -> Floats:
        region, walls = self.region, self.walls[:, self.region.width :]
        has_cap, has_floor = np.isfinite(region.row_upper), np.isfinite(region.row_lower)
        side = np.where(has_cap, region.row_upper, region.row_lower)
        used = np.where(walls.any(axis=0), side, region.matrix @ self.x)
        idle = [np.where(has_cap, used, -np.inf), np.where(has_floor, used, np.inf)]
        moves = np.where(is_basic, idle, row_sides) - side
        moves[np.abs(moves) <= FEASIBILITY * np.abs(side) + TIE / self.factors[0]] = 0.0
        reach = np.repeat([[-np.inf], [np.inf]], self.shifts.shape[1], axis=1)
        rows, limits = self.shifts.nonzero()
        reach[:, limits] = moves[:, rows]
        return np.array([np.minimum(reach[0], 0.0), np.maximum(reach[1], 0.0)])

    def _refine_limits(self, found: Sensitivity) -> bool:
        """Price the tight limits, unknown ones first, and return whether all were reached."""
        width, gains = self.region.width, found.limit_gains
        tight = np.flatnonzero(self._is_tight)
        for k in tight[np.argsort(~np.isnan(gains[1, tight]), kind="stable")].tolist():
            if self.solves_left <= 0:
                return False
            face, own = None, np.zeros(2)
            for side, step in enumerate((-1.0, 1.0)):
                own[side] = self._forced(width + k, step)
                if self.is_exact and np.isfinite(own[side]):
                    face = np.append(self._cone.reduced_costs(), self._cone.shadow_prices())
            if self.is_exact:
                found.limit_reach[:, k] = 0.0 if face is None else self._face_reach(k, face)
            gains[:, k] = own
        return True

    def _refine_columns(self, found: Sensitivity) -> bool:
        for j, (at_lower, at_upper) in enumerate(found.at_bound.T.tolist()):
            if self.solves_left <= 0:
                return False
            if at_lower or at_upper or self.is_exact:
                found.column_gains[1, j] = self._forced(j, 1.0)
            if self.is_exact and not at_lower:
                found.column_gains[0, j] = self._forced(j, -1.0)
        return True

    def _widen_idle_limits(self, found: Sensitivity) -> bool:
        """Widen the ranges of slack rows, since an equally good plan may leave them more room."""
        duals = np.insert(self.duals, self.region.width, np.zeros(self.shifts.shape[1]))
        for k in np.flatnonzero(~self._is_tight).tolist():
            if self.solves_left <= 0:
                return False
            found.limit_reach[:, k] = self._face_reach(k, duals)
        return True

    @cached_property
    def _is_tight(self) -> Flags:
        return np.asarray(abs(self.shifts).T @ self.walls[:, self.region.width :].any(axis=0) > 0)

    @cached_property
    def _lifted(self) -> Polyhedron:
        """Return the region with a column for each limit's move, fixed at 0."""
        lifted = self.region.with_columns(self.shifts.shape[1], 0.0, 0.0)
        return replace(lifted, matrix=sparse.hstack([self.region.matrix, -self.shifts], "csr"))

    @cached_property
    def _lifted_cost(self) -> Floats:
        return np.append(self.cost, np.zeros(self.shifts.shape[1]))

    def _solver_of(self, lifted: Polyhedron) -> ScaledSolver:
        rows, units = self.factors
        side_rates = abs(sparse.diags_array(rows) @ self.shifts).max(axis=0).toarray()
        factors = rows, np.append(units, 1 / np.where(side_rates > 0, side_rates, 1.0))
        solver = ScaledSolver(lifted, factors=factors, options={"presolve": "off"})
        solver.take_basis(self.solver)
        return solver

    @cached_property
    def _directions(self) -> Polyhedron:
        sides = np.where(self.walls, 0.0, [[-np.inf], [np.inf]])
        fixed = [self.region.width] * self.shifts.shape[1]
        return self._with_sides(*np.insert(sides, fixed, 0.0, axis=1))

    def _with_sides(self, lower: Floats, upper: Floats) -> Polyhedron:
        """Return the lifted region with these sides, for its columns and then its rows."""
        width = self._lifted.width
        bounded = replace(self._lifted, lower=lower[:width], upper=upper[:width])
        return replace(bounded, row_lower=lower[width:], row_upper=upper[width:])

    @cached_property
    def _cone(self) -> ScaledSolver:
        return self._solver_of(self._directions)

    @cached_property
    def _faces(self) -> ScaledSolver:
        return self._solver_of(self._lifted)

    def _forced(self, column: int, step: float) -> float:
        """Return the best gain of a direction that moves the column a unit in this direction."""
        budget().check()
        cone, unit = self._cone, float(self._cone.scale[column])
        if (last := self._last_forced) is not None:  # only now, as its duals were still wanted
            cone.set_bounds(last, self._directions.lower[last], self._directions.upper[last])
        cone.set_bounds(column, step * unit, step * unit)
        self._last_forced, best = column, cone.maximize_in_full(self._lifted_cost)
        self.solves_left -= 1 + cone.steps / STEPS_A_SOLVE
        if not best.found:
            return -np.inf if best.status == "infeasible" else np.nan
        is_noise = abs(best.value) <= TIE * (np.abs(self._lifted_cost) @ np.abs(best.x))
        return 0.0 if is_noise else best.value / unit

    def _face_reach(self, limit: int, duals: Floats) -> Floats:
        lifted, column = self._lifted, self.region.width + limit
        lower, upper = self._sides(lifted)
        scaled = duals * np.append(self._faces.scale, 1 / self.factors[0])
        lower, upper = (
            np.where((scaled > self._noise) & np.isfinite(upper), upper, lower),
            np.where((scaled < -self._noise) & np.isfinite(lower), lower, upper),
        )
        lower[column], upper[column] = -np.inf, np.inf
        face = self._with_sides(lower, upper)
        budget().check()
        self._faces.take_sides(face)
        reach = np.zeros(2)
        for side, step in enumerate((-1.0, 1.0)):
            end = self._faces.maximize(step * np.eye(1, face.width, column)[0])
            self.solves_left -= 1 + self._faces.steps / STEPS_A_SOLVE
            if end.finished().status == "unbounded":
                reach[side] = step * np.inf
            elif end.found and end.value > FEASIBILITY * self._faces.scale[column]:
                reach[side] = step * end.value
        return reach

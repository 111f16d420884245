"""Proving the optimum of EA by cutting planes.

A hinge is at least its integral over any range of α taken without the max. Each such range is a
cut, so the LP over the cuts bounds EA from above, and EA at the LP's point bounds it from below.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from fuzzycore.engine.budget import Unfinished, budget, time_limit
from fuzzycore.engine.linear import LinearSolver, unit_direction
from fuzzycore.engine.polyhedron import Polyhedron
from fuzzycore.methods.common.reporting import is_proved
from fuzzycore.methods.penalty.expectation import Expectation, active_levels, moments
from fuzzycore.model.problem import Sparse
from fuzzycore.model.result import Status
from fuzzycore.numbers.trapezoids import Flags, Floats, Indices

FEW_HINGES = 60
"""Up to here a round costs about the same whatever its size, so it adds many cuts."""
MOST_ROUNDS = 300


@dataclass
class Search:
    status: Status
    x: Floats
    """The best point; a direction when unbounded; empty when there is neither."""
    value: float = -math.inf
    bound: float = math.inf


def maximize_by_cuts(expectation: Expectation, region: Polyhedron) -> Search:
    return _Cutter(expectation, region).run()


class _Cutter:
    def __init__(self, expectation: Expectation, region: Polyhedron) -> None:
        self.expectation, self.region = expectation, region
        self.is_small = expectation.count <= FEW_HINGES
        self.cost = np.append(expectation.linear, -np.ones(expectation.count))
        every = np.arange(expectation.count)
        self.cuts = [self._cuts(every, np.zeros(len(every)), np.ones(len(every)))]

    def run(self) -> Search:
        is_mixed = self.region.integer.any()
        # With whole numbers the relaxation only gathers cuts, and must leave time for the rest.
        with time_limit(budget().seconds_left / (3 if is_mixed else 1)):
            relaxed = self._close_gap(self.region.relaxed())
        if not is_mixed or relaxed.status == "infeasible":
            return relaxed
        if relaxed.status == "unbounded":
            whole = LinearSolver(self.region).settle(np.zeros(self.region.width))
            return relaxed if whole.found else Search("infeasible", whole.x)
        return self._close_gap(self.region)

    def _master(self, region: Polyhedron) -> Polyhedron:
        """The region, one column a hinge for its cost, and all cuts so far."""
        rows = sparse.vstack([rows for rows, _ in self.cuts], format="csr")
        sides = np.concatenate([sides for _, sides in self.cuts])
        return region.with_columns(self.expectation.count).with_rows(rows, upper=sides)

    def _close_gap(self, region: Polyhedron) -> Search:
        expectation, width = self.expectation, region.width
        solver = LinearSolver(self._master(region))
        best = Search("limit", np.empty(0))
        # A small problem goes further than the proof needs, to settle the digits of x.
        target = 1e-9 if self.is_small else 5e-7
        size = 0.0
        for round_number in range(MOST_ROUNDS):
            solution = solver.maximize(self.cost)
            if solution.status == "infeasible" and not best.x.size:
                return Search("infeasible", solution.x)
            if solution.status == "unbounded":
                if (direction := self._cut_off_direction(solver, region)) is not None:
                    return Search("unbounded", direction)
                continue
            if not solution.found:
                break
            x = solution.x[:width]
            value = expectation.value(x)
            bound = solution.bound + expectation.constant
            has_stalled = value <= best.value and bound >= best.bound
            best.bound = min(best.bound, bound)
            if value > best.value:
                best.x, best.value, size = x, value, expectation.size(x)
            size = max(size, expectation.size_at_zero) if abs(best.bound) < 1e-12 else size
            gap = best.bound - best.value
            if gap <= target * abs(best.value) + 1e-12 * size or solution.status == "limit":
                break
            if has_stalled and is_proved(best.value, best.bound, size):
                break
            closed = math.log(gap / (size + gap)) / math.log(target)
            budget().report(closed, f"Closing the gap: round {round_number + 1}")
            residuals = expectation.residuals(x)
            shortfall = expectation.costs(residuals) - solution.x[width:]
            self._add_tangents(
                solver, residuals, shortfall > 0.02 * gap / expectation.count, round_number
            )
        if best.x.size and is_proved(best.value, best.bound, size):
            best.status = "optimal"
        best.bound = max(best.bound, best.value)
        return best

    def _cut_off_direction(self, solver: LinearSolver, region: Polyhedron) -> Floats | None:
        """A direction along which EA rises for ever; else cuts away the one that seemed to."""
        expectation, width = self.expectation, region.width
        cone = self._master(region).directions()
        cone.upper[width:] = np.inf
        ray = LinearSolver(cone).settle(self.cost).x
        rates = np.asarray(expectation.slopes @ ray[:width]).reshape(2, -1)
        costs = expectation.costs(rates)
        gain = expectation.linear @ ray[:width]
        if gain - costs.sum() > 1e-11 * (
            np.abs(expectation.linear) @ np.abs(ray[:width]) + costs.sum()
        ):
            return unit_direction(ray[:width])
        short = costs > ray[width:] * (1 + 1e-12)
        if not short.any():
            raise Unfinished("Rounding hid whether EA is bounded")
        self._add_tangents(solver, rates, short, 0)
        return None

    def _add_tangents(
        self, solver: LinearSolver, residuals: Floats, chosen: Flags, round_number: int
    ) -> None:
        """Tangents at each chosen hinge's crossing level and, in a small problem, around it."""
        hinges = np.flatnonzero(chosen)
        low, high = active_levels(residuals[:, hinges])
        if self.is_small:
            reach = 0.4 * 0.2 ** (round_number % 8)
            shifts = reach * np.array([0.0, -1.0, -0.5, -0.2, 0.2, 0.5, 1.0])[:, None]
            from_zero = residuals[0, hinges] >= 0
            low = np.where(from_zero, 0.0, np.clip(low + shifts, 0.0, 1.0)).ravel()
            high = np.where(from_zero, np.clip(high + shifts, 0.0, 1.0), 1.0).ravel()
            hinges = np.tile(hinges, len(shifts))
        useful = high > low
        rows, sides = self._cuts(hinges[useful], low[useful], high[useful])
        self.cuts.append((rows, sides))
        solver.add_rows(rows, np.full(len(sides), -np.inf), sides)

    def _cuts(self, hinges: Indices, low: Floats, high: Floats) -> tuple[Sparse, Floats]:
        """Rows that say: ∫ d·u over [low, high], less the hinge's cost column, is at most 0."""
        expectation, slopes = self.expectation, self.expectation.slopes
        count, width = expectation.count, slopes.shape[1]
        shares = moments(expectation.prices[:, hinges], low, high)
        # Both residuals of a hinge have the same pattern, so their entries mix in place.
        lengths = np.diff(slopes.indptr)[hinges]
        ends = np.cumsum(lengths)
        entries = np.arange(lengths.sum()) + np.repeat(
            slopes.indptr[hinges] - ends + lengths, lengths
        )
        mixed = (np.repeat(shares, lengths, axis=1) * slopes.data.reshape(2, -1)[:, entries]).sum(
            axis=0
        )
        rows = sparse.csr_array(
            (
                np.insert(mixed, ends, -1.0),
                np.insert(slopes.indices[entries], ends, width + hinges),
                np.append(0, ends + np.arange(1, len(hinges) + 1)),
            ),
            shape=(len(hinges), width + count),
        )
        return rows, (shares * expectation.offsets.reshape(2, -1)[:, hinges]).sum(axis=0)

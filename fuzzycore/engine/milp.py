"""Mixed-integer programs, with integer variables that are exactly integral.

HiGHS takes 5e-9 as an integer, and in x <= 1e9 y that lets x be 5 for nothing. So its answer is
only a proposal: the integer variables are rounded and fixed, and the rest is solved as an LP. If
that fails or falls short of the bound, big Ms are shrunk with the help of the best value so far,
and where that is not enough the search branches on the variable that was exploited.
"""

import math
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fuzzycore.engine.budget import Failure, budget, time_limit
from fuzzycore.engine.highs import COST_SPAN, Options, ScaledSolver, Solution
from fuzzycore.engine.polyhedron import Polyhedron, entry_rows
from fuzzycore.engine.refining import maximize_refined
from fuzzycore.engine.scaling import scale_factors
from fuzzycore.engine.tightening import LOOSE, implied_bounds, tightened
from fuzzycore.engine.tolerances import EPSILON, FEASIBILITY, PROOF, SEARCH_GAP, TIE, TINY
from fuzzycore.numbers.trapezoids import Flags, Floats

BIG_M = 1e5
"""An integer variable's coefficient is a big M if it is this many times another in its row.
HiGHS's tolerance on integers can then move that other variable noticeably.
"""
_WARY_WAYS: tuple[Options, ...] = ({"presolve": "off"}, {"mip_feasibility_tolerance": PROOF})
"""Where a big M cannot be shrunk, HiGHS's presolve at a fine tolerance cuts off optima. So both of
these settings are run, and the weaker bound counts.
"""
HUGE_M = 1e7
"""A big M near 1e9 makes HiGHS miss optima, so rows above this are left out of finding bounds."""
_NOTHING = np.empty(0)


class _Node(NamedTuple):
    region: Polyhedron
    bound: float
    is_retry: bool = False


def maximize_milp(region: Polyhedron, cost: Floats, start: Floats = _NOTHING) -> Solution:
    """Return the optimum of a mixed-integer program, starting from the values in `start`."""
    lower = np.where(region.integer, np.ceil(region.lower), region.lower)
    upper = np.where(region.integer, np.floor(region.upper), region.upper)
    if (lower > upper).any():
        return Solution("infeasible", _NOTHING)
    return _Search(replace(region, lower=lower, upper=upper), cost).run(start)


def with_integers_fixed(region: Polyhedron, x: Floats) -> Polyhedron:
    """Return the LP that remains when the integer variables are fixed at x. It has no big M."""
    rounded = np.clip(np.round(x), region.lower, region.upper)
    lower, upper = (np.where(region.integer, rounded, end) for end in (region.lower, region.upper))
    return replace(region, lower=lower, upper=upper).without_fixed_terms().relaxed()


def branches(region: Polyhedron, x: Floats) -> list[Polyhedron]:
    """Return the regions above, below and at the value of the variable that x exploits most.

    There are three, since x may be integral already and still break a row by a cent.
    """
    is_open = region.integer & (region.lower < region.upper)
    if not is_open.any():
        return []
    rounded = np.where(region.integer, np.clip(np.round(x), region.lower, region.upper), x)
    broken = region.broken_rows(rounded)
    sizes = region.sizes[broken] if broken.any() else region.sizes
    score = (sizes.sum(axis=0) + TINY) * (np.abs(x - rounded) + EPSILON)
    j = int(np.where(is_open, score, -1.0).argmax())
    spans = (
        (rounded[j] + 1, region.upper[j]),
        (region.lower[j], rounded[j] - 1),
        (rounded[j], rounded[j]),
    )
    return [region.with_bounds(j, low, high) for low, high in spans if low <= high]


class _Search:
    def __init__(self, region: Polyhedron, cost: Floats) -> None:
        self.region, self.cost = region, cost
        self.best = Solution("infeasible", _NOTHING)
        self.bound = -math.inf
        """This is the highest bound of the nodes that were closed."""
        self.reach: tuple[Floats, Floats] | None = None
        """Bounds on the points that are at least as good as the best so far."""

    def run(self, start: Floats) -> Solution:
        if start.size:
            self._try(start)
        nodes = [_Node(self.region, math.inf)]
        while nodes:
            node = nodes.pop()
            if self._is_closed(node.bound):
                continue
            status, children = self._explore(node)
            if status == "unbounded":
                return Solution("unbounded", _NOTHING)
            nodes += children
            if status == "limit":
                bound = max(self.bound, self.best.value, *(node.bound for node in nodes))
                return replace(self.best, status="limit", bound=bound)
        bound = max(self.bound, self.best.value)
        return replace(self.best, bound=bound) if self.best.found else self.best

    def _is_closed(self, bound: float) -> bool:
        if not self.best.found:
            return False
        size = float(np.abs(self.cost) @ np.abs(self.best.x))
        is_closed = bound <= self.best.value + SEARCH_GAP * abs(self.best.value) + TIE * size
        self.bound = max(self.bound, bound) if is_closed else self.bound
        return is_closed

    def _explore(self, node: _Node) -> tuple[str, list[_Node]]:
        region, before = self._tight(node.region), self.best.value
        is_huge = _big_m_rows(region, HUGE_M)
        trusted = region.only(~is_huge) if is_huge.any() else region
        if is_huge.any() and self.reach is None and node.region is self.region:
            self.reach = region.lower, region.upper
            with suppress(Failure), time_limit(budget().seconds_left / 3):
                self._proposal(region, _WARY_WAYS[0])  # only for a good plan
            with suppress(Failure):
                self.reach = self._reach(trusted, region.sizes[is_huge].sum(axis=0) > 0)
            return "open", [node]
        try:
            ways = _WARY_WAYS if _big_m_rows(trusted, BIG_M).any() else (None,)
            proposals = [self._proposal(trusted, options) for options in ways]
        except Failure:
            return self._without_proposal(node, region)
        statuses = {proposal.status for proposal in proposals}
        if "unbounded" in statuses:
            return self._without_proposal(node, region, seems_unbounded=True)
        if statuses == {"infeasible"}:
            return "infeasible", []
        proposal = max((p for p in proposals if p.status != "infeasible"), key=lambda p: p.bound)
        if "limit" in statuses:
            return "limit", [node._replace(bound=min(node.bound, proposal.bound))]
        is_open = (self.cost != 0) & (region.lower < region.upper)
        costs = np.abs(self.cost * scale_factors(region)[1])[is_open]
        if self.best.value > before and not node.is_retry:
            # With numbers this far apart even the bound can be wrong, so it is not kept.
            is_steep = costs.max(initial=0.0) > COST_SPAN * costs.min(initial=np.inf)
            if is_steep or _is_much_tighter(self._tight(node.region), region):
                return "open", [node._replace(is_retry=True)]
        is_rounding = proposal.bound - self.best.value <= FEASIBILITY * costs.min(initial=1.0)
        if is_rounding or self._is_closed(proposal.bound):
            return "closed", []
        return "open", [_Node(part, proposal.bound) for part in branches(node.region, proposal.x)]

    def _proposal(self, region: Polyhedron, options: Options | None) -> Solution:
        """Return HiGHS's solution with its point not yet rounded."""
        solver = ScaledSolver(region, options=options)
        found = solver.maximize(self.cost)
        if not found.found:
            return found
        self._try(found.x)
        return replace(found, x=solver.raw_point())

    def _without_proposal(
        self, node: _Node, region: Polyhedron, seems_unbounded: bool = False
    ) -> tuple[str, list[_Node]]:
        """Branch on the relaxation, where HiGHS fails or wrongly finds no bound."""
        relaxed = region.relaxed()
        found = maximize_refined(ScaledSolver(relaxed), relaxed, self.cost)
        if found.status == "unbounded":
            if not seems_unbounded:
                raise Failure("HiGHS failed to tell whether there is a plan in whole numbers")
            found = maximize_milp(node.region, np.zeros(region.width))
            status = "unbounded" if found.found else found.status
            return status, [node] if found.status == "limit" else []
        if found.status != "optimal":
            return found.status, [node] if found.status == "limit" else []
        self._try(found.x)
        return "open", [_Node(part, found.bound) for part in branches(node.region, found.x)]

    def _tight(self, region: Polyhedron) -> Polyhedron:
        """Return the region tightened for the points that are as good as the best so far."""
        if not (self.best.found and self.cost.any()):
            return tightened(region, *implied_bounds(region))
        lower, upper = self.reach or (region.lower, region.upper)
        lower, upper = np.maximum(region.lower, lower), np.minimum(region.upper, upper)
        lower, upper = implied_bounds(self._as_good(replace(region, lower=lower, upper=upper)))
        sizes = np.abs(self.cost)
        is_dear = sizes > COST_SPAN * sizes[sizes > 0].min()  # its bound then sets its scale
        lows, highs = np.where(is_dear, [lower, upper], [region.lower, region.upper])
        return tightened(replace(region, lower=lows, upper=highs), lower, upper)

    def _as_good(self, region: Polyhedron) -> Polyhedron:
        is_known = self.best.found and self.cost.any()
        return region.with_rows(self.cost[None, :], lower=self.best.value) if is_known else region

    def _reach(self, region: Polyhedron, chosen: Flags) -> tuple[Floats, Floats]:
        """Return bounds that no single row implies, found by LPs and doubled for safety."""
        solver = ScaledSolver(self._as_good(region).relaxed(), only_costs_change=True)
        lower, upper = region.lower.copy(), region.upper.copy()
        for j in np.flatnonzero(chosen & ~region.integer).tolist():
            for sign, ends in ((-1.0, lower), (1.0, upper)):
                if ends[j] and not budget().spent:
                    found = solver.maximize(sign * np.eye(1, region.width, j)[0])
                    if found.status == "optimal":
                        far = max(2 * found.bound, 0.0) + solver.scale[j]
                        ends[j] = sign * min(sign * ends[j], far)
        return lower, upper

    def _try(self, x: Floats) -> None:
        rest = with_integers_fixed(self.region, x)
        x = np.clip(x, rest.lower, rest.upper)
        if not self.region.integer.all() and not budget().spent:
            found = maximize_refined(ScaledSolver(rest), rest, self.cost)
            if found.found and not self.region.contains(found.x):
                # A side that all but cancels was taken as 0, yet another variable must cover it.
                used = self.region.matrix @ np.where(rest.lower == rest.upper, rest.lower, 0.0)
                sides = self.region.row_lower - used, self.region.row_upper - used
                exact = replace(rest, row_lower=sides[0], row_upper=sides[1])
                with suppress(Failure):
                    found = maximize_refined(ScaledSolver(exact), exact, self.cost)
            x = found.x if found.found else x
        if self.region.contains(x) and (value := float(self.cost @ x)) > self.best.value:
            self.best = Solution("optimal", x, value, value)


def _big_m_rows(region: Polyhedron, ratio: float) -> Flags:
    """Return which rows hold a big M, in the user's units or those of the continuous rows."""
    sizes = region.sizes
    rows = entry_rows(sizes)
    is_integer = region.integer[sizes.indices]
    plain = region.only(np.bincount(rows, is_integer, region.height) == 0).relaxed()
    units = np.where(region.integer, 1.0, np.minimum(scale_factors(plain)[1], 1.0))
    least = np.full(region.height, np.inf)
    np.minimum.at(least, rows, sizes.data * units[sizes.indices])
    return np.bincount(rows, is_integer & (sizes.data > ratio * least[rows]), region.height) > 0


def _is_much_tighter(new: Polyhedron, old: Polyhedron) -> bool:
    """Return whether the best value so far shrinks some big M a hundredfold."""
    is_open = new.integer & (new.lower < new.upper)
    return bool(((old.sizes - LOOSE**2 * new.sizes)[:, is_open].data > 0).any())

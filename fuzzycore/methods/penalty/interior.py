"""Proving the optimum of EA by a primal-dual interior point method.

With α turned so that a hinge's residual falls from u to u − w, its cost is the greatest

    m₀(e)·u − m₁(e)·w   over the levels 0 ≤ e ≤ 1,   m₀ = ∫ d(α) dα and m₁ = ∫ α d(α) dα up to e.

A hard row is the same with w = 0, d = 1 and no upper end to e, which is then its multiplier. So
EA's optimum is a saddle point over x and the levels, and Newton's method follows the central path
to it, with Mehrotra's and Gondzio's corrections. Any levels make the hinges linear in x and so
bound EA from above, and that is the proof.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy import sparse

from fuzzycore.engine.budget import Failure, budget
from fuzzycore.engine.newton import NewtonSystem, Solve, one_thread
from fuzzycore.engine.polyhedron import Polyhedron, entry_rows
from fuzzycore.engine.refining import projected
from fuzzycore.engine.scaling import scale_factors
from fuzzycore.engine.tolerances import FEASIBILITY, PROOF, SEARCH_GAP, SMALL_SHARE, TIE, TINY
from fuzzycore.judging.proof import is_proved
from fuzzycore.methods.penalty.cuts import Search
from fuzzycore.methods.penalty.expectation import Expectation
from fuzzycore.numbers.trapezoids import Flags, Floats

MOST_STEPS = 80
PATIENCE = 12
"""Steps in which the path must come ten times nearer its end, or cutting planes take over."""
MOST_OFFERS = 4
RUNAWAY = 1e4
"""Times its unit: a variable that large has run off along a direction that costs nothing."""
CORRECTIONS = 2
TO_THE_EDGE = 0.98
"""The share of the way to the nearest bound that a step goes."""
WORK_PER_ENTRY = 5e4
"""With more multiplications a step than this for each entry of the rows, cuts are quicker."""


class Sides:
    """The hinges and then the hard rows, each with its u and w."""

    def __init__(self, expectation: Expectation, region: Polyhedron) -> None:
        self.hinges = count = expectation.count
        is_turned = expectation.rises()
        first, last = (np.arange(count) + count * flags for flags in (is_turned, ~is_turned))
        is_equal = region.row_lower == region.row_upper
        normals, offsets = region.only(~is_equal).row_halfspaces()
        hard = [normals, region.matrix[is_equal]]
        limits = np.append(offsets, region.row_upper[is_equal])
        self.u = sparse.vstack([expectation.slopes[first], *hard], format="csr")
        self.w = sparse.vstack([expectation.slopes[last], *hard], format="csr")
        self.w.data = self.u.data - self.w.data
        self.u_offsets = np.append(expectation.offsets[first], limits)
        self.w_offsets = self.u_offsets - np.append(expectation.offsets[last], limits)
        self.first_price, last_price = (
            np.append(expectation.prices.ravel()[ends], np.ones(len(limits)))
            for ends in (first, last)
        )
        self.price_rise = last_price - self.first_price
        self.mean_price = (self.first_price + last_price) / 2
        self.is_equal: Flags = np.arange(len(self.u_offsets)) >= count + len(offsets)
        self.sizes, self.entry_rows = abs(self.u), entry_rows(self.u)

    def always_fall(self, lower: Floats) -> bool:
        """Return whether w is never negative, as it can be for a soft fuzzy equality."""
        is_safe = (self.w.data == 0) | (self.w.data > 0) & (lower[self.w.indices] >= 0)
        return bool(is_safe.all() and (self.w_offsets <= 0).all() and self.mean_price.all())

    def moments(self, levels: Floats) -> tuple[Floats, Floats]:
        start, rise = self.first_price, self.price_rise * levels
        return levels * (start + rise / 2), levels**2 * (start / 2 + rise / 3)


class Move(NamedTuple):
    point: Floats
    duals: Floats
    reach: float
    """How many times it can be made before a room or a dual is 0."""


class Path:
    """`point` is x and then the levels. Each finite bound of it has a room and a dual."""

    def __init__(self, expectation: Expectation, region: Polyhedron) -> None:
        self.expectation, self.region = expectation, region
        self.sides = sides = Sides(expectation, region)
        self.system = NewtonSystem(sides.u, sides.is_equal)
        is_hinge = np.arange(len(sides.is_equal)) < sides.hinges
        lower = np.append(region.lower, np.where(sides.is_equal, -np.inf, 0.0))
        upper = np.append(region.upper, np.where(is_hinge, 1.0, np.inf))
        self.is_fixed = region.lower == region.upper
        below, above = (
            np.flatnonzero(np.isfinite(end) & (lower < upper)) for end in (lower, upper)
        )
        self.bounded, self.ends = np.append(below, above), np.append(lower[below], upper[above])
        self.signs = np.append(np.ones(len(below)), -np.ones(len(above)))
        self.units = self._units()
        terms = sides.sizes @ self.units + np.abs(sides.u_offsets)
        money = np.abs(expectation.linear) @ self.units + (sides.mean_price * terms)[is_hinge].sum()
        mu = money / (region.width + sides.hinges)
        multipliers = ~sides.is_equal * mu / np.where(terms > 0, terms, 1.0)
        margin = np.minimum(self.units, (region.upper - region.lower) / 2)
        x = np.clip(0.0, region.lower + margin, region.upper - margin)
        self.point = np.append(x, np.where(is_hinge, 0.5, multipliers))
        self.duals = mu / self.room
        self.is_closing = np.zeros(len(self.duals), dtype=bool)
        """Tapia's indicator: the rooms that last shrank faster than their duals will end at 0."""

    @property
    def suits(self) -> bool:
        is_quick = self.system.work <= WORK_PER_ENTRY * self.sides.u.nnz
        return is_quick and self.sides.always_fall(self.region.lower) and not self._may_drift()

    @property
    def room(self) -> Floats:
        return np.asarray(self.signs * (self.point[self.bounded] - self.ends))

    def follow(self) -> Search:
        """Return a proved optimum, or else a `limit` from which cutting planes can take over."""
        best, gaps, offers = Search("limit", np.empty(0)), [math.inf] * PATIENCE, 0
        with one_thread(), np.errstate(all="ignore"):  # a path with no end overflows
            for step in range(MOST_STEPS):
                x, levels = np.split(self.point, [self.region.width])
                slope, bound = self._slope_and_bound(x, levels)
                best.bound, value = min(best.bound, bound), self.expectation.value(x)
                gaps.append(float(self.room @ self.duals))
                is_near = max(gaps[-1], best.bound - value) <= 3 * SEARCH_GAP * abs(value)
                if is_near or budget().spent:
                    self._offer(best, x)
                    offers += 1
                is_stuck = offers == MOST_OFFERS or not gaps[-1] < gaps[-1 - PATIENCE] / 10
                if best.status == "optimal" or is_stuck or budget().spent:
                    break
                budget().report(step / (step + 10), "Newton steps")
                if self.region.contains(x):
                    budget().report_best(x, value, best.bound)
                try:
                    self._step(x, levels, slope, least_gap=SEARCH_GAP / 100 * abs(value))
                except Failure:
                    break
        return best

    def _may_drift(self) -> bool:
        """Return whether a variable can grow for nothing, and so would get an arbitrary amount.

        The path ends amid the optimal plans. A row stops those in it, unless one can make room.
        """
        sides, region = self.sides, self.region
        is_loose = (self.expectation.linear == 0) & np.isinf(region.upper - region.lower)
        if np.isinf(region.lower[is_loose]).any():
            return True
        rows = sparse.vstack([sides.u, -sides.u[sides.is_equal]], format="csr")
        fills, frees = rows > 0, rows < 0
        while (is_stopped := is_loose & (fills.T @ ~(frees @ is_loose))).any():
            is_loose &= ~is_stopped
        return bool(is_loose.any())

    def _units(self) -> Floats:
        """Return a size for each variable at which the rows are about full."""
        sides, region = self.sides, self.region
        box = Polyhedron.box(region.lower, region.upper)
        units = scale_factors(box.with_rows(sides.u, upper=sides.u_offsets))[1]
        limits, used = np.abs(sides.u_offsets), sides.sizes @ units
        tells = (limits > 0) & (used > 0)
        return units * (np.exp(np.log(limits[tells] / used[tells]).mean()) if tells.any() else 1.0)

    def _slope_and_bound(self, x: Floats, levels: Floats) -> tuple[Floats, float]:
        """Return the slope and maximum of the linear function above EA, ignoring mere rounding."""
        sides, region, linear = self.sides, self.region, self.expectation.linear
        by_u, by_w = sides.moments(levels)
        slope = linear - sides.u.T @ by_u + sides.w.T @ by_w
        end = np.where(slope > 0, region.upper, region.lower)
        is_level = np.abs(slope) <= TIE * (np.abs(linear) + sides.sizes.T @ np.abs(by_u))
        end = np.where(np.isinf(end) & is_level, x + np.sign(slope) * np.abs(x), end)
        offset = self.expectation.constant + by_u @ sides.u_offsets - by_w @ sides.w_offsets
        return slope, float(np.nan_to_num(offset + slope @ end, nan=np.inf, posinf=np.inf))

    def _offer(self, best: Search, x: Floats) -> None:
        """Offer x as the best plan, with variables put on the bounds that they are closing on."""
        region, expectation, point = self.region, self.expectation, self.point.copy()
        if not budget().spent:
            point[self.bounded[self.is_closing]] = self.ends[self.is_closing]
        plan = projected(region, point[: len(x)])
        value = expectation.value(plan)
        # Rows are judged by their terms, so amounts that cancel at a huge size could hide a miss.
        is_modest = (np.abs(plan) <= RUNAWAY * self.units).all()
        is_sound = is_modest and value <= best.bound + FEASIBILITY * expectation.size(plan)
        if is_sound and region.contains(plan) and value > best.value:
            best.x, best.value = plan, value
        if best.x.size and is_proved(best.value, best.bound, expectation.size(best.x)):
            best.status, best.bound = "optimal", max(best.bound, best.value)

    def _step(self, x: Floats, levels: Floats, slope: Floats, least_gap: float) -> None:
        """Take one step. Below `least_gap` it only centres, or rounding would outrun the slopes."""
        sides, room, duals, width = self.sides, self.room, self.duals, len(x)
        mu = room @ duals / len(room)
        fall = np.maximum(sides.w @ x - sides.w_offsets, 0.0)
        residual = sides.u @ x - sides.u_offsets - levels * fall
        price = np.maximum(
            sides.first_price + sides.price_rise * levels, SMALL_SHARE * sides.mean_price
        )
        solve = self._factorised(x, levels, fall, price, mu)

        def towards(products: Floats) -> Move:
            push = np.bincount(self.bounded, self.signs * products / room, len(self.point))
            dx, dy = solve(slope + push[:width], -residual - push[width:] / sides.mean_price)
            move = np.append(dx, dy / price)
            closing = -self.signs * move[self.bounded] / room
            change = products / room - duals * (1 - closing)
            return Move(move, change, 1 / max(closing.max(), (-change / duals).max(), TINY))

        def products_after(move: Move, share: float) -> Floats:
            rooms = room + share * self.signs * move.point[self.bounded]
            return np.asarray(rooms * (duals + share * move.duals))

        move = towards(np.zeros(len(room)))
        share = min(move.reach, 1.0)
        aim = mu * max((products_after(move, share).mean() / mu) ** 2, SMALL_SHARE)
        aim = max(aim, min(mu, least_gap / len(room)))
        targets = aim - self.signs * move.point[self.bounded] * move.duals * min(1.0, 2 * share)
        move = towards(targets)
        for _ in range(CORRECTIONS):
            if move.reach > 0.9:
                break
            hoped = products_after(move, min(1.0, 1.3 * move.reach + 0.2))
            targets = targets + np.maximum(np.clip(hoped, aim / 10, 10 * aim) - hoped, -10 * aim)
            if (corrected := towards(targets)).reach < 1.03 * move.reach:
                break
            move = corrected
        share = min(1.0, TO_THE_EDGE * move.reach)
        self.point, self.duals = self.point + share * move.point, duals + share * move.duals
        if self.room @ self.duals < room @ duals / 4:
            self.is_closing = self.room / room < self.duals / duals

    def _factorised(
        self, x: Floats, levels: Floats, fall: Floats, price: Floats, mu: float
    ) -> Solve:
        sides = self.sides
        firmness = np.bincount(self.bounded, self.duals / self.room, len(self.point))
        # A free variable has no bound to stiffen it.
        stiffness = np.maximum(firmness[: len(x)], PROOF * mu / np.maximum(self.units, abs(x)) ** 2)
        give = (fall + firmness[len(x) :] / sides.mean_price) / price
        matrix = sides.u.copy()
        matrix.data -= levels[sides.entry_rows] * sides.w.data
        return self.system.factorised(matrix, np.where(self.is_fixed, np.inf, stiffness), give)

"""Every non-dominated vertex of a multi-objective LP, by cutting the weight simplex.

Over the weights w, the best weighted sum is a convex function, and each known point y lies under
it as the plane w·y. Wherever the highest of those planes has a corner, one LP either confirms it
or finds a new point. This is the dual form of Benson's algorithm.
"""

import math
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import combinations

import numpy as np
from scipy.spatial import ConvexHull, QhullError

from fuzzycore.engine.budget import Unfinished, budget, time_limit
from fuzzycore.engine.linear import LinearSolver, Solution, rising_direction
from fuzzycore.engine.polyhedron import Polyhedron
from fuzzycore.engine.polytopes import corners_of, deepest_point, ring_order
from fuzzycore.numbers.trapezoids import Flags, Floats

TOLERANCE = 1e-9
"""In units of each objective's range."""
GAP_SAMPLES = 400


@dataclass(frozen=True, eq=False)
class Front:
    """For costs that are all maximised. There are no plans if the set has no vertex."""

    plans: Floats
    regions: list[Floats] = field(default_factory=list)
    """For each plan, the corners of the weights for which it wins."""
    rays: list[Floats] = field(default_factory=list)
    """Directions in which some weighted sums have no bound."""
    edges: list[tuple[int, int]] = field(default_factory=list)
    faces: list[list[int]] = field(default_factory=list)
    gap: float = 0.0
    """If cut short: the most that a missing vertex can gain, for weights that sum to 1."""


def find_front(region: Polyhedron, costs: Floats) -> Front:
    """The region must not be empty."""
    if len(costs) == 1:
        best = LinearSolver(region).settle(costs[0])
        if best.found:
            return Front(best.x[None, :], [np.ones((1, 1))])
        return Front(np.empty((0, region.width)), rays=[rising_direction(region, costs[0])])
    return _Cutter(region, costs).run()


class _Cutter:
    """Works on scaled objectives, in the space of all weights but the last, and a height."""

    def __init__(self, region: Polyhedron, costs: Floats) -> None:
        self.region, self.count = region, len(costs)
        self.solver = LinearSolver(region)
        sizes = np.abs(costs).max(axis=1)
        self.units = np.where(sizes > 0, sizes, 1.0)
        self.costs = costs / self.units[:, None]
        self.origin = np.zeros(self.count)
        self.plans: list[Floats] = []
        self.rays: list[Floats] = []
        self.solved: list[Floats] = []
        """Weights, each followed by the true height there."""

    def run(self) -> Front:
        if not self._bound_the_weights():
            return Front(np.empty((0, self.region.width)), rays=self.rays)
        self._rescale()
        confirmed: set[bytes] = set()
        try:
            # The rest of the time is for working out what a set that is cut short may miss.
            with time_limit(0.8 * budget().seconds_left):
                while self._refine(confirmed):
                    pass
        except Unfinished:
            return self._front(is_complete=False)
        return self._front(is_complete=True)

    def _values(self, plans: list[Floats]) -> Floats:
        return np.asarray(np.reshape(plans, (-1, self.region.width)) @ self.costs.T - self.origin)

    def _walls(self) -> tuple[Floats, Floats]:
        """The weights that are not negative, and for which no known ray rises."""
        rises = np.reshape(self.rays, (-1, self.region.width)) @ self.costs.T
        rises = np.vstack([-np.eye(self.count), rises / np.abs(rises).max(axis=1, keepdims=True)])
        return rises[:, :-1] - rises[:, -1:], -rises[:, -1]

    def _corners(self, values: Floats) -> tuple[Floats, Floats, list[list[int]]]:
        """The weights and heights of the corners, and the points whose planes meet in each."""
        walls, limits = self._walls()
        top = 2 * np.abs(values).max() + 2
        normals = np.block(
            [
                [values[:, :-1] - values[:, -1:], -np.ones((len(values), 1))],
                [walls, np.zeros((len(walls), 1))],
                [np.zeros((1, self.count - 1)), np.ones((1, 1))],
            ]
        )
        inside = np.append(self.centre, top - 1)
        corners, meeting = corners_of(
            normals, np.concatenate([-values[:, -1], limits, [top]]), inside
        )
        low = np.flatnonzero(corners[:, -1] < top - 0.5)
        weights = np.column_stack([corners[low, :-1], 1 - corners[low, :-1].sum(axis=1)])
        return np.where(weights > 1e-13, weights, 0.0), corners[low, -1], [meeting[k] for k in low]

    def _best(self, weights: Floats) -> Solution:
        best = self.solver.settle(weights @ self.costs)
        if best.found or not self.rays:
            return best
        # On the wall that a ray makes, rounding alone can tip the sum over.
        inward = np.append(self.centre, 1 - self.centre.sum()) - weights
        return self.solver.settle((weights + 1e-9 * inward) @ self.costs)

    def _bound_the_weights(self) -> bool:
        """Cuts away the weights with no optimum. False if no room is left."""
        while True:
            self.centre, room = deepest_point(*self._walls())
            if room < 1e-8:
                return False
            self.first_weights = self._corners(np.zeros((1, self.count)))[0]
            self.plans = []
            for weights in self.first_weights:
                best = self._best(weights)
                if not best.found:
                    ray = rising_direction(self.region, weights @ self.costs)
                    if weights @ self.costs @ ray <= 1e-13:
                        raise Unfinished("Rounding hid which weights have an optimum")
                    self.rays.append(ray)
                    break
                self.plans.append(best.x)
            else:
                return True

    def _rescale(self) -> None:
        values = self._values(self.plans)
        sizes = (np.abs(self.plans) @ np.abs(self.costs).T).max(axis=0)
        units = np.maximum(np.ptp(values, axis=0), 1e-3 * np.where(sizes > 0, sizes, sizes.max()))
        units[units == 0] = 1.0
        self.costs, self.units = self.costs / units[:, None], self.units * units
        self.origin = values.mean(axis=0) / units
        self.centre = deepest_point(*self._walls())[0]
        weights = _summing_to_one(self.first_weights * units)
        heights = (weights * self._values(self.plans)).sum(axis=1)
        self.solved = list(np.column_stack([weights, heights]))
        values = self._values(self.plans)
        is_repeat = np.tril(np.abs(values[:, None] - values).max(axis=2) <= TOLERANCE, -1).any(
            axis=1
        )
        self.plans = [
            plan for plan, repeat in zip(self.plans, is_repeat, strict=True) if not repeat
        ]

    def _refine(self, confirmed: set[bytes]) -> bool:
        """One pass over the corners. True if it found a new point."""
        corners, heights, _ = self._corners(self._values(self.plans))
        keys = [row.tobytes() for row in corners.round(11) + 0.0]
        pending = [k for k in _nearby_first(corners) if keys[k] not in confirmed]
        found, fresh = np.empty((len(pending), self.count)), 0
        allowance = budget()
        allowance.report(1 - len(pending) / len(keys), f"{len(self.plans):,} vertices so far")
        for k in pending:
            weights, height = corners[k], heights[k] + TOLERANCE
            if fresh and (found[:fresh] @ weights).max() > height:
                continue
            allowance.check()
            best = self._best(weights)
            if not best.found:
                raise Unfinished("Rounding hid which weights have an optimum")
            values = self.costs @ best.x - self.origin
            self.solved.append(np.append(weights, weights @ values))
            confirmed.add(keys[k])
            if weights @ values > height:
                self.plans.append(best.x)
                found[fresh], fresh = values, fresh + 1
        return fresh > 0

    def _front(self, is_complete: bool) -> Front:
        plans = np.array(self.plans)
        while True:
            values = self._values(list(plans))
            plans = plans[order := np.lexsort(-values.round(9).T[::-1])]
            values = values[order]
            corners, heights, meeting = self._corners(values)
            meeting = [sorted(p for p in points if p < len(plans)) for points in meeting]
            owned: list[list[int]] = [[] for _ in plans]
            for k, points in enumerate(meeting):
                for point in points:
                    owned[point].append(k)
            is_vertex = _wins_alone(values, [corners[own] for own in owned])
            if is_vertex.all() or not is_vertex.any():
                break
            plans = plans[is_vertex]
        raw = _summing_to_one(corners / self.units)
        regions = [raw[own] for own in owned]
        edges, faces = _edges_and_faces(values, corners, meeting) if self.count <= 3 else ([], [])
        gap = 0.0 if is_complete else self._gap(corners, heights)
        return Front(plans, regions, self.rays, edges, faces, gap)

    def _gap(self, corners: Floats, heights: Floats) -> float:
        """The true height is convex, so it lies under the hull of the heights that were solved."""
        first, solved = len(self.first_weights), np.array(self.solved)
        samples = np.vstack([solved[:first], solved[first :: 1 + len(solved) // GAP_SAMPLES]])
        lid = np.append(self.centre, samples[:, -1].max() + 1)
        with suppress(QhullError):
            planes = ConvexHull(np.vstack([np.delete(samples, -2, axis=1), lid])).equations
            planes = planes[planes[:, -2] < -1e-9]
            slopes, bases = planes[:, :-2] / -planes[:, -2:-1], planes[:, -1] / -planes[:, -2]
            parts = np.array_split(corners[:, :-1], 1 + len(corners) // 500)
            ceilings = np.concatenate([(part @ slopes.T + bases).max(axis=1) for part in parts])
            return max(
                float(((ceilings - heights) / (corners / self.units).sum(axis=1)).max()), 1e-300
            )
        return math.inf


def _summing_to_one(weights: Floats) -> Floats:
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))


def _nearby_first(weights: Floats) -> list[int]:
    """A snaking order, in which each LP starts from the answer to a similar one."""
    bands = np.floor(weights[:, :-2] * max(2, len(weights) ** (1 / (weights.shape[1] - 1))) / 1.5)
    turn = 1 - 2 * (bands.sum(axis=1) % 2)
    order: list[int] = np.lexsort([turn * weights[:, -2], *bands.T[::-1]]).tolist()
    return order


def _wins_alone(values: Floats, regions: list[Floats]) -> Flags:
    """A point on an edge, or a weakly efficient one, only ever ties."""
    wins = np.zeros(len(values), dtype=bool)
    for k, region in enumerate(regions):
        if len(region):
            sums = values @ region.mean(axis=0)
            wins[k] = np.count_nonzero(sums >= sums[k] - 1e-13) == 1
    return wins


def _edges_and_faces(
    values: Floats, corners: Floats, meeting: list[list[int]]
) -> tuple[list[tuple[int, int]], list[list[int]]]:
    """Points that tie at positive weights span an efficient edge or face."""
    shared: dict[tuple[int, int], list[int]] = {}
    for k, points in enumerate(meeting):
        for pair in combinations(points, 2):
            shared.setdefault(pair, []).append(k)
    count = corners.shape[1]
    edges = [
        p
        for p, ks in shared.items()
        if len(ks) >= count - 1 and corners[ks].max(axis=0).min() > 1e-10
    ]
    flats = [p for p, w in zip(meeting, corners, strict=True) if len(p) >= 3 and w.min() > 1e-10]
    return edges, [p if len(p) == 3 else [p[k] for k in ring_order(values[p])] for p in flats]

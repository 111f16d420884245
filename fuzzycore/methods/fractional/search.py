"""The global optimum of a weighted mean of corners, by branch and bound.

The search runs in Charnes and Cooper's coordinates (x, 1) / D(x), where the denominators vary
little and an open region is closed. Where a ratio has no bound there, it runs on x itself.
"""

import heapq
import itertools
import math
from dataclasses import dataclass

import numpy as np

from fuzzycore.engine.budget import Unfinished, budget
from fuzzycore.engine.linear import LinearSolver, Solution, unit_direction
from fuzzycore.engine.polyhedron import Polyhedron
from fuzzycore.engine.ratio import homogenised, maximize_ratio
from fuzzycore.methods.fractional.corners import Corner, CornerMean
from fuzzycore.methods.fractional.relaxation import OPEN, Box, Link, Relaxation
from fuzzycore.model.result import Status
from fuzzycore.numbers.trapezoids import Floats

GAP = 1e-7
MOST_BOXES = 20_000
Choice = tuple[tuple[Floats, ...], ...]
"""The denominators that each corner divides by."""


@dataclass(frozen=True)
class Optimum:
    status: Status
    x: Floats
    """When unbounded, a direction; `bound` is then finite if the supremum is."""
    bound: float


def maximize_corners(mean: CornerMean, region: Polyhedron) -> Optimum:
    """The region must not be empty, and every denominator must be positive on it."""
    return _Search(mean, region).run()


class _Search:
    def __init__(self, mean: CornerMean, region: Polyhedron) -> None:
        self.mean, self.region, self.width = mean, region, region.width
        self.extended = mean.with_excesses(region)
        self.penalty = np.concatenate([np.zeros(self.width), -mean.prices, [0.0]])
        self.solver = LinearSolver(self.extended.relaxed())
        cheapest = self.solver.settle(self.penalty[:-1])
        self.least_penalty = -cheapest.value
        if region.integer.any():
            cheapest = LinearSolver(self.extended).settle(self.penalty[:-1])
        self.base = self.x = cheapest.x[: self.width]
        self.value = self._value(self.x)
        self.far_value, self.far_direction = -math.inf, np.zeros(self.width)

    def run(self) -> Optimum:
        bound = -math.inf
        try:
            for choice in self._choices():
                bound = max(bound, self._explore(choice))
        except Unfinished:
            bound = math.inf
        if self.far_value == math.inf:
            return Optimum("unbounded", self.far_direction, math.inf)
        is_closed = bound <= self._cutoff
        if is_closed and self.far_value > self.value + 1e-10 * self.mean.size:
            return Optimum("unbounded", self.far_direction, self.far_value)
        return Optimum("optimal" if is_closed else "limit", self.x, max(bound, self._cutoff))

    @property
    def _cutoff(self) -> float:
        """Only a box that can beat this is worth keeping."""
        best = max(self.value, self.far_value)
        return best + GAP * max(abs(best), 0.01 * self.mean.size)

    def _value(self, x: Floats) -> float:
        return float(self.mean.values(x[None, :])[0])

    def _extend(self, form: Floats) -> Floats:
        return np.concatenate([form[:-1], np.zeros(len(self.mean.prices)), form[-1:]])

    def _choices(self) -> list[Choice]:
        """A low corner is the lesser of its two ratios; a high one is searched once for each."""

        def ways(corner: Corner) -> list[tuple[Floats, ...]]:
            bottoms = corner.denominators
            if len(bottoms) == 2:
                top = self._extend(corner.numerator)
                lowest = self.solver.settle(-top[:-1])
                bottoms = bottoms[:1] if lowest.found and top[-1] >= lowest.value else bottoms
            return [bottoms] if corner.is_low else [(bottom,) for bottom in bottoms]

        return list(itertools.product(*map(ways, self.mean.corners)))

    def _explore(self, choice: Choice) -> float:
        """The bound that remains: at most the cutoff, unless the search was cut short."""
        anchor = np.append(self.base, 1.0)
        links = []
        for term, (corner, bottoms) in enumerate(zip(self.mean.corners, choice, strict=True)):
            for bottom in bottoms:
                unit = bottom @ anchor
                top = self._extend(corner.numerator) / (unit * self.mean.size)
                links.append(Link(term, top, self._extend(bottom) / unit))
        relaxation, root = self._closed_root(links) or self._open_root(links)
        heap: list[tuple[float, int, Box]] = [(-math.inf, 0, root)]
        numbers = itertools.count(1)
        for boxes in range(MOST_BOXES):
            if not heap or -heap[0][0] <= self._cutoff:
                return -math.inf
            try:
                budget().check()
                bound, children = self._process(relaxation, heap[0][2])
            except Unfinished:
                break
            bound = min(bound, -heapq.heappop(heap)[0])
            for child in children:
                heapq.heappush(heap, (-bound, -next(numbers), child))
            budget().report(boxes / (boxes + 200), f"Searching: {boxes + 1:,} boxes")
        return -heap[0][0] if heap else -math.inf

    def _relaxation(self, links: list[Link], unit: Floats) -> tuple[Relaxation, Box]:
        """The penalty joins as one more ratio, over the homogeneous coordinate."""
        one = np.append(np.zeros(self.extended.width), 1.0)
        penalty = Link(len(self.mean.corners), self.penalty / self.mean.size, one)
        weights = np.array([*(corner.weight for corner in self.mean.corners), 1.0])
        cone, whole = homogenised(self.extended, unit), np.flatnonzero(self.region.integer)
        relaxation = Relaxation(cone, [*links, penalty], weights, whole)
        box = {column: _range(relaxation, column) for column in relaxation.bottoms}
        floor = -math.inf if self.mean.prices.any() else 0.0
        return relaxation, box | {
            relaxation.terms[-1]: (floor, -self.least_penalty / self.mean.size)
        }

    def _closed_root(self, links: list[Link]) -> tuple[Relaxation, Box] | None:
        relaxation, box = self._relaxation(links, links[len(links) // 2].denominator)
        for j, link in enumerate(links):
            tops, bottoms = _range(relaxation, relaxation.tops[j]), box[relaxation.bottoms[j]]
            if not np.isfinite([*tops, *bottoms]).all() or bottoms[0] < 1e-6:
                return None
            ratios = np.divide.outer(tops, bottoms)
            _include(box, relaxation.terms[link.term], float(ratios.min()), float(ratios.max()))
        return relaxation, box

    def _open_root(self, links: list[Link]) -> tuple[Relaxation, Box]:
        relaxation, box = self._relaxation(links, np.append(np.zeros(self.extended.width), 1.0))
        region = self.extended.relaxed()
        for link in links:
            low, high = (
                s * maximize_ratio(region, s * link.numerator, link.denominator).bound
                for s in (-1, 1)
            )
            _include(box, relaxation.terms[link.term], low, high)
        for link in links:
            self._look_for_a_ray(links, link.denominator, relaxation.weights)
        return relaxation, box

    def _look_for_a_ray(self, links: list[Link], bottom: Floats, weights: Floats) -> None:
        """Along a ray that keeps this denominator fixed, the ratios over it change linearly."""
        start = np.append(self.solver.settle(-bottom[:-1]).x, 1.0)
        rays = self.extended.directions().with_rows(bottom[None, :-1], 0.0, 0.0)
        rays.upper[self.width :] = np.inf
        solver = LinearSolver(rays)
        steady = {k.term: k for k in links if solver.settle(k.denominator[:-1]).value <= 1e-12}
        rise = sum(weights[t] * k.numerator / (k.denominator @ start) for t, k in steady.items())
        ray = solver.settle((rise * self.mean.size + self.penalty)[:-1])
        x, direction = start[: self.width], ray.x[: self.width]
        stride = 1e7 * (1 + np.abs(x).max())
        gain = self._value(x + 2 * stride * direction) - self._value(x + stride * direction)
        if ray.value > 1e-9 * self.mean.size and gain > 0.1 * stride * ray.value:
            self.far_value, self.far_direction = math.inf, direction

    def _process(self, relaxation: Relaxation, box: Box) -> tuple[float, list[Box]]:
        """Shrinks the box for as long as that pays, then splits it."""
        box, gap = dict(box), math.inf
        while True:
            relaxation.move_to(box)
            relaxation.require(self._cutoff / self.mean.size)
            solution = relaxation.best()
            if solution.status == "infeasible":
                return -math.inf, []
            bound = solution.value * self.mean.size if solution.found else math.inf
            if solution.found:
                self._try(solution.x, relaxation.tau)
            if bound <= self._cutoff:
                return bound, []
            is_stuck = bound - self._cutoff > 0.6 * gap
            gap = min(bound - self._cutoff, 1e300)
            if is_stuck:
                return bound, _split(relaxation, box, solution)
            relaxation.require(self._cutoff / self.mean.size)
            if not _shrink(relaxation, box):
                return -math.inf, []

    def _is_ray(self, y: Floats) -> bool:
        return bool(y.any()) and self.region.directions().contains(unit_direction(y))

    def _try(self, point: Floats, tau: int) -> None:
        y, region = point[: self.width], self.region
        y = np.where(np.abs(y) > 1e-14 * np.abs(y).max(), y, 0.0)
        if point[tau] > 1e-9 or (point[tau] > 0 and not self._is_ray(y)):
            x = np.clip(y / point[tau], region.lower, region.upper)
            x = np.where(region.integer, np.round(x), x)
            if region.contains(x) and (value := self._value(x)) > self.value:
                self.x, self.value = x, value
        elif self._is_ray(y) and self.penalty @ point[: tau + 1] > -1e-9 * self.mean.size:
            # A ray on which no penalty grows: its value far out is a limit that plans approach.
            far = self.base + 1e6 * y / np.abs(y).max() * (1 + np.abs(self.base).max())
            with np.errstate(all="ignore"):
                value = float(
                    self.mean.ratios(np.append(y, 0.0)) - self.mean.penalty(far[None, :])[0]
                )
            if self.far_value < value < math.inf:
                self.far_value, self.far_direction = value, y


def _range(relaxation: Relaxation, column: int) -> tuple[float, float]:
    low, high = relaxation.extreme(column, -1), relaxation.extreme(column, 1)
    if low is None or high is None:
        raise Unfinished("Rounding emptied the region")
    return min(low, high), high


def _include(box: Box, column: int, low: float, high: float) -> None:
    """The lesser of two ratios lies below both upper ends, and above the lesser lower end."""
    old_low, old_high = box.get(column, (low, high))
    box[column] = (min(low, old_low), min(high, old_high))


def _loose_columns(relaxation: Relaxation) -> list[tuple[int, int, int]]:
    """Each link that is not yet exact, with the columns of its value and its denominator."""
    return [
        (j, relaxation.terms[link.term], relaxation.bottoms[j])
        for j, link in enumerate(relaxation.links)
        if not relaxation.is_exact(j)
    ]


def _shrink(relaxation: Relaxation, box: Box) -> bool:
    """Narrows each range to what can still beat the cutoff. False if nothing can."""
    for _, term, bottom in _loose_columns(relaxation):
        for column, sign in ((term, -1), (bottom, -1), (bottom, 1), (term, 1)):
            if (end := relaxation.extreme(column, sign)) is None:
                return False
            low, high = box[column]
            end += sign * 1e-8 * (1 + abs(end))
            box[column] = (
                (low, max(low, min(high, end))) if sign > 0 else (min(high, max(low, end)), high)
            )
        relaxation.move_to(box)
    return True


def _split(relaxation: Relaxation, box: Box, solution: Solution) -> list[Box]:
    point = solution.x
    if solution.found and relaxation.whole and point[relaxation.tau] > 1e-9:
        x = point[relaxation.whole] / point[relaxation.tau]
        worst = int(np.abs(x - np.round(x)).argmax())
        if abs(x[worst] - round(x[worst])) > 1e-7:
            column = relaxation.whole[worst]
            low, high = box.get(column, OPEN)
            halves = (low, math.floor(x[worst])), (math.ceil(x[worst]), high)
            return [box | {column: half} for half in halves]

    def error(j: int, term: int, bottom: int) -> float:
        if not solution.found:
            return max(_width(*box[term]), _width(*box[bottom]))
        true_value = point[relaxation.tops[j]] / max(point[bottom], 1e-12)
        return float(relaxation.cost[term] * (point[term] - true_value))

    loose = _loose_columns(relaxation)
    if not loose:
        raise Unfinished("Rounding keeps the gap open")
    _, *columns = max(loose, key=lambda entry: error(*entry))
    column = max(columns, key=lambda c: _width(*box[c]))
    low, high = box[column]
    if math.isfinite(low) and math.isfinite(high):
        cut = (low + high) / 2
    elif math.isfinite(low) or math.isfinite(high):
        cut = low + 1 + abs(low) if math.isfinite(low) else high - 1 - abs(high)
    else:
        cut = 0.0
    return [box | {column: (low, cut)}, box | {column: (cut, high)}]


def _width(low: float, high: float) -> float:
    """From 0 to 1, on a scale that also measures a range with no end."""
    return (math.atan(high) - math.atan(low)) / math.pi

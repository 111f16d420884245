"""The Pareto set of a problem, and what can be looked up in it without solving again."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fuzzycore.engine.linear import any_point
from fuzzycore.engine.polytopes import ring_order
from fuzzycore.methods.pareto.criteria import (
    Criterion,
    Directed,
    costs_of,
    criteria_of,
    program_of,
    signs_of,
    values_at,
)
from fuzzycore.methods.pareto.front import Front, find_front
from fuzzycore.methods.regions import ranked_region
from fuzzycore.methods.weights import weight_grid
from fuzzycore.model.problem import Problem
from fuzzycore.model.result import ParetoPoint
from fuzzycore.numbers.rankings import Ranking
from fuzzycore.numbers.trapezoids import Floats, Indices


@dataclass(frozen=True, eq=False)
class ParetoSet:
    criteria: list[Criterion]
    program: Problem
    front: Front
    is_feasible: bool
    is_normalized: bool = False
    """Whether weights apply to each objective divided by its range over the set."""

    @cached_property
    def normalized(self) -> "ParetoSet":
        return replace(self, is_normalized=True)

    @cached_property
    def values(self) -> Floats:
        return values_at(self.program, self.front.plans)

    @cached_property
    def factors(self) -> Floats:
        """What turns each objective's value into a gain that weights apply to."""
        if not (self.is_normalized and len(self.values)):
            return signs_of(self.program)
        ranges = np.ptp(self.values, axis=0)
        is_constant = ranges <= 1e-9 * np.abs(self.values).max(axis=0)
        return signs_of(self.program) / np.where(is_constant, 1.0, ranges)

    @cached_property
    def gains(self) -> Floats:
        return self.values * self.factors

    @cached_property
    def ray_gains(self) -> Floats:
        rays = np.reshape(self.front.rays, (-1, len(self.program.variables)))
        return np.asarray(rays @ costs_of(self.program).T * np.abs(self.factors))

    @cached_property
    def regions(self) -> list[Floats]:
        """With three objectives, each region's corners are in order around it."""
        scaled = [region / np.abs(self.factors) for region in self.front.regions]
        scaled = [region / region.sum(axis=1, keepdims=True) for region in scaled]
        return [r[ring_order(r)] if r.shape[1] == 3 and len(r) > 3 else r for r in scaled]

    @cached_property
    def points(self) -> tuple[ParetoPoint, ...]:
        return tuple(
            ParetoPoint(
                self.program.named(x),
                tuple(values.tolist()),
                tuple(region.mean(axis=0).tolist()),
                tuple(map(tuple, region.tolist())),
            )
            for x, values, region in zip(self.front.plans, self.values, self.regions, strict=True)
        )

    def winners(self, weights: Floats) -> Indices:
        """For rows of weights, the vertex that wins; -1 where the weighted sum has no bound."""
        rises = weights @ self.ray_gains.T > 1e-10 * (weights @ np.abs(self.ray_gains).T)
        return np.where(rises.any(axis=1), -1, (weights @ self.gains.T).argmax(axis=1))

    def weight_ranges(self, chosen: int, weights: Floats) -> Floats:
        """How low and high each weight can go, the others fixed, before the plan changes."""
        leads = np.vstack([self.gains[chosen] - self.gains, -self.ray_gains])
        leads[np.abs(leads) <= 1e-11 * np.abs(self.gains).max(axis=0)] = 0.0
        turning = weights - (leads @ weights)[:, None] / np.where(leads == 0, np.nan, leads)
        lows = np.where(leads > 0, turning, 0.0).max(axis=0, initial=0.0)
        highs = np.where(leads < 0, turning, np.inf).min(axis=0, initial=np.inf)
        return np.column_stack([lows, highs])

    def swept(self, divisions: int) -> tuple[Floats, Indices]:
        """A grid of weights, and the vertices that solving at each of them would find."""
        grid = weight_grid(len(self.criteria), divisions)
        winners = np.concatenate(
            [self.winners(part) for part in np.array_split(grid, 1 + len(grid) // 500)]
        )
        return grid, np.unique(winners[winners >= 0])


def pareto_set(problem: Problem, rankings: tuple[Directed, ...], row_ranking: Ranking) -> ParetoSet:
    criteria = criteria_of(problem, rankings)
    program = program_of(problem, criteria, row_ranking)
    region = ranked_region(program)
    if not any_point(region).found:
        return ParetoSet(criteria, program, Front(np.empty((0, region.width))), False)
    return ParetoSet(criteria, program, find_front(region, costs_of(program)), True)

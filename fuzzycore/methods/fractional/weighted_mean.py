"""The global optimum of a weighted mean of corners, by the simplest means that proves it."""

import math
from dataclasses import replace

import numpy as np

from fuzzycore.engine.budget import Unfinished
from fuzzycore.engine.linear import LinearSolver, any_point, rising_direction
from fuzzycore.engine.polyhedron import Polyhedron
from fuzzycore.engine.ratio import maximize_ratio, value_of
from fuzzycore.engine.scaling import natural_factors
from fuzzycore.engine.tightening import implied_bounds, tightened
from fuzzycore.engine.tolerances import FEASIBILITY, ROUNDING
from fuzzycore.methods.fractional.corners import CornerMean
from fuzzycore.methods.fractional.search import Optimum, Search
from fuzzycore.numbers.trapezoids import Floats

NEAR = 1e3
"""A plan that ties with the value at infinity is sought up to this many times the denominator."""


def maximize_corners(mean: CornerMean, region: Polyhedron) -> Optimum:
    """Return the optimum on a region that is not empty and keeps every denominator positive."""
    bottoms = [bottom for corner in mean.corners for bottom in corner.denominators]
    is_shared = all((bottom == bottoms[0]).all() for bottom in bottoms)
    top = np.sum([corner.weight * corner.numerator for corner in mean.corners], axis=0)
    if is_shared and not bottoms[0][:-1].any():
        return _linear(mean, region, top / bottoms[0][-1])
    seed = maximize_ratio(region, top, np.mean(bottoms, axis=0))
    if is_shared and not mean.prices.any() and seed.found:
        return Optimum(seed.status, seed.x, seed.bound)
    if region.integer.any():
        region = tightened(region, *implied_bounds(region))
    rows, units = natural_factors(region, np.array([top, *bottoms])[:, :-1])
    start = seed.x if seed.found else any_point(region).x
    found = _attained(mean.in_units(units), region.rescaled(rows, units), start / units)
    return replace(found, x=found.x * units)


def _linear(mean: CornerMean, region: Polyhedron, form: Floats) -> Optimum:
    extended, cost = mean.with_excesses(region), np.append(form[:-1], -mean.prices)
    best = LinearSolver(extended).maximize(cost)
    if best.status == "unbounded":
        cone = extended.directions()
        cone.upper[region.width :] = np.inf
        return Optimum(
            "unbounded", LinearSolver(cone).maximize_in_full(cost).x[: region.width], math.inf
        )
    if not best.found:
        raise Unfinished("The time limit was reached")
    return Optimum(best.status, best.x[: region.width], best.bound + form[-1])


def _attained(mean: CornerMean, region: Polyhedron, start: Floats) -> Optimum:
    """Search, and count a tie with the value at infinity only if a plan near by has it."""
    search = Search(mean, region, start)
    found = search.run()
    if found.status != "optimal":
        return found
    outward = rising_direction(region, found.x)
    search.try_ray(outward, found.x)
    if search.far_value < search.value + ROUNDING * search.size and not _is_far(
        mean, found.x, start
    ):
        return found
    if search.far_value < search.value - FEASIBILITY * search.size:
        return found
    bottom = mean.corners[0].denominators[0]
    reach = NEAR * max(value_of(bottom, start), value_of(bottom, search.base))
    near = Search(mean, region.with_rows(bottom[None, :-1], upper=reach - bottom[-1]), start)
    status = near.run().status
    if near.value >= search.far_value - FEASIBILITY * near.size:
        return Optimum("optimal", near.x, found.bound)
    if status != "optimal":
        return replace(found, status=status)
    return Optimum("unbounded", search.far_direction, search.far_value)


def _is_far(mean: CornerMean, x: Floats, start: Floats) -> bool:
    bottom = mean.corners[0].denominators[0]
    return value_of(bottom, x) > NEAR * value_of(bottom, start)

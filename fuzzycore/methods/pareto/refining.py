"""A local search on the true ranks R(c̃x), for rankings that are not additive."""

from dataclasses import replace

import numpy as np

from fuzzycore.engine.budget import budget
from fuzzycore.engine.linear import LinearSolver
from fuzzycore.engine.mixtures import best_mixture
from fuzzycore.engine.tolerances import EPSILON, PROOF
from fuzzycore.judging.regions import ranked_region
from fuzzycore.methods.pareto.plans import ParetoSet
from fuzzycore.model.problem import form_at
from fuzzycore.numbers.trapezoids import Floats

_ORDERLY_MOVES = np.triu(np.ones((4, 4)))
"""Raising the last few corners together keeps a trapezoid's corners in order."""


def refined(found: ParetoSet, weights: Floats) -> Floats:
    """Take Frank–Wolfe steps from the best vertex. With integer variables, return that vertex."""
    factors, plans = weights * found.factors, found.front.plans

    def weighted_sum(x: Floats) -> tuple[float, Floats]:
        total, gradient = 0.0, np.zeros(len(x))
        for factor, criterion in zip(factors, found.criteria, strict=True):
            form = criterion.source.numerator
            corners = form_at(form, x)
            step = EPSILON**0.5 * (np.abs(corners).max() or 1.0)
            ranks = criterion.ranking(np.vstack([corners, corners + step * _ORDERLY_MOVES]))
            total += factor * ranks[0]
            gradient += factor * np.diff(form[:-1], prepend=0.0) @ (ranks[1:] - ranks[0]) / step
        return float(total), gradient

    x: Floats = max(plans, key=lambda plan: weighted_sum(plan)[0])
    region, reach = ranked_region(found.program), 100 * (np.abs(plans).max() or 1.0)
    if region.integer.any():
        return x
    lower, upper = np.maximum(region.lower, -reach), np.minimum(region.upper, reach)
    solver = LinearSolver(replace(region, lower=lower, upper=upper))
    atoms, shares = x[None, :], np.ones(1)
    for _ in range(40):
        value, gradient = weighted_sum(x)
        vertex = solver.maximize(gradient)
        if budget().spent or not vertex.found or gradient @ (vertex.x - x) <= PROOF * abs(value):
            break
        atoms = np.vstack([atoms[shares > 0], vertex.x])
        shares = best_mixture(weighted_sum, atoms, np.append(shares[shares > 0], 0.0))
        x = shares @ atoms
        if weighted_sum(x)[0] <= value:
            break
    return x

"""Exact cuts for the hinges of rows whose left side moves in fixed steps.

If a row has crisp coefficients on integer variables only, each of its hinges is a convex function
of one number, a multiple of the coefficients' common divisor. The secants between neighbouring
multiples then give the hinge's exact cost at every integer plan.
"""

import math
from typing import NamedTuple

import numpy as np

from fuzzycore.engine.polyhedron import difference
from fuzzycore.engine.tolerances import EPSILON
from fuzzycore.methods.penalty.expectation import Expectation, active_levels, moments
from fuzzycore.numbers.trapezoids import Flags, Floats, Indices

MOST_SECANTS = 64
"""With more steps across its limit a hinge is all but smooth, and a few tangents are cheaper."""
PARTS = 6000
"""A common divisor is sought in these parts of 1, which covers three decimals and thirds."""


class Secants(NamedTuple):
    """Each says that its hinge costs at least rate · (the left side) − side."""

    hinges: Indices
    rates: Floats
    sides: Floats


def secants_of(expectation: Expectation, integer: Flags) -> Secants:
    """Return the secants across the curved part of every fuzzy hinge that has few enough."""
    found = [Secants(np.empty(0, dtype=np.intp), np.empty(0), np.empty(0))]
    for hinge in np.flatnonzero(~expectation.is_crisp).tolist():
        if not (step := _step_of(expectation, hinge, integer)):
            continue
        offsets = expectation.offsets[hinge :: expectation.count]
        first, last = math.floor(offsets.min() / step), math.ceil(offsets.max() / step)
        if last - first > MOST_SECANTS:
            continue
        # One more step at the end gives the straight part, even if the curved one has no width.
        lefts = step * np.arange(first, last + 2)
        # A corner that lies on a step must cost exactly 0, or its secant would be mere rounding.
        residuals = difference(lefts, offsets[:, None])
        shares = moments(expectation.prices[:, [hinge]], *active_levels(residuals))
        costs = (shares * residuals).sum(axis=0)
        rates = np.diff(costs) / step
        found.append(Secants(np.full(len(rates), hinge), rates, rates * lefts[:-1] - costs[:-1]))
    return Secants(*map(np.concatenate, zip(*found, strict=True)))


def _step_of(expectation: Expectation, hinge: int, integer: Flags) -> float:
    """Return the step in which the hinge's left side moves, or 0 if it has none."""
    slopes = expectation.slopes
    low, high = (slice(*slopes.indptr[k : k + 2]) for k in (hinge, hinge + expectation.count))
    parts = slopes.data[low] * PARTS
    is_crisp = np.array_equal(slopes.data[low], slopes.data[high])
    has_step = integer[slopes.indices[low]].all() and np.allclose(parts, parts.round(), EPSILON, 0)
    return math.gcd(*map(round, parts.tolist())) / PARTS if is_crisp and has_step else 0.0

"""The best mixture of a few points: the full correction of a Frank–Wolfe step."""

from collections.abc import Callable

import numpy as np
import scipy

from fuzzycore.engine.tolerances import EPSILON
from fuzzycore.numbers.trapezoids import Floats

Smooth = Callable[[Floats], tuple[float, Floats]]
"""A function's value and gradient at a point."""


def best_mixture(function: Smooth, atoms: Floats, shares: Floats) -> Floats:
    """Return shares of the atoms, no worse than those given, that locally maximise a function."""
    start, gradient = function(shares @ atoms)
    unit = float(np.ptp(atoms @ gradient))
    if not 0 < unit < np.inf:
        return shares

    def loss(trial: Floats) -> tuple[float, Floats]:
        value, slope = function(trial @ atoms)
        if not (np.isfinite(value) and np.isfinite(slope).all()):
            return 1e12, np.zeros(len(trial))
        rates = atoms @ slope
        return (start - value) / unit, (rates.mean() - rates) / unit

    sum_to_one = {"type": "eq", "fun": lambda s: s.sum() - 1, "jac": lambda s: np.ones(len(s))}
    bounds, options = [(0.0, 1.0)] * len(shares), {"ftol": EPSILON, "maxiter": 60}
    found = scipy.optimize.minimize(
        loss,
        shares,
        jac=True,
        method="SLSQP",
        bounds=bounds,
        constraints=sum_to_one,
        options=options,
    )
    better = np.where(found.x > 10 * EPSILON, found.x, 0.0)
    better /= better.sum() or 1.0
    return better if better.any() and function(better @ atoms)[0] >= start else shares

"""Seeded transport models with forbidden lanes, and their optimum from the definition."""

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

import fuzzycore as fc


def lanes(seed, forbidden=1e6, penalty=1e4, unit=1.0):
    """Return costs by plant and town, supplies, triangular demands and the penalty."""
    rng = np.random.default_rng(seed)
    plants, towns = rng.integers(2, 5), rng.integers(2, 6)
    costs = rng.uniform(0.5, 4, (plants, towns)).round(2)
    for town in rng.choice(towns, rng.integers(1, 3), replace=False):
        costs[rng.integers(plants), town] = forbidden
    demands = unit * rng.integers(20, 200, towns)[:, None] * np.array([0.8, 1.0, 1.2])
    supplies = demands[:, 1].sum() * rng.uniform(1.2, 2.6, plants) / (plants - 1)
    return costs, supplies, demands, penalty


def _sums(plants, towns):
    return np.kron(np.eye(plants), np.ones(towns)), np.kron(np.ones(plants), np.eye(towns))


def transport_problem(costs, supplies, demands, penalty, sense="min"):
    plants, towns = costs.shape
    return fc.from_arrays(
        costs.ravel() * (1 if sense == "min" else -1),
        np.vstack(_sums(plants, towns)),
        np.vstack([np.repeat(supplies[:, None], 3, axis=1), demands]),
        sense=sense,
        row_senses=["<="] * plants + [">="] * towns,
        penalty=[np.nan] * plants + [penalty] * towns,
    )


def expected_shortfall(demand, delivered):
    """Half of the demand's weight is spread evenly over each side of its triangle."""
    low, peak, high = (np.maximum(corner - delivered, 0.0) ** 2 for corner in demand)
    return (peak - low) / (4 * (demand[1] - demand[0])) + (high - peak) / (
        4 * (demand[2] - demand[1])
    )


def least_cost(costs, supplies, demands, penalty):
    """Solve LPs over short segments of each shortfall, refined around the last optimum."""
    plants, towns = costs.shape
    sent, received = _sums(plants, towns)
    centres, reach = demands[:, 1], np.ptp(demands, axis=1)
    for _ in range(6):
        knots = [
            np.unique(np.clip([0, *d, *(c + r * np.linspace(-1, 1, 61))], 0, d[2]).round(9))
            for d, c, r in zip(demands, centres, reach, strict=True)
        ]
        slopes = [
            np.diff(expected_shortfall(d, k)) / np.diff(k)
            for d, k in zip(demands, knots, strict=True)
        ]
        lengths = np.concatenate(list(map(np.diff, knots)))
        segments = sparse.block_diag([np.ones((1, len(s))) for s in slopes])
        x = linprog(
            np.concatenate([costs.ravel(), penalty * np.concatenate(slopes)]),
            sparse.bmat([[sent, None], [-received, segments]]),
            np.append(supplies, np.zeros(towns)),
            bounds=[(0, None)] * costs.size + [(0, length) for length in lengths],
        ).x[: costs.size]
        centres, reach = received @ x, reach / 10
    return costs.ravel() @ x + penalty * sum(map(expected_shortfall, demands, centres))

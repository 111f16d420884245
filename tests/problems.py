"""Seeded random problems, and slow but plain ways to compute what the library computes."""

from importlib.resources import files

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

import fuzzycore as fc


def widen(rng, values, share=0.3):
    values = np.asarray(values, dtype=float)
    offsets = np.sort(rng.uniform(-share, share, (*values.shape, 4)), axis=-1)
    return values[..., None] + np.abs(values)[..., None] * offsets


def soft_arrays(seed, n=4, m=5):
    """Trapezoids, negative entries, zeros and all three senses. The first row bounds EA."""
    rng = np.random.default_rng(seed)
    a = rng.uniform(-2, 6, (m, n)) * (rng.random((m, n)) > 0.2)
    a[0] = rng.uniform(3, 6, n)
    penalty = rng.uniform(0.5, 3, m)
    penalty[0] = 8
    return {
        "c": widen(rng, rng.uniform(1, 8, n)),
        "a": widen(rng, a),
        "b": widen(rng, rng.uniform(5, 30, m)),
        "penalty": widen(rng, penalty),
        "row_senses": ["<=", *rng.choice(["<=", ">=", "="], m - 1)],
        "sense": "max" if seed % 2 else "min",
    }


def soft_problem(seed, **sizes):
    return fc.from_arrays(**soft_arrays(seed, **sizes))


def ends(numbers, alpha):
    return (
        (1 - alpha) * numbers[..., 0] + alpha * numbers[..., 1],
        (1 - alpha) * numbers[..., 3] + alpha * numbers[..., 2],
    )


def penalty_ends(arrays, x, alpha):
    """The least and the most that the rows cost, straight from the definition."""
    (a_low, a_high), (b_low, b_high) = ends(arrays["a"], alpha), ends(arrays["b"], alpha)
    cheap, dear = ends(arrays["penalty"], alpha)
    least = most = 0.0
    for i, sense in enumerate(arrays["row_senses"]):
        low, high = a_low[i] @ x - b_high[i], a_high[i] @ x - b_low[i]
        miss = {"<=": lambda r: max(r, 0), ">=": lambda r: max(-r, 0), "=": abs}[sense]
        misses = [miss(r) for r in (low, high, min(max(0, low), high))]
        least, most = least + cheap[i] * min(misses), most + dear[i] * max(misses)
    return least, most


def outcome_ends(arrays, x, alpha):
    low, high = (side @ x for side in ends(arrays["c"], alpha))
    least, most = penalty_ends(arrays, x, alpha)
    return (low - most, high - least) if arrays["sense"] == "max" else (low + least, high + most)


def optimum_over_levels(arrays, levels=300):
    """One LP with a cost variable for each row, side and α."""
    sign = 1 if arrays["sense"] == "max" else -1
    rows, sides, owners, prices = [], [], [], []
    for alpha in (np.arange(levels) + 0.5) / levels:
        (a_low, a_high), (b_low, b_high) = ends(arrays["a"], alpha), ends(arrays["b"], alpha)
        cheap, dear = ends(arrays["penalty"], alpha)
        for i, sense in enumerate(arrays["row_senses"]):
            best = (cheap[i], a_low[i], b_high[i], a_high[i], b_low[i])
            worst = (dear[i], a_high[i], b_low[i], a_low[i], b_high[i])
            for price, over, over_side, under, under_side in (best, worst):
                pieces = [(over, over_side)] * (sense != ">=") + [(-under, -under_side)] * (
                    sense != "<="
                )
                for row, side in pieces:
                    rows.append(row), sides.append(side), owners.append(len(prices))
                prices.append(price / (2 * levels))
    marks = sparse.csr_array((-np.ones(len(rows)), (np.arange(len(rows)), owners)))
    cost = np.append(-sign * arrays["c"].mean(axis=1), prices)
    return (
        -sign * linprog(cost, sparse.hstack([sparse.csr_array(np.array(rows)), marks]), sides).fun
    )


def at(problem, x):
    return dict(zip(problem.variables, x, strict=True))


def example_names():
    found = (file.name for file in files("fuzzycore.examples").iterdir())
    return sorted(name.removesuffix(".flp") for name in found if name.endswith(".flp"))


def endless_mip():
    """A market split with paid misses: plans come at once, and the proof takes HiGHS hours."""
    a = np.random.default_rng(0).integers(0, 100, (6, 50))
    rows = np.hstack([a, np.eye(6), -np.eye(6)])
    costs, upper = np.repeat([0.0, -1.0], [50, 12]), np.repeat([1.0, 5000.0], [50, 12])
    return fc.from_arrays(
        costs, rows, a.sum(axis=1) // 2, row_senses="=", upper=upper, integer=True
    )

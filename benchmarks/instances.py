"""Seeded problems for the benchmarks, and timing."""

import statistics
import time
import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from scipy import sparse

import fuzzycore as fc
from fuzzycore.model.problem import Objective
from fuzzycore.numbers.trapezoids import Floats, crisp

Table = Iterator[list[str]]
ValueT = TypeVar("ValueT")
NETLIB = (
    *("afiro", "adlittle", "share2b", "israel", "agg", "sctap3", "25fv47", "boeing1", "capri"),
    *("forplan", "perold", "fit1d", "scagr25", "ship04l", "bandm", "czprob", "seba"),
)
PLANS = ((20, 12, 8), (80, 12, 20), (200, 24, 40))


def timed(work: Callable[[], ValueT], repeats: int = 3) -> tuple[float, ValueT]:
    """The median time, and the last value."""
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        value = work()
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds), value


def timed_in_turn(
    ours: Callable[[], Any], theirs: Callable[[], Any], repeats: int
) -> list[tuple[float, Any]]:
    """As `timed`, for two that alternate, so that a change in the machine's speed hits both."""
    rounds = [(timed(ours, 1), timed(theirs, 1)) for _ in range(repeats)]
    return [
        (statistics.median(seconds for seconds, _ in runs), runs[-1][1])
        for runs in zip(*rounds, strict=True)
    ]


def duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 1 else f"{1000 * seconds:.3g} ms"


def dense(size: int, seed: int = 0) -> fc.Problem:
    """Each row's limit is about what a plan of ones uses, so that many rows matter."""
    rng = np.random.default_rng(seed)
    a = rng.uniform(1, 10, (size, size))
    b = a.sum(axis=1) * rng.uniform(0.9, 1.1, size)
    return fc.from_arrays(rng.uniform(1, 10, size), a, b, tolerance=b * rng.uniform(0, 0.5, size))


def scattered(size: int, seed: int = 0, entries: int = 6) -> fc.Problem:
    """About six entries a row in random columns, and every variable in some row."""
    rng = np.random.default_rng(seed)
    columns = np.column_stack([np.arange(size), rng.integers(size, size=(size, entries - 1))])
    rows = np.repeat(np.arange(size), entries)
    a = sparse.csr_array((rng.uniform(1, 10, size * entries), (rows, columns.ravel())))
    return fc.from_arrays(rng.uniform(1, 10, size), a, rng.uniform(10, 100, size))


def production_plan(products: int, periods: int, resources: int, seed: int = 0) -> fc.Problem:
    """Make, sell and stock for each product and period, tied by a hard balance. Each sale has a
    fuzzy cap, and each product uses about four of the resources, whose limits are fuzzy too.
    """
    rng = np.random.default_rng(seed)
    price = rng.uniform(60, 400, products)
    unit_cost = price * rng.uniform(0.4, 0.7, products)
    demand = rng.uniform(100, 900, (periods, products))
    use = (rng.random((resources, products)) < 4 / resources) * rng.uniform(
        0.5, 3, (resources, products)
    )
    supply = use @ demand.mean(axis=0) * rng.uniform(0.5, 0.9, (periods, resources))
    cells = sparse.eye_array(periods * products)
    carried = sparse.eye_array(periods * products, k=-products) - cells
    shared = sparse.kron(sparse.eye_array(periods), sparse.csr_array(use))
    a = sparse.block_array([[cells, -cells, carried], [None, cells, None], [shared, None, None]])
    counts = [demand.size, demand.size, supply.size]
    problem = fc.from_arrays(
        np.concatenate([np.tile(part, periods) for part in (-unit_cost, price, -0.02 * unit_cost)]),
        a,
        np.concatenate([np.zeros(demand.size), demand.ravel(), supply.ravel()]),
        row_senses=np.repeat(["=", "<=", "<="], counts).tolist(),
        penalty=np.concatenate(
            [np.full(demand.size, np.nan), np.tile(1.5 * price, periods), np.full(supply.size, 90)]
        ),
    )
    with warnings.catch_warnings(action="ignore"):  # that its counting 1s stay crisp
        return fc.fuzzify(problem, spread={"objective": "10%", "rhs": "20%", "matrix": "5%"})


def softened(problem: fc.Problem, penalty: float = 12) -> fc.Problem:
    return fc.fuzzify(problem, spread="5%", penalty=penalty)


def plans() -> dict[str, fc.Problem]:
    made = (production_plan(*shape) for shape in PLANS)
    return {f"plan of {len(problem.variables):,}": problem for problem in made}


def from_folder(folder: Path | None, names: Iterable[str]) -> dict[str, fc.Problem]:
    files = {name: folder / f"{name}.mps.gz" for name in names} if folder else {}
    with warnings.catch_warnings(action="ignore"):
        return {name: fc.load(file) for name, file in files.items() if file.exists()}


def netlib(folder: Path | None) -> dict[str, fc.Problem]:
    return from_folder(folder, NETLIB)


def three_objectives(size: int, seed: int) -> tuple[fc.Problem, Floats, Floats, Floats]:
    rng = np.random.default_rng(seed)
    costs, a = rng.uniform(0, 10, (3, size)), rng.uniform(1, 10, (size, size))
    b = a.sum(axis=1) * rng.uniform(0.2, 0.3, size)
    objectives = tuple(
        Objective(f"f{k}", "max", crisp(np.append(c, 0))) for k, c in enumerate(costs)
    )
    return replace(fc.from_arrays(costs[0], a, b), objectives=objectives), costs, a, b


def fuzzy_ratio(size: int, seed: int) -> fc.Problem:
    """With penalties low enough that breaking rows can pay."""
    rng = np.random.default_rng(seed)

    def triangles(low: float, high: float, *shape: int) -> Floats:
        factors = [
            rng.uniform(0.7, 1, shape),
            np.ones(shape),
            np.ones(shape),
            rng.uniform(1, 1.3, shape),
        ]
        return rng.uniform(low, high, shape)[..., None] * np.stack(factors, axis=-1)

    rows = triangles(0.5, 5, size, size), triangles(size, 4 * size, size)
    problem = fc.from_arrays(np.ones(size), *rows, penalty=triangles(0.001, 0.05, size))
    ratio = Objective("z", "max", triangles(5, 20, size + 1), triangles(0.3, 5, size + 1))
    return replace(problem, objectives=(ratio,))

"""The solvers beside their peers, with the answers compared."""

import contextlib
import io
import resource
import statistics
import sys
import time
import warnings
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import linprog
from scipy.spatial import KDTree

import fuzzycore as fc
from benchmarks import instances
from benchmarks.instances import Table, duration, timed, timed_in_turn
from fuzzycore.methods.common.softened import Softened
from fuzzycore.numbers.trapezoids import Floats


def growth(_: Path | None) -> Table:
    yield ["Rows and variables", "Time", "Status", "Peak memory of the process"]
    for size in (1000, 3000, 10_000):
        seconds, status, megabytes = in_new_process(_grown, size)
        yield [f"{size:,}", duration(seconds), status, f"{megabytes:.0f} MB"]


def fractional(_: Path | None) -> Table:
    yield ["Problems", "Proved", "Median", "Slowest"]
    runs = [
        timed(partial(fc.solve, instances.fuzzy_ratio(20, seed), "fractional"), 1)
        for seed in range(20)
    ]
    seconds, proved = [run[0] for run in runs], sum(run[1].status == "optimal" for run in runs)
    yield [
        "20 of 20 variables and 20 rows",
        str(proved),
        duration(statistics.median(seconds)),
        duration(max(seconds)),
    ]


def pareto(_: Path | None) -> Table:
    yield [
        "Problem",
        "Vertices",
        "bensolve's",
        "Farthest apart",
        "`pareto`",
        "bensolve",
        "Times its time",
    ]
    for size, seed in ((30, 0), (30, 1), (60, 0), (60, 1)):
        problem, costs, a, b = instances.three_objectives(size, seed)
        (ours, result), (theirs, vertices) = timed_in_turn(
            partial(fc.solve, problem, "pareto"), partial(_by_bensolve, costs, a, b), 15
        )
        values = np.array([point.values for point in result.points])
        apart = max(
            KDTree(p).query(q)[0].max() for p, q in ((values, vertices), (vertices, values))
        )
        yield [
            f"{size}×{size}, seed {seed}",
            str(len(values)),
            str(len(vertices)),
            f"{apart / values.max():.0e}",
            duration(ours),
            duration(theirs),
            f"{ours / theirs:.2f}",
        ]


def tolerance(_: Path | None) -> Table:
    yield [
        "Problem",
        "Breakpoints",
        "`tolerance`",
        "101 calls of `linprog`",
        "Times faster",
        "Largest difference",
    ]
    for seed in (0, 1):
        problem, levels = instances.dense(200, seed), np.linspace(0, 1, 101)
        (ours, result), (theirs, values) = timed_in_turn(
            partial(_curve_afresh, problem), partial(_by_linprog, problem, levels), 5
        )
        curve = np.array([(point.level, point.objective) for point in result.curve])
        error = np.abs(np.interp(levels, *curve.T) / values - 1).max()
        yield [
            f"dense 200×200, seed {seed}",
            str(len(curve)),
            duration(ours),
            duration(theirs),
            f"{theirs / ours:.1f}",
            f"{error:.0e}",
        ]


def in_new_process(work: Callable[..., Any], *arguments: Any) -> Any:
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(work, *arguments).result()


def peak_megabytes() -> float:
    """Linux's own mark, since getrusage would include the parent's memory."""
    with contextlib.suppress(OSError):
        status = Path("/proc/self/status").read_text()
        return float(status.split("VmHWM:")[1].split()[0]) / 1000
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        1e6 if sys.platform == "darwin" else 1e3
    )


def _grown(size: int) -> tuple[float, str, float]:
    problem, start = instances.softened(instances.scattered(size)), time.perf_counter()
    status = fc.solve(problem, "penalty", time_limit=600).status
    return time.perf_counter() - start, status, peak_megabytes()


def _curve_afresh(problem: fc.Problem) -> fc.Result:
    Softened.of.cache_clear()
    return fc.solve(problem, "tolerance", level=0.5)


def _by_bensolve(costs: Floats, a: Floats, b: Floats) -> Floats:
    import benpy

    problem = benpy.vlpProblem()
    problem.B, problem.b, problem.P, problem.l = (
        np.matrix(a),
        list(b),
        np.matrix(-costs),
        [0.0] * a.shape[1],
    )
    problem.options = problem.default_options | {"message_level": 0}
    with contextlib.redirect_stdout(io.StringIO()), warnings.catch_warnings(action="ignore"):
        image = benpy.solve(problem).Primal
    return -np.array(image.vertex_value)[np.array(image.vertex_type) == 1]


def _by_linprog(problem: fc.Problem, levels: Floats) -> Floats:
    rows = problem.rows
    a, c = (
        rows.matrix.holding(rows.matrix.corners[:, 0]).toarray(),
        problem.objective.numerator[:-1, 0],
    )
    return np.array(
        [
            -linprog(-c, a, rows.rhs[:, 0] + (1 - level) * rows.tolerance[:, 0]).fun
            for level in levels
        ]
    )

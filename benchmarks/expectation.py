"""`penalty` and `crisp` beside Clarabel and HiGHS, with the answers compared."""

import math
import statistics
import subprocess
import sys
import time
import warnings
from functools import partial
from pathlib import Path

import highspy
import numpy as np

import fuzzycore as fc
from benchmarks import instances
from benchmarks.conic import by_clarabel
from benchmarks.instances import Table, duration, timed
from fuzzycore.judging.regions import ranked_region
from fuzzycore.methods.penalty.expectation import expectation_of
from fuzzycore.model.spreads import with_allowance
from fuzzycore.numbers.trapezoids import middle

MIPS = ("lseu", "mod008", "khb05250")
EXAMPLE = Path(fc.__file__).parent / "examples" / "jamison-lodwick.flp"


def penalty(models: Path | None) -> Table:
    yield ["Model", "`penalty`", "Clarabel", "Times faster", "EA differs by", "Times one crisp LP"]
    made = {
        "dense 200×200": instances.softened(instances.dense(200)),
        "sparse 1,000×1,000": instances.softened(instances.scattered(1000)),
    }
    for name, problem in (made | instances.plans()).items():
        ours, theirs, difference, crisp = _beside_clarabel(problem)
        yield [
            name,
            duration(ours),
            duration(theirs),
            f"{theirs / ours:.1f}",
            f"{difference:.0e}",
            f"{ours / crisp:.1f}",
        ]
    if real := instances.netlib(models):
        ours, theirs, differences, crisp = np.array(
            [_beside_clarabel(_made_fuzzy(p)) for p in real.values()]
        ).T
        mean = statistics.geometric_mean
        yield [
            f"{len(real)} of Netlib, geometric mean",
            duration(mean(ours)),
            duration(mean(theirs)),
            f"{mean(theirs / ours):.1f}",
            f"{np.median(differences):.0e} (median)",
            f"{mean(ours / crisp):.1f}, at most {max(ours / crisp):.0f}",
        ]


def again(_: Path | None) -> Table:
    yield ["Model", "First solve", "After a penalty's move"]
    for name, problem in list(instances.plans().items())[:2]:
        moved = with_allowance(problem, "penalty", len(problem.rows) - 1, 80.0)
        yield [name, *(duration(timed(partial(_proved, p), 5)[0]) for p in (problem, moved))]


def crisp(models: Path | None) -> Table:
    yield [
        "Model",
        "`crisp`",
        "The quicker of HiGHS's simplex and interior point",
        "Times its time",
    ]
    name, largest = list(instances.plans().items())[-1]
    for label, group in (
        (name, [largest]),
        ("Netlib, geometric mean", instances.netlib(models).values()),
    ):
        if runs := [(timed(partial(fc.solve, p, "crisp"))[0], _by_highs(p)) for p in group]:
            ours, theirs = map(statistics.geometric_mean, zip(*runs, strict=True))
            yield [label, duration(ours), duration(theirs), f"{ours / theirs:.2f}"]


def whole(models: Path | None) -> Table:
    yield ["Model", "`penalty`", "The crisp MIP", "Times its time"]
    for name, problem in instances.from_folder(models, MIPS).items():
        ours, _ = timed(partial(_proved, _made_fuzzy(problem)), 1)
        plain, _ = timed(partial(fc.solve, problem, "crisp"))
        yield [name, duration(ours), duration(plain), f"{ours / plain:.1f}"]


def start(_: Path | None) -> Table:
    yield ["Command", "Time", "Times importing numpy, scipy.sparse and highspy"]

    def seconds(*arguments: str) -> float:
        command = [sys.executable, *arguments]
        return timed(partial(subprocess.run, command, capture_output=True, check=True), 7)[0]

    floor = seconds("-c", "import numpy, scipy.sparse, highspy")
    for words in (["--version"], ["solve", str(EXAMPLE), "--method", "penalty"]):
        ours = seconds("-m", "fuzzycore", *words)
        yield [f"`fuzzycore {words[0]}`", duration(ours), f"{ours / floor:.2f}"]


def _made_fuzzy(problem: fc.Problem) -> fc.Problem:
    with warnings.catch_warnings(action="ignore"):
        return fc.fuzzify(problem, spread="5%", penalty="auto")


def _proved(problem: fc.Problem) -> fc.Result:
    expectation_of.cache_clear()
    result = fc.solve(problem, "penalty", time_limit=600)
    assert result.status == "optimal", result.message
    return result


def _beside_clarabel(problem: fc.Problem) -> tuple[float, float, float, float]:
    ours, result = timed(partial(_proved, problem))
    runs = [by_clarabel(problem)]
    runs += [by_clarabel(problem) for _ in range(2 * (runs[0][0] < 2))]
    value = fc.evaluate(problem, "penalty", problem.named(runs[0][2])).objective
    plain, _ = timed(partial(fc.solve, problem, "crisp"))
    return ours, statistics.median(run[0] for run in runs), abs(value / result.objective - 1), plain


def _by_highs(problem: fc.Problem) -> float:
    region, best = ranked_region(problem), math.inf
    cost, matrix = -problem.objective.sign * middle(problem.objective.numerator)[:-1], region.matrix
    for solver in ("ipm", "simplex") * 2:
        highs = highspy.Highs()
        options = {"output_flag": False, "threads": 1, "solver": solver}
        for option, value in (options | {"time_limit": min(best, 600.0)}).items():
            highs.setOptionValue(option, value)
        began = time.perf_counter()
        highs.addVars(region.width, region.lower, region.upper)
        highs.changeColsCost(region.width, np.arange(region.width), cost)
        highs.addRows(
            region.height,
            region.row_lower,
            region.row_upper,
            matrix.nnz,
            matrix.indptr[:-1],
            matrix.indices,
            matrix.data,
        )
        highs.run()
        if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            best = min(best, time.perf_counter() - began)
    return best

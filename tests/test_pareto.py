import itertools
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import linprog

import fuzzycore as fc
from fuzzycore.engine.budget import Budget, Unfinished
from fuzzycore.examples.models import example
from fuzzycore.model.problem import Objective
from fuzzycore.numbers.rankings import ranking_of
from fuzzycore.numbers.trapezoids import crisp


def multi(costs, a, b, **more):
    objectives = tuple(
        Objective(f"f{k}", "max", crisp(np.append(c, 0))) for k, c in enumerate(costs)
    )
    return replace(fc.from_arrays(costs[0], a, b, **more), objectives=objectives)


def corners(rows, sides, equalities=0):
    """Every basic feasible point of rows·x <= sides, with the first rows held as equalities."""
    n, fixed = rows.shape[1], list(range(equalities))
    for chosen in itertools.combinations(range(equalities, len(rows)), n - equalities):
        basis = [*fixed, *chosen]
        if abs(np.linalg.det(rows[basis])) > 1e-9:
            x = np.linalg.solve(rows[basis], sides[basis])
            if (rows @ x <= sides + 1e-9).all():
                yield x


def brute_force(costs, a, b):
    """The images of vertices that no mixture of the others, with any rays, reaches or beats."""
    n = a.shape[1]
    rows, sides = np.vstack([a, -np.eye(n)]), np.append(b, np.zeros(n))
    images = np.unique(np.round([costs @ x for x in corners(rows, sides)], 8) + 0.0, axis=0)
    rays = [costs @ d for d in corners(np.vstack([np.ones(n), rows]), np.append(1, 0 * sides), 1)]
    rays = [ray for ray in rays if ray.max() > 1e-9]
    if (
        rays
        and linprog(
            np.zeros(len(rays)),
            -np.transpose(rays),
            np.full(len(costs), 1e-9),
            np.ones((1, len(rays))),
            [1],
        ).success
    ):
        return []  # a mixture of rays loses nothing, so no point is a vertex
    kept = []
    for k, image in enumerate(images):
        others = np.array([*np.delete(images, k, axis=0), *rays]).reshape(-1, len(costs))
        shares = [np.arange(len(others)) < len(images) - 1]
        if (
            len(images) == 1
            or not linprog(np.zeros(len(others)), -others.T, 1e-7 - image, shares, [1]).success
        ):
            kept.append(image)
    return kept


@pytest.mark.parametrize("kind", ["plain", "degenerate", "duplicate", "constant", "open"])
@pytest.mark.parametrize("seed", range(12))
def test_the_set_agrees_with_brute_force(seed, kind):
    rng, count = np.random.default_rng(seed), 2 + seed % 4
    costs, a, b = rng.uniform(-3, 5, (count, 4)), rng.uniform(0.2, 4, (5, 4)), rng.uniform(5, 9, 5)
    if kind == "degenerate":
        costs, a, b = costs.round(), rng.integers(1, 3, (5, 4)) * 1.0, np.full(5, 4.0)
    if kind in ("duplicate", "constant"):
        costs[-1] = 1000 * costs[0] if kind == "duplicate" else 0
    if kind == "open":
        a[:, 0], costs[:2, 0] = -a[:, 0] * (rng.random(5) < 0.3), (1, -4)
    result = fc.solve(multi(costs, a, b), "pareto")
    found = sorted(np.round(point.values, 5).tolist() for point in result.points)
    assert np.array(found) == approx(
        np.array(sorted(np.round(brute_force(costs, a, b), 5).tolist())), abs=2e-5
    )
    for point in result.points:
        for weights in np.array([point.weights, *point.region]):
            best = linprog(-(weights @ costs).round(12), a, b)
            assert weights @ point.values == approx(-best.fun, abs=1e-7)


def dense(seed, n, count=3):
    rng = np.random.default_rng(seed)
    return rng.uniform(0, 10, (count, n)), rng.uniform(1, 10, (n, n)), rng.uniform(20, 50, n)


def test_edges_and_faces_are_efficient_and_fit_together():
    problem = multi(*dense(1, 10))
    found = fc.solve(problem, "pareto").found
    assert len(found.points) - len(found.edges) + len(found.faces) == 1  # Euler, for a disc
    for piece in (*found.edges[::3], *found.faces[::3]):
        centre = problem.named(found.front.plans[list(piece)].mean(axis=0))
        assert fc.evaluate(problem, "pareto", centre).verdict == "R-efficient"


def test_a_set_cut_short_bounds_what_it_misses(monkeypatch):
    problem = multi(*dense(2, 14))
    whole = np.array([point.values for point in fc.solve(problem, "pareto").points])
    calls = itertools.count()

    def run_out(_):
        if next(calls) > 15:
            raise Unfinished

    monkeypatch.setattr(Budget, "check", run_out)
    result = fc.solve(problem, "pareto")
    part = np.array([point.values for point in result.points])
    weights = np.random.default_rng(0).dirichlet(np.ones(3), 2000)
    missed = ((weights @ whole.T).max(axis=1) - (weights @ part.T).max(axis=1)).max()
    assert result.status == "limit" and "incomplete" in result.notes[0]
    assert 0 < missed <= result.found.front.gap < 0.2 * whole.max()


SQUARE = fc.parse("max f: x\nmax g: y\nx <= 2\ny <= 2\nx + y <= 3")


@pytest.mark.parametrize(
    ("x", "y", "verdict"),
    [
        (1.5, 1.5, "R-efficient"),
        (2, 0.5, "weakly efficient"),
        (1, 1, "dominated"),
        (2, 2, "infeasible"),
    ],
)
def test_verdicts(x, y, verdict):
    result = fc.evaluate(SQUARE, "pareto", {"x": x, "y": y})
    assert result.verdict == verdict
    if verdict in ("weakly efficient", "dominated"):
        assert result.better["x"] >= x and result.better["y"] > y
        assert sum(result.better.values()) == approx(3)


def test_the_papers_plan_is_r_optimal():
    plan = {"x1": 14 / 13, "x2": 42 / 13}
    result = fc.evaluate(
        example("zangiabadi").problem, "pareto", plan, rankings="value,ambiguity,fuzziness"
    )
    assert result.verdict == "R-optimal"


def test_a_zero_weight_gives_no_dominated_plan():
    assert fc.solve(SQUARE, "pareto", weights="1,0").x == {"x": 2, "y": 1}
    assert fc.solve(SQUARE, "pareto", weights="0,1").x == {"x": 1, "y": 2}


def test_the_plan_changes_exactly_at_the_ends_of_a_weights_range():
    problem, weights = multi(*dense(3, 8)), np.array([0.3, 0.3, 0.4])
    result = fc.solve(problem, "pareto", weights=weights, normalize=True)
    for k, (_, high) in enumerate(result.found.weight_ranges(result.chosen, weights)):
        for factor, stays in ((0.999, True), (1.001, False)):
            moved = np.where(np.arange(3) == k, high * factor, weights)
            assert (
                fc.solve(problem, "pareto", weights=moved, normalize=True).x == result.x
            ) == stays


def test_some_weights_are_unbounded_and_others_not():
    problem = fc.parse("max gain: x + y\nmin waste: 2 x\ny <= 1")
    results = [fc.solve(problem, "pareto", weights=weights) for weights in ("3,1", "1,1")]
    assert [(r.status, len(r.points)) for r in results] == [("unbounded", 1), ("optimal", 1)]
    line = fc.solve(fc.parse("max f: x\nmin g: x\nfree x"), "pareto")
    assert (line.status, line.points) == ("optimal", ())


def test_whole_numbers_give_the_supported_points_and_say_so():
    result = fc.solve(
        fc.parse("max f: x\nmax g: y\n2 x + 3 y <= 13\n3 x + y <= 13\ninteger x, y"), "pareto"
    )
    assert {point.values for point in result.points} == {(4, 1), (2, 3), (0, 4)}
    assert "supported" in result.notes[0]


def test_mean_and_variance_are_refined_on_the_true_ranks():
    problem = example("orchard").problem
    result = fc.solve(problem, "pareto", rankings="centroid,-variance", weights="1,0.08")
    assert result.status == "local" and "approximation" in result.notes[0]
    grid = np.array(list(itertools.product(np.linspace(0, 13, 131), np.linspace(0, 11, 111))))
    rows = problem.rows
    left = grid @ rows.matrix.holding(rows.matrix.corners[:, 0]).T - rows.rhs[:, 0]
    outcomes = (
        grid[(np.where(rows.caps, left, -left) <= 0).all(axis=1)] @ problem.objective.numerator[:2]
    )
    best = (ranking_of("centroid")(outcomes) - 0.08 * ranking_of("variance")(outcomes)).max()
    assert best - 1e-6 <= result.objective <= best + 0.2

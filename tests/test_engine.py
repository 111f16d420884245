import numpy as np
import pytest
from pytest import approx
from scipy.optimize import linprog

import fuzzycore as fc
from fuzzycore.engine.budget import Progress, time_limit
from fuzzycore.engine.polygons import polygon
from fuzzycore.engine.polyhedron import Polyhedron
from fuzzycore.engine.sifting import SiftedSolver


@pytest.mark.parametrize("seed", range(40))
def test_crisp_agrees_with_scipy_in_any_units(seed):
    rng = np.random.default_rng(seed)
    c, a, b = rng.integers(-3, 6, 4), rng.integers(-3, 6, (4, 4)), rng.integers(-4, 12, 4)
    reference = linprog(-c, a, b, options={"presolve": False})
    rows, columns = 10.0 ** rng.integers(-7, 8, 4), 10.0 ** rng.integers(-5, 6, 4)
    result = fc.solve(fc.from_arrays(c * columns, a * rows[:, None] * columns, b * rows), "crisp")
    assert result.status == {0: "optimal", 2: "infeasible", 3: "unbounded"}[reference.status]
    if result.status == "optimal":
        assert result.objective == approx(-reference.fun, abs=1e-8)
    if result.status == "unbounded":
        direction = np.array(list(result.direction.values())) * columns
        assert c @ direction > 0 and (a @ direction <= 1e-9 * np.abs(direction).max()).all()
    if result.status == "infeasible":
        named = [int(name[3:]) - 1 for name in result.conflict]
        assert linprog(0 * c, a[named], b[named]).status == 2


@pytest.mark.parametrize(
    ("normals", "offsets", "corners"),
    [
        ([[1, 1]], [1], {(0, 0), (1, 0), (0, 1)}),
        ([[1, 1], [-1, -1]], [1, -1], {(1, 0), (0, 1)}),
        ([[1, 1]], [0], {(0, 0)}),
        ([[1, 1]], [-1], set()),
        ([[0, 0]], [-1], set()),
    ],
)
def test_polygons_may_be_a_segment_a_point_or_empty(normals, offsets, corners):
    found = polygon(np.array(normals, float), np.array(offsets, float), ((0, 2), (0, 2)))
    assert set(map(tuple, found.round(9))) == corners and len(found) == len(corners)


@pytest.mark.parametrize("seed", range(3))
def test_a_sifted_solver_gives_the_whole_lps_optimum(seed):
    rng = np.random.default_rng(seed)
    a, b, c = rng.uniform(0, 9, (80, 81)), rng.uniform(200, 400, 80), rng.uniform(1, 9, 81)
    region = Polyhedron.box(np.zeros(81), np.full(81, np.inf)).with_rows(a, upper=b)
    solver = SiftedSolver(region, c, 80)
    for value in (0, 20, 5, 12, 21):
        reference = linprog(-c, a, b, bounds=[(0, None)] * 80 + [(value, value)])
        found, slope = solver.solve_at(value)
        assert found.value == approx(-reference.fun)
        assert slope == approx(-reference.lower.marginals[80] - reference.upper.marginals[80])


def test_a_solve_that_was_called_off_stops():
    problem = fc.parse("max (1, 2, 3) x + y\nx + y <= (1, 2, 3) penalty 5")
    with time_limit(30, Progress(cancelled=True)):
        assert fc.solve(problem, "penalty").status == "limit"

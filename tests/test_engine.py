import numpy as np
import pytest
from pytest import approx
from scipy.optimize import linprog

import fuzzycore as fc
from fuzzycore.engine.polygons import polygon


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

import numpy as np
import pytest
from problems import soft_problem
from pytest import approx
from scipy import sparse

import fuzzycore as fc
from benchmarks.instances import production_plan
from fuzzycore.engine.budget import Progress
from fuzzycore.engine.newton import NewtonSystem
from fuzzycore.judging.regions import hard_region
from fuzzycore.methods.penalty import search
from fuzzycore.methods.penalty.cuts import maximize_by_cuts
from fuzzycore.methods.penalty.expectation import expectation_of
from fuzzycore.methods.penalty.interior import Path
from fuzzycore.methods.penalty.solver import PENALTY
from fuzzycore.model.signs import split_of


@pytest.mark.parametrize(
    ("height", "width", "density", "rigid"),
    [(8, 20, 0.5, 3), (30, 6, 0.6, 0), (60, 150, 0.02, 0), (150, 60, 0.03, 0), (1, 1, 1.0, 0)],
)
def test_a_newton_step_solves_its_system(height, width, density, rigid):
    rng = np.random.default_rng(height)
    matrix = sparse.random_array((height, width), density=density, rng=rng, format="csr")
    is_rigid = np.arange(height) < rigid
    stiffness, give = rng.uniform(1, 2, width), rng.uniform(1, 2, height) * ~is_rigid
    pull, miss = rng.normal(size=width), rng.normal(size=height)
    dx, dy = NewtonSystem(matrix, is_rigid).factorised(matrix, stiffness, give)(pull, miss)
    assert stiffness * dx + matrix.T @ dy == approx(pull)
    assert matrix @ dx - give * dy == approx(miss)


def mixed_problem(seed):
    """Hard and soft rows of both senses, balances, bounds, a fixed and a free variable."""
    rng = np.random.default_rng(seed)
    names = [f"x{j}" for j in range(8)]

    def number(low, high):
        value, down, up = rng.uniform(low, high), *rng.uniform(0, 0.3, 2) * rng.integers(0, 2, 2)
        return f"({value * (1 - down)}, {value}, {value * (1 + up)})"

    def terms():
        return " + ".join(f"{number(1, 9)} {name}" for name in rng.choice(names, 4, replace=False))

    sense = ["max", "min"][seed % 2]
    lines = [f"{sense} " + " + ".join(f"{number(1, 9)} {name}" for name in names) + " + z"]
    lines += [f"{terms()} <= {number(50, 90)} penalty {number(1, 4)}" for _ in range(5)]
    lines += [f"{terms()} >= {number(20, 40)} penalty {number(1, 4)}" for _ in range(2)]
    lines += [f"{terms()} <= {number(200, 300)}", " + ".join(names) + " <= 60", "x0 - x1 - z = 2"]
    return fc.parse("\n".join([*lines, "bounds", "x2 <= 3", "1 <= x3 <= 1", "free z"]))


@pytest.mark.parametrize("seed", range(24))
def test_the_path_and_the_cuts_bound_each_other(seed):
    problem = split_of(mixed_problem(seed)).problem
    expectation, region = expectation_of(problem), hard_region(problem, 0.0)
    path = Path(expectation, region)
    assert path.suits
    found, by_cuts = path.follow(), maximize_by_cuts(expectation, region)
    assert found.status == by_cuts.status == "optimal"
    assert region.contains(found.x)
    assert found.value == approx(expectation.value(found.x), rel=1e-12)
    noise = 1e-8 * abs(found.value)
    assert found.value <= by_cuts.bound + noise
    assert by_cuts.value <= found.bound + noise


def test_a_production_plan_has_exact_zeros_and_balances():
    problem = production_plan(20, 12, 8)
    expectation, region = expectation_of(problem), hard_region(problem, 0.0)
    found = Path(expectation, region).follow()
    assert found.value == approx(maximize_by_cuts(expectation, region).value, rel=1e-6)
    assert (found.x == 0).any()
    assert found.x[found.x > 0].min() > 1e-4
    assert region.contains(found.x)


@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("max 5 x\n(1, 2, 3) x <= 4 penalty 1", "unbounded"),
        ("max x + y\n(1, 2, 3) x + y <= 4 penalty 9\nx >= 3\nx <= 2", "infeasible"),
        ("max x\n(1, 2, 3) x = (3, 4, 6) penalty 9", "optimal"),
    ],
)
def test_the_cuts_take_over_where_the_path_cannot_end(text, status, monkeypatch):
    monkeypatch.setattr(search, "LEAST_ENTRIES", 0)
    monkeypatch.setattr(search, "SOFT_TO_HARD", 0)
    assert fc.solve(fc.parse(text), "penalty").status == status


def test_a_solve_shows_its_best_plan_so_far():
    lines = []

    class Watched(Progress):
        def __setattr__(self, name, value):
            super().__setattr__(name, value)
            if name == "best" and value:
                lines.append(self.line)

    problem = soft_problem(1, n=6, m=8)
    PENALTY.solve(problem, PENALTY.options(), Watched())
    assert "Best so far, within" in lines[-1]
    assert any(f"{name} = " in lines[-1] for name in problem.variables)


@pytest.mark.parametrize(
    "rows", ["x - idle <= 9", "x + buy - sell = 2", "x + idle >= 1", "x + 2 buy - 2 sell <= 7"]
)
def test_a_variable_that_is_free_to_grow_gets_no_arbitrary_amount(rows, monkeypatch):
    problem = fc.parse(f"max 3 x\n(1, 2, 3) x <= (7, 8, 9) penalty 5\n{rows}")
    by_cuts = fc.solve(problem, "penalty")
    monkeypatch.setattr(search, "LEAST_ENTRIES", 0)
    monkeypatch.setattr(search, "SOFT_TO_HARD", 0)
    assert fc.solve(problem, "penalty").x == approx(by_cuts.x, abs=1e-3)

"""Models on which a method is easily left without a proof, against independent optima."""

import itertools

import numpy as np
import pytest
from problems import outcome_ends, widen
from pytest import approx
from transport import lanes, least_cost, transport_problem

import fuzzycore as fc
from fuzzycore.methods.penalty import cuts


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("sizes", [{}, {"forbidden": 1e8, "penalty": 1e6}, {"unit": 1e3}])
def test_a_forbidden_lane_beside_a_steep_penalty_is_proved(seed, sizes):
    data, sense = lanes(seed, **sizes), ("min", "max")[seed % 2]
    result = fc.solve(transport_problem(*data, sense), "penalty")
    assert result.status == "optimal"
    assert abs(result.objective) == approx(least_cost(*data), rel=1e-6)


@pytest.mark.parametrize("seed", range(6))
def test_whole_left_sides_with_fuzzy_limits_are_proved_by_one_mip(seed, monkeypatch):
    rng, senses = np.random.default_rng(seed), ["<=", ">=", "="]
    a = rng.integers(-1, 4, (3, 3)) * rng.choice([0.5, 1, 8], (3, 1))
    arrays = {
        "c": widen(rng, rng.uniform(-3, 3, 3)),
        "a": widen(rng, a, 0),
        "b": widen(rng, a @ rng.uniform(1, 2, 3) + 1, 0.6),
        "penalty": widen(rng, rng.uniform(2, 9, 3)),
        "row_senses": senses,
        "sense": ("min", "max")[seed % 2],
    }
    mips, solve = [], cuts.maximize_whole
    monkeypatch.setattr(cuts, "maximize_whole", lambda *given: mips.append(1) or solve(*given))
    result = fc.solve(fc.from_arrays(**arrays, upper=2, integer=True), "penalty")
    alphas = (np.arange(100) + 0.5) / 100
    values = [
        np.mean([outcome_ends(arrays, np.array(x), alpha) for alpha in alphas])
        for x in itertools.product(range(3), repeat=3)
    ]
    assert (result.status, len(mips)) == ("optimal", 1)
    assert result.objective == approx((min, max)[seed % 2](values), abs=2e-3)

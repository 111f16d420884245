"""Models on which a method is easily left without a proof, against independent optima."""

import pytest
from pytest import approx
from transport import lanes, least_cost, transport_problem

import fuzzycore as fc


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("sizes", [{}, {"forbidden": 1e8, "penalty": 1e6}, {"unit": 1e3}])
def test_a_forbidden_lane_beside_a_steep_penalty_is_proved(seed, sizes):
    data, sense = lanes(seed, **sizes), ("min", "max")[seed % 2]
    result = fc.solve(transport_problem(*data, sense), "penalty")
    assert result.status == "optimal"
    assert abs(result.objective) == approx(least_cost(*data), rel=1e-6)

"""Models on which a method is easily left without a proof, against independent optima."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from problems import outcome_ends, widen
from pytest import approx
from transport import lanes, least_cost, transport_problem

import fuzzycore as fc
from fuzzycore.methods.penalty import cuts
from fuzzycore.methods.registry import METHODS
from fuzzycore.model.result import Result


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
    mips, solve = [], cuts.maximize_milp
    monkeypatch.setattr(cuts, "maximize_milp", lambda *given: mips.append(1) or solve(*given))
    result = fc.solve(fc.from_arrays(**arrays, upper=2, integer=True), "penalty")
    alphas = (np.arange(100) + 0.5) / 100
    values = [
        np.mean([outcome_ends(arrays, np.array(x), alpha) for alpha in alphas])
        for x in itertools.product(range(3), repeat=3)
    ]
    assert (result.status, len(mips)) == ("optimal", 1)
    assert result.objective == approx((min, max)[seed % 2](values), abs=2e-3)


@pytest.mark.parametrize(
    ("method", "penalty", "x", "objective"),
    [
        # At x = 110 the expected shortfall is 10² / 80; at the crisp x = 100 it is 20² / 80.
        ("penalty", 50, 110, 220 + 50 * 1.25),
        ("penalty", 3, 100, 200 + 3 * 5),
        # A necessity of 0.8 needs x ≥ 116, which neither known plan has.
        ("chance", 50, None, None),
    ],
)
def test_known_plans_are_judged_by_the_methods_own_rules_and_measure(method, penalty, x, objective):
    problem = fc.parse(f"min 2 x\nx >= (80, 100, 120) penalty {penalty}\ninteger x")
    hurried = replace(METHODS[method], optimise=lambda *_: Result(status="limit", message=""))
    options = hurried.options(time_limit=1e-9)
    result = hurried.solve(replace(problem, saved_plan={"x": 109.9999999}), options)
    assert (result.status, result.x.get("x"), result.objective) == ("limit", x, approx(objective))


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("options", "level_at"),
    [
        ({"mode": "werners"}, lambda x: (x - 10) / 4),
        ({"mode": "tanaka"}, lambda x: x / 14),
        ({"goal": 39, "goal_tolerance": 15}, lambda x: (x - 8) / 5),
        ({"goal": 33}, lambda x: x >= 11),
    ],
)
def test_a_given_plans_level_counts_the_goal(sign, options, level_at):
    problem = fc.parse(f"{'max' if sign > 0 else 'min'} {3 * sign} x\nx <= 10 tolerance 4")
    options = {name: sign * value if name == "goal" else value for name, value in options.items()}
    best = fc.solve(problem, "tolerance", **options)
    for x in (0, 9, 10.5, 12, 13.5, best.x["x"]):
        level = fc.evaluate(problem, "tolerance", {"x": x}, **options).level
        assert level == approx(np.clip(min(level_at(x + 1e-12), (14 - x) / 4), 0, 1), abs=1e-9)
        assert level <= best.level + 1e-9


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("base", [2.5e6, 3.7e7])
def test_a_span_that_is_a_millionth_of_the_value_is_proved(sign, base):
    extras, jobs = np.array([0, 1, 2, 4]), np.array([10, 13, 19, 20])
    terms = [
        " + ".join(f"{c} x{j}" for j, c in enumerate(row)) for row in (base + sign * extras, jobs)
    ]
    for count in (2, 4):
        problem = fc.parse(
            f"{'min' if sign > 0 else 'max'} money: {terms[0]}\nmax jobs: {terms[1]}\n"
            f"x0 + x1 + x2 + x3 = 1\nx2 + x3 <= {count / 4}\nbinary x0, x1, x2, x3"
        )
        shares = [1 - extras / extras[count - 1], (jobs - 10) / (jobs[count - 1] - 10)]
        result = fc.solve(problem, "compromise")
        assert result.status == "optimal"
        assert result.objective == approx(np.min(shares, axis=0)[:count].max(), abs=1e-9)


@pytest.mark.parametrize("seed", range(4))
def test_a_later_priority_spends_nothing_of_an_earlier_one(seed):
    rng = np.random.default_rng(seed)
    cost, need = rng.integers(10, 90), 1000 * rng.integers(1, 90)
    problem = fc.parse(
        f"min cost: {cost} north + {cost + 1} south + 2500 open\nmin far: 4 north + 2 south\n"
        f"north + south >= {need}\nbinary open"
    )
    assert fc.solve(problem, "compromise", mode="priority").x == {
        "north": need,
        "south": 0,
        "open": 0,
    }


@pytest.mark.parametrize("seed", [0, 169, 279, 288])
def test_a_fuzzy_plan_has_no_specks(seed):
    rng = np.random.default_rng(seed)
    a = np.vstack([np.kron(np.eye(3), np.ones(3)), np.kron(np.ones(3), np.eye(3))])
    needs, spread = 100 * rng.integers(20, 200, 3), np.array([-1, 0, 1])
    b = np.append(np.ceil(needs.sum() * rng.uniform(0.4, 0.7, 3)), needs)[:, None] * (
        1 + spread / 10
    )
    c = rng.integers(2, 30, (9, 1)) * (1 + spread * rng.choice([0.05, 0.2], (9, 1)))
    c[rng.integers(9)] = 1e5
    problem = fc.from_arrays(c, a, b, sense="min", row_senses=["<="] * 3 + ["="] * 3)
    result = fc.solve(problem, "fully-fuzzy", inequalities="rank")
    corners = np.array(list(result.fuzzy_x.values()))
    assert result.status == "optimal" and corners[corners > 0].min() > 1e-3
    assert a[3:] @ corners[:, [0, 1, 3]] == approx(b[3:])


@pytest.mark.parametrize(
    ("weights", "limit"),
    [
        ((0.2, 0.4), "(2.4, 3, 3.6)"),
        ((0.15, 0.3), "(0.45, 0.75, 1.05)"),
        ((0.166666666667, 0.666666666667), "2"),
        ((0.3333333333333, 0.6666666666667), "(2, 3, 4)"),
    ],
)
def test_a_whole_plan_that_meets_a_soft_limit_by_a_hair_is_not_lost(weights, limit):
    row = f"{weights[0]} a + {weights[1]} b <= {limit} penalty 50"
    problem = fc.parse(f"max 6 a + 7 b\nr: {row}\n0 <= a <= 5\n0 <= b <= 12\ninteger a, b")
    every = (
        fc.evaluate(problem, "penalty", {"a": a, "b": b}).objective
        for a in range(6)
        for b in range(13)
    )
    result = fc.solve(problem, "penalty")
    assert (result.status, result.objective) == ("optimal", approx(max(every)))


@pytest.mark.parametrize(
    ("text", "cost"),
    [
        ("min 2 a + 500 v + 800 n\nd: a >= 30\nlink: a <= 60 v + 150 n\ninteger v, n", 560),
        ("min 2 a + paid\nd: a >= 50\nlink: a <= 40 n\nk: paid = 300 n\ninteger n", 700),
    ],
)
def test_auto_leaves_a_link_to_a_fleet_hard(text, cost):
    with pytest.warns(UserWarning, match="leaves link hard"):
        problem = fc.fuzzify(fc.parse(text), penalty="auto")
    assert not problem.rows.has_penalty[1] and fc.solve(problem, "crisp").objective == approx(cost)

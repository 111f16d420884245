"""Seeded planning models with awkward numbers, and their optima by enumeration.

Each model is made in plain units, where a small LP for each choice of the binaries is reliable.
`python tests/families.py 1000` runs every family that many times, for every method.
"""

import itertools
import sys
from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cache, partial

import numpy as np
from scipy.optimize import linprog

import fuzzycore as fc
from fuzzycore.methods.registry import METHODS
from fuzzycore.model.building import draft_of


@dataclass(frozen=True, eq=False)
class Model:
    """Minimise c·x with a·x <= b, and = in the `equal` rows. The last `binaries` are 0 or 1."""

    c: np.ndarray
    a: np.ndarray
    b: np.ndarray
    equal: np.ndarray
    binaries: int = 0
    give: np.ndarray | float = 0.0
    row_units: np.ndarray | float = 1.0
    units: np.ndarray | float = 1.0
    cost_unit: float = 1.0
    known: dict = field(init=False, default_factory=dict)

    def problem(self, tolerances=False):
        whole = np.arange(len(self.c)) >= len(self.c) - self.binaries
        rows = np.broadcast_to(self.row_units, self.b.shape)
        return fc.from_arrays(
            self.c * self.units * self.cost_unit,
            self.a * self.units * rows[:, None],
            self.b * rows,
            sense="min",
            row_senses=np.where(self.equal, "=", "<=").tolist(),
            tolerance=self.give * rows if tolerances else None,
            upper=np.where(whole, 1, np.inf),
            integer=whole,
        )

    def choices(self):
        """For each setting of the binaries: its cost, and the right sides that it leaves."""
        free = len(self.c) - self.binaries
        for y in itertools.product((0, 1), repeat=self.binaries):
            yield np.array(y), self.c[free:] @ y, self.b - self.a[:, free:] @ y

    def lp(self, cost, a, b, equal, bounds=(0, None)):
        loose = ~equal & (b > 1e5)  # an open big M, which no good plan comes near
        kept = ~equal & ~loose
        found = linprog(cost, a[kept], b[kept], a[equal], b[equal], bounds)
        return found.fun if found.status == 0 else np.inf

    def optimum(self, level=1.0):
        if level not in self.known:
            self.known[level] = self.enumerated(level)
        return self.known[level]

    def enumerated(self, level):
        free = len(self.c) - self.binaries
        return min(
            fixed
            + self.lp(self.c[:free], self.a[:, :free], b + (1 - level) * self.give, self.equal)
            for _, fixed, b in self.choices()
        )

    def werners_level(self):
        free, best, worst = len(self.c) - self.binaries, self.optimum(0.0), self.optimum()
        span = worst - best
        a = np.block([[self.a[:, :free], self.give[:, None]], [self.c[:free], span]])
        cost, equal = -np.eye(free + 1)[-1], np.append(self.equal, False)
        bounds = [(0, None)] * free + [(0, 1)]
        sides = (np.append(b + self.give, worst - fixed + 1e-9) for _, fixed, b in self.choices())
        return -min(self.lp_with_goal(cost, a, b, equal, bounds) for b in sides)

    def lp_with_goal(self, cost, a, b, equal, bounds):
        a, b = a.copy(), b.copy()
        a[-1], b[-1] = a[-1] / 1e3, b[-1] / 1e3
        return self.lp(cost, a, b, equal, bounds)

    def least_ratio(self, bottom):
        """Of (c·x) / (bottom·x + 1), by Charnes and Cooper's LP for each choice."""
        free, values = len(self.c) - self.binaries, []
        for y, fixed, b in self.choices():
            kept = self.equal | (b <= 1e5)
            a = np.column_stack([self.a[:, :free], -b])[kept]
            unit = np.append(bottom[:free], 1 + bottom[free:] @ y)
            if self.lp(np.zeros(free), self.a[:, :free], b, self.equal) < np.inf:
                rows = (
                    np.vstack([a, unit]),
                    np.eye(len(a) + 1)[-1],
                    np.append(self.equal[kept], True),
                )
                values.append(self.lp(np.append(self.c[:free], fixed), *rows))
        return min(values)

    def breaks(self, x, level=1.0):
        x = np.array(list(x.values())) * self.units
        free = len(self.c) - self.binaries
        excess = self.a @ x - self.b - (1 - level) * self.give
        allowed = 1e-7 * np.abs(self.a[:, :free]) @ np.abs(x[:free]) + 1e-14 * np.abs(self.b)
        is_whole = np.isin(x[free:], (0, 1)).all()
        return (np.where(self.equal, np.abs(excess), excess) > allowed).any() or not is_whole


def fixed_charges(rng):
    """Sites with an opening cost. Some have no capacity, so only the costs bound their output."""
    n, big = rng.integers(2, 5), 10.0 ** rng.integers(3, 10)
    demand = float(rng.choice([rng.integers(1, 20), rng.integers(20, 900)]))
    capped = np.eye(n)[1:][rng.random(n - 1) < 0.6]
    a = np.block(
        [[-np.ones((1, n)), np.zeros((1, n))], [capped, 0 * capped], [np.eye(n), -big * np.eye(n)]]
    )
    b = np.concatenate([[-demand], rng.integers(1, 700, len(capped)), np.zeros(n)])
    is_free = rng.random(n) < 0.15  # then no bound tightens M
    c = np.append(rng.integers(1, 30, n) * ~is_free, 100 * rng.integers(1, 50, n)).astype(float)
    give = np.append(np.round(np.abs(b[:-n]) * rng.uniform(0, 0.3, len(b) - n)), np.zeros(n))
    return Model(c, a, b, np.zeros(len(b), bool), n, give)


def lot_sizing(rng):
    n, big = rng.integers(2, 5), 10.0 ** rng.integers(4, 10)
    demands = rng.choice([1, 3, 50, 700, 1500], n)
    balance = np.hstack([np.eye(n), np.eye(n, k=-1) - np.eye(n), np.zeros((n, n))])
    setups = np.hstack([np.eye(n), np.zeros((n, n)), -big * np.eye(n)])
    c = np.concatenate(
        [rng.integers(1, 9, n), rng.integers(1, 20, n), 100 * rng.integers(1, 50, n)]
    )
    b = np.append(demands, np.zeros(n))
    return Model(c.astype(float), np.vstack([balance, setups]), b, b > 0, n, np.zeros(2 * n))


def plain_lp(rng, n=4, m=4):
    """Bounded by its first row, and met by a known point."""
    a = rng.integers(-3, 9, (m, n)) * (rng.random((m, n)) < 0.8) * 1.0
    a[0] = rng.integers(1, 9, n)
    b = a @ rng.integers(0, 6, n) + rng.integers(0, 9, m)
    give = np.round(rng.uniform(0, 4, m))
    return Model(rng.integers(-9, 4, n) * 1.0, a, b, np.zeros(m, bool), 0, give)


def money_and_rates(rng):
    """Some variables are euros by the million, which earn a rate; the others are counts."""
    model = plain_lp(rng)
    units = np.where(rng.random(4) < 0.5, 1e-6, 1.0) * rng.choice([1, 0.2], 4)
    return replace(model, units=units, cost_unit=1e3, row_units=rng.choice([1e-3, 1, 1e6], 4))


def rescaled(rng):
    model = fixed_charges(rng) if rng.random() < 0.3 else plain_lp(rng)
    units = 10.0 ** rng.integers(-6, 7, len(model.c))
    units[len(units) - model.binaries :] = 1.0
    rows = 10.0 ** rng.integers(-6, 7, len(model.b))
    return replace(model, units=units, row_units=rows, cost_unit=10.0 ** rng.integers(-6, 7))


FAMILIES = {f.__name__: f for f in (fixed_charges, lot_sizing, money_and_rates, rescaled)}


def close(found, wanted, scale=1.0):
    return abs(found - wanted) <= 2e-6 * abs(wanted) + 1e-7 * scale


def plain_fault(method, model, rng):
    problem = model.problem()
    if METHODS[method].accepts(problem):
        return "refused"
    if method == "goal":  # the cost has no greatest value where a site has no capacity
        best = model.optimum() * model.cost_unit
        levels = {"aspirations": {"z": best - model.cost_unit}}
        result = fc.solve(problem, method, limits={"z": best + 1e3 * model.cost_unit}, **levels)
    else:
        result = fc.solve(problem, method)
    if result.status != "optimal":
        return result.status
    value = model.c @ (problem.vector(result.x) * model.units)
    return (
        "breaks a row"
        if model.breaks(result.x)
        else ""
        if close(value, model.optimum())
        else "wrong"
    )


def werners_fault(model, rng):
    result = fc.solve(model.problem(tolerances=True), "tolerance")
    if result.status != "optimal":
        return result.status
    if model.breaks(result.x, result.level):
        return "breaks a row"
    is_right = abs(result.level - model.werners_level()) < 1e-6
    best = model.optimum(max(0.0, result.level - 1e-10))
    return "" if is_right and close(result.objective / model.cost_unit, best) else "wrong"


def ratio_fault(method, model, rng):
    """The denominator counts only the binaries where the region is open, so a best plan exists."""
    bottom = rng.integers(0, 4, len(model.c)) * 1.0
    bottom[: len(bottom) - model.binaries] *= not model.binaries
    draft = draft_of(model.problem())
    form = zip([*draft.variables, ""], [*(bottom * model.units), 1.0], strict=True)
    draft.objectives[0].denominator = {name: (value,) * 4 for name, value in form}
    if method == "fractional":  # spreads that keep the weighted mean, but need the global search
        draft.objectives[0].denominator = {
            name: tuple(c[0] * k for k in (0.8, 1, 1, 4 / 3))
            for name, c in draft.objectives[0].denominator.items()
        }
    result = fc.solve(draft.build(), method)
    if result.status != "optimal":
        return result.status
    is_right = close(result.objective / model.cost_unit, model.least_ratio(bottom))
    return "breaks a row" if model.breaks(result.x) else "" if is_right else "wrong"


def front_fault(model, rng):
    """Two objectives: every weighting is won by a listed vertex, and verdicts need no units."""
    other = replace(model, c=rng.integers(-5 * (not model.binaries), 9, len(model.c)) * 1.0)
    other = replace(other, cost_unit=10.0 ** rng.integers(-4, 5))
    draft = draft_of(model.problem())
    draft.objectives.append(replace(draft_of(other.problem()).objectives[0], name="other"))
    problem = draft.build()
    result = fc.solve(problem, "pareto")
    if result.status != "optimal":
        return result.status
    values = np.array([p.values for p in result.points]) / [model.cost_unit, other.cost_unit]
    for w in (1e-3, 0.03, 0.3, 0.7, 0.97):
        best = replace(model, c=w * model.c + (1 - w) * other.c).optimum()
        if not close((values @ [w, 1 - w]).min(), best):
            return "misses a vertex"
    if any(model.breaks(point.x) for point in result.points):
        return "breaks a row"
    verdict = fc.evaluate(problem, "pareto", result.points[-1].x).verdict
    return "" if verdict == ("R-efficient" if len(values) > 1 else "R-optimal") else "wrong verdict"


CHECKS = {method: partial(plain_fault, method) for method in METHODS}
CHECKS |= {
    "tolerance, Werners": werners_fault,
    "crisp, a ratio": partial(ratio_fault, "crisp"),
    "fractional, a ratio": partial(ratio_fault, "fractional"),
    "pareto, two objectives": front_fault,
}


@cache
def model_of(family, seed):
    return FAMILIES[family](np.random.default_rng([seed, len(family)]))


def fault(check, family, seed):
    return CHECKS[check](model_of(family, seed), np.random.default_rng(seed))


if __name__ == "__main__":
    for family, check in itertools.product(sys.argv[2:] or FAMILIES, CHECKS):
        faults = [fault(check, family, seed) for seed in range(int(sys.argv[1]))]
        seeds = [seed for seed, found in enumerate(faults) if found not in ("", "refused")]
        print(
            family,
            check,
            dict(Counter(found or "right" for found in faults)),
            seeds[:5],
            flush=True,
        )

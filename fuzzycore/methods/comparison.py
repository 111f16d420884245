"""Every method's plan for one problem, judged by the same measures."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fuzzycore.engine.tolerances import PROOF, SEARCH_GAP, TYPED
from fuzzycore.judging.outcome import Outcome
from fuzzycore.judging.regions import ranked
from fuzzycore.methods.base import Method, Options, point_of
from fuzzycore.methods.registry import METHODS
from fuzzycore.model.errors import InputError
from fuzzycore.model.problem import Problem
from fuzzycore.model.result import Image, Result, plain_json
from fuzzycore.model.wording import figure, listing
from fuzzycore.numbers.trapezoids import middle

Solver = Callable[[Method[Any], Problem, Options], Result]
NOTICEABLE = 0.005
"""A smaller change in a possibility goes unmentioned."""


@dataclass(frozen=True)
class Judged:
    """The outcome includes the penalties of the rows that have one."""

    name: str
    status: str
    x: dict[str, float]
    expected: float
    worst: float
    best: float
    image: Image
    possibility: dict[str, float]
    necessity: dict[str, float]
    position: str
    message: str = ""


@dataclass(frozen=True)
class Comparison:
    objective: str
    plans: tuple[Judged, ...]
    left_out: dict[str, str]
    """By method or plan, why it is not among the plans."""

    def to_dict(self) -> dict[str, Any]:
        answer: dict[str, Any] = plain_json(self)
        return answer

    def distinct(self) -> list[tuple[list[str], Judged]]:
        """Each different plan, with all the names under which it stands."""
        groups: list[tuple[list[str], Judged]] = []
        for plan in self.plans:
            names = next((names for names, other in groups if _is_same(plan, other)), None)
            if names is None:
                groups.append(([plan.name], plan))
            else:
                names.append(plan.name)
        return groups


def compare(
    problem: Problem,
    options: Mapping[str, Options],
    plans: Mapping[str, Mapping[str, float]],
    objective: int = 0,
    solve: Solver = Method.solve,
) -> Comparison:
    """`options` are by method, and `plans` are more plans by name."""
    found, left_out = {}, {}
    alone = replace(problem, objectives=problem.objectives[objective : objective + 1])
    for name, method in METHODS.items():
        subject = alone if name == "crisp" else problem
        if name == "frank-wolfe" and not problem.is_curved:  # spares its solves at each α
            subject = ranked(problem, middle, middle)
        try:
            if refusal := method.accepts(subject):
                raise InputError(str(refusal))
            result = solve(method, subject, options.get(name) or method.options())
            if not result.x:
                raise InputError(result.message)
            found[name] = (str(result.status), result.x)
        except InputError as error:
            left_out[name] = str(error)
    found |= {name + "′" * (name in found): ("given", dict(x)) for name, x in plans.items()}
    judged = []
    for name, (status, x) in found.items():
        try:
            judged.append(_judged(name, status, Outcome(problem, point_of(problem, x), objective)))
        except InputError as error:
            left_out[name] = str(error)
    # Frank–Wolfe solves a curved problem at its most possible values, as crisp would.
    baseline = next((plan for plan in judged if plan.name in ("crisp", "frank-wolfe")), None)
    worded = (
        replace(plan, message=_trade(plan, baseline, alone.objective.sign)) for plan in judged
    )
    return Comparison(alone.objective.name, tuple(worded), left_out)


def _judged(name: str, status: str, outcome: Outcome) -> Judged:
    problem, rows = outcome.problem, outcome.problem.rows.names
    if not outcome.is_defined:
        raise InputError(f"{outcome.objective.name} is undefined at this plan for some of its data")
    possibility, necessity = outcome.possibility_of_breaking, outcome.necessity_of_breaking
    worst, best = outcome.image.support[:: int(outcome.objective.sign)]
    if not possibility.any():
        position = "within the rows for all data"
    elif not outcome.breaks_at_the_core.any():
        position = "within the rows for the most possible data"
    else:
        position = (
            "within each row only for favourable data"
            if necessity.max() < 1
            else "outside a row for all data"
        )
    by_row = (dict(zip(rows, values.tolist(), strict=True)) for values in (possibility, necessity))
    return Judged(
        name,
        status,
        problem.named(outcome.x),
        outcome.expected,
        worst,
        best,
        outcome.image,
        next(by_row),
        next(by_row),
        position,
    )


def _is_same(plan: Judged, other: Judged) -> bool:
    ours, theirs = (np.array(list(p.x.values())) for p in (plan, other))
    return bool(np.allclose(ours, theirs, rtol=10 * TYPED, atol=SEARCH_GAP * np.abs(theirs).max()))


def _trade(plan: Judged, baseline: Judged | None, sign: float) -> str:
    if baseline is None:
        return "There is no crisp plan to compare it with."
    if _is_same(plan, baseline):
        return (
            "It is best at the most possible values."
            if plan is baseline
            else "It is the crisp plan."
        )
    gains, losses = list[str](), list[str]()
    noise = PROOF * max(abs(baseline.worst), abs(baseline.best))
    for measure, words in (
        ("expected", "on average"),
        ("worst", "in the worst case"),
        ("best", "in the best case"),
    ):
        change = sign * (getattr(plan, measure) - getattr(baseline, measure))
        if abs(change) > noise:
            (gains if change > 0 else losses).append(f"{figure(abs(change), 3)} {words}")
    risks = {
        row: plan.possibility[row] + plan.necessity[row] - level - baseline.necessity[row]
        for row, level in baseline.possibility.items()
    }
    parts = [
        f"{verb} {listing(found)}"
        for verb, found in (("gains", gains), ("gives up", losses))
        if found
    ]
    for word, side in (("less", -1), ("more", 1)):
        if rows := [row for row, change in risks.items() if side * change > NOTICEABLE]:
            parts.append(f"runs {word} risk of breaking {listing(rows, 3)}")
    return f"Against the crisp plan it {'; it '.join(parts) or 'gains and gives up nothing'}."

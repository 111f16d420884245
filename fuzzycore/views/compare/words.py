"""A comparison in words and tables, for its page, its report and the terminal."""

from collections.abc import Iterator

from fuzzycore.methods.comparison import Comparison, Judged
from fuzzycore.model.problem import Problem
from fuzzycore.model.wording import count, listing, plan
from fuzzycore.plots.plans import Plan
from fuzzycore.views.compare.figures import compared_plans
from fuzzycore.views.registry import SPECS
from fuzzycore.views.tables import Cell

Lines = tuple[list[str], Iterator[list[Cell]]]


UNPROVED_WORDS = {"local": " (local optimum)", "limit": " (not proved)", "failed": " (not proved)"}


def leaders(comparison: Comparison, problem: Problem) -> dict[str, Judged]:
    """Return for each measure the plan that is best on it."""
    sign = next(o.sign for o in problem.objectives if o.name == comparison.objective)
    plans = [judged for _, judged in comparison.distinct()]

    def best_on(measure: str) -> Judged:
        return max(plans, key=lambda judged: sign * getattr(judged, measure))

    return {measure: best_on(measure) for measure in ("expected", "worst", "best")} if plans else {}


def verdict(comparison: Comparison, problem: Problem) -> str:
    if not (best := leaders(comparison, problem)):
        return "No method found a plan."
    if len(comparison.distinct()) == 1:
        return f"There is only one plan to compare: {plan(best['expected'].x)}."
    found = count(len(comparison.distinct()), "different plan")
    on_average, safest = best["expected"].name, best["worst"].name
    also = "and also" if safest == on_average else f"and {safest} has"
    return (
        f"Of {found}, {on_average} has the best expected {comparison.objective}, "
        f"{also} the best worst case."
    )


def caveat(problem: Problem) -> str:
    if problem.rows.has_penalty.all():
        return problem.caveat
    return (
        "Breaking a row that has no penalty costs nothing in these figures, so read them with "
        f"the risks. {problem.caveat}"
    ).strip()


def plan_lines(comparison: Comparison) -> Lines:
    header = [
        "Plan of",
        "Values",
        "Expected",
        "Worst case",
        "Best case",
        "Position",
        "In words",
    ]
    labels = {p.name: p.name + UNPROVED_WORDS.get(p.status, "") for p in comparison.plans}
    return header, (
        [
            listing((labels[name] for name in names), len(names)),
            plan(p.x),
            p.expected,
            p.worst,
            p.best,
            p.position,
            p.message,
        ]
        for names, p in comparison.distinct()
    )


def risk_lines(comparison: Comparison) -> Lines:
    plans = [judged for _, judged in comparison.distinct()]
    rows = list(plans[0].possibility) if plans else []
    if len(rows) > 30:
        rows.sort(key=lambda row: -sum(p.possibility[row] + p.necessity[row] for p in plans))
    lines: Iterator[list[Cell]] = (
        [row, *(f"{p.possibility[row]:.2f} / {p.necessity[row]:.2f}" for p in plans)]
        for row in rows
    )
    return ["Row", *(judged.name for judged in plans)], lines


def plans_of(problem: Problem, comparison: Comparison) -> list[Plan]:
    return compared_plans(problem, comparison, {name: r.look for name, r in SPECS.items()})

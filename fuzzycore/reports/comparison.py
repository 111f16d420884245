"""A comparison in words and tables."""

from collections.abc import Iterator

from fuzzycore.methods.comparison import Comparison, Judged
from fuzzycore.model.problem import Problem
from fuzzycore.model.wording import count, figure, listing, plan
from fuzzycore.plots.amounts import plan_figure
from fuzzycore.plots.images import outcomes_figure
from fuzzycore.plots.plans import Plan
from fuzzycore.plots.region import default_plane, has_region
from fuzzycore.reports.contents import (
    Report,
    Section,
    Source,
    assumptions,
    key,
    scenario_sections,
    title_of,
)
from fuzzycore.reports.markup import paragraph
from fuzzycore.views.compare.figures import compared_plans, region_figure
from fuzzycore.views.site import RECORDS
from fuzzycore.views.spec import ALPHA
from fuzzycore.views.tables import Cell, Table, plan_table

Lines = tuple[list[str], Iterator[list[Cell]]]
_UNPROVED_WORDS = {"local": " (local optimum)", "limit": " (not proved)", "failed": " (not proved)"}


def leaders(comparison: Comparison, problem: Problem) -> dict[str, Judged]:
    """By measure, the plan that is best on it."""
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
    labels = {p.name: p.name + _UNPROVED_WORDS.get(p.status, "") for p in comparison.plans}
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
    return compared_plans(problem, comparison, {name: r.look for name, r in RECORDS.items()})


def comparison_report(problem: Problem, comparison: Comparison, source: Source) -> Report:
    plans, sections = plans_of(problem, comparison), []
    if plans:
        judged = [objective.name for objective in problem.objectives].index(comparison.objective)
        figures = [outcomes_figure(problem, plans, objective=judged), plan_figure(problem, plans)]
        if has_region(problem):
            figures[1] = region_figure(problem, default_plane(problem, plans[0].x), plans, ALPHA)
        lines = list(plan_lines(comparison)[1])
        measures = Table(
            "The plans",
            ["Plan of", "Expected", "Worst case", "Best case", "Position"],
            [[line[0], *line[2:6]] for line in lines],
        )
        words = [f"{line[0]}: {line[1]}. {line[6]}" for line in lines]
        header, risks = risk_lines(comparison)
        note = "The possibility, then the necessity, of breaking each row."
        amounts = plan_table(problem, plans, source.cells)
        sections = [
            Section("The plans", words, figures, [measures]),
            Section(
                "The limits at risk",
                tables=[Table("Risks", header, list(risks), note)],
                sheet="Rows",
            ),
            Section("Every variable", tables=[amounts], sheet="Plan"),
        ]
    ways = [
        f"{p.name} ({r.title}): {r.approach}"
        for p in comparison.plans
        if (r := RECORDS.get(p.name))
    ]
    assumed = [*ways, *assumptions(problem), *source.notes]
    left_out = Table("Left out", ["Method or plan", "Why"], list(comparison.left_out.items()))
    return Report(
        title_of(problem),
        "A comparison",
        "",
        verdict(comparison, problem),
        [],
        [caveat(problem)],
        [
            *sections,
            *scenario_sections(source.scenarios),
            Section("What was assumed", assumed, sheet="Assumptions"),
            key(problem),
        ],
        [Section("Left out", tables=[left_out], sheet="Assumptions")] * bool(left_out.lines),
        source.text,
    )


def verdict_html(comparison: Comparison, problem: Problem) -> str:
    return paragraph(verdict(comparison, problem), "sentence")


def comparison_text(comparison: Comparison, problem: Problem) -> str:
    lines = [" ".join([verdict(comparison, problem), caveat(problem)]).strip()]
    for names, p in comparison.distinct():
        risks = [
            f"{row} {level:.2f} / {p.necessity[row]:.2f}"
            for row, level in p.possibility.items()
            if level
        ]
        lines += [
            "",
            f"{listing(names, len(names))}{_UNPROVED_WORDS.get(p.status, '')}: {plan(p.x)}",
            f"  expected {figure(p.expected)}, worst {figure(p.worst)}, best "
            f"{figure(p.best)}; {p.position}",
            f"  possibility / necessity of breaking: {listing(risks) or 'none'}",
            f"  {p.message}",
        ]
    lines += [f"\n{name} is left out: {why}" for name, why in comparison.left_out.items()]
    return "\n".join(lines)

"""The page of fully fuzzy LP, in which the plan itself is fuzzy."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from fuzzycore.methods.fully_fuzzy.solver import FULLY_FUZZY, FullyFuzzyResult, corners_of
from fuzzycore.model.result import numbers_of
from fuzzycore.model.wording import figure, fuzzy_figure
from fuzzycore.numbers.rankings import MEANINGS
from fuzzycore.numbers.trapezoids import Floats, expected_midpoint
from fuzzycore.views.fully_fuzzy import figures as plots
from fuzzycore.views.page import Page
from fuzzycore.views.parts import (
    Chart,
    Fact,
    Part,
    Text,
    note,
    table,
)
from fuzzycore.views.ranking_controls import order_control

CRITERIA = {
    "roubens": "the mean of the corners",
    "core": "the most possible value",
    "-width": "the least width",
    "value": "a mean that favours the core",
    "interval(0,1)": "the lowest value",
    "interval(0,0)": "the highest value",
    "-ambiguity": "the least ambiguity",
}


def options(page: Page) -> dict[str, Any]:
    page.offer_fuzziness()
    usual = [str(item) for item in page.declared("criteria").default]
    given = {
        "criteria": order_control(page, "criteria", CRITERIA, usual),
        "inequalities": page.choose("inequalities"),
    }
    has_negatives = (page.problem.rows.matrix.corners[:, 3] <= 0).any()
    given["minus"] = page.choose("minus") if has_negatives else page.option_select("minus").value
    page.spreads(["objective", "matrix", "rhs"])
    return given


def show(page: Page) -> None:
    problem, result = page.problem, page.result
    if isinstance(result, FullyFuzzyResult):
        page.sections["What each stage settled"] = partial(stages, page, result)
    page.sections["The three rules"] = partial(three_rules, page)
    if not result.x:
        page.show_plainly()
        return
    numbers, plans = numbers_of(result), page.plans("its core")
    done = enumerate(result.stages if isinstance(result, FullyFuzzyResult) else (), 1)
    page.summarise(
        [
            Fact(CRITERIA.get(str(s.criterion), "").capitalize(), s.value, f"stage {k}")
            for k, s in done
        ]
    )
    page.plot(plots.variables_figure(problem, numbers), "variables")
    page.region(partial(plots.boxes_figure, problem, page.plane(plans), plans, numbers))
    if len(problem.rows) and not page.is_brief:
        one_row(page, numbers)
    page.under(
        2,
        plots.objective_figure(problem, {"the plan" if page.is_brief else "": result}),
        "objective",
    )


def one_row(page: Page, numbers: Floats) -> None:
    rows, corners = page.problem.rows, corners_of(page.problem, page.options)
    select = page.settings.select("row.tab", "Look at one row", rows.names, "The row to draw")
    row = rows.names.index(select.value)
    left, right = (side[row] for side in corners.sides(corners.point(numbers)))
    word = "most" if rows.senses[row] == "<=" else "least"
    ranks = [figure(float(expected_midpoint(side)), 4) for side in (left, right)]
    rule = {
        "corners": f"Each corner on the left is at {word} that corner on the right.",
        "slack": f"Each corner on the left is at {word} that on the right, and the gaps never "
        "shrink from one corner to the next: they form a fuzzy slack.",
        "rank": f"Only the means of the corners are compared: {ranks[0]} is at {word} {ranks[1]}.",
    }[corners.inequalities]
    sides = f"The left side is {fuzzy_figure(left)}, and the right side {fuzzy_figure(right)}."
    rule = "An equality holds corner by corner." if rows.senses[row] == "=" else rule
    page.beneath[0].extend([select, Text(sides), note(rule)])
    page.under(1, plots.row_figure(corners, numbers, row), "row")


def stages(page: Page, result: FullyFuzzyResult) -> Iterator[Part]:
    yield table(
        [
            "Stage",
            "Criterion",
            "Its best value",
            f"{page.problem.objective.name} after it",
            "What it settled",
        ],
        (
            [
                k,
                f"{stage.criterion}: {MEANINGS[stage.criterion.ranking.name.partition('(')[0]]}",
                stage.value,
                fuzzy_figure(stage.outcome, 5),
                "The first choice."
                if k == 1
                else "It broke a tie."
                if stage.is_choice
                else "Nothing: the plan was best on this already.",
            ]
            for k, stage in enumerate(result.stages, 1)
        ),
        digits=6,
    )


def three_rules(page: Page) -> Iterator[Part]:
    results = {
        words: page.solved(
            FULLY_FUZZY, page.problem, page.options.model_copy(update={"inequalities": rule})
        )
        for rule, words in page.declared("inequalities").choices.items()
    }
    yield table(
        ["Rule", "First criterion", "The answer"],
        ([words, r.objective, r.message] for words, r in results.items()),
        digits=6,
    )
    yield note(
        "A fuzzy slack asks the most of a plan, and the rank the least. Equalities are "
        "the same under all three."
    )
    yield Chart(plots.objective_figure(page.problem, results), "rules")

"""Fully fuzzy LP: the plan itself is fuzzy."""

from functools import partial

from fuzzycore.methods.common.criteria import directed_rankings
from fuzzycore.methods.fully_fuzzy.options import FullyFuzzyOptions
from fuzzycore.methods.fully_fuzzy.solver import FULLY_FUZZY, FullyFuzzyResult, corners_of
from fuzzycore.model.result import numbers_of
from fuzzycore.model.wording import figure, fuzzy_figure
from fuzzycore.numbers.rankings import MEANINGS
from fuzzycore.numbers.trapezoids import Floats, expected_midpoint
from fuzzycore.reports.markup import Fact
from fuzzycore.ui.controls.chart import chart
from fuzzycore.ui.controls.display import note, say, table
from fuzzycore.ui.controls.rankings import order_control
from fuzzycore.ui.running.solving import solved
from fuzzycore.ui.shell.page import Page, run_page
from fuzzycore.views.fully_fuzzy import figures as plots
from fuzzycore.views.fully_fuzzy.about import MINUS, RULES

CRITERIA = {
    "roubens": "the mean of the corners",
    "core": "the most possible value",
    "-width": "the least width",
    "value": "a mean that favours the core",
    "interval(0,1)": "the lowest value",
    "interval(0,0)": "the highest value",
    "-ambiguity": "the least ambiguity",
}


def show(page: Page) -> None:
    settings = page.settings
    page.offer_fuzziness()
    usual = [str(item) for item in FullyFuzzyOptions().criteria]
    with page.above:
        criteria = order_control(settings, "criteria", list(CRITERIA), usual, CRITERIA.get)
        rule = settings.select(
            "inequalities",
            "Compare an inequality's sides",
            list(RULES),
            "When one fuzzy number is at most another",
            format_func=RULES.get,
        )
        minus = settings.one_of("minus", list(MINUS))
        if (page.problem.rows.matrix.corners[:, 3] <= 0).any():
            settings.select(
                "minus",
                "A negative term",
                list(MINUS),
                "In a balance, what goes out is meant to stand on the other side",
                format_func=MINUS.get,
            )
    page.spreads(["objective", "matrix", "rhs"])
    result = page.solve(criteria=directed_rankings(criteria), inequalities=rule, minus=minus)
    rules = {"The three rules": partial(three_rules, page)}
    if not isinstance(result, FullyFuzzyResult):
        page.without_plan(result)
        page.tabs(rules)
        return
    problem, numbers, plans = page.problem, numbers_of(result), page.plans(result, "its core")
    page.answer(
        result,
        [
            Fact(CRITERIA.get(str(s.criterion), "").capitalize(), s.value, f"stage {k}")
            for k, s in enumerate(result.stages, 1)
        ],
    )
    page.main(plots.variables_figure(problem, numbers), "variables")
    page.region(partial(plots.boxes_figure, problem, page.plane(plans), plans, numbers))
    if len(problem.rows):
        one_row(page, numbers)
    page.under(2, plots.objective_figure(problem, {"": result}), "objective")
    page.tabs({"What each stage settled": partial(stages, page, result)} | rules)


def one_row(page: Page, numbers: Floats) -> None:
    rows, corners = page.problem.rows, corners_of(page.problem, page.options)
    with page.beneath[0]:
        row = rows.names.index(
            page.settings.select("row.tab", "Look at one row", rows.names, "The row to draw")
        )
        left, right = (side[row] for side in corners.sides(corners.point(numbers)))
        sense = str(rows.senses[row])
        say(f"The left side is {fuzzy_figure(left)}, and the right side {fuzzy_figure(right)}.")
        word, ranks = (
            "most" if sense == "<=" else "least",
            [figure(float(expected_midpoint(s)), 4) for s in (left, right)],
        )
        rules = {
            "corners": f"Each corner on the left is at {word} that corner on the right.",
            "slack": (
                f"Each corner on the left is at {word} that on the right, and the gaps never "
                "shrink from one corner to the next: they form a fuzzy slack."
            ),
            "rank": (
                f"Only the means of the corners are compared: {ranks[0]} is at {word} {ranks[1]}."
            ),
        }
        note("An equality holds corner by corner." if sense == "=" else rules[corners.inequalities])
    page.under(1, plots.row_figure(corners, numbers, row), "row")


def stages(page: Page, result: FullyFuzzyResult) -> None:
    table(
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


def three_rules(page: Page) -> None:
    results = {
        words: solved(
            FULLY_FUZZY, page.problem, page.options.model_copy(update={"inequalities": rule})
        )
        for rule, words in RULES.items()
    }
    table(
        ["Rule", "First criterion", "The answer"],
        ([words, r.objective, r.message] for words, r in results.items()),
        digits=6,
    )
    note(
        "A fuzzy slack asks the most of a plan, and the rank the least. Equalities are "
        "the same under all three."
    )
    chart(plots.objective_figure(page.problem, results), "rules")


run_page("fully_fuzzy", show)

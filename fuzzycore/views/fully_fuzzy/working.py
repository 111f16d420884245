"""The worked solution of the method fully-fuzzy."""

from dataclasses import replace

from fuzzycore.methods.fully_fuzzy.options import FullyFuzzyOptions
from fuzzycore.methods.fully_fuzzy.solver import aims_of, corners_of, sign_of
from fuzzycore.model.problem import Problem
from fuzzycore.model.result import Result, numbers_of
from fuzzycore.views.working import (
    Names,
    Step,
    Steps,
)

_CORNERS = {3: ("low", "peak", "high"), 4: ("low", "core from", "core to", "high")}


def working(problem: Problem, options: FullyFuzzyOptions, result: Result) -> Steps:
    corners = corners_of(problem, options)
    parts, variables = _CORNERS[len(corners.distinct)], problem.variables
    columns = tuple(f"{name} {part}" for part in parts for name in variables)
    names = Names(
        replace(problem, variables=columns),
        rows=[f"order {name}" for name in columns[len(variables) :]],
        endings=[*parts, *(f"width {k}" for k in range(1, len(parts)))],
    )
    rule = {
        "corners": "Inequalities hold corner by corner.",
        "slack": "Inequalities hold corner by corner, and the larger side must be the wider one.",
        "rank": "Inequalities compare the means of the four corners.",
    }[options.inequalities]
    yield Step(
        f"Each variable becomes its corners ({', '.join(parts)}), which must not fall. A product "
        "pairs like corners, but a negative coefficient takes the variable's opposite corner"
        + ", unless its term is moved to the other side" * (options.minus == "moved")
        + f". Equalities hold corner by corner. {rule}"
    )
    stages = [
        (
            f"{'Then, keeping that, judge' if k else 'Judge'} the fuzzy "
            f"{problem.objective.name} by {item.ranking.name}.",
            item.ranking.name,
            aim,
            sign_of(problem, item),
        )
        for k, (item, aim) in enumerate(
            zip(options.criteria, aims_of(corners, options), strict=True)
        )
    ]
    region = replace(corners, names_widths=True).region
    yield from names.in_turn(region, stages, corners.point(numbers_of(result)))

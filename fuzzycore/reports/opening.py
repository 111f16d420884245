"""What was read from a file, in words."""

import numpy as np

from fuzzycore.formats.files import Opened
from fuzzycore.model.problem import Problem
from fuzzycore.model.wording import count, listing, quoted
from fuzzycore.numbers.trapezoids import is_fuzzy


def what_was_read(opened: Opened, name: str) -> str:
    kind = opened.reading.kind if opened.reading else "a model"
    where = f" on the sheet {quoted(opened.sheet)}" if opened.sheet else ""
    source = f" {'of' if where else 'from'} {quoted(name)}" if name else ""
    return f"Read {kind}{where}{source}: {contents(opened.problem)}."


def contents(problem: Problem) -> str:
    whole = f" ({problem.integer.sum():,} whole)" if problem.integer.any() else ""
    goals = problem.objectives
    aim = (
        f"{goals[0].sense}imise {goals[0].name}" if len(goals) == 1 else f"{len(goals)} objectives"
    )
    bounds = int(
        (np.isfinite(problem.lower) & (problem.lower != 0)).sum() + np.isfinite(problem.upper).sum()
    )
    parts = [count(len(problem.variables), "variable") + whole, count(len(problem.rows), "row")]
    parts += [count(bounds, "bound")] if bounds else []
    return f"{aim}, with {listing([*parts, count(_fuzzy_numbers(problem), 'fuzzy number')])}"


def _fuzzy_numbers(problem: Problem) -> int:
    rows = problem.rows
    arrays = [rows.matrix.corners, rows.rhs, rows.penalty, rows.tolerance]
    arrays += [form for objective in problem.objectives for form in objective.forms]
    formulas = [*rows.formulas.values(), *(o.formula for o in problem.objectives if o.formula)]
    return sum(int(is_fuzzy(a).sum()) for a in arrays) + sum(
        len(f.fuzzy_numbers()) for f in formulas
    )

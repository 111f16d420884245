"""The steps of a worked solution, and an LP of the engine as a problem with names."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count
from typing import NamedTuple

import numpy as np

from fuzzycore.engine.lexicographic import Aim, padded
from fuzzycore.engine.polyhedron import Polyhedron
from fuzzycore.engine.tolerances import ROUNDING
from fuzzycore.methods.common.softened import Softened
from fuzzycore.model import limits
from fuzzycore.model.building import Draft, ObjectiveDraft, RowDraft, VariableDraft
from fuzzycore.model.linear import CONSTANT
from fuzzycore.model.problem import Problem
from fuzzycore.model.signs import Split
from fuzzycore.model.wording import figure, fuzzy_figure, listing
from fuzzycore.numbers.rankings import Ranking
from fuzzycore.numbers.trapezoids import Floats, crisp, is_fuzzy

NAMED_GOALS = 12


class Step(NamedTuple):
    words: str
    problem: Problem | None = None
    optimum: float | None = None
    """Given where `problem` is an LP that the method solves."""
    has_only_rows: bool = False
    """The rows are there to be read, and the objective and the bounds are not shown."""


Steps = Iterator[Step]


@dataclass(frozen=True, eq=False)
class Names:
    """Of an LP whose first columns are the problem's variables."""

    problem: Problem
    columns: Sequence[str] = ()
    """The other columns."""
    rows: Sequence[str] = ()
    """In their order, the rows that stand for none of the problem's."""
    endings: Sequence[str] = ()
    """For a row that stands several times."""

    def program(self, region: Polyhedron, aim: Aim, name: str, sign: float = 1.0) -> Problem:
        """The LP that maximises the aim, or with a sign of -1, minimises its opposite."""
        taken: set[str] = set()
        variables = [_unused(wanted, taken) for wanted in (*self.problem.variables, *self.columns)]
        kinds = map(
            VariableDraft, region.lower.tolist(), region.upper.tolist(), region.integer.tolist()
        )
        costs = zip(
            (*variables, CONSTANT), (sign * padded(aim.top, region.width)).tolist(), strict=True
        )
        draft = Draft(self.problem.title, dict(zip(variables, kinds, strict=True)))
        draft.rows, taken = list(self._rows(region, variables)), set()
        for row in draft.rows:
            row.name = _unused(row.name, taken)
        form = {variable: (cost,) * 4 for variable, cost in costs if cost}
        draft.objectives = [
            ObjectiveDraft(_unused(name, taken), "max" if sign > 0 else "min", form)
        ]
        return draft.build()

    def in_turn(
        self, region: Polyhedron, stages: Sequence[tuple[str, str, Aim, float]], point: Floats
    ) -> Steps:
        """Each stage has its words, its name, its aim and its sign. `point` is the last's plan."""
        names = self
        for words, name, aim, sign in stages:
            yield Step(words, names.program(region, aim, name, sign), sign * aim.value(point))
            form = padded(aim.top, region.width)
            floor = aim.value(point) - form[-1] - ROUNDING * aim.size(point)
            floor = floor if abs(floor) > 2 * ROUNDING * aim.size(point) else 0.0
            ends = (floor, np.inf) if sign > 0 else (-np.inf, -floor)
            region = region.with_rows(sign * form[None, :-1], *ends)
            names = replace(names, rows=[*names.rows, f"keep {name}"])

    def _rows(self, region: Polyhedron, variables: Sequence[str]) -> Iterator[RowDraft]:
        matrix, others, seen = region.matrix, iter(self.rows), dict[int, int]()
        repeats = np.bincount(region.origins + 1)
        for i, origin in enumerate(region.origins.tolist()):
            name = next(others, "row") if origin < 0 else self.problem.rows.names[origin]
            seen[origin] = turn = seen.get(origin, -1) + 1
            if origin >= 0 and repeats[origin + 1] > 1:
                name += f" {self.endings[turn] if turn < len(self.endings) else turn + 1}"
            span = slice(matrix.indptr[i], matrix.indptr[i + 1])
            entries = zip(matrix.indices[span].tolist(), matrix.data[span].tolist(), strict=True)
            terms = {variables[j]: (value,) * 4 for j, value in entries}
            low, high = float(region.row_lower[i]), float(region.row_upper[i])
            sides = [("=", low)] if low == high else [(">=", low), ("<=", high)]
            for sense, side in (side for side in sides if np.isfinite(side[1])):
                is_ranged = low < high and np.isfinite([low, high]).all()
                ending = {">=": " at least", "<=": " at most"}[sense] if is_ranged else ""
                yield RowDraft(name + ending, terms, sense, (side + 0.0,) * 4)


def aim_of(plain: Problem) -> Aim:
    return Aim(plain.objective.sign * plain.objective.numerator[:, 0])


def solved_as_it_is(words: str, plain: Problem, x: Floats) -> Step:
    return Step(words, plain, plain.objective.sign * aim_of(plain).value(x))


def ranks_in_words(problem: Problem, ranking: Ranking, row_ranking: Ranking) -> str:
    """With the first fuzzy number of each kind as an example."""
    rows, words = problem.rows, []
    costs = np.vstack([form for objective in problem.objectives for form in objective.forms])
    of_rows = np.vstack([rows.matrix.corners, rows.rhs, np.nan_to_num(rows.tolerance)])
    for kind, numbers, rank in (
        ("cost", costs, ranking),
        ("number of the rows", of_rows, row_ranking),
    ):
        if len(fuzzy := numbers[is_fuzzy(numbers)]):
            words.append(
                f"Replace each fuzzy {kind} by its rank ({rank.words}): "
                f"{fuzzy_figure(fuzzy[0], 6)} becomes {figure(float(rank(fuzzy[0])), 6)}."
            )
    return " ".join(words) or "No number is fuzzy, so there is nothing to rank."


def with_tolerances(soft: Softened) -> Problem:
    tolerances = crisp(np.where(soft.tolerances > 0, soft.tolerances, np.nan))
    return replace(soft.crisp, rows=replace(soft.crisp.rows, tolerance=tolerances))


def _unused(name: str, taken: set[str]) -> str:
    stem = name[: limits.NAME_LENGTH - 8].rstrip()
    choices = (f"{stem} {k}" if k > 1 else stem for k in count(1))
    taken.add(found := next(choice for choice in choices if choice not in taken))
    return found


def last_column(region: Polyhedron) -> Aim:
    return Aim.of(np.eye(1, region.width, region.width - 1)[0])


def split_step(split: Split) -> Steps:
    if names := [split.problem.variables[j] for j in split.columns]:
        yield Step(
            f"{listing(names)} can be negative under a fuzzy coefficient. Write each as its "
            "positive part, under its own name, less its negative part, whose name begins with −.",
            split.problem,
        )

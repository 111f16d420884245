"""Cells' values as an objective or a row: linear where they can be, else a ratio, else curved."""

from collections.abc import Mapping

from fuzzycore.formats.tables.solver.expressions import PLAIN, ROUNDING, Algebra, Quantity
from fuzzycore.formats.text.parser import row_draft
from fuzzycore.model import formula as f
from fuzzycore.model.building import ObjectiveDraft, RowDraft, VariableDraft
from fuzzycore.model.linear import CONSTANT
from fuzzycore.model.problem import Sense
from fuzzycore.numbers.trapezoids import ZERO


def objective_of(a: Algebra, name: str, sense: Sense, value: Quantity) -> ObjectiveDraft:
    if a.is_linear(value):
        return ObjectiveDraft(name, sense, a.linear(value))
    if ratio := _one_ratio(a, value):
        return ObjectiveDraft(name, sense, a.linear(ratio[0]), a.linear(ratio[1]))
    return ObjectiveDraft(name, sense, {}, formula=a.formula(value))


def row_of(a: Algebra, name: str, left: Quantity, sense: str, right: Quantity) -> RowDraft | None:
    """None if it holds whatever the plan."""
    excess = a.total([(1.0, left), (-1.0, right)]) if a.varies(right) or a.is_fuzzy(left) else None
    if not a.is_linear(left if excess is None else excess):
        return row_draft(name, a.formula(left), sense, a.formula(right))
    terms = a.linear(left if excess is None else excess)
    limit = a.linear(right).get(CONSTANT, ZERO) if excess is None else ZERO
    rhs = f.added(limit, f.scaled(terms.pop(CONSTANT, ZERO), -1))
    noise = ROUNDING * abs(limit[0])
    holds = (sense == ">=" or rhs[0] >= -noise) and (sense == "<=" or rhs[3] <= noise)
    return None if holds and not terms else RowDraft(name, terms, sense, rhs)


def without_ratio(
    a: Algebra, left: Quantity, right: Quantity, variables: Mapping[str, VariableDraft]
) -> tuple[Quantity, Quantity] | None:
    """A share such as oats / total >= 30% as oats >= 30% · total, if total cannot be negative."""
    ratio = None if a.is_linear(left) or a.varies(right) else _one_ratio(a, left)
    if ratio is None:
        return None
    top, bottom = ratio
    for name, corners in a.linear(bottom).items():
        if corners[0] < 0 or (name != CONSTANT and variables[name].lower < 0):
            return None
    return top, a.times(right, bottom)


def _one_ratio(a: Algebra, value: Quantity) -> tuple[Quantity, Quantity] | None:
    """The linear top and bottom of a crisp multiple of one ratio, plus a crisp constant."""
    terms = dict(a.terms(value))
    constant = terms.pop(PLAIN, 0.0)
    if len(terms) != 1:
        return None
    (((unknown, given), factor),) = terms.items()
    if given or unknown not in a.ratios:
        return None
    top, bottom = a.ratios[unknown]
    if not (a.is_linear(top) and a.is_linear(bottom)) or (constant and a.is_fuzzy(bottom)):
        return None
    return a.total([(factor, top), (constant, bottom)]), bottom

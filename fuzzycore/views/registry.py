"""The spec of each method, and the choice of a page for a problem."""

from importlib import import_module
from typing import Any

from fuzzycore.methods.base import Method
from fuzzycore.methods.registry import METHODS
from fuzzycore.model.problem import Problem
from fuzzycore.views.spec import Spec

SPECS: dict[str, Spec] = {
    name: import_module(f"{__package__}.{name.replace('-', '_')}.about").SPEC for name in METHODS
}


def spec_of(method: Method[Any]) -> Spec:
    return SPECS[method.name]


def suitable_page(problem: Problem) -> tuple[Spec, str]:
    """Return the best page and why. Its method may still refuse, and then offers a remedy."""
    fallback = SPECS["penalty"], "it says what keeps the problem from being solved"
    return next(iter(_suitable(problem)), fallback)


def also_suitable(problem: Problem) -> list[tuple[Spec, str]]:
    """Return the pages that would do as well, for a visitor who means something else."""
    others = _suitable(problem)[:0:-1] if problem.is_fuzzy else []
    return [(spec, why) for spec, why in others if spec.method and not spec.method.accepts(problem)]


def _suitable(problem: Problem) -> list[tuple[Spec, str]]:
    specs = sorted(SPECS.values(), key=lambda spec: -spec.precedence)
    return [(spec, why) for spec in specs if (why := spec.suits(problem))]

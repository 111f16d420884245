"""Fuzzy optimisation. The names in `__all__` are the public interface; the rest is internal."""

from collections.abc import Mapping

from fuzzycore.formats.files import load
from fuzzycore.formats.text.reading import parse
from fuzzycore.methods.registry import method_named
from fuzzycore.methods.suggestions import fuzzify
from fuzzycore.model.building import from_arrays
from fuzzycore.model.errors import InputError
from fuzzycore.model.problem import Problem
from fuzzycore.model.result import Result

__all__ = [
    "InputError",
    "Problem",
    "Result",
    "evaluate",
    "from_arrays",
    "fuzzify",
    "load",
    "parse",
    "solve",
]


def solve(problem: Problem, method: str, **options: object) -> Result:
    """Solve by the named method. Bad input raises `InputError`; having no solution is a status."""
    chosen = method_named(method)
    return chosen.solve(problem, chosen.read_options(options))


def evaluate(problem: Problem, method: str, at: Mapping[str, float], **options: object) -> Result:
    """Judge the plan `at`, a value for each variable's name, by the method's own criterion."""
    chosen = method_named(method)
    return chosen.evaluate(problem, chosen.read_options(options), at)

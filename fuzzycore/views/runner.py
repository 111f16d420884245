"""How a view gets its slow computations done."""

from collections.abc import Callable
from typing import Any, TypeVar, TypeVarTuple

from fuzzycore.engine.budget import Unfinished, time_limit
from fuzzycore.methods.base import Method
from fuzzycore.methods.options import Options
from fuzzycore.model import limits
from fuzzycore.model.errors import InputError
from fuzzycore.model.problem import Problem
from fuzzycore.model.result import Result
from fuzzycore.views.answer import Answer

ValueT = TypeVar("ValueT")
Arguments = TypeVarTuple("Arguments")


class Runner:
    """Computes each thing at once. The app's subclass adds a cache, progress and workers."""

    def solved(self, method: Method[Any], problem: Problem, options: Options) -> Result:
        return method.search(problem, options)

    def computed(
        self,
        function: Callable[[Problem, *Arguments], ValueT],
        problem: Problem,
        *arguments: *Arguments,
    ) -> ValueT:
        """Return the function's value, under the usual time limit.

        The app caches it by the function and the repr of the arguments, so pass no lambda.
        """
        try:
            with time_limit(limits.DEFAULT_SECONDS):
                return function(problem, *arguments)
        except Unfinished as cause:
            raise InputError(f"{cause} before this could be computed") from None

    def derived(
        self, work: Callable[[Answer, *Arguments], ValueT], answer: Answer, *arguments: *Arguments
    ) -> ValueT:
        """Work out something slow about an answer."""
        return self.computed(lambda _: work(answer, *arguments), answer.problem)

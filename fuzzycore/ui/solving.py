"""Solving off the script's thread: cached by content, with progress, giving way to new input."""

import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable
from concurrent.futures import Future, wait
from dataclasses import dataclass
from typing import Any, TypeVar, TypeVarTuple, cast

import streamlit as st

from fuzzycore.engine.budget import Progress, Unfinished, time_limit
from fuzzycore.methods.base import Method, Options
from fuzzycore.methods.pareto.plans import ParetoSet
from fuzzycore.model import limits
from fuzzycore.model.errors import InputError
from fuzzycore.model.problem import Problem
from fuzzycore.model.result import Result
from fuzzycore.reports.answer import Answer

CACHE_WEIGHT = 2_000_000
"""In numbers of the cached problems. Each entry also counts ENTRY_WEIGHT, so 400 fit at most."""
ENTRY_WEIGHT = 5_000
QUIET_SECONDS = 0.6
ValueT = TypeVar("ValueT")
Arguments = TypeVarTuple("Arguments")


class Cache:
    """Shared by all visitors. It is keyed by content, so it only gives back what one could
    compute.
    """

    def __init__(self, capacity: int) -> None:
        self._capacity, self._load = capacity, 0
        self._entries: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, key: Hashable) -> Any:
        with self._lock:
            if key not in self._entries:
                return None
            self._entries.move_to_end(key)
            return self._entries[key][0]

    def put(self, key: Hashable, value: Any, weight: int) -> None:
        weight = min(weight, self._capacity // 4)
        with self._lock:
            self._load += weight - self._entries.pop(key, (None, 0))[1]
            self._entries[key] = (value, weight)
            while self._load > self._capacity:
                self._load -= self._entries.popitem(last=False)[1][1]


@dataclass
class _Job:
    key: Hashable
    progress: Progress
    future: Future[Any]


_cache = Cache(CACHE_WEIGHT)


def solved(method: Method[Any], problem: Problem, options: Options) -> Result:
    problem = problem if method.reads_penalties else problem.without_penalties()
    key = (method.name, problem.digest, repr(options))
    return _obtain(key, problem, options.time_limit, lambda: method.search(problem, options))


def computed(
    function: Callable[[Problem, *Arguments], ValueT], problem: Problem, *arguments: *Arguments
) -> ValueT:
    """Any other long computation. The arguments' repr must tell their whole content."""
    key = (function, problem.digest, repr(arguments))
    return _obtain(key, problem, limits.DEFAULT_SECONDS, lambda: function(problem, *arguments))


def derived(what: str, answer: Answer, work: Callable[[], ValueT]) -> ValueT:
    """Something slow to work out about an answer."""
    problem, plan = answer.problem, tuple(answer.result.x.values())
    key = (what, answer.method.name, problem.digest, repr(answer.options), plan)
    return _obtain(key, problem, limits.DEFAULT_SECONDS, work)


def call_off() -> None:
    """Stops this visitor's running job, if the page no longer waits for it."""
    if job := st.session_state.pop("job", None):
        job.progress.cancelled = True


def _obtain(key: Hashable, problem: Problem, seconds: float, work: Callable[[], ValueT]) -> ValueT:
    if (found := _cache.get(key)) is not None:
        return cast(ValueT, found[0])
    job = st.session_state.get("job")
    if job is None or job.key != key:
        call_off()
        job = st.session_state["job"] = _Job(key, Progress(), Future())
        threading.Thread(target=_run, args=(job, problem, seconds, work), daemon=True).start()
    _watch(job)
    st.session_state.pop("job", None)
    try:
        return cast(ValueT, job.future.result())
    except Unfinished as cause:
        raise InputError(f"{cause} before this could be computed") from None


def _run(job: _Job, problem: Problem, seconds: float, work: Callable[[], Any]) -> None:
    try:
        with time_limit(seconds, job.progress):
            value = work()
    except Exception as error:  # raised again in the script's thread
        job.future.set_exception(error)
        return
    if not job.progress.cancelled:
        points = len(value.front.plans) if isinstance(value, ParetoSet) else 0
        size = problem.size + points * (len(problem.variables) + 30)
        _cache.put(job.key, [value], ENTRY_WEIGHT + size)
    job.future.set_result(value)


def _watch(job: _Job) -> None:
    """Each update of the bar is also a point at which Streamlit can stop this run for a new one."""
    if wait([job.future], QUIET_SECONDS).done:
        return
    bar, started = st.session_state["progress_slot"], time.monotonic() - QUIET_SECONDS
    while not job.future.done():
        bar.progress(
            job.progress.fraction, f"{job.progress.text} ({time.monotonic() - started:.0f} s)"
        )
        wait([job.future], 0.25)
    bar.empty()

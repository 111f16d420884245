"""What passes between a running HiGHS and whoever watches it."""

import threading
from typing import Any

import numpy as np

from fuzzycore.engine.budget import Budget, Progress
from fuzzycore.numbers.trapezoids import Flags, Floats


def listen_for_cancellation(highs: Any, progress: Progress, interrupted: threading.Event) -> None:
    def interrupt(event: Any) -> None:
        if progress.cancelled or interrupted.is_set():
            event.interrupt()

    highs.cbSimplexInterrupt.subscribe(interrupt)
    highs.cbIpmInterrupt.subscribe(interrupt)
    highs.cbMipInterrupt.subscribe(interrupt)


def report_best_plans(
    highs: Any, watcher: Budget, scale: Floats, integer: Flags, cost_scale: float
) -> None:
    best: list[Floats] = []

    def found(event: Any) -> None:
        x = scale * event.data_out.mip_solution
        best[:] = [np.where(integer, np.round(x), x)]

    def report(event: Any) -> None:
        if best:
            ends = event.data_out.mip_primal_bound, event.data_out.mip_dual_bound
            watcher.report_best(best[0], *(end / cost_scale for end in ends))

    highs.cbMipImprovingSolution.subscribe(found)
    highs.cbMipInterrupt.subscribe(report)

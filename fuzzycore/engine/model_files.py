"""MPS and LP files, read by HiGHS."""

import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import highspy
import numpy as np
from scipy import sparse

from fuzzycore.engine.polyhedron import Polyhedron
from fuzzycore.engine.tolerances import ROUNDING
from fuzzycore.model.errors import InputError
from fuzzycore.numbers.trapezoids import Floats


@dataclass(frozen=True)
class CrispModel:
    region: Polyhedron
    costs: Floats
    constant: float
    maximizes: bool
    variables: list[str]
    rows: list[str]
    complaints: list[str]


def read_model(text: str, suffix: str) -> CrispModel:
    highs: Any = highspy.Highs()
    highs.setOptionValue("log_to_console", False)
    highs.setOptionValue("small_matrix_value", ROUNDING)
    complaints: list[str] = []

    def listen(event: Any) -> None:
        kind, _, message = event.message.partition(":")
        if kind in ("ERROR", "WARNING"):
            complaints.append(" ".join(message.split()))

    highs.cbLogging.subscribe(listen)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / f"model{suffix}"
        path.write_text(text, encoding="utf-8")
        try:
            failed = highs.readModel(str(path)) == highspy.HighsStatus.kError
        except (UnicodeDecodeError, ValueError, RuntimeError):
            failed = True
    complaints = [complaint.replace(str(path), "the file") for complaint in complaints]
    lp = highs.getLp()
    if failed or not lp.num_col_:
        cause = complaints[0] if complaints else "it holds no variables"
        raise InputError(f"this is not a readable {suffix[1:].upper()} file: {cause}")
    kinds = {int(kind) for kind in lp.integrality_}
    if highs.getHessianNumNz() or not kinds <= {0, 1}:
        raise InputError("quadratic terms and semi-continuous variables are not read from files")
    entries = lp.a_matrix_
    matrix = sparse.csc_array(
        (entries.value_, entries.index_, entries.start_), shape=(lp.num_row_, lp.num_col_)
    )
    region = Polyhedron(
        matrix.tocsr(),
        np.array(lp.row_lower_, dtype=float),
        np.array(lp.row_upper_, dtype=float),
        np.array(lp.col_lower_, dtype=float),
        np.array(lp.col_upper_, dtype=float),
        np.array([int(kind) for kind in lp.integrality_] or [0] * lp.num_col_, dtype=bool),
        np.arange(lp.num_row_),
    )
    maximizes = lp.sense_ == highspy.ObjSense.kMaximize
    try:
        names = list(lp.col_names_), list(lp.row_names_)
    except UnicodeDecodeError:
        raise InputError("a name in the file does not fit its fixed-width field") from None
    return CrispModel(region, np.array(lp.col_cost_), lp.offset_, maximizes, *names, complaints)

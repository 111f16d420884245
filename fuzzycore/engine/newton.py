"""The linear system of an interior point's step, for a matrix J whose pattern stays:

    stiffness·dx + Jᵀdy = pull,    J dx − give·dy = miss.

One side is eliminated, and the other is ordered into a band for LAPACK. So the cost of a step is
known before the first, and the caller can choose another method.
"""

import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from importlib import import_module
from typing import Any

import numpy as np
import scipy
from scipy import sparse

from fuzzycore.engine.budget import Failure
from fuzzycore.engine.tolerances import EPSILON, NOISE, PROOF, ROUNDING
from fuzzycore.model.problem import Sparse
from fuzzycore.numbers.trapezoids import Flags, Floats

DENSE = 0.05
"""From this share of entries, a dense product is quicker than a sparse one."""
MOST_PRODUCTS = 5e7
"""A sparse product with more terms takes too much memory even to look at."""
Solve = Callable[[Floats, Floats], tuple[Floats, Floats]]


_lock, _limit, _users = threading.Lock(), ExitStack(), set[int]()


@cache
def _blas() -> Any:
    from threadpoolctl import ThreadpoolController

    import_module("scipy.linalg")  # it finds only the libraries that are loaded
    return ThreadpoolController()


@contextmanager
def one_thread() -> Iterator[None]:
    """Keep BLAS to one thread, since its spinning threads can make a step fifty times slower.

    The limit is the whole process's, so the last solve to end lifts it.
    """
    with _lock:
        if not _users:
            _limit.enter_context(_blas().limit(limits=1, user_api="blas"))
        _users.add(threading.get_ident())
    try:
        yield
    finally:
        with _lock:
            _users.discard(threading.get_ident())
            if not _users:
                _limit.close()


class NewtonSystem:
    def __init__(self, pattern: Sparse, is_rigid: Flags) -> None:
        """Prepare for matrices of this pattern. A rigid row has no give."""
        # A row with one entry only stiffens its variable.
        is_folded = (np.diff(pattern.indptr) <= 1) & ~is_rigid
        self._folded, self._kept = np.flatnonzero(is_folded), np.flatnonzero(~is_folded)
        kept = pattern[self._kept]
        self._by_columns = not is_rigid.any() and kept.shape[1] < kept.shape[0]
        self._gram = _Gram(sparse.csr_array(kept.T) if self._by_columns else kept)
        self.work = self._gram.work
        """The multiplications of one factorisation."""

    def factorised(self, matrix: Sparse, stiffness: Floats, give: Floats) -> Solve:
        folded, kept = self._folded, self._kept
        short, long = matrix[folded], matrix[kept]
        short_across, across = short.T, long.T
        short_give, long_give = give[folded], give[kept]
        stiffness = stiffness + short.power(2).T @ (1 / short_give)
        if self._by_columns:
            inverse = self._gram.inverse(sparse.csr_array(across), long_give, stiffness)
        else:
            inverse = self._gram.inverse(long, stiffness, long_give)

        def solve(pull: Floats, miss: Floats) -> tuple[Floats, Floats]:
            pull, dy = pull + short_across @ (miss[folded] / short_give), np.empty(len(miss))
            if self._by_columns:
                dx = inverse(pull + across @ (miss[kept] / long_give))
                dy[kept] = (long @ dx - miss[kept]) / long_give
            else:
                dy[kept] = inverse(long @ (pull / stiffness) - miss[kept])
                dx = (pull - across @ dy[kept]) / stiffness
            dy[folded] = (short @ dx - miss[folded]) / short_give
            return dx, dy

        return solve


class _Gram:
    """Solves with B·diag(1 / divisors)·Bᵀ + diag(added), for matrices B of one pattern."""

    def __init__(self, pattern: Sparse) -> None:
        height, width = pattern.shape
        self._order, self._band = np.arange(height), max(height - 1, 0)
        self._is_dense = pattern.nnz >= DENSE * height * width
        products = float((np.bincount(pattern.indices).astype(float) ** 2).sum())
        if self._is_dense:
            self.work = height**2 * (width + height / 3)
        elif products > MOST_PRODUCTS:
            self.work = np.inf
        else:
            ones = sparse.csr_array(
                (np.ones(pattern.nnz), pattern.indices, pattern.indptr), pattern.shape
            )
            links = ones @ ones.T
            self._order = sparse.csgraph.reverse_cuthill_mckee(links, symmetric_mode=True)
            place, entries = np.argsort(self._order), links.tocoo()
            self._band = int(np.abs(place[entries.row] - place[entries.col]).max(initial=0))
            self.work = self._band**2 * (height - 2 * self._band / 3)

    def inverse(
        self, matrix: Sparse, divisors: Floats, added: Floats
    ) -> Callable[[Floats], Floats]:
        if not len(added):
            return np.copy
        order, roots = self._order, 1 / np.sqrt(divisors)
        # Rows that repeat each other leave the matrix singular; a nudge mends that.
        for nudge in (10 * EPSILON, ROUNDING, NOISE, PROOF):
            gram = self._dense(matrix, roots) if self._is_dense else self._banded(matrix, roots)
            where = np.diag_indices(len(added)) if self._is_dense else 0
            diagonal = gram[where] * (1 + nudge) + added[order]
            gram[where] = np.where(diagonal > 0, diagonal, 1.0)
            if self._is_dense:
                factor, fault = scipy.linalg.lapack.dpotrf(gram, lower=1, overwrite_a=1)
            else:
                factor, fault = scipy.linalg.lapack.dpbtrf(gram, lower=1, overwrite_ab=1)
            if not fault:
                break
        else:
            raise Failure("The interior point's step could not be solved for")
        substitute = scipy.linalg.lapack.dpotrs if self._is_dense else scipy.linalg.lapack.dpbtrs

        def solve(side: Floats) -> Floats:
            found = np.empty(len(side))
            found[order] = substitute(factor, side[order], 1)[0]
            return found

        return solve

    def _dense(self, matrix: Sparse, roots: Floats) -> Floats:
        scaled = matrix.toarray() * roots
        return np.asarray(scaled @ scaled.T).T

    def _banded(self, matrix: Sparse, roots: Floats) -> Floats:
        scaled = matrix[self._order]
        scaled.data *= roots[scaled.indices]
        product = (scaled @ scaled.T).tocoo()
        is_low = product.row >= product.col
        rows, columns = product.row[is_low], product.col[is_low]
        band = np.zeros((self._band + 1, matrix.shape[0]), order="F")
        band[rows - columns, columns] = product.data[is_low]
        return band

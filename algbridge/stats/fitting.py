"""Maximum likelihood for a log-linear model, also where the estimate lies on the boundary."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from flint import fmpz_mat

from ..control import checkpoint
from ..errors import EngineError, InputError
from .space import Space

Array = Any

MAX_TOTAL = 10**12
_ITERATIONS = 200
_CLEARLY_POSITIVE = 1e-7


@dataclass(frozen=True, eq=False)
class Fit:
    """``space`` has lost the cells whose fitted value is zero, which are zero in every table of the fiber."""

    space: Space
    means: Array
    df: int

    @property
    def counts(self) -> Array:
        return np.array(self.space.start, dtype=np.int64)


def fit(space: Space) -> Fit:
    assert space.start is not None
    if sum(space.start) > MAX_TOTAL:
        raise InputError(f"the counts add up to more than the limit of {MAX_TOTAL:,}")
    if not space.free:
        return Fit(space, np.zeros(0), 0)
    if margins := space.margins() if len(set(space.weights)) == 1 else None:
        rows, columns = (np.array(sums, dtype=float) for sums in margins)
        return Fit(space, np.outer(rows, columns).ravel() / rows.sum(), (len(rows) - 1) * (len(columns) - 1))
    basis = orthonormal_basis(space.matrix.to_numpy())
    found, converged = _newton(space, basis)
    # Positive means with the observed sufficient statistic prove that the estimate exists.
    if not (converged and (min(space.start) > 0 or found.means.min() > _CLEARLY_POSITIVE)):
        possible = _facial_set(basis, found.counts)
        if not possible.all():
            space = space.within(np.flatnonzero(possible).tolist())
            found, converged = _newton(space, orthonormal_basis(space.matrix.to_numpy()))
    if not converged:
        raise EngineError("the maximum likelihood fit did not converge")
    return found


def independent_rows(matrix: Array) -> list[int]:
    """The first rows that span them all, in exact arithmetic."""
    if matrix.dtype != object and float(np.abs(matrix).max(initial=0)) ** 2 * matrix.shape[1] < 2**53:
        real = matrix.astype(float)
        gram = fmpz_mat((real @ real.T).astype(np.int64).tolist())
    else:
        exact = fmpz_mat(matrix.tolist())
        gram = exact * exact.transpose()
    echelon, _, rank = gram.rref()
    pivots: list[int] = []
    for column in range(len(matrix)):
        if len(pivots) < rank and echelon[len(pivots), column]:
            pivots.append(column)
    return pivots


def orthonormal_basis(matrix: Array) -> Array:
    """Columns that span the matrix's rows."""
    rows = matrix[independent_rows(matrix)]
    if np.abs(rows).max(initial=0) > 1000:
        # Powers of a covariate such as the year are nearly dependent; reduced rows span the same space and are not.
        rows = np.array([[float(int(entry)) for entry in row] for row in fmpz_mat(rows.tolist()).lll().tolist()])
    return np.linalg.qr(rows.astype(float).T)[0]


def _newton(space: Space, basis: Array) -> tuple[Fit, bool]:
    df = basis.shape[0] - basis.shape[1]
    counts, offset = np.array(space.start, dtype=float), np.log(space.weights)
    guess = counts + 0.5
    logs = offset + basis @ np.linalg.solve((basis.T * guess) @ basis, basis.T @ (guess * (np.log(guess) - offset)))
    last = math.inf
    with np.errstate(all="ignore"):
        for _ in range(_ITERATIONS):
            checkpoint()
            means = np.exp(logs)
            try:
                step = basis @ np.linalg.solve((basis.T * means) @ basis, basis.T @ (counts - means))
            except np.linalg.LinAlgError:
                break
            size = float(np.abs(step).max(initial=0))
            if size < 1e-13 or last / 2 <= size < 1e-6:  # rounding stops further progress
                return Fit(space, np.exp(logs + step), df), True
            if not math.isfinite(size):
                break
            last, step = size, step * min(1, 5 / size)
            while size > 0.1 and counts @ step < means @ np.expm1(step):
                step, size = step / 2, min(size, 5) / 2
            logs = logs + step
    return Fit(space, np.ones(len(counts)), df), False


def _facial_set(basis: Array, counts: Array) -> Array:
    """The cells that are positive in some real table with the observed sufficient statistic.

    The others are where a function in the model can be positive while it is zero on the observed support.
    """
    possible = counts > 0
    _, singular, right = np.linalg.svd(basis[possible], full_matrices=possible.sum() < basis.shape[1])
    vanishing = basis[~possible] @ right[int((singular > 1e-9).sum()) :].T
    empty, freedom = vanishing.shape
    if not freedom or not empty:
        return np.ones(len(counts), dtype=bool)
    from scipy import sparse
    from scipy.optimize import linprog

    vanishing[np.abs(vanishing) < 1e-11] = 0
    answer = linprog(
        [0] * freedom + [-1] * empty,
        sparse.hstack([sparse.csr_matrix(-vanishing), sparse.identity(empty)]),
        np.zeros(empty),
        bounds=[(None, None)] * freedom + [(0, 1)] * empty,
    )
    if answer.status:
        raise EngineError(f"cannot decide whether the estimate exists: {answer.message}")
    possible[~possible] = answer.x[freedom:] < 0.5
    return possible


def chi_square_tail(value: float, df: int) -> float:
    """P(χ² ≥ value), by the finite sum for whole degrees of freedom, which spares SciPy's slow import."""
    if df == 0 or value <= 0:
        return 1.0
    half = value / 2
    terms = [math.exp((k / 2 - 1) * math.log(half) - half - math.lgamma(k / 2)) for k in range(df, 1, -2)]
    return min(1.0, math.fsum(terms) + df % 2 * math.erfc(math.sqrt(half)))


def dependence(rows: Sequence[Sequence[int]], row: Sequence[int]) -> list[int]:
    """Which of the independent ``rows`` are needed to express ``row``."""
    if not rows:
        return []
    known = fmpz_mat(list(map(list, rows)))
    solution = (known * known.transpose()).solve(known * fmpz_mat([list(row)]).transpose())
    return [i for i in range(len(rows)) if solution[i, 0]]

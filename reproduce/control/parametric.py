"""Low-gain feedback from the parametric Lyapunov equation (Zhou, Duan and Lin, 2008)."""

from decimal import Context, Decimal, localcontext
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.linalg import matrix_balance, solve_continuous_lyapunov

from reproduce.base.arguments import Array, array, positive
from reproduce.base.quiet import quiet

_DIGITS = 60
_SETTLED = 1e-30  # the last correction of W, relative to its diagonal
_LEAST_PIVOT = Decimal("1e-15")  # below this, P rounded to floats need not be positive definite
_UNCONTROLLABLE = "(A, B) must be controllable, and not within rounding of a pair that is not"


def _long(matrix: Array) -> NDArray[Any]:
    return np.array([[Decimal(entry) for entry in row] for row in matrix.tolist()])


def _gramian(A: Array, B: Array, gamma: float) -> NDArray[Any]:
    """W in long decimals: SciPy's solution, corrected until its residual has no effect."""
    identity = np.eye(len(A))
    shifted = _long(A) + Decimal(gamma) / 2 * _long(identity)
    balanced, (scale, _) = matrix_balance(A + gamma / 2 * identity, permute=False, separate=True)
    scales = np.outer(scale, scale)
    source, W = _long(B) @ _long(B).T, _long(0 * identity)
    for _ in range(40):
        flow = shifted @ W
        residual = (source - flow - flow.T).astype(float)
        with quiet():  # convergence is the judge
            step = scales * solve_continuous_lyapunov(balanced, residual / scales)
        if not np.isfinite(step).all():
            break
        W = W + _long((step + step.T) / 2)
        sizes = np.sqrt(np.abs(W.diagonal().astype(float)))
        if (np.abs(step) <= _SETTLED * np.outer(sizes, sizes)).all():
            return W
    raise ValueError(f"P cannot be resolved at gamma = {gamma:g}; {_UNCONTROLLABLE}")


def _inverse(W: NDArray[Any]) -> Array:
    """Gauss-Jordan elimination, whose pivots also show whether W is positive definite."""
    size = len(W)
    rows = np.hstack([W, _long(np.eye(size))])
    for k in range(size):
        if not rows[k, k] > _LEAST_PIVOT * abs(W[k, k]):
            raise ValueError(_UNCONTROLLABLE)
        row = rows[k] / rows[k, k]
        rows = rows - np.outer(rows[:, k], row)
        rows[k] = row
    inverse = rows[:, size:]
    return np.asarray((inverse + inverse.T) / 2, dtype=float)


def parametric_lyapunov(A: ArrayLike, B: ArrayLike, gamma: float) -> Array:
    """The positive definite P with AᵀP + PA − PBBᵀP = −γP.

    Its inverse W solves the linear equation (A + γI/2)W + W(A + γI/2)ᵀ = BBᵀ. The feedback
    u = −BᵀPx mirrors each pole of A in the line Re s = −γ/2. The entries of W span many powers of
    ten when γ is small, so the work is done in long decimals and rounded once.

    Parameters
    ----------
    A, B : a controllable pair.
    gamma : positive, and more than twice the decay rate of A's most stable mode; 1/s.

    Raises
    ------
    ValueError
        If there is no such P, or floating point cannot hold it.

    Examples
    --------
    >>> parametric_lyapunov([[0, 1], [0, 0]], [[0], [1]], gamma=2).tolist()
    [[8.0, 4.0], [4.0, 4.0]]
    """
    inputs = array("B", B, (None, None))
    if not inputs.size:
        raise ValueError(f"B must have at least one row and one column, not shape {inputs.shape}")
    plant, gamma = array("A", A, (len(inputs), len(inputs))), positive("gamma", gamma)
    least = -2 * np.linalg.eigvals(plant).real.min()
    if gamma <= least:
        raise ValueError(
            f"gamma must exceed {least:g}, twice the decay rate of A's most stable mode, "
            f"but is {gamma:g}"
        )
    with localcontext(Context(prec=_DIGITS)):
        P = _inverse(_gramian(plant, inputs, gamma))
    if not (np.isfinite(P).all() and P.diagonal().min() > 0):
        raise ValueError(f"P is beyond the range of floating point at gamma = {gamma:g}")
    return P

"""Low-gain feedback from the parametric Lyapunov equation (Zhou, Duan and Lin, 2008)."""

import threading
from typing import Any

import mpmath
import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.linalg import matrix_balance, solve_continuous_lyapunov

from reproduce.base.arguments import Array, array, positive
from reproduce.base.quiet import quiet

_DIGITS = 60
_SETTLED = 1e-30  # the last correction of W, relative to its diagonal
_LEAST_PIVOT = 1e-15  # below this, P rounded to floats need not be positive definite
_UNCONTROLLABLE = "(A, B) must be controllable, and not within rounding of a pair that is not"

_PRECISE = mpmath.mp.clone()  # a context of our own, which leaves sympy's precision alone
_PRECISE.dps = _DIGITS
_PRECISE_LOCK = threading.Lock()  # mpmath changes the precision for a while as it works
_precise = np.frompyfunc(_PRECISE.mpf, 1, 1)


def _gramian(A: Array, B: Array, gamma: float) -> NDArray[Any]:
    """W to 30 digits: SciPy's solution, corrected until its residual has no effect."""
    identity = np.eye(len(A))
    shifted = _precise(A) + _precise(gamma / 2 * identity)
    balanced, (scale, _) = matrix_balance(A + gamma / 2 * identity, permute=False, separate=True)
    scales = np.outer(scale, scale)
    source, W = _precise(B) @ _precise(B).T, _precise(0 * identity)
    for _ in range(40):
        flow = shifted @ W
        residual = (source - flow - flow.T).astype(float)
        with quiet():  # convergence is the judge
            step = scales * solve_continuous_lyapunov(balanced, residual / scales)
        if not np.isfinite(step).all():
            break
        W = W + _precise((step + step.T) / 2)
        sizes = np.sqrt(np.abs(W.diagonal().astype(float)))
        if (np.abs(step) <= _SETTLED * np.outer(sizes, sizes)).all():
            return W
    raise ValueError(f"P cannot be resolved at gamma = {gamma:g}; {_UNCONTROLLABLE}")


def _inverse(W: NDArray[Any]) -> Array:
    """By Cholesky's factor, whose pivots also show whether W is positive definite."""
    if not (W.diagonal() > 0).all():
        raise ValueError(_UNCONTROLLABLE)
    sizes = np.outer(W.diagonal() ** 0.5, W.diagonal() ** 0.5)
    scaled = _PRECISE.matrix((W / sizes).tolist())
    try:
        _PRECISE.cholesky(scaled, tol=_LEAST_PIVOT)
    except ValueError:
        raise ValueError(_UNCONTROLLABLE) from None
    inverse = np.array(_PRECISE.inverse(scaled).tolist()) / sizes
    return np.asarray((inverse + inverse.T) / 2, dtype=float)


def parametric_lyapunov(A: ArrayLike, B: ArrayLike, gamma: float) -> Array:
    """The positive definite P with AᵀP + PA − PBBᵀP = −γP.

    Its inverse W solves the linear equation (A + γI/2)W + W(A + γI/2)ᵀ = BBᵀ. The feedback
    u = −BᵀPx mirrors each pole of A in the line Re s = −γ/2. The entries of W span many powers of
    ten when γ is small, so the work is done to 60 digits and rounded once.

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
    with _PRECISE_LOCK:
        P = _inverse(_gramian(plant, inputs, gamma))
    if not (np.isfinite(P).all() and P.diagonal().min() > 0):
        raise ValueError(f"P is beyond the range of floating point at gamma = {gamma:g}")
    return P

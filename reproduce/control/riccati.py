"""Linear quadratic regulators, with the solver's answer polished and then verified."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import linalg

from reproduce.base.arguments import Array, array
from reproduce.base.quiet import quiet

_RESIDUAL = 1e-9  # relative to the equation's largest term


@dataclass(frozen=True)
class Regulator:
    """The gain `K` of the law u = −Kx, and the solution `X` of its Riccati equation."""

    K: Array
    X: Array


def _problem(A: ArrayLike, B: ArrayLike, Q: ArrayLike, R: ArrayLike) -> list[Array]:
    inputs = array("B", B, (None, None))
    states, controls = inputs.shape
    weights = [array("Q", Q, (states, states)), array("R", R, (controls, controls))]
    for name, weight in zip("QR", weights, strict=True):
        size = np.abs(weight).max()
        lopsided = np.abs(weight - weight.T).max() > 1e-10 * size
        if lopsided or np.linalg.eigvalsh(weight)[0] < -1e-12 * size:
            raise ValueError(f"{name} must be symmetric and positive semidefinite")
    return [array("A", A, (states, states)), inputs, *((W + W.T) / 2 for W in weights)]


def _solve(A: Array, B: Array, Q: Array, R: Array, discrete: bool) -> Regulator:
    def gain(X: Array) -> Array:
        if discrete:
            return np.asarray(np.linalg.solve(R + B.T @ X @ B, B.T @ X @ A))
        return np.asarray(np.linalg.solve(R, B.T @ X))

    def residual(X: Array) -> tuple[Array, float]:
        K = gain(X)
        loop = A - B @ K
        flow = [loop.T @ X @ loop, -X] if discrete else [loop.T @ X, X @ loop]
        terms = np.array([*flow, K.T @ R @ K, Q])
        total = terms.sum(axis=0)
        return total, float(np.abs(total).max() / (np.abs(terms).max() or 1.0))

    # Only the ratio of the weights matters, and SciPy does best when they are balanced.
    scale = float(np.sqrt(np.abs(Q).max() * np.abs(R).max())) or 1.0
    solver = linalg.solve_discrete_are if discrete else linalg.solve_continuous_are
    try:
        with quiet():  # the result is judged below
            X = scale * solver(A, B, Q / scale, R / scale)
            for _ in range(8):  # Newton's method, for as long as it helps
                error, size = residual(X)
                loop = A - B @ gain(X)
                if discrete:
                    step = linalg.solve_discrete_lyapunov(loop.T, error)
                else:
                    step = linalg.solve_continuous_lyapunov(loop.T, -error)
                better = X + (step + step.T) / 2
                if not residual(better)[1] < size:
                    break
                X = better
        poles = np.linalg.eigvals(A - B @ gain(X))
    except (np.linalg.LinAlgError, ValueError) as failure:
        raise ValueError(
            f"no stabilising regulator was found for these A, B, Q and R ({failure})"
        ) from None
    if (np.abs(poles).max() - 1 if discrete else poles.real.max()) >= -1e-13 * np.abs(poles).max():
        raise ValueError("no regulator with these weights Q and R stabilises this A and B")
    if not residual(X)[1] <= _RESIDUAL:
        raise RuntimeError(f"the Riccati solver stalled at a residual of {residual(X)[1]:.1e}")
    return Regulator(gain(X), X)


def lqr(A: ArrayLike, B: ArrayLike, Q: ArrayLike, R: ArrayLike) -> Regulator:
    """The regulator that minimises ∫(xᵀQx + uᵀRu) dt for ẋ = Ax + Bu.

    Raises
    ------
    ValueError
        If no regulator stabilises the loop.

    Examples
    --------
    >>> lqr([[0, 1], [0, 0]], [[0], [1]], Q=[[1, 0], [0, 2]], R=[[1]]).K.round(9).tolist()
    [[1.0, 2.0]]
    """
    A, B, Q, R = _problem(A, B, Q, R)
    return _solve(A, B, Q, R, discrete=False)


def discrete_lqr(A: ArrayLike, B: ArrayLike, Q: ArrayLike, R: ArrayLike) -> Regulator:
    """The regulator that minimises Σ(xᵀQx + uᵀRu) for x⁺ = Ax + Bu.

    Raises
    ------
    ValueError
        If no regulator stabilises the loop.
    """
    A, B, Q, R = _problem(A, B, Q, R)
    return _solve(A, B, Q, R, discrete=True)

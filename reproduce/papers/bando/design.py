"""The paper's four gains. Each is for the in-plane motion, or for the normal motion on request."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reproduce.base.arguments import Array, finite, positive
from reproduce.control.pulses import pulse_matrices
from reproduce.control.riccati import discrete_lqr, lqr
from reproduce.orbit.hcw import IN_PLANE, OUT_OF_PLANE, hcw_matrices


@dataclass(frozen=True)
class Observer:
    """An observer that measures positions, with weights Q₀ = `q`·I and R₀ = 10^`r`·I.

    `offset` is its first estimate minus the true state, in m and m/s.
    """

    q: float
    r: float
    offset: ArrayLike


def block(A: Array, B: Array, normal: bool = False) -> tuple[Array, Array]:
    """The in-plane part of a six-state model, or its normal part."""
    states, inputs = (OUT_OF_PLANE, [2]) if normal else (IN_PLANE, [0, 1])
    return A[np.ix_(states, states)], B[np.ix_(states, inputs)]


def sensor(states: int) -> Array:
    """The matrix C that picks out the positions (eq. 23)."""
    return np.eye(states // 2, states)


def _gain(A: Array, B: Array, q: float, r: float, n: float, scale: Array, discrete: bool) -> Array:
    """The gain for Q = q·I and R = 10^r·I, solved with the state divided by `scale`.

    In SI units the matrices span twelve orders of magnitude and the solver loses digits.
    """
    if abs(finite("r", r)) > 100:
        raise ValueError(f"r is the exponent of the weight R = 10^r, so {r:g} is too large")
    rate = 1.0 if discrete else n
    A, B = A * scale / scale[:, None] / rate, B / scale[:, None] / rate
    reach = np.abs(B).max()
    Q = positive("q", q) * np.diag(scale**2)
    R = 10.0**r / reach**2 * np.eye(B.shape[1])
    solve = discrete_lqr if discrete else lqr
    return np.asarray(solve(A, B / reach, Q, R).K / reach / scale)


def _scale(n: float, states: int) -> Array:
    return np.repeat([1.0, n], states // 2)


def continuous_gain(n: float, q: float, r: float, normal: bool = False) -> Array:
    """F of the law u = −Fε (eqs. 6 and 8)."""
    A, B = block(*hcw_matrices(n), normal)
    return _gain(A, B, q, r, n, _scale(n, len(A)), discrete=False)


def observer_gain(n: float, q: float, r: float, normal: bool = False) -> Array:
    """H of the observer: the regulator of the dual system, transposed (eqs. 13 and 14)."""
    A, _ = block(*hcw_matrices(n), normal)
    return _gain(A.T, sensor(len(A)).T, q, r, n, 1 / _scale(n, len(A)), discrete=False).T


def pulse_gain(
    n: float, period: float, width: float, q: float, r: float, normal: bool = False
) -> Array:
    """F of the pulse law uⱼ = −Fεⱼ (eqs. 17 and 18). `period` is the time between pulses, s."""
    A, B = block(*pulse_matrices(n, period, width), normal)
    turns = n * period / (np.pi if normal else 2 * np.pi)
    if round(turns) and abs(turns - round(turns)) < 1e-7:
        raise ValueError(
            f"period must not be a multiple of {'half an' if normal else 'one'} orbit: "
            "pulses at that spacing cannot steer every motion"
        )
    return _gain(A, B, q, r, n, _scale(n, len(A)), discrete=True)


def pulse_observer_gain(n: float, period: float, q: float, r: float, normal: bool = False) -> Array:
    """H of the sampled observer, which predicts the next sample (eqs. 20 and 22)."""
    A, _ = block(*pulse_matrices(n, period, period), normal)
    return _gain(A.T, sensor(len(A)).T, q, r, n, 1 / _scale(n, len(A)), discrete=True).T

"""Gains from the two theorems.

Each inequality has many solutions, some with absurd gains, so we add bounds on the poles and an
objective. Both are solved with 1/bandwidth as the unit of time, and α is the gain in that unit.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reproduce.base.arguments import Array, array, positive
from reproduce.control.lmi import Certificate, PositiveDefinite, Unknowns, solve_lmi
from reproduce.orbit import hcw_matrices
from reproduce.papers.fang.law import Gains
from reproduce.papers.fang.model import B, frame_matrix
from reproduce.papers.fang.theorems import theorem_1, theorem_2

_FASTEST = 3.0  # no pole is faster than this many bandwidths
_UNKNOWNS: Unknowns = {
    "Q1": PositiveDefinite(6),
    "R1": (3, 6),
    "P2": PositiveDefinite(3),
    "H": (3, 3),  # R2·B: the other columns of R2 appear in neither theorem
    "cost": (),
}


@dataclass(frozen=True)
class Design:
    """Gains with their certificate.

    Attributes
    ----------
    gains : in SI units. Under Theorem 2, `gains.K` is the whole feedback gain, the paper's 2K.
    alpha : the certified H∞ gain, with time in units of 1/`bandwidth`.
    bandwidth : rad/s.
    lyapunov : the matrix P₁ in SI units; eᵀP₁e falls along the undisturbed loop.
    """

    gains: Gains
    alpha: float
    bandwidth: float
    lyapunov: Array

    def certified_level(self, limit: float) -> float:
        """The largest c such that no axis asks for more than twice `limit` while eᵀP₁e ≤ c.

        For a `saturated_design`, the undisturbed law recovers from anywhere in that ellipsoid.
        """
        K = self.gains.K
        reach = np.diag(K @ np.linalg.solve(self.lyapunov, K.T)).max()
        return float((2 * positive("limit", limit)) ** 2 / reach)

    def certified_multiple(self, error: ArrayLike, limit: float) -> float:
        """How many times `error` fits into that ellipsoid; one or more if it lies inside."""
        error = array("error", error, (6,))
        value = error @ self.lyapunov @ error
        return math.sqrt(self.certified_level(limit) / value) if value else math.inf


def _within_disc(Q: Array, G: Array) -> Array:
    """Negative definite only if every eigenvalue of G·Q⁻¹ is smaller than `_FASTEST`."""
    return np.block([[-_FASTEST * Q, G], [G.T, -_FASTEST * Q]])


def _in_si(found: Certificate, alpha: float, bandwidth: float, saturated: bool) -> Design:
    scale = np.repeat([bandwidth**2, bandwidth], 3)
    P1 = np.linalg.inv(found["Q1"])
    K = (2 if saturated else 1) * found["R1"] @ P1 * scale
    L = bandwidth * np.linalg.solve(found["P2"], found["H"]) @ B.T
    gains = Gains(K, L, cancels_gravity=not saturated)
    return Design(gains, alpha, bandwidth, P1 * np.outer(scale, scale))


def composite_design(n: float, bandwidth: float) -> Design:
    """Theorem 1's gains of least α, with every pole between one and three bandwidths.

    Parameters
    ----------
    n : mean motion of the chief, rad/s.
    bandwidth : the slowest rate at which an error may decay, 1/s. A sampled law needs it to be
        well below the sampling rate.

    Raises
    ------
    LMIError
        If no such gains can be certified, as when the bandwidth is far below `n`.

    Examples
    --------
    >>> round(composite_design(0.001, 0.02).alpha, 2)
    1.05
    """
    bandwidth = positive("bandwidth", bandwidth)
    A = frame_matrix(positive("the mean motion n", n) / bandwidth)

    def negative(Q1: Array, R1: Array, P2: Array, H: Array, cost: float) -> list[Array]:
        G = A @ Q1 + B @ R1
        poles = [G + G.T + 2 * Q1, _within_disc(Q1, G), _within_disc(P2, H)]
        return [theorem_1(A, Q1, R1, P2, H @ B.T, cost), *poles]

    found = solve_lmi(_UNKNOWNS, negative, lambda cost, **_: cost, margin=1e-7)
    return _in_si(found, float(found["cost"]), bandwidth, saturated=False)


def saturated_design(
    n: float, bandwidth: float, alpha: float = 20.0, sigma: float = 3.0, rho: float = 3.0
) -> Design:
    """The gentlest gains that satisfy Theorem 2, as repaired, on the HCW model.

    Parameters
    ----------
    n : mean motion of the chief, rad/s.
    bandwidth : sets the speed of the loop, 1/s; `n` itself suits a very weak thruster.
    alpha, sigma : the theorem's α and σ₂; the defaults are the paper's.
    rho : bounds eᵀP₁e for a unit error of position, in the scaled units. A smaller value gives
        a stiffer loop.

    Raises
    ------
    LMIError
        If the inequality has no solution for this α and σ₂.

    Examples
    --------
    >>> design = saturated_design(0.001, 0.001)
    >>> design.certified_multiple([0.1, 0, 0, 0, 0, 0], limit=1e-6) > 1
    True
    """
    bandwidth = positive("bandwidth", bandwidth)
    alpha, sigma = positive("alpha", alpha), positive("sigma", sigma)
    A, _ = hcw_matrices(positive("the mean motion n", n) / bandwidth)
    rho, at_rest = positive("rho", rho), np.eye(6, 3)

    def negative(Q1: Array, R1: Array, P2: Array, H: Array, cost: float) -> list[Array]:
        # The ellipsoid of Q1 holds a ball of starts at rest, and `cost` bounds |Ke|² upon it.
        ball = np.block([[rho * np.eye(3), at_rest.T], [at_rest, Q1]])
        thrusts = [np.block([[cost * np.eye(1), row], [row.T, Q1]]) for row in R1[:, None]]
        theorem = theorem_2(A, Q1, R1, P2, H @ B.T, alpha, sigma)
        return [theorem, _within_disc(P2, H), 4 * P2 - H - H.T, -ball, *(-each for each in thrusts)]

    found = solve_lmi(_UNKNOWNS, negative, lambda cost, **_: cost, margin=1e-7)
    return _in_si(found, alpha, bandwidth, saturated=True)

"""The matrix P of the Riccati inequality (eq. 37), and the gains that it certifies."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import solve_continuous_lyapunov

from reproduce.base.arguments import Array, finite, non_negative, positive
from reproduce.control.lmi import LMIError, PositiveDefinite, solve_lmi
from reproduce.orbit.earth import EARTH, Earth
from reproduce.orbit.frames import stack_of
from reproduce.papers.lim.polytope import B, Rates, rate_bounds

Objective = Literal["largest_inverse", "smallest_trace"]

_MARGIN = 1e-9  # Table I prints up to seven digits


@dataclass(frozen=True)
class Design:
    """A solution of the Riccati inequality that holds all round the chief's orbit.

    Attributes
    ----------
    P : the 6×6 matrix of V = eᵀPe. The low gain is its last three rows, BᵀP.
    kappa, eta : the gains in ‖e‖∞ ≤ κ‖e(0)‖ + η‖w‖∞ (eq. 49), with all quantities in SI units.
    objective : the rule that picked P from the many solutions.
    a, e, gamma_squared, zeta, earth : as given to `design`.
    rates : the bounds on the turning of the frame.
    """

    P: Array = field(repr=False)
    kappa: float
    eta: float
    objective: Objective
    a: float
    e: float
    gamma_squared: float
    zeta: float
    earth: Earth = field(repr=False)
    rates: Rates = field(repr=False)

    def level(self, error: ArrayLike) -> Array:
        """V = eᵀPe, for one error or for each of a stack of them."""
        errors = stack_of("error", error, 6)
        return np.asarray(np.vecdot(errors @ self.P, errors))

    def eta_with(self, high_gain: float) -> float:
        """η while ρ is at least `high_gain` and no thruster saturates. The paper leaves it open."""
        rho = non_negative("high_gain", high_gain)
        return self.eta / math.sqrt(1 + 2 * rho * self.gamma_squared)


def _smallest_trace(riccati: Callable[[Array], list[Array]], units: Array, basis: Array) -> Array:
    """The Q whose P has the least trace, sought in the coordinates that `basis` spans."""
    dual, identity = np.linalg.inv(basis), np.eye(6)

    def negative(Q: Array, W: Array) -> list[Array]:
        turned = [dual @ matrix @ dual.T for matrix in riccati(basis @ Q @ basis.T)]
        schur = np.block([[W, identity], [identity, Q]])  # W > Q⁻¹
        return [*((matrix + matrix.T) / 2 for matrix in turned), -schur]

    found = solve_lmi(
        {"Q": PositiveDefinite(6), "W": PositiveDefinite(6)},
        negative,
        lambda Q, W: np.diag(dual.T @ W @ dual) @ units**2,
    )
    return np.asarray(basis @ found["Q"] @ basis.T)


def _unit_solution(rates: Rates, zeta: float, objective: Objective) -> Array:
    """P for 2 − 1/γ² = 1, from AQ + QAᵀ + ζQ − BBᵀ < 0 with Q = P⁻¹."""
    # The unknown is Q in units of time in which the loop's speed is of order one.
    speed = zeta + rates.fastest - rates.slowest
    units = np.repeat([speed**1.5, speed**0.5], 3)
    vertices = np.unique(rates.vertices(), axis=0) * units[:, None] / units / speed

    def riccati(Q: Array) -> list[Array]:
        return [A @ Q + Q @ A.T + zeta / speed * Q - B @ B.T for A in vertices]

    if objective == "largest_inverse":
        Q = solve_lmi(
            {"Q": PositiveDefinite(6)}, riccati, lambda Q: -np.diag(Q) @ units**-2, _MARGIN
        )["Q"]
    else:
        try:
            Q = _smallest_trace(riccati, units, np.eye(6))
        except LMIError:
            # A loop much slower than a nearly circular orbit has a nearly singular Q. The solution
            # for the mean vertex gives coordinates in which Q is close to the identity.
            mean = vertices.mean(axis=0) + zeta / speed / 2 * np.eye(6)
            nominal = solve_continuous_lyapunov(mean, B @ B.T)
            if np.linalg.eigvalsh(nominal)[0] <= 0:
                raise
            Q = _smallest_trace(riccati, units, np.linalg.cholesky(nominal))
    inverse = np.linalg.inv(Q)
    return np.asarray((inverse + inverse.T) / 2 * np.outer(units, units))


def design(
    a: float,
    e: float,
    gamma_squared: float,
    zeta: float,
    earth: Earth = EARTH,
    objective: Objective | None = None,
) -> Design:
    """Solve the Riccati inequality (Lim, Kim and Ahn, eq. 37) for a whole eccentric orbit.

    Parameters
    ----------
    a, e : the chief's semi-major axis, m, and eccentricity.
    gamma_squared : the weight γ² on the disturbance; above one half.
    zeta : the rate ζ at which V must decay, 1/s.
    earth : the central body.
    objective : "largest_inverse" maximises the trace of P⁻¹, which gives the paper's Table I. Its
        optimum is singular when ζ is as slow as the changes in ν̇. "smallest_trace" minimises the
        trace of P, and suits such slow loops. By default each is used where it suits.

    Raises
    ------
    LMIError
        If no solution passes the check by eigenvalues.

    Examples
    --------
    >>> found = design(7178e3, 0.1, gamma_squared=10, zeta=1)  # a row of Table I
    >>> round(float(found.P.trace()), 4), round(found.kappa, 4)
    (4.7403, 2.6196)
    """
    rates, zeta = rate_bounds(a, e, earth), positive("zeta", zeta)
    gamma_squared = finite("gamma_squared", gamma_squared)
    if gamma_squared <= 0.5:
        raise ValueError(f"gamma_squared must be above 0.5, not {gamma_squared:g}")
    if objective not in (None, "largest_inverse", "smallest_trace"):
        raise ValueError(
            f"objective must be 'largest_inverse' or 'smallest_trace', not {objective!r}"
        )
    slow = zeta < 5 * (rates.fastest - rates.slowest)
    rule: Objective = objective or ("smallest_trace" if slow else "largest_inverse")
    try:
        unit = _unit_solution(rates, zeta, rule)
    except LMIError:
        if objective or slow:
            raise
        rule = "smallest_trace"
        unit = _unit_solution(rates, zeta, rule)
    P = unit / (2 - 1 / gamma_squared)
    # Rounding swamps the least eigenvalue of a badly scaled P, but not the largest of P⁻¹.
    least, most = 1 / np.linalg.eigvalsh(np.linalg.inv(P))[-1], np.linalg.eigvalsh(P)[-1]
    kappa, eta = math.sqrt(most / least), math.sqrt(gamma_squared / (zeta * least))
    return Design(P, kappa, eta, rule, float(a), float(e), gamma_squared, zeta, earth, rates)

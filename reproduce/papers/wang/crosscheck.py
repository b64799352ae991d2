"""The same flights by other routes, to confirm the package's own integrator.

`fly` hands the closed loop to SciPy. `fly_plainly` shares no code with the law either: it solves
eq. 8 numerically inside a root search at every evaluation, as a first attempt would.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import solve_continuous_lyapunov
from scipy.optimize import brentq

from reproduce.base.arguments import Array, array
from reproduce.control.integration import integrate
from reproduce.orbit.hcw import hcw_matrices
from reproduce.orbit.nonlinear import gravity_remainder
from reproduce.papers.wang import stepper
from reproduce.papers.wang.flight import Approach
from reproduce.papers.wang.law import Law
from reproduce.papers.wang.plant import CERTAIN, Uncertainty, orbit_radius

__all__ = ["fly", "fly_plainly", "fly_thrust"]


def fly_thrust(
    n: float,
    thrust: Callable[[float, Array], Array],
    state: ArrayLike,
    times: ArrayLike,
    linear: bool = False,
    method: str = "LSODA",
    rtol: float = 1e-9,
    budget: int = 200_000,
) -> Approach:
    """Fly any `thrust(t, state)` by one of SciPy's methods, and sample the flight at `times`.

    Raises `RuntimeError` after `budget` evaluations of the thrust.
    """
    A, radius = hcw_matrices(n)[0], orbit_radius(n)

    def rate(t: float, x: Array) -> Array:
        push = thrust(t, x[:6])
        rates = np.append(A @ x[:6], np.abs(push).sum())
        rates[3:6] += push if linear else push + gravity_remainder(n, radius, x[:3])
        return rates

    start = np.append(array("state", state, (6,)), 0.0)
    path = integrate(rate, start, times, method=method, rtol=rtol, atol=rtol / 100, budget=budget)
    states = path.states[:, :6]
    pushes = np.array([thrust(t, x) for t, x in zip(path.times, states, strict=True)])
    return Approach(path.times, states, pushes, float(path.states[-1, 6]))


def fly(
    law: Law,
    state: ArrayLike,
    times: ArrayLike,
    uncertainty: Uncertainty = CERTAIN,
    linear: bool = False,
    method: str = "LSODA",
    rtol: float = 1e-9,
) -> Approach:
    """What `approach` flies, by one of SciPy's methods."""
    row, errors, limits = np.ones(stepper.COLUMNS), uncertainty.numbers, np.array(law.limits)
    row[stepper.GAMMA] = law.gamma_max

    def thrust(t: float, x: Array) -> Array:
        row[:6] = x
        return np.asarray(limits * np.clip(stepper.command(t, row, law.numbers, errors), -1, 1))

    return fly_thrust(law.n, thrust, state, times, linear, method, rtol)


def fly_plainly(
    n: float,
    limits: ArrayLike,
    state: ArrayLike,
    times: ArrayLike,
    gamma_max: float = 1.0,
    eta0: float = 20.0,
    budget: int = 200_000,
) -> Approach:
    """The paper's law with no uncertainty, written straight from eqs. 8, 11, 12 and 27.

    An evaluation takes about a millisecond, and `RuntimeError` is raised after `budget` of them.
    """
    A, unit_inputs = hcw_matrices(n)
    bounds = array("limits", limits, (3,))
    B = unit_inputs * bounds

    def P(gamma: float) -> Array:
        return np.linalg.inv(solve_continuous_lyapunov(A + gamma / 2 * np.eye(6), B @ B.T))

    def thrust(t: float, x: Array) -> Array:
        def excess(power: float) -> float:
            return float(6 * math.exp(power) * x @ P(math.exp(power)) @ x - 1)

        top = math.log(gamma_max)
        gamma = math.exp(top if excess(top) <= 0 else brentq(excess, top - 14, top, xtol=1e-14))
        eta = 2 * eta0 * ((0.01 * np.abs(x).max() + 0.01) ** 2 + 0.1) / gamma
        return np.asarray(bounds * np.clip(-(1 + eta) * B.T @ P(gamma) @ x, -1, 1))

    return fly_thrust(n, thrust, state, times, rtol=1e-8, budget=budget)

"""The transfers a second time, by a route that shares no code with `transfer`.

The gains come from python-control, the plant is typed from the paper's equations 1 and 2, the
observer is integrated as it is printed, and a Runge-Kutta method does the rest. This is slow, and
it is what the book checks the fast route against. It can also fly the nonlinear plant.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import control
import numpy as np
from numpy.typing import ArrayLike

from reproduce.base.arguments import Array
from reproduce.control.integration import integrate

__all__ = ["Flight", "GroundError", "fly_continuous", "fly_pulses", "plant", "sampled_model"]

_SENSOR = np.eye(2, 4)
_THRUSTERS = np.eye(4, 2, k=-2)


class GroundError(RuntimeError):
    """The deputy reached the ground, so the flight has no end to report."""


@dataclass(frozen=True)
class Flight:
    """The tracking error, and the fuel spent so far, at each of `times`."""

    times: Array
    error: Array
    fuel: Array

    def last_outside(self, position_tolerance: float, velocity_tolerance: float) -> int:
        """The index of the first sample after which the error stays within the tolerances."""
        bounds = np.repeat([position_tolerance, velocity_tolerance], 2)
        outside = np.flatnonzero((np.abs(self.error) > bounds).any(axis=1))
        return int(outside[-1]) + 1 if outside.size else 0


def plant(n: float, radius: float | None = None) -> Callable[[Array], Array]:
    """The in-plane coasting dynamics: eq. 2, or eq. 1 about an orbit of `radius`."""

    def rate(state: Array) -> Array:
        x, y, vx, vy = state
        if radius is None:
            return np.array([vx, vy, 3 * n**2 * x + 2 * n * vy, -2 * n * vx])
        pull = n**2 * (1 - radius**3 / np.hypot(radius + x, y) ** 3)
        return np.array([vx, vy, 2 * n * vy + pull * (radius + x), -2 * n * vx + pull * y])

    return rate


def _integrate(rate: Callable[..., Array], start: Array, times: ArrayLike) -> Array:
    return integrate(rate, start, times, rtol=1e-11, atol=1e-11).states


def _weights(q: float, r: float) -> tuple[Array, Array]:
    """Q and R, both divided by 10^r, which leaves the gain as it is."""
    return q / 10.0**r * np.eye(4), np.eye(2)


def fly_continuous(
    n: float,
    start: ArrayLike,
    target: ArrayLike,
    q: float,
    r: float,
    times: ArrayLike,
    observer: Any = None,
    radius: float | None = None,
    target_radius: float | None = None,
    ground: float = 0.0,
) -> Flight:
    """Integrate the deputy, its target and its observer (eqs. 7, 10 and 12).

    With `radius` the deputy follows the nonlinear eq. 1, and with `target_radius` so does the
    target. The observer's model is always linear. On the nonlinear plant, a deputy that comes
    within `ground` of the Earth's centre raises `GroundError`.
    """
    linear, deputy, goal = plant(n), plant(n, radius), plant(n, target_radius)
    A = linear(np.eye(4))
    F = control.lqr(A, _THRUSTERS, *_weights(q, r))[0]
    H = control.lqr(A.T, _SENSOR.T, *_weights(observer.q, observer.r))[0].T if observer else None

    def rate(time: float, packed: Array) -> Array:
        x, x_f, estimate = packed[:12].reshape(3, 4)
        if radius and math.hypot(radius + x[0], x[1]) < ground:
            raise GroundError(f"the deputy reached the ground after {time:.0f} s")
        u = -F @ ((x if H is None else estimate) - x_f)
        push = _THRUSTERS @ u
        update = np.zeros(4) if H is None else linear(estimate) + push + H @ (x - estimate)[:2]
        return np.concatenate([deputy(x) + push, goal(x_f), update, [np.hypot(*u)]])

    guess = np.add(start, observer.offset if observer else 0.0)
    rows = _integrate(rate, np.concatenate([start, target, guess, [0.0]]), times)
    return Flight(np.asarray(times, dtype=float), rows[:, :4] - rows[:, 4:8], rows[:, 12])


def sampled_model(n: float, period: float, width: float) -> tuple[Array, Array]:
    """A_d and B_d measured, not derived: fly each unit state and each unit pulse."""
    linear = plant(n)

    def fly(state: Array, u: Array, duration: float) -> Array:
        return _integrate(lambda _, x: linear(x) + _THRUSTERS @ u, state, [0, duration])[-1]

    A = [fly(state, np.zeros(2), period) for state in np.eye(4)]
    B = [fly(np.zeros(4), u, width) for u in np.eye(2)]
    return np.transpose(A), np.transpose(B)


def fly_pulses(
    n: float,
    error: ArrayLike,
    period: float,
    width: float,
    q: float,
    r: float,
    steps: int,
    observer: Any = None,
) -> Flight:
    """Step the pulse law and its observer one sample at a time (eqs. 16, 20 and 21)."""
    A, B = sampled_model(n, period, width)
    F = control.dlqr(A, B, *_weights(q, r))[0]
    H = control.dlqr(A.T, _SENSOR.T, *_weights(observer.q, observer.r))[0].T if observer else None
    errors, fuel = [np.asarray(error, dtype=float)], [0.0]
    estimate = errors[0] + (observer.offset if observer else 0.0)
    for _ in range(steps):
        u = -F @ (errors[-1] if H is None else estimate)
        if H is not None:
            estimate = A @ estimate + B @ u + H @ (errors[-1] - estimate)[:2]
        errors.append(A @ errors[-1] + B @ u)
        fuel.append(fuel[-1] + width * np.hypot(*u))
    return Flight(period * np.arange(steps + 1.0), np.array(errors), np.array(fuel))

"""Transfers between relative orbits under the paper's laws: their fuel and their settling time."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from reproduce.base.arguments import Array, array, positive, whole_number
from reproduce.control import response
from reproduce.control.pulses import pulse_matrices
from reproduce.control.response import Loop
from reproduce.orbit.hcw import hcw_matrices, hcw_transition
from reproduce.papers.bando import design
from reproduce.papers.bando.design import Observer


@dataclass(frozen=True)
class History:
    """The tracking error and the thrust acceleration, a row for each of `times`."""

    times: Array
    error: Array
    thrust: Array


@dataclass(frozen=True)
class ContinuousTransfer:
    """A transfer under continuous thrust.

    Attributes
    ----------
    delta_v : the integral of the thrust's Euclidean length, to infinity, m/s.
    settling_time : the last time at which the error is outside its tolerances, s.
    """

    delta_v: float
    settling_time: float
    loop: Loop = field(repr=False)
    states: int = field(repr=False)

    def history(self, duration: float, count: int = 2001) -> History:
        """The first `duration` seconds, at `count` evenly spaced times."""
        duration, count = positive("duration", duration), whole_number("count", count, 2)
        times, rows = response.continuous_states(self.loop, duration, count)
        return History(times, rows[:, : self.states], rows @ self.loop.gain.T)


@dataclass(frozen=True)
class PulseTransfer:
    """A transfer by pulses.

    Attributes
    ----------
    delta_v : the pulse width times the sum of the pulses' Euclidean lengths, to infinity, m/s.
    steps : the first sample from which the error stays within its tolerances.
    """

    delta_v: float
    steps: int
    loop: Loop = field(repr=False)
    states: int = field(repr=False)
    n: float = field(repr=False)
    period: float = field(repr=False)
    width: float = field(repr=False)

    def history(self, steps: int, per_step: int = 60) -> History:
        """The first `steps` periods from sample 0, with `per_step` points in each."""
        rows = response.discrete_states(self.loop, whole_number("steps", steps, 1))
        errors, pulses = rows[:, : self.states], rows @ self.loop.gain.T
        offsets = np.linspace(0, self.period, whole_number("per_step", per_step, 1), endpoint=False)
        burns = offsets - (self.period - self.width)
        path = []
        for offset, burn in zip(offsets, burns, strict=True):
            push = pulse_matrices(self.n, burn, burn)[1] if burn > 0 else np.zeros((6, 3))
            A, B = design.block(hcw_transition(self.n, offset), push, self.states == 2)
            path.append(errors @ A.T + pulses @ B.T)
        return History(
            times=(self.period * np.arange(steps)[:, None] + offsets).ravel(),
            error=np.stack(path, axis=1).reshape(-1, self.states),
            thrust=(pulses[:, None] * (burns >= 0)[:, None]).reshape(-1, pulses.shape[1]),
        )


def _close_loop(
    A: Array, B: Array, F: Array, error: Array, observer: Observer | None, H: Array | None
) -> Loop:
    """The loop in the tracking error ε and, with an observer, the estimation error e = x − x̂."""
    if observer is None or H is None:
        return Loop(A - B @ F, -F, error)
    offset = array("the observer's offset", observer.offset, error.shape)
    matrix = np.block([[A - B @ F, B @ F], [np.zeros_like(A), A - H @ design.sensor(len(A))]])
    return Loop(matrix, np.hstack([-F, F]), np.concatenate([error, -offset]))


def _tolerances(loop: Loop, states: int, position: float, velocity: float) -> Array:
    pair = [positive("position_tolerance", position), positive("velocity_tolerance", velocity)]
    return np.append(np.repeat(pair, states // 2), np.full(len(loop.start) - states, np.inf))


def continuous_transfer(
    n: float,
    error: ArrayLike,
    q: float,
    r: float,
    position_tolerance: float,
    velocity_tolerance: float,
    *,
    observer: Observer | None = None,
    normal: bool = False,
) -> ContinuousTransfer:
    """Remove an error with the continuous regulator, on the HCW model (eqs. 7 to 14).

    Parameters
    ----------
    n : mean motion of the chief, rad/s.
    error : in-plane `[x, y, vx, vy]` at time zero, m and m/s.
    q, r : the weights are Q = q·I and R = 10^r·I.
    position_tolerance, velocity_tolerance : what counts as settled, on each axis; m and m/s.
    observer : feed back its estimate instead of the true state.
    normal : treat the motion out of the plane instead; `error` is then `[z, vz]`.

    Examples
    --------
    >>> transfer = continuous_transfer(0.001, [1000, 0, 0, -2], 1e-7, 9, 0.1, 1e-4)
    >>> round(transfer.delta_v, 2)  # the least possible is n·a/2 = 0.5 m/s
    0.62
    """
    A, B = design.block(*hcw_matrices(n), normal)
    F = design.continuous_gain(n, q, r, normal)
    H = design.observer_gain(n, observer.q, observer.r, normal) if observer else None
    loop = _close_loop(A, B, F, array("error", error, (len(A),)), observer, H)
    bounds = _tolerances(loop, len(A), position_tolerance, velocity_tolerance)
    return ContinuousTransfer(*response.continuous_cost(loop, bounds), loop, len(A))


def pulse_transfer(
    n: float,
    error: ArrayLike,
    period: float,
    width: float,
    q: float,
    r: float,
    position_tolerance: float,
    velocity_tolerance: float,
    *,
    observer: Observer | None = None,
    normal: bool = False,
) -> PulseTransfer:
    """Remove an error with one pulse at the end of each period, on the HCW model (eqs. 15 to 22).

    Parameters
    ----------
    n : mean motion of the chief, rad/s.
    error : in-plane `[x, y, vx, vy]` at sample 0, m and m/s.
    period, width : the time from one pulse to the next, and the length of each, s.
    q, r : the weights are Q = q·I and R = 10^r·I.
    position_tolerance, velocity_tolerance : what counts as settled, on each axis; m and m/s.
    observer : feed back its estimate instead of the true state.
    normal : treat the motion out of the plane instead; `error` is then `[z, vz]`.

    Examples
    --------
    >>> transfer = pulse_transfer(0.001, [1000, 0, 0, -2], np.pi / 0.001, 10, 1e-5, 7, 0.1, 1e-4)
    >>> round(transfer.delta_v, 2)  # the least possible is n·a/2 = 0.5 m/s
    0.5
    """
    A, B = design.block(*pulse_matrices(n, period, width), normal)
    F = design.pulse_gain(n, period, width, q, r, normal)
    H = design.pulse_observer_gain(n, period, observer.q, observer.r, normal) if observer else None
    loop = _close_loop(A, B, F, array("error", error, (len(A),)), observer, H)
    bounds = _tolerances(loop, len(A), position_tolerance, velocity_tolerance)
    total, steps = response.discrete_cost(loop, bounds)
    return PulseTransfer(width * total, steps, loop, len(A), n, period, width)

"""The free response of a stable linear loop: how much it spends, and when it settles.

The loop is propagated by powers of one matrix, so there is no integration error to tune.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import simpson
from scipy.linalg import expm, matrix_balance
from scipy.optimize import brentq

from reproduce.base.arguments import Array

__all__ = ["Loop", "continuous_cost", "continuous_states", "discrete_cost", "discrete_states"]

_STEP = 0.02  # radians of the fastest mode that is still alive
_LIFETIME = 30.0  # time constants after which a mode is gone
_CHUNK = 2**14
_MOST_SAMPLES = 2e8


@dataclass(frozen=True)
class Loop:
    """ẋ = `matrix`·x, or x⁺ = `matrix`·x, from `start`, with the input u = `gain`·x."""

    matrix: Array
    gain: Array
    start: Array


def _powers(step: Array, state: Array, count: int) -> Array:
    """The rows state, step·state, step²·state, ..., by repeated doubling."""
    rows = state[None, :]
    while len(rows) < count:
        rows = np.vstack([rows, rows[: count - len(rows)] @ step.T])
        step = step @ step
    return rows


def _exponential(matrix: Array, time: float) -> Array:
    """exp(matrix·time), balanced first: metres and metres per second differ by a factor n."""
    balanced, (scale, _) = matrix_balance(matrix, permute=False, separate=True)
    return np.asarray(expm(balanced * time) * scale[:, None] / scale)


def continuous_states(loop: Loop, duration: float, count: int) -> tuple[Array, Array]:
    """`count` evenly spaced times from 0 to `duration`, and the state at each."""
    times = np.linspace(0, duration, count)
    return times, _powers(_exponential(loop.matrix, times[1]), loop.start, count)


def discrete_states(loop: Loop, count: int) -> Array:
    """The first `count` samples, starting with sample 0."""
    return _powers(loop.matrix, loop.start, count)


def _lifetime(loop: Loop, tolerances: Array) -> float:
    """Time constants to wait: enough for the sum to converge, and far inside the tolerances."""
    ratio = np.abs(loop.start).max() / tolerances.min()
    return max(_LIFETIME, math.log(max(ratio, 1.0)) + _LIFETIME / 2)


def _refuse_if_endless(samples: float) -> None:
    if not 0 <= samples <= _MOST_SAMPLES:
        raise ValueError(
            "with these weights the loop decays too slowly to be followed to its end; "
            "lower the weight on the input"
        )


def _chunks(loop: Loop, lifetime: float) -> Iterator[tuple[float, float, Array]]:
    """Start time, step and states of each stretch. The step grows as the fast modes die."""
    poles = np.linalg.eigvals(loop.matrix)
    _refuse_if_endless(math.inf if poles.real.max() >= 0 else 0)
    deaths = lifetime / -poles.real
    ends = np.unique(deaths)
    steps = [_STEP / np.abs(poles[deaths >= end]).max() for end in ends]
    _refuse_if_endless((np.diff(ends, prepend=0) / steps).sum())
    time, state = 0.0, loop.start
    for end, step in zip(ends, steps, strict=True):
        transition = _exponential(loop.matrix, step)
        while time < end:
            count = min(_CHUNK, 2 * math.ceil((end - time) / step / 2))
            states = _powers(transition, state, count + 1)
            yield time, step, states
            time, state = time + count * step, states[-1]


def continuous_cost(loop: Loop, tolerances: ArrayLike) -> tuple[float, float]:
    """∫‖u‖dt to infinity, and the last time at which some |xᵢ| exceeds its tolerance.

    The error oscillates, so the first entry into the tolerances would be too early. An infinite
    tolerance leaves its state unwatched.
    """
    bounds = np.asarray(tolerances, dtype=float)
    cost, last = 0.0, None
    for time, step, states in _chunks(loop, _lifetime(loop, bounds)):
        cost += simpson(np.linalg.norm(states @ loop.gain.T, axis=1), dx=step)
        outside = np.flatnonzero((np.abs(states[:-1]) > bounds).any(axis=1))
        if outside.size:
            last = time + outside[-1] * step, step, states[outside[-1]]
    if last is None:
        return float(cost), 0.0
    time, step, state = last

    def excess(delay: float) -> float:
        return float((np.abs(_exponential(loop.matrix, delay) @ state) / bounds).max() - 1)

    if excess(step) > 0:
        raise RuntimeError("the loop had not settled when its slowest mode should have died")
    return float(cost), float(time + brentq(excess, 0, step, xtol=1e-9 * step))


def discrete_cost(loop: Loop, tolerances: ArrayLike) -> tuple[float, int]:
    """Σ‖u‖ to infinity, and the first sample from which every |xᵢ| stays within its tolerance."""
    bounds = np.asarray(tolerances, dtype=float)
    radius = max(np.abs(np.linalg.eigvals(loop.matrix)).max(), 0.1)
    horizon = _lifetime(loop, bounds) / -math.log(radius) if radius < 1 else math.inf
    _refuse_if_endless(horizon)
    count = min(_CHUNK, math.ceil(horizon) + len(loop.start))
    cost, settled, state = 0.0, 0, loop.start
    for first in range(0, math.ceil(horizon), count):
        states = _powers(loop.matrix, state, count)
        cost += np.linalg.norm(states @ loop.gain.T, axis=1).sum()
        outside = np.flatnonzero((np.abs(states) > bounds).any(axis=1))
        settled = first + int(outside[-1]) + 1 if outside.size else settled
        state = loop.matrix @ states[-1]
    if (np.abs(state) > bounds).any():
        raise RuntimeError("the loop had not settled when its slowest mode should have died")
    return float(cost), settled

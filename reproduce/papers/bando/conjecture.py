"""The reading of the paper's example that comes nearest to its four printed results.

Every choice in it was fitted to those results, so it is no evidence of how they were computed.
The orbit is that of Table 1, and a run stops on first coming within 10⁻⁴ of the chief's own radius
and speed, not of the final ellipse's.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.linalg import block_diag

from reproduce.base.arguments import Array
from reproduce.control.integration import integrate
from reproduce.orbit import IN_PLANE, OUT_OF_PLANE, hcw_matrices, mean_motion, natural_motion
from reproduce.orbit.nonlinear import gravity_remainder
from reproduce.papers.bando import example
from reproduce.papers.bando.design import continuous_gain, pulse_gain

__all__ = ["PERIOD", "PHASE", "PULSE_R", "TOLERANCES", "N", "continuous", "pulses"]

N = mean_motion(example.RADIUS, example.EARTH)
PERIOD = 2 * math.pi / N
TOLERANCES = (1e-4 * example.RADIUS, 1e-4 * N * example.RADIUS)
PHASE = math.pi / 2
PULSE_R = 8.0  #: the paper prints 5

_A, _B = hcw_matrices(N)
_ORDER = np.argsort(IN_PLANE + OUT_OF_PLANE)


def _start(time: float) -> Array:
    return natural_motion(N, time, example.FIRST_SIZE, PHASE, example.NORMAL_SIZE, PHASE)


def _error(time: float, state: Array) -> Array:
    return state[:6] - natural_motion(N, time, example.FINAL_SIZE, PHASE)


def _fly(
    thrust: Callable[[float, Array], Array], span: tuple[float, float], state: Array, exact: bool
) -> tuple[float, Array, bool]:
    """The time and state at the first entry or else the end of `span`, and whether it entered.

    The seventh state is the in-plane fuel.
    """

    def rate(time: float, state: Array) -> Array:
        u = thrust(time, state)
        rest = gravity_remainder(N, example.RADIUS, state[:3]) if exact else 0.0
        return np.append(_A @ state[:6] + _B @ (u + rest), np.hypot(*u[:2]))

    def entry(time: float, state: Array) -> float:
        return float((np.abs(_error(time, state)[IN_PLANE]) / np.repeat(TOLERANCES, 2)).max() - 1)

    entry.terminal = True  # type: ignore[attr-defined]
    # The first entry can be a brief dip, which a long step would pass over.
    run = integrate(rate, state, span, events=[entry], rtol=1e-9, atol=1e-9, max_step=30.0)
    if run.stopped:
        return float(run.event_times[0][0]), run.event_states[0][0], True
    return span[1], run.states[-1], False


def _held(thrust: Array) -> Callable[[float, Array], Array]:
    return lambda time, state: thrust


def continuous() -> tuple[float, float]:
    """Fuel, m/s, and time, s, with the printed weights on the linear plant."""
    F = block_diag(*(continuous_gain(N, example.CONTINUOUS_Q, 7, z) for z in (False, True)))
    start = np.append(_start(0.0), 0.0)
    time, state, entered = _fly(
        lambda t, x: -F[:, _ORDER] @ _error(t, x), (0, 10 * PERIOD), start, exact=False
    )
    if not entered:
        raise RuntimeError("the continuous transfer did not arrive within 10 orbits")
    return float(state[6]), time


def pulses(nonlinear: bool = True) -> tuple[float, float]:
    """Fuel, m/s, and time, s, with a pulse every quarter of an orbit on all three axes."""
    period, width = PERIOD / 4, PERIOD / 30
    gains = (pulse_gain(N, period, width, example.PULSE_Q, PULSE_R, z) for z in (False, True))
    F = block_diag(*gains)[:, _ORDER]
    time = width / 2
    state = np.append(_start(time), 0.0)
    for _ in range(60):
        pulse = -F @ _error(time, state)
        for thrust, duration in ((np.zeros(3), period - width), (pulse, width)):
            time, state, entered = _fly(_held(thrust), (time, time + duration), state, nonlinear)
            if entered:
                return float(state[6]), float(time)
    raise RuntimeError("the pulse transfer did not arrive within 15 orbits")

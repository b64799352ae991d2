"""The closed loop of eq. 14: the law, saturation and J2, about an eccentric orbit."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from reproduce.base.arguments import Array, array, axis_limits, finite, positive
from reproduce.base.compiled import compiled, specialised
from reproduce.base.runge_kutta import runge_kutta
from reproduce.control.integration import integrate
from reproduce.control.settling import settling_time
from reproduce.orbit.perturbations import local_j2
from reproduce.papers.lim.law import Law, Settings, feedback, gravity

_MOST_STEPS = 2e8
_ANOMALY = 6  # the state is the error, and then the chief's true anomaly


class World(NamedTuple):
    """The Earth and the chief's orbit. `tidal` is 1 for exact gravity, 0 for the printed model."""

    mu: float
    radius: float
    j2: float
    semi_latus: float
    e: float
    inclination: float
    argument_of_perigee: float
    tidal: float


class Loop(NamedTuple):
    """All that the closed loop's rate depends on, beside the state."""

    target: Array
    limits: Array
    push: Array
    P: Array
    settings: Settings
    world: World


@dataclass(frozen=True)
class Flight:
    """A row for each of `times`: the `error`, and the `thrust` acceleration after saturation."""

    times: Array
    error: Array
    thrust: Array

    @property
    def distance(self) -> Array:
        """From the target, m."""
        return np.asarray(np.linalg.norm(self.error[:, :3], axis=1))

    def settling_time(self, threshold: float = 0.1) -> float:
        """The last time at which the distance exceeds `threshold`; infinity if it still does."""
        return settling_time(self.times, self.distance, threshold)


@compiled
def _rate(t: float, state: Array, loop: Loop, out: Array) -> None:
    """Leave in `out` the derivative of the error and of the true anomaly, which follows it."""
    target, limits, push, P, settings, world = loop
    mu, radius, j2, p, e, inclination, perigee, tidal = world
    nu = state[_ANOMALY]
    r = p / (1 + e * math.cos(nu))
    rate, speeding = math.sqrt(mu * p) / (r * r), -2 * mu * e * math.sin(nu) / (r * r * r)
    x, y, z = target[0] + state[0], target[1] + state[1], target[2] + state[2]
    frame = (
        rate * rate * x + speeding * y + 2 * rate * state[4],
        rate * rate * y - speeding * x - 2 * rate * state[3],
        0.0,
    )
    f = gravity(x, y, z, r, mu, tidal)
    w = local_j2((r, 0.0, 0.0), inclination, perigee + nu, mu, radius, j2)  # eq. 57
    feedback(state, target, r, P, settings, out)
    for axis in range(3):
        thrust = min(max(out[axis], -limits[axis]), limits[axis])
        out[3 + axis] = frame[axis] + f[axis] + thrust + w[axis] + push[axis]
        out[axis] = state[3 + axis]
    out[_ANOMALY] = rate


_step = runge_kutta(_rate)


@compiled
def _runge_kutta(states: Array, spans: Array, step: float, loop: Loop, work: Array) -> None:
    """Fill `states` from its first row by the classical method, in steps of at most `step`."""
    for k in range(len(spans)):
        state, count = states[k + 1], math.ceil(spans[k] / step * (1 - 1e-9))
        h = spans[k] / count
        for i in range(7):
            state[i] = states[k, i]
        for _ in range(count):
            _step(0.0, state, h, loop, work)


def _adaptive(first: Array, times: Array, loop: Loop, tolerance: float) -> Array:
    fill = specialised(_rate, 0.0, first, loop, first)

    def rate(t: float, state: Array) -> Array:
        out = np.empty(7)
        fill(t, np.ascontiguousarray(state), loop, out)
        return out

    return integrate(
        rate, first, times, method="LSODA", rtol=tolerance, atol=tolerance / 1e3
    ).states


def _fixed(first: Array, times: Array, loop: Loop, step: float) -> Array:
    if (times[-1] - times[0]) / step > _MOST_STEPS:
        raise ValueError(f"step of {step:g} s would need more than {_MOST_STEPS:.0e} steps")
    states = np.tile(first, (len(times), 1))
    _runge_kutta(states, np.diff(times), step, loop, np.zeros((3, 7)))
    if not np.isfinite(states).all():
        raise RuntimeError("the integration failed: the state is no longer finite")
    return states


def simulate(
    law: Law,
    start: ArrayLike,
    target: ArrayLike,
    limits: ArrayLike,
    times: ArrayLike,
    *,
    inclination: float = 0.0,
    argument_of_perigee: float = 0.0,
    true_anomaly: float = 0.0,
    j2: float | None = None,
    push: ArrayLike = (0.0, 0.0, 0.0),
    tidal: bool = True,
    tolerance: float = 1e-8,
    step: float | None = None,
) -> Flight:
    """Fly `law` about the Kepler orbit for which it was designed.

    As in the paper the chief cancels its own disturbances, so the deputy feels the whole of J2.

    Parameters
    ----------
    law : the feedback, which runs continuously.
    start : the relative state at the first of `times`, m and m/s.
    target : the point to hold, m.
    limits : the most acceleration on each axis, m/s²; one number or three.
    times : increasing times at which to record the flight, s.
    inclination, argument_of_perigee, true_anomaly : of the chief at the start, rad.
    j2 : replaces the J2 of the design's Earth; zero turns it off.
    push : a further constant disturbance, m/s².
    tidal : true for exact relative gravity, false for the printed model, which lacks one term.
    tolerance : relative, for LSODA, which turns implicit when a high gain makes the loop stiff.
    step : if given, fixed Runge–Kutta steps of at most this many seconds replace LSODA. They can
        follow the exact sign, but must be short beside the loop's fastest pole.

    Raises
    ------
    RuntimeError
        If the integration fails, as LSODA does when the sign is not smoothed.

    Examples
    --------
    >>> from reproduce.papers.lim import design
    >>> law = Law(design(7178e3, 0.1, gamma_squared=1, zeta=1))
    >>> flight = simulate(law, [0] * 6, [0] * 3, 1.0, [0, 60], j2=0, push=[0, 0, 0.01])
    >>> round(float(flight.distance[-1]), 6)  # the push over the stiffness ζ²
    0.01
    """
    chief, earth = law.design, law.design.earth
    point, most = array("target", target, (3,)), axis_limits(limits)
    instants = array("times", times, (None,))
    if len(instants) < 2 or (np.diff(instants) <= 0).any():
        raise ValueError("times must hold two or more values that increase")
    first = np.append(array("start", start, (6,)), finite("true_anomaly", true_anomaly))
    first[:3] -= point
    semi_latus = chief.a * (1 - chief.e**2)
    world = World(
        earth.mu,
        earth.radius,
        earth.j2 if j2 is None else finite("j2", j2),
        semi_latus,
        chief.e,
        finite("inclination", inclination),
        finite("argument_of_perigee", argument_of_perigee),
        float(bool(tidal)),
    )
    loop = Loop(point, most, array("push", push, (3,)), chief.P, law.settings(), world)
    if step is None:
        states = _adaptive(first, instants, loop, positive("tolerance", tolerance))
    else:
        states = _fixed(first, instants, loop, positive("step", step))
    error, radius = states[:, :6], semi_latus / (1 + chief.e * np.cos(states[:, _ANOMALY]))
    command = law.command(error + np.pad(point, (0, 3)), point, radius)
    return Flight(instants, error, np.clip(command, -most, most))

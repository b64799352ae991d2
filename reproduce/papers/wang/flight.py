"""Fly the law in continuous time: the approach, and when it arrives."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import ParamSpec

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import CubicHermiteSpline

from reproduce.base.arguments import Array, array, positive
from reproduce.control.settling import settling_time
from reproduce.orbit.earth import EARTH
from reproduce.papers.wang import stepper
from reproduce.papers.wang.law import Law
from reproduce.papers.wang.plant import CERTAIN, Uncertainty, orbit_radius

_MOST_STEPS = 40_000
_AT_REST = 1e-5  # m: a rendezvous is followed until the state is this small
_Arguments = ParamSpec("_Arguments")


@dataclass(frozen=True)
class Approach:
    """A flight, at the integrator's own steps.

    Attributes
    ----------
    times : s.
    states : one relative state for each time, m and m/s.
    thrust : the acceleration that the thrusters deliver, m/s².
    delta_v : the integral of the thrust, summed over the three axes, m/s.
    """

    times: Array
    states: Array
    thrust: Array
    delta_v: float

    @property
    def final_range(self) -> float:
        """The distance from the chief at the end, m."""
        return float(np.linalg.norm(self.states[-1, :3]))

    @property
    def arrived(self) -> bool:
        """Whether the flight ends within one metre of the chief."""
        return self.final_range <= 1

    def at(self, times: ArrayLike) -> Array:
        """The states at other times within the flight, by interpolation."""
        wanted = array("times", times)
        if wanted.size and not 0 <= wanted.min() <= wanted.max() <= self.times[-1]:
            raise ValueError(f"times must lie between 0 and {self.times[-1]:g} s")
        if len(self.times) == 1:
            return np.tile(self.states[0], (*wanted.shape, 1))
        # Only the steps that are asked about: a sampled flight can have millions.
        first = np.searchsorted(self.times, wanted.min(initial=self.times[-1])) - 1
        last = np.searchsorted(self.times, wanted.max(initial=0.0), side="right")
        rows = slice(max(first, 0), max(last, first + 1) + 1)
        path = CubicHermiteSpline(self.times[rows], self.states[rows, :3], self.states[rows, 3:])
        return np.concatenate([path(wanted), path(wanted, 1)], axis=-1)

    def time_to(self, distance: float) -> float:
        """The last time at which the deputy is `distance` metres from the chief, s.

        Raises
        ------
        RuntimeError
            If the flight ends farther away than that.
        """
        distance = positive("distance", distance)
        ranges = np.linalg.norm(self.states[:, :3], axis=1)
        if ranges[-1] > distance:
            raise RuntimeError(f"the deputy ends {ranges[-1]:.3g} m away, beyond {distance:g} m")

        def range_at(t: float) -> float:
            return float(np.linalg.norm(self.at(t)[:3]))

        return settling_time(self.times, ranges, distance, range_at)


@dataclass(frozen=True)
class Rendezvous(Approach):
    """An approach that ends at rest. `arrival_time` is its last crossing of 1 m, s."""

    arrival_time: float


def attempt(
    fly: Callable[_Arguments, Approach], *arguments: _Arguments.args, **options: _Arguments.kwargs
) -> Approach | None:
    """The flight `fly(*arguments, **options)`, or `None` if its integrator cannot follow it."""
    try:
        return fly(*arguments, **options)
    except RuntimeError:
        return None


def _fly(
    law: Law, state: ArrayLike, end: float, rest: float, uncertainty: Uncertainty, linear: bool
) -> Approach:
    start, radius = array("state", state, (6,)), 0.0 if linear else orbit_radius(law.n)
    first = law.schedule(start)
    record = np.zeros((_MOST_STEPS, stepper.COLUMNS))
    throttle, limits = slice(stepper.THROTTLE, stepper.THROTTLE + 3), np.array(law.limits)
    record[0, :6], record[0, stepper.GAMMA] = start, first.gamma
    record[0, throttle] = np.clip(
        stepper.command(0.0, record[0], law.numbers, uncertainty.numbers), -1, 1
    )
    count = stepper.integrate(record, end, rest, law.numbers, uncertainty.numbers, radius)
    times, states = record[:count, stepper.TIME].copy(), record[:count, :6].copy()

    heights = np.linalg.norm(states[:, :3] + [radius, 0, 0], axis=1) - EARTH.radius
    if not linear and heights.min() < 0:
        when = times[np.argmax(heights < 0)]
        raise ValueError(f"from this state the deputy is inside the Earth after {when:.4g} s")
    if times[-1] < end and not stepper.at_rest(record[count - 1], rest, law.numbers):
        raise RuntimeError(
            f"the flight could not be followed beyond {times[-1]:.4g} s, at a range of "
            f"{np.linalg.norm(states[-1, :3]):.3g} m: the start is too far out for these limits, "
            "or the flight is too long"
        )
    thrust = record[:count, throttle] * limits
    return Approach(times, states, thrust, float(record[count - 1, stepper.FUEL]))


def approach(
    law: Law,
    state: ArrayLike,
    duration: float,
    uncertainty: Uncertainty = CERTAIN,
    linear: bool = False,
) -> Approach:
    """Fly a law for a given time, whether or not it arrives.

    Parameters
    ----------
    law : the law, which also names the orbit and the thrusters.
    state : relative state at time zero, m and m/s.
    duration : s.
    uncertainty : the error that is added to the command before it saturates.
    linear : fly the HCW model, eq. 3, in place of the exact eq. 2.

    Examples
    --------
    >>> flight = approach(Law(0.001, 0.01), [0, 100, 0, 0, 0, 0], duration=1000.0)
    >>> bool(abs(flight.states[-1]).max() < 1e-6)
    True
    """
    return _fly(law, state, positive("duration", duration), 0.0, uncertainty, linear)


def rendezvous(
    state: ArrayLike, n: float, limits: ArrayLike, gamma_max: float = 1.0, eta0: float = 20.0
) -> Rendezvous:
    """Fly the paper's law to rest at the chief, on the exact plant and with no uncertainty.

    Parameters
    ----------
    state : relative state at time zero, m and m/s.
    n : mean motion of the chief's circular orbit, rad/s.
    limits : the largest radial, along-track and normal acceleration, m/s².
    gamma_max : the ceiling γ* of the schedule, 1/s.
    eta0 : the size of the high gain, in eq. 27.

    Raises
    ------
    ValueError
        If the orbit or the deputy's path lies inside the Earth.
    RuntimeError
        If the start is too far out for the flight to be followed to its end.

    Examples
    --------
    >>> flight = rendezvous([1000, 1000, 800, 5, 3, -1], 7.2722e-5, [0.5, 0.5, 0.1])
    >>> round(flight.arrival_time)
    482
    """
    law = Law(n, limits, gamma_max, eta0)
    flight = _fly(law, state, math.inf, _AT_REST * law.gamma_max, CERTAIN, linear=False)
    return Rendezvous(**vars(flight), arrival_time=flight.time_to(1.0))

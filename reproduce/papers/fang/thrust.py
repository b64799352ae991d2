"""What any law at all could do against differential J2: a linear programme over every thrust.

As in the paper's equation 13, the chief and the reference follow Kepler orbits and differential J2
pushes the deputy off the reference. The error obeys the gravity gradient along the reference, so
the orbits may be eccentric and far apart, provided that the error is small beside their radius.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.optimize import linprog

from reproduce.base.arguments import Array, non_negative, positive
from reproduce.orbit import EARTH, Earth, kepler_states, local_axes, mean_motion, true_to_mean
from reproduce.orbit.elements import checked_elements
from reproduce.papers.fang.model import differential_perturbation

_STEPS = 300
_TABLE = 6001  # entries in the table of true against mean anomaly


@dataclass(frozen=True)
class Plan:
    """One orbit of the best keeping, from the most favourable start.

    Attributes
    ----------
    times : the ends of the steps, s.
    error : position error at each time, in the chief's frame, m.
    thrust : held in the chief's frame through each step, m/s².
    """

    times: Array
    error: Array
    thrust: Array

    @property
    def box(self) -> float:
        """The largest error on any axis, m."""
        return float(np.abs(self.error).max())

    @property
    def limit(self) -> float:
        """The largest thrust on any axis, m/s²."""
        return float(np.abs(self.thrust).max())


def _grid(chief: Array, earth: Earth) -> Array:
    """Times through one orbit: half evenly in true anomaly for perigee, half evenly in time."""
    e, first = chief[1], chief[5]
    true = np.linspace(-math.pi, math.pi, _TABLE)
    mean = true_to_mean(true, e)
    start = math.remainder(first, math.tau)
    true, mean = (np.append(angle, angle[1:] + math.tau) for angle in (true, mean))
    blend = (true + mean) / 2
    nodes = np.interp(start, mean, blend) + np.linspace(0, math.tau, _STEPS + 1)
    return (np.interp(nodes, blend, mean) - start) / mean_motion(chief[0], earth)


def _steps(chief: Array, deputy: Array, times: Array, earth: Earth) -> Array:
    """For each step, the 6×10 map from (error, thrust, 1) to the next error, by Runge–Kutta.

    Errors and their inertial rates have components in the chief's frame. Time is in units of 1/n.
    """
    n, h = mean_motion(chief[0], earth), np.diff(times)
    stages = times[:-1] + np.array([[0], [0.5], [1]]) * h
    first, second = kepler_states(chief, stages, earth), kepler_states(deputy, stages, earth)
    outward = np.vecdot(local_axes(first), second[..., None, :3])
    r = np.linalg.norm(outward, axis=-1)[..., None, None]
    spin = np.linalg.norm(np.cross(first[..., :3], first[..., 3:]), axis=-1)
    spin = spin / np.vecdot(first[..., :3], first[..., :3]) / n

    M = np.zeros((3, _STEPS, 10, 10))
    M[..., :3, 3:6] = M[..., 3:6, 6:9] = np.eye(3)
    M[..., 0, 1] = M[..., 3, 4] = spin
    M[..., 1, 0] = M[..., 4, 3] = -spin
    stretch = 3 * outward[..., :, None] * outward[..., None, :] / r**2
    M[..., 3:6, :3] = (chief[0] / r) ** 3 * (stretch - np.eye(3))
    M[..., 3:6, 9] = differential_perturbation(first, second, earth)
    begin, middle, end = M * (n * h)[:, None, None]
    second_slope = middle + middle @ begin / 2
    third_slope = middle + middle @ second_slope / 2
    change = (begin + 2 * second_slope + 2 * third_slope + end + end @ third_slope) / 6
    return (np.eye(10) + change)[:, :6]


def _solve(
    chief: ArrayLike, deputy: ArrayLike, earth: Earth, box: float | None, limit: float | None
) -> Plan:
    """Hold whichever of `box` and `limit` is given, and minimise the other."""
    chief = checked_elements("chief_elements", chief, earth)
    deputy = checked_elements("deputy_elements", deputy, earth)
    times = _grid(chief, earth)
    steps = _steps(chief, deputy, times, earth)
    if not steps[..., 9].any():  # about a sphere there is nothing to oppose
        return Plan(times, np.zeros((_STEPS + 1, 3)), np.zeros((_STEPS, 3)))
    # In these units the disturbance, and so the answer, is of order one.
    acceleration = np.abs(steps[..., 9]).max() * _STEPS / math.tau
    length = acceleration / mean_motion(chief[0], earth) ** 2

    states, thrusts = 6 * (_STEPS + 1), 3 * _STEPS
    unknown = sparse.eye_array(states + thrusts + 1, format="csr")
    positions = np.flatnonzero(np.arange(states) % 6 < 3)
    inputs = np.arange(states, states + thrusts)
    motion = unknown[6:states] - sparse.block_diag(steps[..., :6]) @ unknown[: states - 6]
    motion -= sparse.block_diag(steps[..., 6:9]) @ unknown[inputs]
    bounds = np.tile([-np.inf, np.inf], (states + thrusts + 1, 1))
    if box is not None:
        bounds[positions], free = (-box / length, box / length), inputs
    elif limit is not None:
        bounds[inputs], free = (-limit / acceleration, limit / acceleration), positions
    worst = unknown[np.full(len(free), states + thrusts)]
    result = linprog(
        unknown[[-1]].toarray()[0],
        sparse.vstack([unknown[free] - worst, -unknown[free] - worst]),
        np.zeros(2 * len(free)),
        motion,
        steps[..., 9].ravel() / acceleration,
        bounds,
        method="highs-ipm",
    )
    if not result.success:
        raise RuntimeError(f"the linear programme was not solved: {result.message}")
    error, thrust = length * result.x[positions], acceleration * result.x[inputs]
    return Plan(times, error.reshape(-1, 3), thrust.reshape(-1, 3))


def minimum_thrust(
    chief_elements: ArrayLike, deputy_elements: ArrayLike, box: float, earth: Earth = EARTH
) -> float:
    """The least limit on each axis's thrust, m/s², that holds a Kepler reference for one orbit.

    The thrust may foresee the disturbance and the start may be chosen, so no feedback law does
    better. The orbit is cut into 300 steps, and the box is enforced at their ends.

    Parameters
    ----------
    chief_elements, deputy_elements : `[a, e, i, raan, argp, mean_anomaly]`; m and rad.
    box : the error allowed on each axis, m.
    earth : the central body.

    Examples
    --------
    >>> chief, ahead = [7e6, 0, 1.7, 0, 0, 0], [7e6, 0, 1.7, 0, 0, 1000 / 7e6]
    >>> round(1e6 * minimum_thrust(chief, ahead, box=0.01), 1)
    5.5
    """
    return _solve(chief_elements, deputy_elements, earth, positive("box", box), None).limit


def best_keeping(
    chief_elements: ArrayLike, deputy_elements: ArrayLike, limit: float, earth: Earth = EARTH
) -> Plan:
    """The converse of `minimum_thrust`: the plan of least error with `limit` m/s² on each axis."""
    return _solve(chief_elements, deputy_elements, earth, None, non_negative("limit", limit))

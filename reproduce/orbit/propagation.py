"""Fly one spacecraft under two-body gravity, J2 and drag.

The method is Gragg's midpoint rule, extrapolated to zero step (Hairer, Nørsett and Wanner,
Solving Ordinary Differential Equations I, section II.9). It steps to each requested time exactly,
so no accuracy is lost to interpolation.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from reproduce.base.arguments import Array, array, non_negative
from reproduce.base.compiled import compiled
from reproduce.orbit.earth import EARTH, Earth
from reproduce.orbit.perturbations import ATMOSPHERE, Forces, acceleration_under

_COLUMNS = 6  # order 12
_TOLERANCE = 1e-14  # of each step, relative to the radius and the circular speed
_MAX_STEPS = 5_000_000  # beside one for each requested time; decades of a low orbit
_FLOWN, _LANDED, _EXHAUSTED = 0, 1, 2


@compiled
def _midpoint(s: Array, step: float, parts: int, forces: Forces, old: Array, new: Array) -> None:
    """Leave in `new` the change of the state `s` over `step`. Changes round less than states."""
    h = step / parts
    for k in range(6):
        old[k] = new[k] = 0.0
    for part in range(parts):
        vx, vy, vz = s[3] + new[3], s[4] + new[4], s[5] + new[5]
        ax, ay, az = acceleration_under(
            forces, s[0] + new[0], s[1] + new[1], s[2] + new[2], vx, vy, vz
        )
        rates, span = (vx, vy, vz, ax, ay, az), 2 * h if part else h
        for k in range(6):
            old[k], new[k] = new[k], old[k] + span * rates[k]


@compiled
def _extrapolate(
    state: Array, step: float, r: float, forces: Forces, table: Array
) -> tuple[float, int]:
    """Fill `table` with ever better changes of state. Returns the scaled error and best row."""
    old, new = table[_COLUMNS], table[_COLUMNS + 1]
    speed, error = math.sqrt(forces.mu / r), math.inf
    for row in range(_COLUMNS):
        _midpoint(state, step, 2 * (row + 1), forces, old, new)
        squares = 0.0
        for k in range(6):
            value, correction = new[k], 0.0
            for column in range(row):
                ratio = (row + 1) / (row - column)
                correction = (value - table[column, k]) / (ratio * ratio - 1)
                table[column, k] = value
                value += correction
            table[row, k] = value
            correction /= r if k < 3 else speed
            squares += correction * correction
        error = math.sqrt(squares) / _TOLERANCE
        if row >= 2 and error < 1e-3:  # a step cut short by a requested time needs few rows
            return error, row
    return error, _COLUMNS - 1


@compiled
def _time_in_band(s: Array, r: float, forces: Forces) -> float:
    """How long the spacecraft is sure to stay in its band of the atmosphere, or a short step.

    Density has a kink at each edge, which the estimate of a long step's error would overlook.
    """
    gap = math.inf
    for band in range(len(ATMOSPHERE)):
        gap = min(gap, abs(r - forces.radius - 1000 * ATMOSPHERE[band, 0]))
    climb, gravity = abs(s[0] * s[3] + s[1] * s[4] + s[2] * s[5]) / r, forces.mu / (r * r)
    centripetal = (s[3] * s[3] + s[4] * s[4] + s[5] * s[5]) / r
    radial = abs(centripetal - gravity) + 0.01 * gravity  # bounds the radial acceleration
    return max(0.02, (math.sqrt(climb * climb + 2 * radial * gap) - climb) / radial)


@compiled
def _fly(state: Array, times: Array, forces: Forces, table: Array, out: Array) -> tuple[int, float]:
    """Fill `out` at `times`, which lead away from zero. Returns how and when the flight ended."""
    t, stride, budget = 0.0, 10.0, _MAX_STEPS + len(times)
    r = math.sqrt(state[0] * state[0] + state[1] * state[1] + state[2] * state[2])
    for index in range(len(times)):
        while t != times[index]:
            budget -= 1
            if budget < 0:
                return _EXHAUSTED, t
            left = times[index] - t
            reach = min(stride, _time_in_band(state, r, forces)) if forces.ballistic else stride
            end = times[index] if abs(left) <= reach else t + math.copysign(reach, left)
            error, row = _extrapolate(state, end - t, r, forces, table)
            if not error <= 1:
                stride = 0.5 * abs(end - t)
                continue
            if reach == stride and abs(left) > stride:
                stride *= min(2.0, 0.8 * error ** (-1 / (2 * _COLUMNS - 1)))
            for k in range(6):
                state[k] += table[row, k]
            t, r = end, math.sqrt(state[0] * state[0] + state[1] * state[1] + state[2] * state[2])
            if r < forces.radius:
                return _LANDED, t
        for k in range(6):
            out[index, k] = state[k]
    return _FLOWN, t


def propagate(
    state: ArrayLike, times: ArrayLike, earth: Earth = EARTH, ballistic: float = 0.0
) -> Array:
    """Inertial states, of shape (len(times), 6), good to 1 mm over ten low orbits.

    Parameters
    ----------
    state : inertial position and velocity at t = 0, m and m/s, with z to the pole.
    times : s, in any order; negative to go back.
    earth : the central body; one with `j2=0` gives two-body gravity.
    ballistic : Cd·area/mass, m²/kg; zero for no drag.

    Raises
    ------
    ValueError
        If the spacecraft starts underground or reaches the surface, or if the flight needs more
        than five million steps.

    Examples
    --------
    >>> start = [7e6, 0, 0, 0, 0, 7546]
    >>> propagate(start, [0, 600])[:, 2].round(-4).tolist()  # northward from the equator
    [0.0, 4220000.0]
    """
    state, times = array("state", state, (6,)), array("times", times, (None,))
    earth.above_surface("state: the radius", math.hypot(*state[:3]))
    forces = Forces(earth.mu, earth.radius, earth.j2, non_negative("ballistic", ballistic))
    states, table = np.empty((len(times), 6)), np.empty((_COLUMNS + 2, 6))
    outward = np.argsort(np.abs(times))
    for leg in (outward[times[outward] >= 0], outward[times[outward] < 0]):
        flown = np.empty((len(leg), 6))
        outcome, when = _fly(state.copy(), times[leg], forces, table, flown)
        if outcome == _LANDED:
            raise ValueError(
                f"state leads into the Earth by t = {when:.0f} s; "
                "speeds are in m/s and ballistic is Cd·area/mass in m²/kg"
            )
        if outcome == _EXHAUSTED:
            raise ValueError(f"times reach too far: {_MAX_STEPS:,} steps came to t = {when:.3g} s")
        states[leg] = flown
    return states

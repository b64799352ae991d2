"""One short step of thrusting spacecraft, for loops that must stop at every sample."""

import numpy as np

from reproduce.base.arguments import Array
from reproduce.base.compiled import compiled
from reproduce.orbit.perturbations import total_acceleration
from reproduce.orbit.propagation import Forces

LONGEST_STEP = 10.0  # s; a low orbit then gains an error of about 1 cm in each revolution


@compiled
def runge_kutta_step(states: Array, thrust: Array, step: float, forces: Forces) -> Array:
    """Inertial states (runs, 6) after `step` seconds of inertial `thrust` (runs, 3). No checks."""
    after, s = np.empty_like(states), np.empty(6)
    for run in range(len(states)):
        for k in range(6):
            s[k], after[run, k] = states[run, k], 0.0
        for weight, ahead in ((1.0, 0.5), (2.0, 0.5), (2.0, 1.0), (1.0, 0.0)):
            ax, ay, az = total_acceleration(s[0], s[1], s[2], s[3], s[4], s[5], *forces)
            ux, uy, uz = thrust[run, 0], thrust[run, 1], thrust[run, 2]
            rates = (s[3], s[4], s[5], ax + ux, ay + uy, az + uz)
            for k in range(6):
                after[run, k] += weight * step / 6 * rates[k]
                s[k] = states[run, k] + ahead * step * rates[k]
        for k in range(6):
            after[run, k] += states[run, k]
    return after

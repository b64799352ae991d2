"""One short step of thrusting spacecraft, for loops that must stop at every sample."""

import numpy as np

from reproduce.base.arguments import Array
from reproduce.base.compiled import compiled
from reproduce.base.runge_kutta import runge_kutta
from reproduce.orbit.perturbations import Forces, Triple, acceleration_under

LONGEST_STEP = 10.0  # s; a low orbit then gains an error of about 1 cm in each revolution


@compiled
def _rate(t: float, s: Array, context: tuple[Forces, Triple], out: Array) -> None:
    forces, thrust = context
    coasting = acceleration_under(forces, s[0], s[1], s[2], s[3], s[4], s[5])
    for axis in range(3):
        out[axis], out[3 + axis] = s[3 + axis], coasting[axis] + thrust[axis]


_step = runge_kutta(_rate)


@compiled
def runge_kutta_step(states: Array, thrust: Array, step: float, forces: Forces) -> Array:
    """Inertial states (runs, 6) after `step` seconds of inertial `thrust` (runs, 3). No checks."""
    after, work = states.copy(), np.empty((3, 6))
    for run in range(len(states)):
        push = thrust[run, 0], thrust[run, 1], thrust[run, 2]
        _step(0.0, after[run], step, (forces, push), work)
    return after

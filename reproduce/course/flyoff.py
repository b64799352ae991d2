"""The answer key to the exercises on the fly-off."""

from dataclasses import replace

import numpy as np
from scipy.optimize import brentq

from reproduce.control import minimum_time
from reproduce.course.marking import Answer, Exercises
from reproduce.flight import Flight, Scenario, fly
from reproduce.orbit import EARTH, mean_motion

__all__ = ["HOVER", "exercises"]

HOVER = Scenario(
    duration=6000.0,
    sample_time=2.0,
    chief=np.array([EARTH.radius + 500e3, 0, 1, 0, 0, 0]),
    start=np.array([100.0, 0, 0, 0, 0, 0]),
    target=np.array([100.0, 0, 0]),
    max_acceleration=np.full(3, 0.01),
    tolerance=1.0,
    deadline=3000.0,
    name="hover",
)


def _held(rate: float) -> Flight:
    """One orbit on a spring and damper, around a round Earth."""
    scenario = replace(HOVER, duration=HOVER.period, earth=replace(EARTH, j2=0.0))
    gain = np.kron([[rate**2], [2 * rate]], np.eye(3))
    return fly(scenario, lambda t, state, reference: (reference - state) @ gain)


#: The key, a `reproduce.course.marking.Exercises`.
exercises = Exercises(
    {
        44: Answer(
            lambda: minimum_time(mean_motion(42_164_170.0), [0, 0, 800, 0, 0, -1], 0.1).time,
            "Thrust one way and then the other. The two legs are not equally long.",
        ),
        45: Answer(
            lambda: _held(0.2).delta_v[0],
            "Set every velocity and acceleration to zero, and see what thrust remains.",
        ),
        46: Answer(
            lambda: brentq(lambda rate: _held(rate).steady_error[0] - 1, 0.005, 0.1, xtol=1e-7),
            "In the steady state the spring balances gravity where the deputy then is.",
            tolerance=3e-3,
        ),
    }
)

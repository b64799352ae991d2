"""The answer key to the exercises on Fang and Sun."""

from functools import cache

import numpy as np
from scipy.optimize import brentq

from reproduce.course.marking import Answer, Exercises
from reproduce.orbit import elements_to_state, relative_to_inertial, state_to_elements
from reproduce.papers.fang import (
    Gains,
    composite_design,
    differential_j2,
    example,
    kepler_reference,
    minimum_thrust,
)
from reproduce.papers.fang.example import CHIEF, DEPUTIES, PERIOD, N
from reproduce.papers.fang.response import periodic_error

__all__ = ["exercises"]


def _observer_gain() -> float:
    wave = np.outer(np.cos(3 * np.linspace(0, 2 * np.pi, 720, endpoint=False)), [0, 1, 0])

    def excess(multiple: float) -> float:
        gains = Gains(example.PRINTED_GAINS.K, multiple * N * np.eye(3, 6, k=3))
        return float(periodic_error(N, gains, wave)[:, 7].max() - 0.35)

    return float(brentq(excess, 1, 100))


def _longest_sample() -> float:
    def excess(h: float) -> float:
        loop = np.array([[1, h], [0, 1]]) - np.outer([h * h / 2, h], [example.K1, example.K3])
        return float(np.abs(np.linalg.eigvals(loop)).max() - 1)

    return float(brentq(excess, 0.01, 1))


def _reach(delta: float) -> float:
    v = np.linspace(0, 20, 200_001)
    return float(v[np.abs(np.minimum(v, 1) - v) <= delta * v + 1e-12].max())


@cache
def _largest_formation() -> float:
    """The thrust is almost linear in the size, so two formations on either side give the answer."""
    chief, start = elements_to_state(CHIEF), kepler_reference(CHIEF, DEPUTIES[0], 0.0)
    scales = [0.08, 0.09]
    deputies = (state_to_elements(relative_to_inertial(chief, k * start)) for k in scales)
    needs = [minimum_thrust(CHIEF, deputy, example.BOX) for deputy in deputies]
    return float(np.polyval(np.polyfit(needs, scales, 1), example.THRUST_BOUND))


@cache
def _least_bandwidth() -> float:
    j2, _ = example.disturbances(np.linspace(0, PERIOD, 600, endpoint=False))

    def excess(bandwidth: float) -> float:
        error = periodic_error(N, composite_design(N, bandwidth).gains, j2)
        return float(np.log(np.abs(error[:, :3]).max() / 0.01))

    return float(brentq(excess, 0.004, 0.01, xtol=1e-6))


#: The key, a `reproduce.course.marking.Exercises`.
exercises = Exercises(
    {
        32: Answer(
            lambda: differential_j2(example.RADIUS, 0.0, 0.0, [1000, 0, 0])[0],
            "Over the equator the pull is inward, and falls as the fourth power of the radius.",
        ),
        33: Answer(_observer_gain, "The estimate's error is the disturbance times s/(s + l)."),
        34: Answer(
            _longest_sample, "In one sample the velocity gain must not overshoot by more than 100%."
        ),
        35: Answer(
            _reach,
            "Once the thruster is at its limit, the shortfall is v minus that limit.",
            trials=[(0.1,), (0.5,), (0.9,)],
        ),
        36: Answer(
            _largest_formation,
            "The box does not shrink with the formation, so simple proportion is not quite enough.",
            tolerance=0.01,
        ),
        37: Answer(_least_bandwidth, "Measure the largest error after the transient has died."),
    }
)

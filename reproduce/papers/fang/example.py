"""The numbers of the paper's example (section 6), and the few that we must add, in SI units."""

import math
from dataclasses import replace

import numpy as np

from reproduce.base.arguments import Array, positive
from reproduce.navigation import Receivers, Scheme
from reproduce.orbit import EARTH, kepler_states, mean_motion
from reproduce.papers.fang.law import Gains
from reproduce.papers.fang.model import differential_perturbation

__all__ = [
    "ALPHA",
    "BALLISTICS",
    "BOX",
    "CHIEF",
    "DEPUTIES",
    "ERROR_DIRECTION",
    "FIX_RATE",
    "FLIPPED_GAINS",
    "K1",
    "K2",
    "K3",
    "OBSERVER_GAIN",
    "PERIOD",
    "PRINTED_GAINS",
    "RADIUS",
    "SIGMA_1",
    "SIGMA_2",
    "THRUST_BOUND",
    "N",
    "differenced_fixes",
    "disturbances",
]

RADIUS = 7.1356e6
N = mean_motion(RADIUS)
PERIOD = 2 * math.pi / N

CHIEF = np.array([RADIUS, 0.00104761, *np.radians([98.4247, 220.2500, 90.0]), 0.0])


def _deputy(e: float, *degrees: float) -> Array:
    """Table 1 prints no anomalies. Ours keeps each deputy's mean position level with the chief."""
    inclination, raan, argp = np.radians(degrees)
    mean_anomaly = CHIEF[4] - argp - (raan - CHIEF[3]) * math.cos(CHIEF[2])
    return np.array([RADIUS, e, inclination, raan, argp, mean_anomaly])


DEPUTIES = (
    _deputy(0.00092569, 98.4260, 220.2492, 108.5471),
    _deputy(0.00092569, 98.4247, 220.2516, 71.4530),
)

SIGMA_1, SIGMA_2, ALPHA = 2.0, 3.0, 20.0
K1, K2, K3, OBSERVER_GAIN = 31.9832, 0.0732, 81.2185, -1.7536
_K = np.hstack([[[-K1, K2, 0], [-K2, -K1, 0], [0, 0, -K1]], -K3 * np.eye(3)])
PRINTED_GAINS = Gains(_K, OBSERVER_GAIN * np.eye(3, 6, k=3))
FLIPPED_GAINS = Gains(_K, -PRINTED_GAINS.L)  #: with the sign of L that equation 14 needs

BOX, THRUST_BOUND = 0.02, 2e-6  #: the bounds on Figures 7 and 8, m and m/s²

# Ours: Cd·area/mass in m²/kg, a tenth larger for the deputies, and the first errors of position.
BALLISTICS = (0.022, 0.0242)
ERROR_DIRECTION = np.array([1.0, -1.0, 0.5, 0.0, 0.0, 0.0])

FIX_RATE = 100.0  #: fixes in each second: ours, and fitted to the paper's ±0.012 m


def differenced_fixes(step: float, rate: float = FIX_RATE) -> Scheme:
    """The paper's navigation (eq. 12), with independent errors and a link that takes 0.1 s.

    Parameters
    ----------
    step : time between the filter's updates, s. Each takes the mean of the fixes since the last.
    rate : fixes in each second.
    """
    receivers = Receivers().averaged(positive("step", step) * positive("rate", rate))
    return Scheme(carrier=False, process_noise=5e-8, receivers=receivers, delay=0.1)


def disturbances(times: Array, deputy: Array = DEPUTIES[0]) -> tuple[Array, Array]:
    """The differential J2 and the differential drag along the unperturbed orbits, m/s²."""
    pair = kepler_states(CHIEF, times), kepler_states(deputy, times)
    drag = differential_perturbation(*pair, replace(EARTH, j2=0.0), BALLISTICS)
    return differential_perturbation(*pair), drag

"""The paper's example (section V) in SI units, with the choices that it leaves open."""

import math
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reproduce.base.arguments import Array, positive
from reproduce.orbit.earth import Earth
from reproduce.orbit.kepler import eccentricity, mean_motion
from reproduce.orbit.perturbations import local_j2
from reproduce.papers.lim.certificate import Design, design
from reproduce.papers.lim.law import Law
from reproduce.papers.lim.simulation import Flight, simulate

__all__ = [
    "EARTH",
    "ECCENTRICITY",
    "FIRST_ERROR",
    "FORCE",
    "GAMMA_SQUARED",
    "INCLINATION",
    "LEVEL",
    "MASS",
    "PERIOD",
    "READINGS",
    "SEMI_MAJOR_AXIS",
    "START",
    "TABLE",
    "TARGET",
    "designed",
    "disturbance",
    "fly",
    "fly_reading",
    "printed_law",
    "sample_times",
    "semi_major_axis",
]

EARTH = Earth(mu=3.986e14, radius=6378137.0, j2=1082.63e-6)  #: the radius is not printed
SEMI_MAJOR_AXIS, ECCENTRICITY = 7178e3, 0.1
INCLINATION = math.radians(45)  #: not printed; we also start at a perigee on the equator
PERIOD = 2 * math.pi / mean_motion(SEMI_MAJOR_AXIS, EARTH)

START = np.array([30.0, 20.0, 0.0, 1.0, -2.0, 1.0])
TARGET = np.array([10.0, 10.0, 10.0])
FIRST_ERROR = START - np.pad(TARGET, (0, 3))
MASS, FORCE = 410.0, 50.0
GAMMA_SQUARED, LEVEL = 10.0, 1e4

TABLE = (  #: Table I: γ², ζ, tr P, κ and η
    (1, 0.1, 0.6081, 20.1762, 141.5985),
    (1, 1, 9.0066, 2.6196, 1.6180),
    (1, 5, 405.1214, 5.2092, 0.2041),
    (10, 0.1, 0.3200, 20.1763, 617.2134),
    (10, 1, 4.7403, 2.6196, 7.0528),
    (10, 2, 18.9549, 2.6189, 2.4936),
    (10, 5, 213.2218, 5.2092, 0.8897),
    (50, 0.1, 0.3071, 20.1762, 1408.9),
    (50, 1, 4.5488, 2.6196, 16.0992),
    (50, 5, 204.6066, 5.2092, 2.0309),
)

READINGS = {"A": "consistent units", "B": "mass ignored", "C": "gains in newtons"}


def semi_major_axis(e: float) -> float:
    """The paper's, in m. An orbit that would hit the Earth is enlarged to the paper's perigee."""
    perigee = 1 - eccentricity(e)  # as a share of the axis
    if SEMI_MAJOR_AXIS * perigee >= EARTH.radius:
        return SEMI_MAJOR_AXIS
    return SEMI_MAJOR_AXIS * (1 - ECCENTRICITY) / perigee


@cache
def designed(zeta: float, gamma_squared: float = GAMMA_SQUARED) -> Design:
    """The design for the paper's orbit."""
    return design(SEMI_MAJOR_AXIS, ECCENTRICITY, gamma_squared, zeta, EARTH)


def printed_law(zeta: float, high_gain: float = 0.0, **changes: Any) -> Law:
    """The law of Figures 2 to 7. `changes` replace fields of `Law`."""
    return replace(Law(designed(zeta), high_gain, LEVEL, "printed"), **changes)


def disturbance(true_anomaly: float, inclination: float = INCLINATION) -> Array:
    """J2 in the chief's axes (eq. 57), m/s². It is strongest at perigee."""
    r = SEMI_MAJOR_AXIS * (1 - ECCENTRICITY**2) / (1 + ECCENTRICITY * math.cos(true_anomaly))
    angles = float(inclination), float(true_anomaly)
    return np.array(local_j2((r, 0.0, 0.0), *angles, EARTH.mu, EARTH.radius, EARTH.j2))


def sample_times(end: float, count: int = 3000) -> Array:
    """Times from 0 to `end` whose spacing grows, so that a fast start and a slow end both show."""
    return np.expm1(np.linspace(0, math.log1p(positive("end", end) / 20), count)) * 20


def fly(law: Law, times: ArrayLike, force: float = FORCE, **changes: Any) -> Flight:
    """The paper's manoeuvre on its printed model. `changes` replace arguments of `simulate`."""
    limits = positive("force", force) / MASS
    printed: dict[str, Any] = {"start": START, "inclination": INCLINATION, "tidal": False}
    return simulate(law, target=TARGET, limits=limits, times=times, **(printed | changes))


def fly_reading(
    reading: str,
    zeta: float,
    high_gain: float,
    times: ArrayLike,
    force: float = FORCE,
    **changes: Any,
) -> Flight:
    """The same under one of three readings of how the mass enters.

    A: the command is an acceleration, limited to force/mass. B: the mass is ignored, so the limit
    is `force` m/s². C: the feedback and the number for J2 are both taken for newtons.
    """
    if reading not in READINGS:
        raise ValueError(f"reading must be 'A', 'B' or 'C', not {reading!r}")
    scale = 1 / MASS if reading == "C" else 1.0
    law = printed_law(zeta, high_gain, scale=scale)
    force = force * MASS if reading == "B" else force
    return fly(law, times, force, **({"j2": scale * EARTH.j2} | changes))

"""Timing along a Kepler orbit."""

import math

from reproduce.orbit.earth import EARTH, Earth


def mean_motion(a: float, earth: Earth = EARTH) -> float:
    """Mean angular rate of an orbit, rad/s, by Kepler's third law.

    Parameters
    ----------
    a : semi-major axis, m.
    earth : the central body.

    Examples
    --------
    >>> round(2 * math.pi / mean_motion(42_164_170.0))  # a geostationary orbit takes a sidereal day
    86164
    """
    return math.sqrt(earth.mu / earth.above_surface("the semi-major axis a", a) ** 3)

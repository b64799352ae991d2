"""Small relative motion about an elliptical orbit, in closed form (Yamanaka and Ankersen, 2002).

With the true anomaly ν for time, and positions multiplied by ρ = 1 + e cos ν, the linearised
equations become x″ = 2y′ + 3x/ρ, y″ = −2x′ and z″ = −z. These have six elementary solutions.
"""

import math

import numpy as np

from reproduce.base.arguments import Array, finite
from reproduce.orbit.earth import EARTH, Earth
from reproduce.orbit.kepler import eccentricity, mean_motion, mean_to_true, true_to_mean


def _solutions(e: float, anomaly: float, elapsed: float) -> Array:
    """Six independent motions, as columns. Time, as in `elapsed`, is in units of √(p³/μ)."""
    sin, cos = math.sin(anomaly), math.cos(anomaly)
    rho = 1 + e * cos
    s, c = rho * sin, rho * cos
    ds, dc = cos + e * math.cos(2 * anomaly), -sin - e * math.sin(2 * anomaly)
    scaled = np.array(
        [
            [s, c, 2 - 3 * e * s * elapsed, 0, 0, 0],
            [c + cos, -s - sin, -3 * rho**2 * elapsed, 1, 0, 0],
            [0, 0, 0, 0, cos, sin],
        ]
    )
    slopes = np.array(
        [
            [ds, dc, -3 * e * (ds * elapsed + sin / rho), 0, 0, 0],
            [-2 * s, e - 2 * c, 6 * e * s * elapsed - 3, 0, 0, 0],
            [0, 0, 0, 0, -sin, cos],
        ]
    )
    return np.vstack([scaled / rho, rho * slopes + e * sin * scaled])


def eccentric_transition(
    a: float, e: float, true_anomaly: float, t: float, earth: Earth = EARTH
) -> Array:
    """The 6×6 matrix that carries a coasting relative state forward about an elliptical orbit.

    It is linear in the separation and exact in the eccentricity. At e = 0 it is `hcw_transition`.

    Parameters
    ----------
    a, e : semi-major axis, m, and eccentricity of the chief's orbit.
    true_anomaly : the chief's angle from perigee at the start, rad.
    t : duration of the coast, s; negative to go back.
    earth : the central body, whose J2 plays no part.

    Raises
    ------
    ValueError
        Unless 0 ≤ e < 1 and the perigee is above the surface.

    Examples
    --------
    >>> half_orbit = math.pi / mean_motion(2e7)
    >>> state = eccentric_transition(2e7, 0.5, 0.0, half_orbit) @ [0, 0, 100, 0, 0, 0]
    >>> round(state[2])  # two planes are three times as far apart at three times the radius
    -300
    """
    n, e = mean_motion(a, earth), eccentricity(e)
    earth.above_surface("the perigee radius a(1 − e)", a * (1 - e))
    start, t = finite("true_anomaly", true_anomaly), finite("the time t", t)
    end = float(mean_to_true(true_to_mean(start, e) + n * t, e))
    rate = n / ((1 - e) * (1 + e)) ** 1.5
    transition = np.linalg.solve(_solutions(e, start, 0.0).T, _solutions(e, end, rate * t).T).T
    units = np.repeat([1.0, rate], 3)
    return np.asarray(transition * units[:, None] / units)

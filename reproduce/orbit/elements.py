"""Osculating elements `[a, e, i, raan, argp, mean_anomaly]`, and the inertial states they name."""

import math

import numpy as np
from numpy.typing import ArrayLike

from reproduce.base.arguments import Array, array
from reproduce.orbit.earth import EARTH, Earth
from reproduce.orbit.kepler import eccentricity, mean_motion, solve_kepler, true_to_mean

# An eccentricity or a sine of inclination below this is rounding error, and has no direction.
_NEGLIGIBLE = 1e-14


def checked_elements(name: str, elements: ArrayLike, earth: Earth = EARTH) -> Array:
    """`elements` as an array, or `ValueError` unless they are an ellipse that clears the Earth."""
    elements = array(name, elements, (6,))
    a, e, inclination = elements[:3]
    earth.above_surface(f"{name}: the semi-major axis a", a)
    try:
        eccentricity(e)
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None
    earth.above_surface(f"{name}: the perigee radius a(1 − e)", a * (1 - e))
    if not 0 <= inclination <= math.pi:
        raise ValueError(
            f"{name}: the inclination i must lie between 0 and π, not {inclination:g}; "
            "angles are in radians, not degrees"
        )
    return elements


def _plane(inclination: float, raan: float) -> tuple[Array, Array]:
    """Unit vectors to the ascending node and to the point a quarter of a turn after it."""
    s, c = math.sin(raan), math.cos(raan)
    tilt = math.cos(inclination)
    return np.array([c, s, 0.0]), np.array([-s * tilt, c * tilt, math.sin(inclination)])


def kepler_states(elements: ArrayLike, times: ArrayLike, earth: Earth = EARTH) -> Array:
    """Inertial states along the unperturbed orbit, in closed form.

    Parameters
    ----------
    elements : `[a, e, i, raan, argp, mean_anomaly]` at t = 0; m and rad.
    times : one time, giving shape (6,), or several, giving (len(times), 6); s.
    earth : the central body, whose J2 plays no part.
    """
    a, e, inclination, raan, argp, mean = checked_elements("elements", elements, earth)
    n = mean_motion(a, earth)
    eccentric = solve_kepler(mean + n * array("times", times), e)[..., None]
    node, beyond = _plane(inclination, raan)
    major = a * (math.cos(argp) * node + math.sin(argp) * beyond)
    minor = a * math.sqrt((1 - e) * (1 + e)) * (math.cos(argp) * beyond - math.sin(argp) * node)
    s, c = np.sin(eccentric), np.cos(eccentric)
    position, velocity = (c - e) * major + s * minor, n / (1 - e * c) * (c * minor - s * major)
    return np.concatenate([position, velocity], axis=-1)


def elements_to_state(elements: ArrayLike, earth: Earth = EARTH) -> Array:
    """Inertial position and velocity, m and m/s, from osculating elements.

    Parameters
    ----------
    elements : `[a, e, i, raan, argp, mean_anomaly]`; m and rad.
    earth : the central body.

    Raises
    ------
    ValueError
        Unless 0 ≤ e < 1, 0 ≤ i ≤ π and the perigee is above the surface.

    Examples
    --------
    >>> abs(elements_to_state([7e6, 0, 0, 0, 0, 0])).round().tolist()
    [7000000.0, 0.0, 0.0, 0.0, 7546.0, 0.0]
    """
    return kepler_states(elements, 0.0, earth)


def state_to_elements(state: ArrayLike, earth: Earth = EARTH) -> Array:
    """Osculating `[a, e, i, raan, argp, mean_anomaly]`, with the last three in [0, 2π).

    An equatorial orbit has no node, so `raan` is zero and angles count from the x axis. A circular
    orbit has no perigee, so `argp` is zero and the anomaly counts from the node.

    Parameters
    ----------
    state : inertial position and velocity, m and m/s.
    earth : the central body.

    Raises
    ------
    ValueError
        If the position is underground or the orbit is not an ellipse.

    Examples
    --------
    >>> state_to_elements(elements_to_state([7e6, 0.05, 1, 2, 3, 4])).round(6).tolist()
    [7000000.0, 0.05, 1.0, 2.0, 3.0, 4.0]
    """
    position, velocity = array("state", state, (6,)).reshape(2, 3)
    r = earth.above_surface("state: the radius", math.hypot(*position))
    momentum = np.cross(position, velocity)
    h = math.hypot(*momentum)
    e_cos, e_sin = h * h / (earth.mu * r) - 1, h * (position @ velocity) / (earth.mu * r)
    e, inverse_a = math.hypot(e_cos, e_sin), 2 / r - velocity @ velocity / earth.mu
    if not (e < 1 and inverse_a > 0):
        raise ValueError(f"state must lie on an ellipse, but its eccentricity is {e:g}")

    tilt = math.hypot(momentum[0], momentum[1])
    inclination = math.atan2(tilt, momentum[2])
    raan = math.atan2(momentum[0], -momentum[1]) if tilt > _NEGLIGIBLE * h else 0.0
    node, beyond = _plane(inclination, raan)
    latitude = math.atan2(position @ beyond, position @ node)
    true = math.atan2(e_sin, e_cos) if e > _NEGLIGIBLE else latitude
    angles = np.array([raan, latitude - true, true_to_mean(true, e)]) % math.tau
    angles[angles > math.tau - _NEGLIGIBLE] = 0.0
    return np.array([1 / inverse_a, e, inclination, *angles])

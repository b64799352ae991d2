"""An ideal GPS constellation, Walker 55°: 24/6/1, and what a receiver in orbit sees of it."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reproduce.base.arguments import Array, array, finite
from reproduce.orbit import kepler_states
from reproduce.orbit.frames import stack_of

RADIUS = 26_559_700.0  # m
INCLINATION = math.radians(55)
PLANES, SATELLITES = 6, 24
WAVELENGTH = 299_792_458 / 1575.42e6  # of the L1 carrier, m


def gps_positions(times: ArrayLike) -> Array:
    """Inertial positions of the 24 satellites, m, of shape (len(times), 24, 3).

    Parameters
    ----------
    times : s; at zero the first satellite is on the x axis.

    Examples
    --------
    >>> float(gps_positions([0.0])[0, 0, 0])
    26559700.0
    """
    times = array("times", times, (None,))
    orbits = [
        [RADIUS, 0, INCLINATION, math.tau * plane / PLANES, 0, math.tau * slot / SATELLITES]
        for plane in range(PLANES)
        for slot in range(plane, SATELLITES, PLANES)
    ]
    return np.stack([kepler_states(orbit, times)[:, :3] for orbit in orbits], axis=1)


def in_view(position: ArrayLike, satellites: ArrayLike, mask: float) -> NDArray[np.bool_]:
    """Which satellites stand more than `mask` above the receiver's local horizontal.

    Parameters
    ----------
    position : of the receiver, m, of shape (3,) or (times, 3).
    satellites : m, of shape (count, 3) or (times, count, 3).
    mask : the least elevation, rad.

    Examples
    --------
    >>> in_view([7e6, 0, 0], [[2.6e7, 0, 0], [0, 2.6e7, 0]], mask=0.1).tolist()
    [True, False]
    """
    up = stack_of("position", position, 3)[..., None, :]
    sight = stack_of("satellites", satellites, 3) - up
    lengths = np.sqrt(np.vecdot(up, up) * np.vecdot(sight, sight))
    return np.asarray(np.vecdot(up, sight) > math.sin(finite("mask", mask)) * lengths)

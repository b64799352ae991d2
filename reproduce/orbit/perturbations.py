"""The accelerations of a spacecraft in low orbit: two-body gravity, J2 and drag.

The compiled kernels take and return plain numbers, in inertial axes with z to the pole, so that
other compiled loops can call them. They check nothing; `perturbing_acceleration` does.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from reproduce.base.arguments import Array, non_negative
from reproduce.base.compiled import compiled
from reproduce.orbit.earth import EARTH, Earth
from reproduce.orbit.frames import stack_of

__all__ = [
    "ATMOSPHERE",
    "EARTH_ROTATION",
    "air_density",
    "drag_acceleration",
    "j2_acceleration",
    "local_j2",
    "perturbing_acceleration",
    "total_acceleration",
]

Triple = tuple[float, float, float]

EARTH_ROTATION = 7.292115e-5  #: rad/s; the air turns with the Earth

#: Base altitude (km), density there (kg/m³) and scale height (km) of each band.
#: Vallado, Fundamentals of Astrodynamics and Applications, table 8-4.
ATMOSPHERE = np.array(
    [
        [0, 1.225, 7.249],
        [25, 3.899e-2, 6.349],
        [30, 1.774e-2, 6.682],
        [40, 3.972e-3, 7.554],
        [50, 1.057e-3, 8.382],
        [60, 3.206e-4, 7.714],
        [70, 8.770e-5, 6.549],
        [80, 1.905e-5, 5.799],
        [90, 3.396e-6, 5.382],
        [100, 5.297e-7, 5.877],
        [110, 9.661e-8, 7.263],
        [120, 2.438e-8, 9.473],
        [130, 8.484e-9, 12.636],
        [140, 3.845e-9, 16.149],
        [150, 2.070e-9, 22.523],
        [180, 5.464e-10, 29.740],
        [200, 2.789e-10, 37.105],
        [250, 7.248e-11, 45.546],
        [300, 2.418e-11, 53.628],
        [350, 9.518e-12, 53.298],
        [400, 3.725e-12, 58.515],
        [450, 1.585e-12, 60.828],
        [500, 6.967e-13, 63.822],
        [600, 1.454e-13, 71.835],
        [700, 3.614e-14, 88.667],
        [800, 1.170e-14, 124.64],
        [900, 5.245e-15, 181.05],
        [1000, 3.019e-15, 268.00],
    ]
)


class Forces(NamedTuple):
    """What acts on one spacecraft: the constants of an `Earth`, and Cd·area/mass in m²/kg."""

    mu: float
    radius: float
    j2: float
    ballistic: float


@compiled
def air_density(altitude: float) -> float:
    """Density in kg/m³ at an altitude in m above a spherical Earth, exponential in each band."""
    kilometres, band = altitude / 1000, len(ATMOSPHERE) - 1
    while band > 0 and kilometres < ATMOSPHERE[band, 0]:
        band -= 1
    return ATMOSPHERE[band, 1] * math.exp((ATMOSPHERE[band, 0] - kilometres) / ATMOSPHERE[band, 2])


@compiled
def j2_acceleration(x: float, y: float, z: float, mu: float, radius: float, j2: float) -> Triple:
    """The pull of the equatorial bulge, m/s²."""
    r2 = x * x + y * y + z * z
    strength = -1.5 * j2 * mu * radius * radius / (r2 * r2 * math.sqrt(r2))
    outward = strength * (1 - 5 * z * z / r2)
    return outward * x, outward * y, (outward + 2 * strength) * z


@compiled
def local_j2(
    position: Triple, inclination: float, angle: float, mu: float, radius: float, j2: float
) -> Triple:
    """The same in the axes of a chief that is `angle` past its ascending node.

    `position` is from the Earth's centre, so the chief itself is at (r, 0, 0).
    """
    c, s, ci, si = math.cos(angle), math.sin(angle), math.cos(inclination), math.sin(inclination)
    x, y, z = position
    nodal, across = x * c - y * s, x * s + y * c
    nodal, y, z = j2_acceleration(nodal, across * ci - z * si, across * si + z * ci, mu, radius, j2)
    across = y * ci + z * si
    return nodal * c + across * s, across * c - nodal * s, z * ci - y * si


@compiled
def drag_acceleration(
    x: float, y: float, z: float, vx: float, vy: float, vz: float, radius: float, ballistic: float
) -> Triple:
    """Drag, m/s², where `ballistic` is Cd·area/mass in m²/kg."""
    if ballistic == 0:
        return 0.0, 0.0, 0.0
    wx, wy = vx + EARTH_ROTATION * y, vy - EARTH_ROTATION * x
    density = air_density(math.sqrt(x * x + y * y + z * z) - radius)
    braking = -0.5 * ballistic * density * math.sqrt(wx * wx + wy * wy + vz * vz)
    return braking * wx, braking * wy, braking * vz


@compiled
def total_acceleration(
    x: float,
    y: float,
    z: float,
    vx: float,
    vy: float,
    vz: float,
    mu: float,
    radius: float,
    j2: float,
    ballistic: float,
) -> Triple:
    """Two-body gravity, J2 and drag together, m/s²."""
    r2 = x * x + y * y + z * z
    central = -mu / (r2 * math.sqrt(r2))
    jx, jy, jz = j2_acceleration(x, y, z, mu, radius, j2)
    dx, dy, dz = drag_acceleration(x, y, z, vx, vy, vz, radius, ballistic)
    return central * x + (jx + dx), central * y + (jy + dy), central * z + (jz + dz)


@compiled
def acceleration_under(
    forces: Forces, x: float, y: float, z: float, vx: float, vy: float, vz: float
) -> Triple:
    """The same with the constants as one argument, since numba cannot spread a named tuple."""
    mu, radius, j2, ballistic = forces
    return total_acceleration(x, y, z, vx, vy, vz, mu, radius, j2, ballistic)


def perturbing_acceleration(
    state: ArrayLike, earth: Earth = EARTH, ballistic: float = 0.0
) -> Array:
    """J2 and drag in inertial components, m/s², of shape (3,) or (..., 3).

    Parameters
    ----------
    state : inertial position and velocity, m and m/s, of shape (6,) or (..., 6).
    earth : the central body; one with `j2=0` leaves drag alone.
    ballistic : Cd·area/mass, m²/kg; zero leaves J2 alone.

    Examples
    --------
    >>> perturbing_acceleration([7e6, 0, 0, 0, 7546, 0]).round(4).tolist()  # over the equator
    [-0.011, 0.0, 0.0]
    """
    state, ballistic = stack_of("state", state, 6), non_negative("ballistic", ballistic)
    lowest = np.linalg.norm(state[..., :3], axis=-1).min(initial=earth.radius)
    earth.above_surface("state: the radius", lowest)
    rows, shape = state.reshape(-1, 6).tolist(), (*state.shape[:-1], 3)
    bulge = [j2_acceleration(x, y, z, earth.mu, earth.radius, earth.j2) for x, y, z, *_ in rows]
    air = [
        drag_acceleration(x, y, z, vx, vy, vz, earth.radius, ballistic)
        for x, y, z, vx, vy, vz in rows
    ]
    return np.add(bulge, air).reshape(shape)

"""The paper's model: a circular chief, with gravity's nonlinear part and J2 as disturbances."""

import math

import numpy as np
from numpy.typing import ArrayLike

from reproduce.base.arguments import Array, array, finite, positive
from reproduce.orbit import (
    EARTH,
    Earth,
    elements_to_state,
    inertial_to_relative,
    kepler_states,
    local_axes,
    perturbing_acceleration,
    propagate,
)
from reproduce.orbit.elements import checked_elements
from reproduce.orbit.perturbations import local_j2

__all__ = [
    "B",
    "differential_gravity",
    "differential_j2",
    "differential_perturbation",
    "frame_matrix",
    "holding_thrust",
    "kepler_reference",
]

B = np.eye(6, 3, k=-3)  #: thrust, J2 and drag all enter as accelerations


def frame_matrix(n: float) -> Array:
    """The paper's 6×6 `A` (eq. 5): the turning frame alone, with all of gravity left to `F`."""
    n = positive("the mean motion n", n)
    A = np.eye(6, k=3)
    A[3, 0] = A[4, 1] = n**2
    A[3, 4], A[4, 3] = 2 * n, -2 * n
    return A


def differential_gravity(radius: float, position: Array, earth: Earth = EARTH) -> Array:
    """The lower half of the paper's `F` (eq. 6), m/s², at offsets of shape (3,) or (..., 3)."""
    centre = np.array([radius, 0.0, 0.0])
    outward = position + centre
    cubed = np.vecdot(outward, outward)[..., None] ** 1.5
    return earth.mu * (centre / radius**3 - outward / cubed)


def differential_j2(
    radius: float,
    inclination: float,
    argument_of_latitude: float,
    offset: ArrayLike,
    earth: Earth = EARTH,
) -> Array:
    """J2 on the deputy minus J2 on the chief, m/s², in the chief's frame (Fang and Sun, eq. 7).

    Nothing is linearised, so the offset may be of any size.

    Parameters
    ----------
    radius : the chief's present distance from the Earth's centre, m.
    inclination : of the chief's orbit, rad.
    argument_of_latitude : the chief's angle from its ascending node, rad.
    offset : radial, along-track and normal offset of the deputy, m.
    earth : the central body.

    Examples
    --------
    >>> above = differential_j2(7e6, 0.0, 0.0, [1000, 0, 0])  # the bulge pulls it less
    >>> round(1e6 * float(above[0]), 2)
    6.26
    """
    chief = np.array([earth.above_surface("radius", radius), 0.0, 0.0])
    i, u = finite("inclination", inclination), finite("argument_of_latitude", argument_of_latitude)
    if not 0 <= i <= math.pi:
        raise ValueError(f"inclination must lie between 0 and π radians, not {i:g}")
    deputy = chief + array("offset", offset, (3,))
    earth.above_surface("offset: the deputy's radius", math.hypot(*deputy))

    def pull(position: Array) -> Array:
        x, y, z = position.tolist()
        return np.array(local_j2((x, y, z), i, u, earth.mu, earth.radius, earth.j2))

    return pull(deputy) - pull(chief)


def kepler_reference(
    chief_elements: ArrayLike, deputy_elements: ArrayLike, times: ArrayLike, earth: Earth = EARTH
) -> Array:
    """The paper's X_d: the relative states of two unperturbed orbits at `times`."""
    chief = kepler_states(checked_elements("chief_elements", chief_elements, earth), times, earth)
    deputy = checked_elements("deputy_elements", deputy_elements, earth)
    return inertial_to_relative(chief, kepler_states(deputy, times, earth))


def differential_perturbation(
    chief: ArrayLike,
    deputy: ArrayLike,
    earth: Earth = EARTH,
    ballistics: tuple[float, float] = (0.0, 0.0),
) -> Array:
    """J2 and drag on the deputy minus those on the chief, m/s², in the chief's frame.

    Parameters
    ----------
    chief, deputy : inertial states, of shape (6,) or (..., 6).
    earth : the central body; one with `j2=0` leaves drag alone.
    ballistics : Cd·area/mass of the chief and of the deputy, m²/kg.
    """
    on_chief = perturbing_acceleration(chief, earth, ballistics[0])
    on_deputy = perturbing_acceleration(deputy, earth, ballistics[1])
    return np.vecdot(local_axes(chief), (on_deputy - on_chief)[..., None, :])


def holding_thrust(
    chief_elements: ArrayLike, deputy_elements: ArrayLike, times: ArrayLike, earth: Earth = EARTH
) -> Array:
    """The thrust, m/s², that holds the paper's X_d exactly, beside a chief that itself feels J2.

    It opposes the differential J2, and also what J2 does to the chief's radius and frame, which
    equation 13 leaves out. It has the shape (len(times), 3), in the chief's frame.

    Parameters
    ----------
    chief_elements, deputy_elements : osculating at t = 0; m and rad.
    times : s.
    earth : the central body.

    Examples
    --------
    >>> chief, ahead = [7e6, 0, 1.7, 0, 0, 0], [7e6, 0, 1.7, 0, 0, 1000 / 7e6]
    >>> holding_thrust(chief, ahead, [0, 600]).shape
    (2, 3)
    """
    start = elements_to_state(checked_elements("chief_elements", chief_elements, earth), earth)
    h = 2.0  # s; rounding and truncation then both leave about 1e-9 m/s² in a low orbit
    around = np.add.outer([-h, 0, h], array("times", times, (None,)))
    chief = propagate(start, around.ravel(), earth).reshape(3, -1, 6)
    planned = kepler_reference(chief_elements, deputy_elements, around, earth)[..., :3]
    axes = local_axes(chief)
    offset = np.vecdot(axes.mT, planned[..., None, :])  # in inertial axes
    needed = np.vecdot(axes[1], np.diff(offset, 2, axis=0)[0, :, None]) / h**2
    deputy = chief[1] + np.pad(offset[1], ((0, 0), (0, 3)))
    radii = np.linalg.norm(chief[1, :, :3], axis=1)
    gravity = [differential_gravity(*each, earth) for each in zip(radii, planned[1], strict=True)]
    return needed - np.array(gravity) - differential_perturbation(chief[1], deputy, earth)

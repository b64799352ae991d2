"""The controller and the observer of one spacecraft, for one state or for a batch of them.

The last axis of every array holds the components; any axes before it count runs and broadcast.
An observer's state is the estimated position p̂ followed by the auxiliary velocity z. To start it
at a known state, give it that state.
"""

import numpy as np
from numpy.typing import ArrayLike

from reproduce.base.arguments import Array, array, finite, positive
from reproduce.orbit.earth import EARTH, Earth
from reproduce.papers.grotli import equations
from reproduce.papers.grotli.equations import ZERO, Frame, Vector
from reproduce.papers.grotli.gains import admissible


def _vectors(name: str, value: ArrayLike, count: int = 1) -> list[Vector]:
    values = array(name, value)
    if values.shape[-1:] != (3 * count,):
        raise ValueError(f"{name} must have {3 * count} entries on its last axis: {values.shape}")
    parts = np.moveaxis(values, -1, 0)
    return [(parts[k], parts[k + 1], parts[k + 2]) for k in range(0, 3 * count, 3)]


def _joined(*vectors: Vector) -> Array:
    parts = np.broadcast_arrays(*(part for vector in vectors for part in vector))
    return array("the result for this position", np.stack(parts, axis=-1))


def _checked(frame: Frame) -> Frame:
    radius = array("the frame's radius", frame.radius)
    if (radius <= 0).any():
        raise ValueError("the frame's radius must be positive")
    rate = array("the frame's rate", frame.rate)
    change = array("the frame's rate_change", frame.rate_change)
    return Frame(radius, rate, change, positive("the frame's mu", frame.mu))


def orbit_frame(a: float, e: float, true_anomaly: ArrayLike, earth: Earth = EARTH) -> Frame:
    """The frame of a Kepler orbit, at one true anomaly or at an array of them.

    Parameters
    ----------
    a, e : semi-major axis, m, and eccentricity.
    true_anomaly : rad.

    Examples
    --------
    >>> float(orbit_frame(2e7, 0.5, 0.0).radius)
    10000000.0
    """
    a, e = positive("the semi-major axis a", a), finite("the eccentricity e", e)
    if not 0 <= e < 1:
        raise ValueError(f"the eccentricity e must be at least 0 and below 1, not {e:g}")
    earth.above_surface("the perigee a(1 - e)", a * (1 - e))
    frame: Frame = equations.kepler_frame(earth.mu, a, e, array("true_anomaly", true_anomaly))
    return frame


def control_acceleration(
    gains: ArrayLike,
    frame: Frame,
    position: ArrayLike,
    velocity: ArrayLike,
    reference: ArrayLike,
    reference_acceleration: ArrayLike = ZERO,
) -> Array:
    """The commanded acceleration, m/s² (eq. 16; eq. 20 if `velocity` is the observer's).

    Parameters
    ----------
    gains : (Kp, Kd, lambda_c, kp, kd, lambda_o).
    frame : the frame in which the other arguments are measured.
    position, velocity : (..., 3), m and m/s.
    reference : (..., 6), the desired position and velocity.
    reference_acceleration : (..., 3), the rate of the desired velocity.

    Examples
    --------
    >>> gains, frame = (1.2, 1, 0.3, 8, 10, 0.5), orbit_frame(2e7, 0.5, 0.0)
    >>> control_acceleration(gains, frame, [0, 0, 1], [0, 0, 0], [0] * 6).round(3) + 0
    array([ 0. ,  0. , -1.2])
    """
    place, speed = _vectors("reference", reference, 2)
    target = place, speed, _vectors("reference_acceleration", reference_acceleration)[0]
    (p,), (v,) = _vectors("position", position), _vectors("velocity", velocity)
    return _joined(equations.tracking(admissible("gains", gains), _checked(frame), p, v, target))


def estimated_velocity(gains: ArrayLike, position: ArrayLike, observer: ArrayLike) -> Array:
    """The observer's velocity, m/s, from the measured `position` and its own state (eq. 10).

    Examples
    --------
    >>> estimated_velocity((1.2, 1, 0.3, 8, 10, 0.5), [2, -2, 3], [0] * 6)
    array([ 20., -20.,  30.])
    """
    vectors = *_vectors("position", position), *_vectors("observer", observer, 2)
    return _joined(equations.velocity_estimate(admissible("gains", gains), *vectors))


def observer_rates(
    gains: ArrayLike,
    frame: Frame,
    position: ArrayLike,
    observer: ArrayLike,
    acceleration: ArrayLike,
) -> Array:
    """The time derivative of the observer's state, (..., 6) (eqs. 10 and 11).

    Parameters
    ----------
    gains, frame : as for `control_acceleration`.
    position : (..., 3), the measured position, m.
    observer : (..., 6), the observer's state.
    acceleration : (..., 3), the thrust that is really applied, after any saturation, m/s².
    """
    checked = admissible("gains", gains)
    vectors = *_vectors("position", position), *_vectors("observer", observer, 2)
    thrust = _vectors("acceleration", acceleration)
    return _joined(
        equations.velocity_estimate(checked, *vectors),
        equations.z_rate(checked, _checked(frame), *vectors, *thrust),
    )

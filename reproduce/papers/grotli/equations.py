"""The paper's plant, observer and controllers, written once.

A vector here is a tuple of three components. Each component may be a number, as in the compiled
simulation, or an array with an entry for each run of a batch. Nothing is checked: `law` is the
public door. Forces are divided by the mass throughout.
"""

from typing import Any, NamedTuple

import numpy as np
from numba.extending import register_jitable

from reproduce.orbit.earth import EARTH
from reproduce.papers.grotli.gains import Gains

__all__ = [
    "ZERO",
    "Frame",
    "add",
    "coriolis",
    "following",
    "kepler_frame",
    "loop",
    "natural_terms",
    "tracking",
    "velocity_estimate",
    "z_rate",
]

Vector = tuple[Any, Any, Any]
ZERO = (0.0, 0.0, 0.0)


class Frame(NamedTuple):
    """The turning frame of the reference orbit at one moment.

    Attributes
    ----------
    radius : distance of its origin from the Earth's centre, m.
    rate, rate_change : the first and second derivatives of the true anomaly, rad/s and rad/s².
    mu : gravitational parameter, m³/s².
    """

    radius: Any
    rate: Any
    rate_change: Any
    mu: float = EARTH.mu


@register_jitable
def kepler_frame(mu: float, a: float, e: float, true_anomaly: Any) -> Frame:
    """The frame at a true anomaly of a Kepler orbit (section 3.3)."""
    semi_latus = a * (1 - e * e)
    radius = semi_latus / (1 + e * np.cos(true_anomaly))
    rate = np.sqrt(mu * semi_latus) / (radius * radius)
    return Frame(radius, rate, -2 * mu * e * np.sin(true_anomaly) / radius**3, mu)


@register_jitable
def add(u: Vector, factor: float, v: Vector) -> Vector:
    """u + factor·v."""
    return u[0] + factor * v[0], u[1] + factor * v[1], u[2] + factor * v[2]


@register_jitable
def coriolis(frame: Frame, velocity: Vector) -> Vector:
    """The product Cṗ of eq. 9."""
    return -2 * frame.rate * velocity[1], 2 * frame.rate * velocity[0], 0 * velocity[2]


@register_jitable
def natural_terms(frame: Frame, position: Vector, velocity: Vector) -> Vector:
    """Cṗ + Dp + n(r, p): minus the acceleration of a coasting spacecraft (eq. 9)."""
    x, y, z = position
    r, spin = frame.radius, frame.rate * frame.rate
    squared = (r + x) * (r + x) + y * y + z * z
    pull = frame.mu / (squared * np.sqrt(squared))
    turning = (-spin * x - frame.rate_change * y, -spin * y + frame.rate_change * x, 0 * z)
    gravity = (pull * (r + x) - frame.mu / (r * r), pull * y, pull * z)
    return add(add(coriolis(frame, velocity), 1.0, turning), 1.0, gravity)


@register_jitable
def velocity_estimate(gains: Gains, position: Vector, estimate: Vector, z: Vector) -> Vector:
    """The rate of the estimated position (eq. 10)."""
    return add(z, gains.kd, add(position, -1.0, estimate))


@register_jitable
def z_rate(
    gains: Gains, frame: Frame, position: Vector, estimate: Vector, z: Vector, thrust: Vector
) -> Vector:
    """The rate of the observer's second state (eq. 11)."""
    miss = add(position, -1.0, estimate)
    sliding = add(velocity_estimate(gains, position, estimate, z), -gains.lambda_o, miss)
    return add(add(thrust, -1.0, natural_terms(frame, position, sliding)), gains.kp, miss)


@register_jitable
def tracking(
    gains: Gains,
    frame: Frame,
    position: Vector,
    velocity: Vector,
    target: tuple[Vector, Vector, Vector],
) -> Vector:
    """The thrust of eq. 16, or of eq. 20 if `velocity` is an estimate.

    `target` is the desired position, velocity and acceleration.
    """
    error, rate_error = add(position, -1.0, target[0]), add(velocity, -1.0, target[1])
    cancelled = natural_terms(frame, position, add(target[1], -gains.lambda_c, error))
    return add(add(add(target[2], 1.0, cancelled), -gains.Kp, error), -gains.Kd, rate_error)


@register_jitable
def following(
    gains: Gains,
    leader_gains: Gains,
    frame: Frame,
    position: Vector,
    velocity: Vector,
    leader: Vector,
    offset: tuple[Vector, Vector, Vector],
) -> Vector:
    """The follower's thrust (eq. 32), behind a leader whose own target is the frame's origin.

    `offset` is the desired position, velocity and acceleration relative to the leader. The
    follower adds as much of the leader's feedback as it can work out from the leader's position.
    """
    target = (add(offset[0], 1.0, leader), offset[1], offset[2])
    own = tracking(gains, frame, position, velocity, target)
    return add(add(own, -leader_gains.Kp, leader), -leader_gains.lambda_c, coriolis(frame, leader))


@register_jitable
def loop(size: float, true_anomaly: Any, frame: Frame) -> tuple[Vector, Vector, Vector]:
    """The follower's desired offset (eq. 45), with its first and second derivatives."""
    cos, sin = size * np.cos(true_anomaly), size * np.sin(true_anomaly)
    offset, tangent = (cos, -2 * sin, 0 * cos), (-sin, -2 * cos, 0 * cos)
    inward = add(ZERO, -frame.rate * frame.rate, offset)
    return offset, add(ZERO, frame.rate, tangent), add(inward, frame.rate_change, tangent)

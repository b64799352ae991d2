"""How fast the chief's frame can turn, and the matrices that enclose every such motion."""

import math
from dataclasses import dataclass

import numpy as np

from reproduce.base.arguments import Array, finite
from reproduce.orbit.earth import EARTH, Earth
from reproduce.orbit.kepler import eccentricity, mean_motion

B = np.eye(6, 3, k=-3)
B.setflags(write=False)


def frame_matrix(rate: float, acceleration: float) -> Array:
    """A₁ of eq. 10: a free particle, seen from a frame that turns at ν̇ (rad/s) and ν̈ (rad/s²)."""
    rate, acceleration = finite("rate", rate), finite("acceleration", acceleration)
    A = np.eye(6, k=3)
    A[3] = rate**2, acceleration, 0, 0, 2 * rate, 0
    A[4] = -acceleration, rate**2, 0, -2 * rate, 0, 0
    return A


@dataclass(frozen=True)
class Rates:
    """Bounds on the true anomaly's derivatives: `slowest` ≤ ν̇ ≤ `fastest`, |ν̈| ≤ `acceleration`."""

    slowest: float
    fastest: float
    acceleration: float

    def vertices(self) -> Array:
        """Six matrices whose convex hull holds A₁ all round the orbit.

        The first four are the corners of the box in (ν̇, ν̈). But A₁ also holds ν̇², which sags
        below its chord, so the last two stand where the tangents at the ends of that arc meet.
        """
        sides = -self.acceleration, self.acceleration
        rates = self.slowest, self.fastest, (self.slowest + self.fastest) / 2
        matrices = np.array([frame_matrix(rate, side) for rate in rates for side in sides])
        matrices[4:, [3, 4], [0, 1]] = self.slowest * self.fastest
        return matrices


def rate_bounds(a: float, e: float, earth: Earth = EARTH) -> Rates:
    """The exact range of ν̇ and ν̈ on a Kepler orbit (Lim, Kim and Ahn, Assumption 3.1).

    Parameters
    ----------
    a, e : the chief's semi-major axis, m, and eccentricity.
    earth : the central body.

    Examples
    --------
    >>> rates = rate_bounds(26_560e3, 1 / 3)  # apogee twice as far out as perigee
    >>> round(rates.fastest / rates.slowest, 9)
    4.0
    """
    n, e = mean_motion(a, earth), eccentricity(e)
    earth.above_surface("the perigee radius a(1 − e)", a * (1 - e))
    scale = n / (1 - e * e) ** 1.5
    cosine = 6 * e / (1 + math.sqrt(1 + 48 * e * e))  # of the anomaly at which |ν̈| peaks
    peak = 2 * e * scale**2 * (1 + e * cosine) ** 3 * math.sqrt(1 - cosine**2)
    return Rates(scale * (1 - e) ** 2, scale * (1 + e) ** 2, peak)

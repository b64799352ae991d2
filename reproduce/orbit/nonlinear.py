"""What HCW leaves out about a circular orbit: the part of gravity that is not linear."""

import math

import numpy as np
from numpy.typing import ArrayLike

from reproduce.base.arguments import Array, array, positive
from reproduce.base.compiled import compiled


@compiled
def gravity_excess(x: float, y: float, z: float, radius: float) -> float:
    """(r/d)³ − 1, for a chief at the radius r and a deputy at d from the Earth's centre.

    It is computed without subtracting two numbers that are nearly equal.
    """
    return math.expm1(-1.5 * math.log1p((2 * radius * x + x * x + y * y + z * z) / radius**2))


def gravity_remainder(n: float, radius: float, position: ArrayLike) -> Array:
    """The exact relative acceleration minus HCW's, m/s² (Bando and Ichikawa, eq. 4).

    Parameters
    ----------
    n : mean motion of the chief, rad/s.
    radius : radius of the chief's circular orbit, m.
    position : radial, along-track and normal offset of the deputy, m.
    """
    n, radius = positive("the mean motion n", n), positive("radius", radius)
    x, y, z = array("position", position, (3,))
    excess = gravity_excess(x, y, z, radius)
    return -(n**2) * np.array([3 * x + (radius + x) * excess, y * excess, z * excess])

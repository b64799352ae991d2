"""What HCW leaves out about a circular orbit: the part of gravity that is not linear."""

import numpy as np
from numpy.typing import ArrayLike

from reproduce.arguments import Array, array, positive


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
    # (R₀/R)³ − 1, without subtracting two numbers that are nearly equal.
    excess = np.expm1(-1.5 * np.log1p((2 * radius * x + x * x + y * y + z * z) / radius**2))
    return -(n**2) * np.array([3 * x + (radius + x) * excess, y * excess, z * excess])

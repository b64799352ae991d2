"""How spacecraft move.

A relative state is `[x, y, z, vx, vy, vz]`: radial, along-track and orbit normal; deputy minus
chief; velocity as seen in the rotating frame. Units are SI and radians.
"""

from reproduce.orbit.earth import EARTH, Earth
from reproduce.orbit.hcw import (
    IN_PLANE,
    OUT_OF_PLANE,
    hcw_matrices,
    hcw_transition,
    natural_motion,
)
from reproduce.orbit.kepler import mean_motion
from reproduce.orbit.nonlinear import gravity_remainder

__all__ = [
    "EARTH",
    "IN_PLANE",
    "OUT_OF_PLANE",
    "Earth",
    "gravity_remainder",
    "hcw_matrices",
    "hcw_transition",
    "mean_motion",
    "natural_motion",
]

"""The numbers of the paper's example (section 5), in SI units."""

import math

from reproduce.base.arguments import Array, positive
from reproduce.orbit.earth import Earth
from reproduce.orbit.hcw import IN_PLANE, natural_motion

__all__ = [
    "CONTINUOUS_Q",
    "EARTH",
    "FINAL_SIZE",
    "FIRST_SIZE",
    "NORMAL_SIZE",
    "OBSERVER_Q",
    "PERIOD",
    "PULSE_Q",
    "PULSE_WIDTH",
    "RADIUS",
    "N",
    "ellipse",
    "tolerances",
]

EARTH = Earth(mu=398601e9, radius=6378e3, j2=0.0)  #: Table 1
RADIUS = EARTH.radius + 400e3
N = 1.1291e-3  #: the printed rate, which Table 1's radius does not quite give
PERIOD = 2 * math.pi / N

FIRST_SIZE, FINAL_SIZE = 50e3, 5e3  #: radial semi-axes of the two ellipses
NORMAL_SIZE = 10e3  #: the first orbit's amplitude out of the plane; the final one is flat

CONTINUOUS_Q, PULSE_Q, OBSERVER_Q = 1e-7, 1e-5, 1e-7
PULSE_WIDTH = PERIOD / 30


def tolerances(final_size: float = FINAL_SIZE) -> tuple[float, float]:
    """The stopping rule: 10⁻⁵ of the final ellipse's least radius and of its least speed."""
    position = 1e-5 * positive("final_size", final_size)
    return position, N * position


def ellipse(size: float, phase: float) -> Array:
    """The in-plane state at `phase` on a centred ellipse whose radial semi-axis is `size`."""
    return natural_motion(N, 0.0, a=size, alpha=phase)[IN_PLANE]

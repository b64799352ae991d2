"""What the law acts on: exact relative motion (eq. 2), and an error inside the saturation."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from reproduce.base.arguments import Array, array, non_negative, positive
from reproduce.base.compiled import compiled
from reproduce.base.errors import unknown
from reproduce.orbit.earth import EARTH
from reproduce.orbit.nonlinear import gravity_excess
from reproduce.orbit.perturbations import Triple

_PATTERNS = ("fixed", "sine", "outward", "opposing")
_FIXED, _SINE, _OUTWARD, _OPPOSING = range(4)


class ErrorNumbers(NamedTuple):
    """The fields of an `Uncertainty` as compiled code takes them: the pattern by its place."""

    c1: float
    c2: float
    x: float
    y: float
    z: float
    pattern: float


@dataclass(frozen=True)
class Uncertainty:
    """An error g in the command, as a fraction of each axis's limit, of size c₁s + c₂s².

    Parameters
    ----------
    bound : (c₁, c₂), where s = ‖x‖∞ takes the largest entry of the state in m and m/s.
    direction : where g points; its length does not matter.
    pattern : "fixed", or "sine" for the same times a sine with a period of one minute.
        "outward" points away from the chief instead, and "opposing" against the law's command.
    """

    bound: ArrayLike
    direction: ArrayLike = (1.0, 1.0, 1.0)
    pattern: str = "fixed"

    def __post_init__(self) -> None:
        bound = [non_negative("bound", c) for c in array("bound", self.bound, (2,))]
        direction = array("direction", self.direction, (3,))
        length = positive("the length of direction", np.linalg.norm(direction))
        if self.pattern not in _PATTERNS:
            raise ValueError(unknown("pattern", str(self.pattern), _PATTERNS))
        object.__setattr__(self, "bound", tuple(bound))
        object.__setattr__(self, "direction", tuple((direction / length).tolist()))

    @property
    def numbers(self) -> ErrorNumbers:
        """The fields in order, as compiled code takes them."""
        fields = [self.bound, self.direction, _PATTERNS.index(self.pattern)]
        return ErrorNumbers(*np.hstack(fields).tolist())


CERTAIN = Uncertainty((0.0, 0.0))


@compiled
def error_at(t: float, x: Array, low_gain: Triple, uncertainty: ErrorNumbers) -> Triple:
    """The three entries of g. `uncertainty` is `Uncertainty.numbers`."""
    gx, gy, gz, pattern = uncertainty.x, uncertainty.y, uncertainty.z, uncertainty.pattern
    s = 0.0
    for entry in x:
        s = max(s, abs(entry))
    size = s * (uncertainty.c1 + uncertainty.c2 * s)
    if pattern == _SINE:
        size *= math.sin(math.tau * t / 60)
    elif pattern == _OUTWARD:
        gx, gy, gz = x[0], x[1], x[2]
    elif pattern == _OPPOSING:
        gx, gy, gz = -low_gain[0], -low_gain[1], -low_gain[2]
    size /= max(math.sqrt(gx * gx + gy * gy + gz * gz), 1e-150)
    return size * gx, size * gy, size * gz


def orbit_radius(n: float) -> float:
    """The radius of the circular Earth orbit whose mean motion is `n`, m."""
    radius = (EARTH.mu / positive("the mean motion n", n) ** 2) ** (1 / 3)
    if radius < EARTH.radius:
        raise ValueError(f"the mean motion n of {n:g} rad/s belongs to an orbit inside the Earth")
    return float(radius)


@compiled
def coasting_at(x: Array, n: float, radius: float) -> Triple:
    """The acceleration without thrust: eq. 2, or its linear form, eq. 3, if `radius` is zero."""
    ax, ay = 2 * n * x[4], -2 * n * x[3]
    if radius == 0:
        return ax + 3 * n * n * x[0], ay, -n * n * x[2]
    pull = n * n * gravity_excess(x[0], x[1], x[2], radius)  # μρ − n²
    return ax - pull * (radius + x[0]), ay - pull * x[1], -(n * n + pull) * x[2]

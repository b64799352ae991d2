"""Thrusters that saturate axis by axis."""

import numpy as np
from numpy.typing import ArrayLike

from reproduce.arguments import Array, array


def axis_limits(limits: ArrayLike) -> Array:
    """Three positive accelerations, m/s². One number serves all three axes."""
    bounds = array("limits", limits)
    if bounds.shape not in ((), (3,)) or bounds.min() <= 0:
        raise ValueError(f"limits must be one positive acceleration or three, not {limits!r}")
    return np.ones(3) * bounds

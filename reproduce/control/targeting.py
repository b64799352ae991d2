"""Rendezvous by two impulses: one to aim at the chief, and one to stop there."""

import numpy as np
from numpy.typing import ArrayLike

from reproduce.base.arguments import Array, array, positive
from reproduce.orbit.hcw import hcw_transition

# Within about this angle of a singular time, in radians, the impulse would throw the deputy ten
# thousand times its offset away, where the linear model says nothing.
_NEAR_SINGULAR = 1e-4
_MOTIONS = {"in the orbit's plane": slice(0, 2), "out of the orbit's plane": slice(2, 3)}


def two_impulse(n: float, state: ArrayLike, time: float) -> tuple[Array, Array]:
    """The impulses, now and after `time`, that leave the deputy at rest at the chief, m/s.

    Parameters
    ----------
    n : mean motion of the chief, rad/s.
    state : the deputy's relative state before the first impulse, m and m/s.
    time : duration of the coast between the impulses, s.

    Raises
    ------
    ValueError
        At a singular time, when the first impulse cannot steer the end of the coast. For an offset
        in the plane these are the whole orbits and the roots of tan(nt/2) = 3nt/8; for an offset
        out of it, every half orbit. A deputy in the chief's plane may thus take half an orbit.

    Examples
    --------
    >>> first, second = two_impulse(0.001, [0, -1000, 0, 0, 0, 0], time=np.pi / 0.001)
    >>> round(float(first[0]), 6), round(float(second[0]), 6)  # two pushes towards the Earth
    (-0.25, -0.25)
    """
    n, time = positive("the mean motion n", n), positive("time", time)
    start = array("state", state, (6,))
    position, transition = start[:3], hcw_transition(n, time)
    miss, reach = transition[:3, :3] @ position, transition[:3, 3:]
    departure = np.zeros(3)
    for motion, axes in _MOTIONS.items():
        if not position[axes].any():
            continue
        weakest = np.linalg.svd(reach[axes, axes], compute_uv=False)[-1]
        if weakest < _NEAR_SINGULAR * min(time, 1 / n):
            raise ValueError(
                f"time of {time:g} s ({n * time / (2 * np.pi):.5g} orbits) is singular: no impulse "
                f"can steer where a coast of this length ends {motion}; choose another time"
            )
        departure[axes] = -np.linalg.solve(reach[axes, axes], miss[axes])
    arrival = transition[3:] @ np.concatenate([position, departure])
    impulses = departure - start[3:], -arrival
    if not np.isfinite(impulses).all():
        raise ValueError(f"time of {time:g} s is too short for this state: the impulses overflow")
    return impulses

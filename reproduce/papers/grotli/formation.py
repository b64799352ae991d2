"""The description of a leader, a follower and their reference orbit."""

from dataclasses import dataclass

import numpy as np

from reproduce.base.arguments import Array, array, finite, non_negative, positive
from reproduce.orbit.earth import EARTH, Earth
from reproduce.papers.grotli.disturbances import Disturbance
from reproduce.papers.grotli.gains import Gains, as_gains
from reproduce.papers.grotli.law import orbit_frame

_UNDISTURBED = Disturbance()


@dataclass(frozen=True)
class Craft:
    """One spacecraft. Both of its states are measured from the origin of the reference frame.

    Attributes
    ----------
    gains : (Kp, Kd, lambda_c, kp, kd, lambda_o), which must meet the paper's conditions.
    mass : kg.
    start : the first position and velocity, m and m/s.
    observer : the observer's first p̂ and z.
    disturbance : the force that the controller does not know.
    any_gains : allow gains that break those conditions, and may make the loop unstable.
    """

    gains: Gains
    mass: float
    start: tuple[float, ...]
    observer: tuple[float, ...]
    disturbance: Disturbance = _UNDISTURBED
    any_gains: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "gains", as_gains("gains", self.gains, self.any_gains))
        object.__setattr__(self, "mass", positive("mass", self.mass))
        for name in ("start", "observer"):
            object.__setattr__(self, name, tuple(array(name, getattr(self, name), (6,)).tolist()))


@dataclass(frozen=True)
class Formation:
    """A leader that holds the frame's origin, and a follower that loops round it (eq. 45).

    Attributes
    ----------
    a, e, true_anomaly : the reference orbit, m, and the place on it at t = 0, rad.
    loop_size : the radial semi-axis of the follower's loop, m; the other is twice as long.
    """

    leader: Craft
    follower: Craft
    a: float
    e: float
    true_anomaly: float = 0.0
    loop_size: float = 10.0
    earth: Earth = EARTH

    def __post_init__(self) -> None:
        for name in ("a", "e", "true_anomaly"):
            object.__setattr__(self, name, finite(name, getattr(self, name)))
        object.__setattr__(self, "loop_size", non_negative("loop_size", self.loop_size))
        orbit_frame(self.a, self.e, self.true_anomaly, self.earth)

    @property
    def start(self) -> Array:
        """Position, velocity, p̂ and z of the leader, then of the follower, then the anomaly."""
        lead, follow = self.leader, self.follower
        states = *lead.start, *lead.observer, *follow.start, *follow.observer
        return np.array([*states, self.true_anomaly])

    @property
    def edges(self) -> Array:
        """The times at which the force on either spacecraft jumps, in order."""
        return np.union1d(self.leader.disturbance.edges, self.follower.disturbance.edges)

"""Wang and Duan, "Robust global stabilization of spacecraft rendezvous system via gain scheduling".

The law drives a relative state `[x, y, z, vx, vy, vz]` to rest at the origin, with a separate limit
on the acceleration along each axis.
"""

from reproduce.papers.wang.flight import Approach, Rendezvous, approach, attempt, rendezvous
from reproduce.papers.wang.law import Law, Schedule, scheduled_gamma
from reproduce.papers.wang.piecewise import PiecewiseLaw, fly_piecewise, piecewise_law
from reproduce.papers.wang.plant import Uncertainty, coasting_at, orbit_radius
from reproduce.papers.wang.sampled import fly_sampled

__all__ = [
    "Approach",
    "Law",
    "PiecewiseLaw",
    "Rendezvous",
    "Schedule",
    "Uncertainty",
    "approach",
    "attempt",
    "coasting_at",
    "fly_piecewise",
    "fly_sampled",
    "orbit_radius",
    "piecewise_law",
    "rendezvous",
    "scheduled_gamma",
]

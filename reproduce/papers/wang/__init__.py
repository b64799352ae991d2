"""Wang and Duan, "Robust global stabilization of spacecraft rendezvous system via gain scheduling".

The law drives a relative state `[x, y, z, vx, vy, vz]` to rest at the origin, with a separate limit
on the acceleration along each axis.
"""

from reproduce.papers.wang.flight import Approach, Rendezvous, approach, rendezvous
from reproduce.papers.wang.law import Law, Schedule, scheduled_gamma
from reproduce.papers.wang.plant import Uncertainty

__all__ = [
    "Approach",
    "Law",
    "Rendezvous",
    "Schedule",
    "Uncertainty",
    "approach",
    "rendezvous",
    "scheduled_gamma",
]

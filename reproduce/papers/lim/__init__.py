"""Lim, Kim and Ahn, "Finite-gain L∞ stabilization of satellite formation flying with input
saturation".

States and matrices are in the book's order, `[x, y, z, vx, vy, vz]`. Inputs and their limits are
accelerations.
"""

from reproduce.papers.lim.certificate import Design, design
from reproduce.papers.lim.law import Law, certified_level, gravity
from reproduce.papers.lim.polytope import Rates, frame_matrix, rate_bounds
from reproduce.papers.lim.simulation import Flight, simulate

__all__ = [
    "Design",
    "Flight",
    "Law",
    "Rates",
    "certified_level",
    "design",
    "frame_matrix",
    "gravity",
    "rate_bounds",
    "simulate",
]

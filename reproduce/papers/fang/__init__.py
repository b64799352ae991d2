"""Fang and Sun, "Composite disturbance attenuation based saturated control for maintenance of low
Earth orbit (LEO) formations".

The paper's master is the chief and its slaves are deputies. An error is the deputy's relative
state minus its reference.
"""

from reproduce.papers.fang.design import Design, composite_design, saturated_design
from reproduce.papers.fang.flight import Flight, keep_formation
from reproduce.papers.fang.law import CompositeLaw, Gains
from reproduce.papers.fang.model import differential_j2, kepler_reference
from reproduce.papers.fang.thrust import Plan, best_keeping, minimum_thrust

__all__ = [
    "CompositeLaw",
    "Design",
    "Flight",
    "Gains",
    "Plan",
    "best_keeping",
    "composite_design",
    "differential_j2",
    "keep_formation",
    "kepler_reference",
    "minimum_thrust",
    "saturated_design",
]

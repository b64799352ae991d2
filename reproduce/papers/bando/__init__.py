"""Bando and Ichikawa, "Formation flying by output feedback controllers".

An error is the in-plane `[x, y, vx, vy]` of the deputy minus that of its target orbit. The weights
are Q = q·I and R = 10^r·I.
"""

from reproduce.papers.bando.design import (
    Observer,
    block,
    continuous_gain,
    observer_gain,
    pulse_gain,
    pulse_observer_gain,
)
from reproduce.papers.bando.transfer import (
    ContinuousTransfer,
    History,
    PulseTransfer,
    continuous_transfer,
    pulse_transfer,
)

__all__ = [
    "ContinuousTransfer",
    "History",
    "Observer",
    "PulseTransfer",
    "block",
    "continuous_gain",
    "continuous_transfer",
    "observer_gain",
    "pulse_gain",
    "pulse_observer_gain",
    "pulse_transfer",
]

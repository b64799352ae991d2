"""Grøtli, Panteley, Chaillet and Gravdahl, "Robustness of ISS systems to inputs with limited
moving average: Application to spacecraft formations".

A leader and a follower both manoeuvre about a reference orbit, and measure only positions. The
gains of each are (Kp, Kd, lambda_c, kp, kd, lambda_o): the controller's, then the observer's.
"""

from reproduce.papers.grotli.disturbances import Disturbance, Impact, random_impacts
from reproduce.papers.grotli.equations import Frame
from reproduce.papers.grotli.error_dynamics import error_model
from reproduce.papers.grotli.formation import Craft, Formation
from reproduce.papers.grotli.gains import Gains
from reproduce.papers.grotli.law import (
    control_acceleration,
    estimated_velocity,
    observer_rates,
    orbit_frame,
)
from reproduce.papers.grotli.lyapunov import (
    Certificate,
    certificate,
    leader_certificate,
    observer_certificate,
)
from reproduce.papers.grotli.simulation import Flight, Record, simulate
from reproduce.papers.grotli.worst_energy import worst_window_energy

__all__ = [
    "Certificate",
    "Craft",
    "Disturbance",
    "Flight",
    "Formation",
    "Frame",
    "Gains",
    "Impact",
    "Record",
    "certificate",
    "control_acceleration",
    "error_model",
    "estimated_velocity",
    "leader_certificate",
    "observer_certificate",
    "observer_rates",
    "orbit_frame",
    "random_impacts",
    "simulate",
    "worst_window_energy",
]

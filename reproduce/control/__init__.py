"""Methods of control that belong to no one paper."""

from reproduce.control.convex import SolverFailure, solve_convex
from reproduce.control.fuel import FuelPlan, minimum_fuel
from reproduce.control.integration import Trajectory, integrate
from reproduce.control.iss import bucket_level, guaranteed_radius, tolerable_energy
from reproduce.control.lmi import Certificate, LMIError, PositiveDefinite, solve_lmi
from reproduce.control.moving_window import WindowEnergy, window_energy
from reproduce.control.parametric import parametric_lyapunov
from reproduce.control.pulses import pulse_matrices
from reproduce.control.riccati import Regulator, discrete_lqr, lqr
from reproduce.control.settling import settling_time
from reproduce.control.targeting import two_impulse
from reproduce.control.time_optimal import TimePlan, minimum_time
from reproduce.control.worst_input import WorstCase, worst_case

__all__ = [
    "Certificate",
    "FuelPlan",
    "LMIError",
    "PositiveDefinite",
    "Regulator",
    "SolverFailure",
    "TimePlan",
    "Trajectory",
    "WindowEnergy",
    "WorstCase",
    "bucket_level",
    "discrete_lqr",
    "guaranteed_radius",
    "integrate",
    "lqr",
    "minimum_fuel",
    "minimum_time",
    "parametric_lyapunov",
    "pulse_matrices",
    "settling_time",
    "solve_convex",
    "solve_lmi",
    "tolerable_energy",
    "two_impulse",
    "window_energy",
    "worst_case",
]

"""Methods of control that belong to no one paper."""

from reproduce.control.fuel import FuelPlan, minimum_fuel
from reproduce.control.lmi import Certificate, LMIError, PositiveDefinite, solve_lmi
from reproduce.control.parametric import parametric_lyapunov
from reproduce.control.pulses import pulse_matrices
from reproduce.control.quickest import TimePlan, minimum_time
from reproduce.control.riccati import Regulator, discrete_lqr, lqr
from reproduce.control.targeting import two_impulse

__all__ = [
    "Certificate",
    "FuelPlan",
    "LMIError",
    "PositiveDefinite",
    "Regulator",
    "TimePlan",
    "discrete_lqr",
    "lqr",
    "minimum_fuel",
    "minimum_time",
    "parametric_lyapunov",
    "pulse_matrices",
    "solve_lmi",
    "two_impulse",
]

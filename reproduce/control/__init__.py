"""Methods of control that belong to no one paper."""

from reproduce.control.fuel import FuelPlan, minimum_fuel
from reproduce.control.pulses import pulse_matrices
from reproduce.control.riccati import Regulator, discrete_lqr, lqr

__all__ = [
    "FuelPlan",
    "Regulator",
    "discrete_lqr",
    "lqr",
    "minimum_fuel",
    "pulse_matrices",
]

"""Methods of control that belong to no one paper."""

from reproduce.control.fuel import FuelPlan, minimum_fuel
from reproduce.control.pulses import pulse_matrices
from reproduce.control.riccati import Regulator, discrete_lqr, lqr
from reproduce.control.targeting import two_impulse

__all__ = [
    "FuelPlan",
    "Regulator",
    "discrete_lqr",
    "lqr",
    "minimum_fuel",
    "pulse_matrices",
    "two_impulse",
]

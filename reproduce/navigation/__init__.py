"""Relative navigation by GPS: a constellation, two receivers and an extended Kalman filter.

The signals have no ionosphere, multipath, cycle slips or travel time, and the satellites' orbits
are known exactly. Real receivers will do somewhat worse.
"""

from reproduce.navigation.constellation import gps_positions, in_view
from reproduce.navigation.navigator import Navigation, Scheme, navigate
from reproduce.navigation.signals import Receivers, Signals

__all__ = ["Navigation", "Receivers", "Scheme", "Signals", "gps_positions", "in_view", "navigate"]

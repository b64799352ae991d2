"""Fly control laws on one truth model: scenarios, flights and campaigns.

The laws of the book, their tuning and their ranking are in `reproduce.contest`.
"""

from reproduce.flight.campaigns import campaign
from reproduce.flight.examples import EXAMPLES, example_file
from reproduce.flight.flying import Flight, History, fly
from reproduce.flight.law import Law, LawError, Pulse
from reproduce.flight.scenario import Errors, Scenario
from reproduce.flight.scenario_file import load_scenario

__all__ = [
    "EXAMPLES",
    "Errors",
    "Flight",
    "History",
    "Law",
    "LawError",
    "Pulse",
    "Scenario",
    "campaign",
    "example_file",
    "fly",
    "load_scenario",
]

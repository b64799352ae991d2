"""Scenarios and laws that the tests of flight share."""

import numpy as np

from reproduce.flight import Errors, Scenario

SMALLEST = """\
duration = 5677.0     # s
sample_time = 1.0     # s

[chief]
a = 6878137.0
e = 0.001
inclination_deg = 97.4

[deputy]
start = [100.0, 500.0, 20.0, 0.0, 0.0, 0.0]
target = [0.0, 100.0, 0.0]
max_acceleration = 0.01
"""
ERRORS = Errors(0.1, 1e-3, 5.0, 0.01, 0.02)


def mission(**changes):
    given = {
        "duration": 3000.0,
        "sample_time": 10.0,
        "chief": [6878137.0, 0.001, 1.7, 0.3, 0.5, 0.7],
        "start": [100.0, 500.0, 20.0, 0.0, 0.0, 0.0],
        "target": [0.0, 100.0, 0.0],
        "max_acceleration": 0.01,
        "tolerance": 2.0,
    } | changes
    return Scenario(**({"deadline": 0.7 * given["duration"]} | given))


def spring(t, state, reference):
    error = state - reference
    return -2.5e-5 * error[:, :3] - 1e-2 * error[:, 3:]


def coast(t, state, reference):
    return np.zeros((len(state), 3))

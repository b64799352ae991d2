"""An implicit Runge-Kutta method that solves the saturation exactly at every stage.

The high gain squeezes the whole range of the thrusters into a sliver of the state space. A general
stiff solver linearises the saturation on one side of that sliver, uses the result on the other, and
can then report success on a wrong path. Here only the smooth command is linearised.

The coefficients are those of the L-stable method of order four in Hairer and Wanner, *Solving
Ordinary Differential Equations II*, section IV.6.
"""

import math

import numpy as np

from reproduce.base.arguments import Array
from reproduce.base.compiled import compiled
from reproduce.orbit.perturbations import Triple
from reproduce.papers.wang.law import Numbers, limits_of, schedule_at
from reproduce.papers.wang.plant import ErrorNumbers, coasting_at, error_at

_TABLEAU = np.array(
    [
        [1 / 4, 0, 0, 0, 0],
        [1 / 2, 1 / 4, 0, 0, 0],
        [17 / 50, -1 / 25, 1 / 4, 0, 0],
        [371 / 1360, -137 / 2720, 15 / 544, 1 / 4, 0],
        [25 / 24, -49 / 48, 125 / 16, -85 / 12, 1 / 4],
    ]
)
_NODES = _TABLEAU.sum(axis=1)
_ACCURACY = 1e-8  # of one step, relative to the size of the state
_FLOOR = 1e-6  # m/s: a state smaller than this needs no relative accuracy
_NUDGE = 1e-7  # of a finite difference, relative to the size of the state

# The columns of a row of the record. The state comes first.
THROTTLE, GAMMA, FUEL, TIME, COLUMNS = 6, 9, 10, 11, 12


@compiled
def command(t: float, row: Array, law: Numbers, uncertainty: ErrorNumbers) -> Triple:
    """u + g before the saturation. The row's γ serves as a guess, and is brought up to date."""
    x = row[:6]
    gamma, eta, tau_x, tau_y, tau_z = schedule_at(x, law, row[GAMMA])
    gx, gy, gz = error_at(t, x, (tau_x, tau_y, tau_z), uncertainty)
    row[GAMMA] = gamma
    return (1 + eta) * tau_x + gx, (1 + eta) * tau_y + gy, (1 + eta) * tau_z + gz


@compiled
def _size(row: Array) -> float:
    """The size of a state as a speed, m/s."""
    total = _FLOOR
    for i in range(3):
        total += row[GAMMA] * abs(row[i]) + abs(row[3 + i])
    return float(total)


@compiled
def at_rest(row: Array, rest: float, law: Numbers) -> bool:
    """Whether the schedule has reached its ceiling and the state is smaller than `rest`, m/s."""
    return bool(row[GAMMA] == law.gamma_max and _size(row) - _FLOOR < rest)


@compiled
def _advance(
    row: Array, h: float, law: Numbers, uncertainty: ErrorNumbers, radius: float, work: Array
) -> bool:
    """Move `row` on by one step, in place. False if a stage could not be solved."""
    start, base, probe, slopes, rates = work[0], work[1], work[2], work[3:6], work[6:11]
    d, size, limits = h / 4, _size(row), limits_of(law)
    nudge = _NUDGE * size
    # slopes[j, i] is the change in command i that a unit of throttle j makes within a stage.
    before = command(row[TIME], row, law, uncertainty)
    for j in range(3):
        for i in range(COLUMNS):
            start[i] = probe[i] = row[i]
        probe[3 + j] += nudge
        probe[j] += nudge * d
        after = command(row[TIME], probe, law, uncertainty)
        for i in range(3):
            slopes[j, i] = (after[i] - before[i]) * d * limits[j] / nudge
        slopes[j, j] = min(slopes[j, j], 0.0)

    for stage in range(5):
        for i in range(6):
            base[i] = start[i]
            for earlier in range(stage):
                base[i] += h * _TABLEAU[stage, earlier] * rates[earlier, i]
        row[TIME] = start[TIME] + h * _NODES[stage]
        for iteration in range(13):
            free, change = coasting_at(row, law.n, radius), 0.0
            for i in range(3):
                rates[stage, 3 + i] = free[i] + limits[i] * row[THROTTLE + i]
                speed = base[3 + i] + d * rates[stage, 3 + i]
                change += abs(speed - row[3 + i])
                row[i], row[3 + i], rates[stage, i] = base[i] + d * speed, speed, speed
            if iteration and change < 1e-3 * _ACCURACY * size:
                break
            if iteration == 12:
                return False
            wished = command(row[TIME], row, law, uncertainty)
            for i in range(3):
                probe[i] = row[THROTTLE + i]
            for sweep in range(12):  # projected Gauss-Seidel on throttle = sat(command)
                i = sweep % 3
                miss = wished[i] - row[THROTTLE + i]
                for j in range(3):
                    miss += slopes[j, i] * (row[THROTTLE + j] - probe[j])
                wanted = row[THROTTLE + i] + miss / (1 - slopes[i, i])
                if math.isnan(wanted):
                    return False
                row[THROTTLE + i] = min(max(wanted, -1.0), 1.0)
        for i in range(3):
            row[FUEL] += h * _TABLEAU[4, stage] * limits[i] * abs(row[THROTTLE + i])
    return True


@compiled
def integrate(
    record: Array, end: float, rest: float, law: Numbers, uncertainty: ErrorNumbers, radius: float
) -> int:
    """Fill `record` from its first row, and return the number of rows used.

    It stops at the time `end`, or at a state smaller than `rest`, or when as many steps have been
    tried as the record has rows. Each step is checked against two of half its length.
    """
    work = np.empty((12, COLUMNS))
    whole, count, limits = work[11], 1, limits_of(law)
    h = 1e-6 / record[0, GAMMA]
    for _ in range(len(record) - 1):
        last, halves = record[count - 1], record[count]
        if last[TIME] >= end or at_rest(last, rest, law):
            break
        h = min(h, end - last[TIME])
        for i in range(COLUMNS):
            whole[i] = halves[i] = last[i]
        solved = True
        for part in range(3):
            row, length = (halves, h / 2) if part else (whole, h)
            solved = solved and _advance(row, length, law, uncertainty, radius, work)
        error = 0.0
        for i in range(3):
            error += last[GAMMA] * abs(whole[i] - halves[i]) + abs(whole[3 + i] - halves[3 + i])
            # A thruster that leaves its limit before the first stage, at h/8, does so unseen by the
            # whole step and by the halves. They then agree on a position that is out by this much.
            before, after = last[THROTTLE + i], halves[THROTTLE + i]
            if abs(before) == 1:
                error += last[GAMMA] * limits[i] * abs(after - before) * (h / 8) ** 2 / 2
        error = error / (_ACCURACY * _size(last)) if solved else 1e9
        if error <= 1:
            halves[TIME] = end if h == end - last[TIME] else last[TIME] + h
            count += 1
        h *= min(3.0, max(0.2, 0.85 * error**-0.2))
        if _size(last) > 2 * _FLOOR:  # short enough steps to interpolate between, while it moves
            h = min(h, 0.2 / max(last[GAMMA], law.n))
    return count

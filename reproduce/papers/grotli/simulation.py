"""The nonlinear formation with both observers in the loop (section 3.3).

An adaptive solver can step right over a brief impact and report success. Here the steps are fixed,
and every edge of an impact is the end of a step, so no impact can be missed or clipped.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numba.extending import register_jitable
from numpy.typing import ArrayLike

from reproduce.base.arguments import Array, array
from reproduce.base.compiled import compiled
from reproduce.papers.grotli import equations as eq
from reproduce.papers.grotli.equations import ZERO, Vector
from reproduce.papers.grotli.error_dynamics import error_model
from reproduce.papers.grotli.formation import Craft, Formation
from reproduce.papers.grotli.law import orbit_frame

# The step times the fastest rate. Runge–Kutta's relative error is then about 1e-7.
_STEP = 0.1
_MOST_STEPS = 1e8


@dataclass(frozen=True)
class Record:
    """What one spacecraft did, a row for each time.

    Attributes
    ----------
    position : in the reference frame, m.
    error, estimation_error : the tracking error e and the observer's error p̃, m.
    force, disturbance : the control and the disturbing force, N.
    state : the twelve errors s_c, e, s_o and p̃ that the certificate bounds, m/s and m.
    """

    position: Array
    error: Array
    estimation_error: Array
    force: Array
    disturbance: Array
    state: Array


@dataclass(frozen=True)
class Flight:
    """A simulated formation. `true_anomaly` is that of the reference orbit at each time."""

    times: Array
    true_anomaly: Array
    leader: Record
    follower: Record

    @property
    def state(self) -> Array:
        """The 24 errors, in the order of `error_model`; Corollary 5 bounds each row's length."""
        return np.hstack([self.leader.state, self.follower.state])


@register_jitable
def _vector(x: Any, first: int) -> Vector:
    return x[first], x[first + 1], x[first + 2]


@register_jitable
def _commands(x: Any, gains: Any, orbit: Any) -> Any:
    """The frame, the follower's desired offset, and each craft's velocity estimate and thrust."""
    frame = eq.kepler_frame(orbit[0], orbit[1], orbit[2], x[24])
    offset = eq.loop(orbit[3], x[24], frame)
    leader, follower = _vector(x, 0), _vector(x, 12)
    seen = (
        eq.velocity_estimate(gains[0], leader, _vector(x, 6), _vector(x, 9)),
        eq.velocity_estimate(gains[1], follower, _vector(x, 18), _vector(x, 21)),
    )
    thrust = (
        eq.tracking(gains[0], frame, leader, seen[0], (ZERO, ZERO, ZERO)),
        eq.following(gains[1], gains[0], frame, follower, seen[1], leader, offset),
    )
    return frame, offset, seen, thrust


@register_jitable
def _rates(x: Array, gains: Any, orbit: Any, push: Array, out: Array) -> None:
    frame, _, seen, thrust = _commands(x, gains, orbit)
    for craft in range(2):
        k = 12 * craft
        position, velocity = _vector(x, k), _vector(x, k + 3)
        natural = eq.natural_terms(frame, position, velocity)
        estimate, z = _vector(x, k + 6), _vector(x, k + 9)
        z_rate = eq.z_rate(gains[craft], frame, position, estimate, z, thrust[craft])
        for i in range(3):
            out[k + i] = velocity[i]
            out[k + 3 + i] = thrust[craft][i] - natural[i] + push[craft, i]
            out[k + 6 + i] = seen[craft][i]
            out[k + 9 + i] = z_rate[i]
    out[24] = frame.rate


@compiled
def _runge_kutta(
    states: Array, grid: Array, steps: Any, gains: Any, orbit: Any, waves: Array, pushes: Array
) -> None:
    """Fill each row of `states` from the one before, by that interval's number of `steps`."""
    x, trial, slope = np.empty(25), np.empty(25), np.zeros(25)
    wave, push, last = np.zeros((2, 3)), np.empty((2, 3)), 0.0
    for k in range(len(steps)):
        h = (grid[k + 1] - grid[k]) / steps[k]
        for i in range(25):
            states[k + 1, i] = states[k, i]
        for step in range(steps[k]):
            for i in range(25):
                x[i] = states[k + 1, i]
            for node, weight in ((0.0, 1 / 6), (0.5, 1 / 3), (0.5, 1 / 3), (1.0, 1 / 6)):
                for i in range(25):
                    trial[i] = x[i] + node * h * slope[i]
                t = grid[k] + (step + node) * h
                for craft in range(2):
                    for i in range(3):
                        if t != last:  # the sines are dear, and half of the stages repeat a time
                            wave[craft, i] = waves[craft, 0, i] * np.sin(waves[craft, 1, i] * t)
                        push[craft, i] = wave[craft, i] + pushes[k, craft, i]
                last = t
                _rates(trial, gains, orbit, push, slope)
                for i in range(25):
                    states[k + 1, i] += weight * h * slope[i]


def _fastest_rate(formation: Formation) -> float:
    """Of the loop's poles, the sinusoids and the orbit, 1/s."""
    lead, follow = formation.leader, formation.follower
    perigee = float(orbit_frame(formation.a, formation.e, 0.0, formation.earth).rate)
    A, _ = error_model(lead.gains, follow.gains, lead.mass, follow.mass, perigee)
    waves = lead.disturbance.frequencies + follow.disturbance.frequencies
    return float(np.abs([*np.linalg.eigvals(A), *waves, 4 * perigee]).max())


@compiled
def _report(states: Array, rows: Any, gains: Any, orbit: Any, out: Array) -> None:
    """Fill `out[craft]` with s_c, e, s_o, p̃, the position and the thrust, for each of `rows`."""
    for k in range(len(rows)):
        x = states[rows[k]]
        _, offset, seen, thrust = _commands(x, gains, orbit)
        for craft in range(2):
            g, own = gains[craft], 12 * craft
            for i in range(3):
                position, velocity = x[own + i], x[own + 3 + i]
                error = position - craft * (x[i] + offset[0][i])
                miss = position - x[own + 6 + i]
                error_rate = velocity - craft * (x[3 + i] + offset[1][i])
                s_c, s_o = (
                    error_rate + g.lambda_c * error,
                    velocity - seen[craft][i] + g.lambda_o * miss,
                )
                for part, value in enumerate((s_c, error, s_o, miss, position, thrust[craft][i])):
                    out[craft, k, 3 * part + i] = value


def _record(craft: Craft, times: Array, report: Array) -> Record:
    _, error, _, miss, position, thrust = np.hsplit(report, 6)
    disturbance = craft.disturbance.force(times)
    return Record(position, error, miss, craft.mass * thrust, disturbance, report[:, :12])


def simulate(formation: Formation, times: ArrayLike) -> Flight:
    """Fly a formation from t = 0, and report it at `times`.

    The accuracy does not depend on `times`: errors are about 10⁻⁷ of the largest state.

    Parameters
    ----------
    formation : any gains that meet the paper's conditions, any masses and any Kepler orbit.
    times : increasing times from zero or later, s.

    Examples
    --------
    >>> from reproduce.papers.grotli import example
    >>> simulate(example.formation(), [0, 10]).leader.force[0].round()
    array([-560.,  560., -840.])
    """
    times = array("times", times, (None,))
    if not times.size or times[0] < 0 or (np.diff(times) <= 0).any():
        raise ValueError("times must be zero or positive, and increase")
    grid = np.union1d(np.append(times, 0.0), formation.edges.clip(0, times[-1]))
    steps = np.ceil(np.diff(grid) * _fastest_rate(formation) / _STEP)
    if steps.sum() > _MOST_STEPS:
        raise ValueError(f"times run too long for these gains: they need {steps.sum():.1e} steps")

    both = lead, follow = formation.leader, formation.follower
    gains = lead.gains, follow.gains
    orbit = formation.earth.mu, formation.a, formation.e, formation.loop_size
    waves = np.array([(c.disturbance.amplitudes, c.disturbance.frequencies) for c in both])
    waves[:, 0] /= [[lead.mass], [follow.mass]]
    pushes = np.stack([c.disturbance.impact_force(grid) / c.mass for c in both], axis=1)
    states = np.empty((len(grid), 25))
    states[0] = formation.start
    _runge_kutta(states, grid, steps.astype(np.int64), gains, orbit, waves, pushes)
    if not np.isfinite(states[-1]).all():
        raise RuntimeError("the simulation left the finite numbers")

    rows, reports = np.searchsorted(grid, times), np.empty((2, len(times), 18))
    _report(states, rows, gains, orbit, reports)
    leader, follower = _record(lead, times, reports[0]), _record(follow, times, reports[1])
    return Flight(times, states[rows, 24], leader, follower)

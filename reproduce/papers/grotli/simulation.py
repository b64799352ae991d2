"""The nonlinear formation with both observers in the loop (section 3.3).

An adaptive solver can step right over a brief impact and report success. Here the steps are fixed,
and every edge of an impact is the end of a step, so no impact can be missed or clipped.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numba.extending import register_jitable
from numpy.typing import ArrayLike

from reproduce.base.arguments import Array, array
from reproduce.base.compiled import compiled
from reproduce.base.runge_kutta import runge_kutta
from reproduce.papers.grotli import equations as eq
from reproduce.papers.grotli.equations import ZERO, Vector
from reproduce.papers.grotli.error_dynamics import error_model
from reproduce.papers.grotli.formation import Craft, Formation
from reproduce.papers.grotli.law import orbit_frame

# The step times the fastest rate. Runge–Kutta's relative error is then about 1e-7.
_STEP = 0.1
_MOST_STEPS = 1e8

# The state is `Formation.start`: a block for each craft, and then the true anomaly.
_VELOCITY, _ESTIMATE, _Z, _BLOCK = 3, 6, 9, 12
_ANOMALY = 2 * _BLOCK


class _Orbit(NamedTuple):
    mu: float
    a: float
    e: float
    loop_size: float


class _Forcing(NamedTuple):
    """Accelerations, a row for each craft. `waves` remembers the sinusoids at the time `known`."""

    amplitudes: Array
    frequencies: Array
    impacts: Array
    waves: Array
    known: Array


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
def _commands(x: Any, gains: Any, orbit: _Orbit) -> Any:
    """The frame, the follower's desired offset, and each craft's velocity estimate and thrust."""
    frame = eq.kepler_frame(orbit.mu, orbit.a, orbit.e, x[_ANOMALY])
    offset = eq.loop(orbit.loop_size, x[_ANOMALY], frame)
    leader, follower = _vector(x, 0), _vector(x, _BLOCK)
    seen = (
        eq.velocity_estimate(gains[0], leader, _vector(x, _ESTIMATE), _vector(x, _Z)),
        eq.velocity_estimate(
            gains[1], follower, _vector(x, _BLOCK + _ESTIMATE), _vector(x, _BLOCK + _Z)
        ),
    )
    thrust = (
        eq.tracking(gains[0], frame, leader, seen[0], (ZERO, ZERO, ZERO)),
        eq.following(gains[1], gains[0], frame, follower, seen[1], leader, offset),
    )
    return frame, offset, seen, thrust


@register_jitable
def _rates(t: float, x: Array, context: tuple[Any, _Orbit, _Forcing], out: Array) -> None:
    gains, orbit, (amplitudes, frequencies, impacts, waves, known) = context
    frame, _, seen, thrust = _commands(x, gains, orbit)
    for craft in range(2):
        k = _BLOCK * craft
        position, velocity = _vector(x, k), _vector(x, k + _VELOCITY)
        natural = eq.natural_terms(frame, position, velocity)
        estimate, z = _vector(x, k + _ESTIMATE), _vector(x, k + _Z)
        z_rate = eq.z_rate(gains[craft], frame, position, estimate, z, thrust[craft])
        for i in range(3):
            if t != known[0]:  # the sines are dear, and half of the stages repeat a time
                waves[craft, i] = amplitudes[craft, i] * np.sin(frequencies[craft, i] * t)
            push = waves[craft, i] + impacts[craft, i]
            out[k + i] = velocity[i]
            out[k + _VELOCITY + i] = thrust[craft][i] - natural[i] + push
            out[k + _ESTIMATE + i] = seen[craft][i]
            out[k + _Z + i] = z_rate[i]
    out[_ANOMALY], known[0] = frame.rate, t


_step = runge_kutta(_rates)


@compiled
def _runge_kutta(
    states: Array, grid: Array, steps: Any, gains: Any, orbit: _Orbit, waves: Array, pushes: Array
) -> None:
    """Fill each row of `states` from the one before, by that interval's number of `steps`."""
    forcing = _Forcing(waves[0], waves[1], np.empty((2, 3)), np.zeros((2, 3)), np.zeros(1))
    x, work = states[0].copy(), np.empty((3, _ANOMALY + 1))
    for k in range(len(steps)):
        h = (grid[k + 1] - grid[k]) / steps[k]
        for craft in range(2):
            for i in range(3):
                forcing.impacts[craft, i] = pushes[k, craft, i]
        for step in range(steps[k]):
            _step(grid[k] + step * h, x, h, (gains, orbit, forcing), work)
        for i in range(len(x)):
            states[k + 1, i] = x[i]


def _fastest_rate(formation: Formation) -> float:
    """Of the loop's poles, the sinusoids and the orbit, 1/s."""
    lead, follow = formation.leader, formation.follower
    perigee = float(orbit_frame(formation.a, formation.e, 0.0, formation.earth).rate)
    A, _ = error_model(lead.gains, follow.gains, lead.mass, follow.mass, perigee, any_gains=True)
    waves = lead.disturbance.frequencies + follow.disturbance.frequencies
    return float(np.abs([*np.linalg.eigvals(A), *waves, 4 * perigee]).max())


@compiled
def _report(states: Array, rows: Any, gains: Any, orbit: _Orbit, out: Array) -> None:
    """Fill `out[craft]` with s_c, e, s_o, p̃, the position and the thrust, for each of `rows`."""
    for k in range(len(rows)):
        x = states[rows[k]]
        _, offset, seen, thrust = _commands(x, gains, orbit)
        for craft in range(2):
            g, own = gains[craft], _BLOCK * craft
            for i in range(3):
                position, velocity = x[own + i], x[own + _VELOCITY + i]
                error = position - craft * (x[i] + offset[0][i])
                miss = position - x[own + _ESTIMATE + i]
                error_rate = velocity - craft * (x[_VELOCITY + i] + offset[1][i])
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
    formation : any gains that `Craft` accepts, any masses and any Kepler orbit.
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
    orbit = _Orbit(formation.earth.mu, formation.a, formation.e, formation.loop_size)
    amplitudes = [np.divide(c.disturbance.amplitudes, c.mass) for c in both]
    waves = np.array([amplitudes, [c.disturbance.frequencies for c in both]])
    pushes = np.stack([c.disturbance.impact_force(grid) / c.mass for c in both], axis=1)
    states = np.empty((len(grid), _ANOMALY + 1))
    states[0] = formation.start
    _runge_kutta(states, grid, steps.astype(np.int64), gains, orbit, waves, pushes)
    if not np.isfinite(states[-1]).all():
        raise RuntimeError("the simulation left the finite numbers")

    rows, reports = np.searchsorted(grid, times), np.empty((2, len(times), 18))
    _report(states, rows, gains, orbit, reports)
    leader, follower = _record(lead, times, reports[0]), _record(follow, times, reports[1])
    return Flight(times, states[rows, _ANOMALY], leader, follower)

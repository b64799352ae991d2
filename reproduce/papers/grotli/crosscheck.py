"""A second method: the paper's matrix equations handed to SciPy, sharing no law with `simulate`."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from reproduce.base.arguments import Array, array
from reproduce.control.integration import integrate
from reproduce.papers.grotli.formation import Formation

__all__ = ["closed_loop", "fly", "thrusts"]

_SKEW = np.array([[0.0, -1.0, 0.0], [1.0, 0.0, 0.0], [0.0, 0.0, 0.0]])
_FLAT = np.diag([-1.0, -1.0, 0.0])


def _commands(formation: Formation, x: Array) -> tuple[float, Array, Array, Array, Array]:
    """The frame's rate and C; then Dp + n, the estimated velocity and the thrust of each craft."""
    mu, e, size = formation.earth.mu, formation.e, formation.loop_size
    gl, gf = formation.leader.gains, formation.follower.gains
    semi_latus, cos, sin = formation.a * (1 - e**2), np.cos(x[-1]), np.sin(x[-1])
    nu1 = np.sqrt(mu) * (1 + e * cos) ** 2 / semi_latus**1.5
    nu2 = -2 * mu * e * (1 + e * cos) ** 3 * sin / semi_latus**3
    C, D = 2 * nu1 * _SKEW, nu1**2 * _FLAT + nu2 * _SKEW
    r = np.array([semi_latus / (1 + e * cos), 0, 0])
    rho, slope = size * np.array([[cos, -2 * sin, 0], [-sin, -2 * cos, 0]])
    rho1, rho2 = nu1 * slope, nu2 * slope - nu1**2 * rho

    p, _, estimate, z = x[:-1].reshape(2, 4, 3).swapaxes(0, 1)
    n = [mu * ((r + q) / np.linalg.norm(r + q) ** 3 - r / r[0] ** 3) for q in p]
    seen = z + np.array([[gl.kd], [gf.kd]]) * (p - estimate)
    error = p[1] - p[0] - rho
    shared = -gl.lambda_c * C @ p[0] + D @ p[0] + n[0] - gl.Kp * p[0]
    relative = rho2 + C @ (rho1 - gf.lambda_c * error) + D @ (p[1] - p[0]) + n[1] - n[0]
    u = shared - gl.Kd * seen[0], shared + relative - gf.Kp * error - gf.Kd * (seen[1] - rho1)
    return nu1, C, p @ D.T + n, seen, np.array(u)


def thrusts(formation: Formation, state: ArrayLike) -> Array:
    """The accelerations that equations 20 and 32 command, m/s², a row for each spacecraft.

    The laws cancel gravity, so a mistake in it leaves the flight unchanged, and shows only here.

    Parameters
    ----------
    formation : the two spacecraft and their orbit.
    state : a row of `fly`.
    """
    return _commands(formation, array("state", state, formation.start.shape))[-1]


def closed_loop(formation: Formation) -> Callable[..., Array]:
    """The rate of `formation.start` as a function of time and state.

    Its optional third argument fixes the two impact forces, which are otherwise looked up.
    """

    def rate(t: float, x: Array, impacts: list[Array] | None = None) -> Array:
        nu1, C, natural, seen, u = _commands(formation, x)
        p, v, estimate, _ = x[:-1].reshape(2, 4, 3).swapaxes(0, 1)
        rates = []
        for k, craft in enumerate((formation.leader, formation.follower)):
            g, d = craft.gains, craft.disturbance
            known, miss = u[k] - natural[k], p[k] - estimate[k]
            impact = impacts[k] if impacts else d.impact_force([t])[0]
            force = impact + d.amplitudes * np.sin(np.multiply(d.frequencies, t))
            z_rate = known - C @ (seen[k] - g.lambda_o * miss) + g.kp * miss
            rates += [v[k], known - C @ v[k] + force / craft.mass, seen[k], z_rate]
        return np.concatenate([*rates, [nu1]])

    return rate


def fly(
    formation: Formation, times: ArrayLike, tolerance: float = 1e-10, method: str = "LSODA"
) -> Array:
    """The state at `times`, which start at zero, restarting the solver at each edge of an impact.

    The columns are those of `formation.start`.
    """
    times, rate = array("times", times, (None,)), closed_loop(formation)
    if times.size < 2 or times[0] != 0 or (np.diff(times) <= 0).any():
        raise ValueError("times must start at zero and increase")
    ends = np.union1d(times[[0, -1]], formation.edges.clip(0, times[-1]))
    state, rows = formation.start, [formation.start[None]]
    for begin, end in pairwise(ends):
        held = [
            c.disturbance.impact_force([begin])[0] for c in (formation.leader, formation.follower)
        ]
        wanted = times[(times > begin) & (times <= end)]
        grid = np.union1d(wanted, [begin, end])
        states = integrate(
            partial(rate, impacts=held), state, grid, method=method, rtol=tolerance, atol=tolerance
        ).states
        state = states[-1]
        rows.append(states[1 : 1 + len(wanted)])
    return np.vstack(rows)

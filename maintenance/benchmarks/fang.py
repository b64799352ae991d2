"""The propagator against SciPy, and the closed loop with its filter."""

import math

import numpy as np
from scipy.integrate import solve_ivp

from maintenance.timing import Measurement, best_time
from reproduce.base.arguments import Array
from reproduce.navigation import Scheme
from reproduce.orbit import EARTH, elements_to_state, propagate
from reproduce.papers.fang import example, keep_formation, saturated_design


def _rates(t: float, state: Array) -> list[float]:
    x, y, z, vx, vy, vz = state.tolist()
    r2 = x * x + y * y + z * z
    central, bulge = -EARTH.mu / (r2 * math.sqrt(r2)), 1.5 * EARTH.j2 * EARTH.radius**2 / r2
    pull = central * (1 + bulge * (1 - 5 * z * z / r2))
    return [vx, vy, vz, pull * x, pull * y, (pull + 2 * central * bulge) * z]


def _propagation() -> Measurement:
    start, end = elements_to_state(example.CHIEF), 10 * example.PERIOD

    def peer(rtol: float) -> Array:
        return solve_ivp(_rates, (0, end), start, "DOP853", rtol=rtol, atol=1e-9).y[:3, -1]

    exact = peer(2.3e-14)
    ladder = 10 ** -np.arange(9, 13.6, 0.25)
    rtol = next(each for each in ladder if np.linalg.norm(peer(each) - exact) < 1e-3)
    error = np.linalg.norm(propagate(start, [end])[0, :3] - exact)
    if error > 1e-3:
        raise RuntimeError(f"propagate is {error:g} m out")
    ours, theirs = best_time(lambda: propagate(start, [end]), 30), best_time(lambda: peer(rtol), 5)
    detail = (
        f"{1e3 * ours:.2f} ms to {1e3 * error:.2f} mm, against {1e3 * theirs:.0f} ms for DOP853 "
        f"with a Python right-hand side, at its loosest tolerance that gives 1 mm ({rtol:.0e})"
    )
    return Measurement(
        "`propagate`, ten orbits with J2", theirs / ours, "times faster", 30, detail=detail
    )


def _closed_loop() -> Measurement:
    gains = saturated_design(example.N, example.N).gains

    def fly(duration: float) -> None:
        keep_formation(
            example.CHIEF,
            example.DEPUTIES[0],
            gains,
            0.1 * example.ERROR_DIRECTION,
            duration,
            reference="j2",
            limit=1e-6,
            scheme=Scheme(),
            ballistics=example.BALLISTICS,
        )

    fly(10)
    seconds = best_time(lambda: fly(example.PERIOD))
    detail = "truth, carrier-phase filter and law at 1 Hz, with the filter's 15 minutes of warm-up"
    return Measurement("Fang: one orbit of closed loop", seconds, "s", at_most=2, detail=detail)


def measure() -> list[Measurement]:
    return [_propagation(), _closed_loop()]

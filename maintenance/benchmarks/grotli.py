"""The compiled formation of Grøtli and others against SciPy on the same equations."""

from functools import partial

import numpy as np

from maintenance.timing import Measurement, best_time
from reproduce.control.moving_window import window_energy
from reproduce.papers.grotli import crosscheck, example, simulate

POSITIONS = [0, 1, 2, 12, 13, 14]


def _simulation() -> Measurement:
    """The peer is the fastest of three solvers, each at the loosest tolerance that matches us."""
    formation, times = example.formation(), np.linspace(0, example.DURATION, 20_001)
    truth = crosscheck.fly(formation, times, 1e-12)[:, POSITIONS]
    flight = simulate(formation, times)
    error = np.abs(np.hstack([flight.leader.position, flight.follower.position]) - truth).max()
    ours = best_time(partial(simulate, formation, times), repeats=7)
    peers = []
    for method in ("RK45", "DOP853", "LSODA"):
        for tolerance in 10.0 ** -np.arange(7, 12, 0.5):
            fly = partial(crosscheck.fly, formation, times, tolerance, method)
            if (reached := np.abs(fly()[:, POSITIONS] - truth).max()) <= error:
                break
        peers.append((best_time(fly, repeats=2), method, reached))
    theirs, method, reached = min(peers)
    detail = (
        f"{ours:.3f} s for an error of {error:.0e} m; solve_ivp with {method}, restarted at each "
        f"edge of an impact, {theirs:.2f} s for {reached:.0e} m"
    )
    return Measurement(
        "Grøtli: 200 s of formation", theirs / ours, "times faster", 20, detail=detail
    )


def _window() -> Measurement:
    def cost(count: int) -> float:
        times = np.arange(float(count))
        return best_time(partial(window_energy, times, np.sin(times), count / 3)) / count

    small, large = cost(200_000), cost(2_000_000)
    detail = f"{1e9 * small:.0f} ns a sample for 200,000 and {1e9 * large:.0f} ns for 2,000,000"
    name = "Window energy: cost of a sample in a record ten times longer"
    return Measurement(name, large / small, "times", at_most=2, detail=detail)


def measure() -> list[Measurement]:
    return [_simulation(), _window()]

"""Wang and Duan's rendezvous, beside a plain implementation."""

from collections.abc import Iterator

import numpy as np

from maintenance.timing import Measurement, best_time
from reproduce.papers.wang import direct, rendezvous
from reproduce.papers.wang.example import LIMITS, START, N


def measure() -> Iterator[Measurement]:
    flight = rendezvous(START, N, LIMITS)
    times = np.linspace(0, flight.times[-1], 200)
    gap = abs(direct.fly_plainly(N, LIMITS, START, times).states - flight.at(times))[:, :3].max()
    ours = best_time(lambda: rendezvous(START, N, LIMITS))
    peer = best_time(lambda: direct.fly_plainly(N, LIMITS, START, times), repeats=2)
    detail = (
        f"{1e3 * ours:.0f} ms against {peer:.1f} s for `solve_ivp` with a numpy Lyapunov solve "
        f"and root search; they agree to {1e3 * gap:.2f} mm"
    )
    yield Measurement("Wang: the rendezvous", peer / ours, "times faster", 30, detail=detail)

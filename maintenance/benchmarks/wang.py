"""Wang and Duan's rendezvous, beside a plain implementation."""

import io
from collections.abc import Iterator
from contextlib import redirect_stdout

import numpy as np

from maintenance.timing import Measurement, best_time
from reproduce.papers.wang import crosscheck, rendezvous
from reproduce.papers.wang.example import LIMITS, START, N
from reproduce.runner.catalog import load_chapters, select


def _derivation() -> float:
    """Processor seconds in the cells that derive P and prove Lemma 1, their imports aside."""
    (notebook,) = select(load_chapters(), ["wang/derive"])
    cells = [cell["source"] for cell in notebook.cells if cell["cell_type"] == "code"]
    first = next(k for k, cell in enumerate(cells) if "def gramian" in cell)
    last = next(k for k, cell in enumerate(cells) if "lem-1-trace" in cell)
    names: dict[str, object] = {}
    with redirect_stdout(io.StringIO()):
        exec("\n".join(cells[:first]), names)
        return best_time(lambda: exec("\n".join(cells[first : last + 1]), names), repeats=1)


def measure() -> Iterator[Measurement]:
    yield Measurement("Wang: the symbolic derivation", _derivation(), "s", at_most=5)
    flight = rendezvous(START, N, LIMITS)
    times = np.linspace(0, flight.times[-1], 200)
    plain = crosscheck.fly_plainly(N, LIMITS, START, times)
    gap = abs(plain.states - flight.at(times))[:, :3].max()
    ours = best_time(lambda: rendezvous(START, N, LIMITS))
    peer = best_time(lambda: crosscheck.fly_plainly(N, LIMITS, START, times), repeats=2)
    detail = (
        f"{1e3 * ours:.0f} ms against {peer:.1f} s for `solve_ivp` with a numpy Lyapunov solve "
        f"and root search; they agree to {1e3 * gap:.2f} mm"
    )
    yield Measurement("Wang: the rendezvous", peer / ours, "times faster", 30, detail=detail)

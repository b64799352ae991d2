"""Lim, Kim and Ahn's table and closed loop."""

from collections.abc import Iterator
from functools import partial

from maintenance.timing import Measurement, best_time
from reproduce.papers.lim import design, example


def measure() -> Iterator[Measurement]:
    def table() -> None:
        for gamma_squared, zeta, *_ in example.TABLE:
            design(example.SEMI_MAJOR_AXIS, example.ECCENTRICITY, gamma_squared, zeta)

    yield Measurement("Lim: Table I", best_time(table), "s", at_most=3, detail="ten LMIs")
    times = example.sample_times(example.PERIOD)
    laws = [example.printed_law(1.0, high_gain) for high_gain in (0, 10, 1000)]
    slowest = max(best_time(partial(example.fly, law, times)) for law in laws)
    detail = "the slowest of ρ₀ = 0, 10 and 1000"
    yield Measurement("Lim: one orbit of closed loop", slowest, "s", at_most=0.3, detail=detail)

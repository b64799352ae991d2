"""Watch and end a process with all its descendants, on any platform."""

import time
from collections import deque
from contextlib import suppress

import psutil

_INTERVAL = 0.5  # s between readings of processor time
_BUSY = 0.02  # of one core; the heartbeats of a waiting worker take under half of this


def alive(process: psutil.Process) -> bool:
    """A process that has ended does not count, even if its parent has yet to notice."""
    try:
        return process.is_running() and (psutil.WINDOWS or process.status() != psutil.STATUS_ZOMBIE)
    except psutil.NoSuchProcess:
        return False


def descendants(pid: int) -> list[psutil.Process]:
    try:
        return psutil.Process(pid).children(recursive=True)
    except psutil.Error:
        return []


def kill(processes: list[psutil.Process]) -> None:
    """Kill them, and wait a little for them to go: on Windows they hold their files until then."""
    for process in processes:
        with suppress(psutil.Error):
            process.kill()
    psutil.wait_procs(processes, timeout=3)


class Idleness:
    """How long a process and its descendants have had nothing to do.

    It goes by processor time, so a slow process on a loaded machine is not idle. It counts its own
    readings and not the clock, so the hours for which a laptop slept do not count either.
    """

    def __init__(self, pid: int) -> None:
        self._pid = pid
        self._last_reading = time.monotonic()
        self._totals: deque[float] = deque()

    def reset(self) -> None:
        self._totals.clear()

    def _processor_time(self) -> float:
        total = 0.0
        with suppress(psutil.Error):
            for process in [psutil.Process(self._pid), *descendants(self._pid)]:
                with suppress(psutil.Error):
                    total += sum(process.cpu_times()[:2])
        return total

    def has_lasted(self, seconds: float) -> bool:
        """Whether they have been idle for so long. Ask at least twice a second."""
        if time.monotonic() - self._last_reading < _INTERVAL:
            return False
        self._last_reading = time.monotonic()
        self._totals.append(self._processor_time())
        if not self._totals[-1]:  # the system does not say, and silence proves nothing
            self.reset()
        if len(self._totals) <= seconds / _INTERVAL:
            return False
        return abs(self._totals[-1] - self._totals.popleft()) < _BUSY * seconds

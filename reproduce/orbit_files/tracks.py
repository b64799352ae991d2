"""What an orbit file says about one spacecraft: its inertial state at any time that it covers."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

import numpy as np
from sgp4.api import SGP4_ERRORS, Satrec

from reproduce.base.arguments import Array
from reproduce.base.errors import InputError
from reproduce.orbit import propagate

J2000 = datetime(2000, 1, 1, 12)


def parse_time(text: str) -> datetime:
    """An ISO 8601 time, by calendar date or by day of the year; an offset is converted to UTC."""
    text = text.strip()
    try:
        if ordinal := re.fullmatch(r"(\d{4}-\d{3})([T ].*)?", text):
            text = datetime.strptime(ordinal[1], "%Y-%j").date().isoformat() + (ordinal[2] or "")
        return naive(datetime.fromisoformat(text))
    except ValueError:
        raise InputError(f"'{text}' is not a time. Write it as 2026-05-24T06:00:00.") from None


def naive(time: datetime) -> datetime:
    """Times here carry no zone: they are in the files' own time system."""
    return time.astimezone(UTC).replace(tzinfo=None) if time.tzinfo else time


@dataclass(frozen=True)
class Identity:
    """Which spacecraft this is, and the frame and time system of its states."""

    name: str
    number: str
    frame: str
    time_system: str

    def __str__(self) -> str:
        return self.name if self.name == self.number else f"{self.name} ({self.number})"


@dataclass(frozen=True)
class ElementSet:
    """Mean elements at one epoch, which only SGP4 can turn into states."""

    identity: Identity
    satellite: Satrec

    @property
    def epoch(self) -> datetime:
        days = timedelta(self.satellite.jdsatepoch - 2451545.0)
        return J2000 + days + timedelta(self.satellite.jdsatepochF)

    def states(self, start: datetime, seconds: Array) -> Array:
        days = ((start - self.epoch).total_seconds() + seconds) / 86400
        whole = np.full(len(days), self.satellite.jdsatepoch)
        codes, *vectors = self.satellite.sgp4_array(whole, self.satellite.jdsatepochF + days)
        if codes.any() or not np.isfinite(vectors).all():
            cause = SGP4_ERRORS.get(int(codes.max()), "its elements are not numbers")
            raise InputError(
                f"SGP4 cannot carry {self.identity} from {self.epoch:%Y-%m-%d} to "
                f"{start:%Y-%m-%d}: {cause}."
            )
        return 1e3 * np.hstack(vectors)


@dataclass(frozen=True)
class Ephemeris:
    """Inertial states, in m and m/s, at `times` that count seconds from `epoch`."""

    identity: Identity
    epoch: datetime
    times: Array
    nodes: Array

    @property
    def end(self) -> datetime:
        return self.epoch + timedelta(seconds=float(self.times[-1]))

    def interpolate(self, start: datetime, seconds: Array) -> tuple[Array, float]:
        """States between the nodes, and the widest gap, m, between the two flights blended.

        Files can be an hour a node, far too sparse for a polynomial. So each state is flown with
        J2 from the node before it and back from the node after it, and the two are blended.
        """
        wanted = (start - self.epoch).total_seconds() + seconds
        before = np.clip(np.searchsorted(self.times, wanted, "right") - 1, 0, len(self.times) - 2)
        states, uncertainty = np.empty((len(wanted), 6)), 0.0
        for index in np.unique(before):
            chosen = before == index
            first, last = self.times[index : index + 2]
            forward = propagate(self.nodes[index], wanted[chosen] - first)
            gap = propagate(self.nodes[index + 1], wanted[chosen] - last) - forward
            share = (wanted[chosen, None] - first) / ((last - first) or 1.0)
            states[chosen] = forward + share**2 * (3 - 2 * share) * gap
            uncertainty = max(uncertainty, float(np.linalg.norm(gap[:, :3], axis=1).max()))
        return states, uncertainty

    def states(self, start: datetime, seconds: Array) -> Array:
        return self.interpolate(start, seconds)[0]


Track = ElementSet | Ephemeris

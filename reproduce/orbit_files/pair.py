"""Choose a chief, a deputy and a starting time from what the files hold."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import product
from pathlib import Path

import numpy as np

from reproduce.base.arguments import Array
from reproduce.base.errors import InputError, unknown
from reproduce.base.text import printable
from reproduce.base.textfile import read_text
from reproduce.orbit import EARTH, state_to_elements
from reproduce.orbit_files.tle import read_tle
from reproduce.orbit_files.tracks import ElementSet, Ephemeris, Track, naive

_STALE = timedelta(days=1)  # SGP4's error grows by kilometres a day
_MOST_NAMED = 6


@dataclass(frozen=True)
class Pair:
    """Two spacecraft at one time.

    Attributes
    ----------
    chief, deputy : what the files say about each.
    epoch : the time of the two states, in the files' time system.
    chief_state, deputy_state : inertial, m and m/s.
    warnings : what a user should know before trusting them.
    """

    chief: Track
    deputy: Track
    epoch: datetime
    chief_state: Array
    deputy_state: Array
    warnings: tuple[str, ...]

    @property
    def chief_name(self) -> str:
        return self.chief.identity.name

    @property
    def deputy_name(self) -> str:
        return self.deputy.identity.name


def _read(path: Path) -> dict[str, list[Track]]:
    """The tracks of a file, by spacecraft. Its content, not its name, decides its format."""
    text = read_text(path)
    tracks: Sequence[Track]
    if re.search(r"^\s*CCSDS_\w+_VERS|\A\s*<(\?xml|ndm|omm|oem)", text, re.MULTILINE):
        from reproduce.orbit_files.ccsds import read_ccsds  # slow to import

        tracks = read_ccsds(path, text)
    else:
        tracks = read_tle(path, text)
    if not tracks:
        raise InputError(f"{path}: holds no TLE, OMM or OEM.")
    spacecraft: dict[str, list[Track]] = {}
    for track in tracks:
        spacecraft.setdefault(track.identity.number, []).append(track)
    return spacecraft


def _named(spacecraft: dict[str, list[Track]], wanted: str) -> list[Track]:
    key = printable(wanted).casefold()
    matches = [
        tracks
        for number, tracks in spacecraft.items()
        if key.lstrip("0") == number.casefold()
        or key in (track.identity.name.casefold() for track in tracks)
    ]
    if len(matches) > 1:
        numbers = ", ".join(tracks[0].identity.number for tracks in matches[:_MOST_NAMED])
        raise InputError(f"Several spacecraft are named '{wanted}'. Choose by number: {numbers}.")
    if not matches:
        names = [tracks[0].identity.name for tracks in spacecraft.values()]
        raise InputError(unknown("spacecraft", wanted, names))
    return matches[0]


def _choose(
    paths: Sequence[Path], chief: str | None, deputy: str | None, warnings: list[str]
) -> tuple[list[Track], list[Track]]:
    """Unless they are named, the chief comes from the first file and the deputy from the last."""
    files = [_read(Path(path)) for path in paths]
    first, last = files[0], files[-1]
    chiefs = _named(last | first, chief) if chief else None
    deputies = _named(first | last, deputy) if deputy else None
    chiefs = chiefs or next((t for t in [*first.values(), *last.values()] if t is not deputies), [])
    others = [t for t in [*last.values(), *first.values()] if t is not chiefs]
    deputies = deputies or next(iter(others), [])
    if not chiefs or not deputies or chiefs is deputies:
        only = (chiefs or deputies)[0].identity
        raise InputError(f"A pair needs a second spacecraft besides {only}. Add its file or name.")
    if chiefs[0].identity.number == deputies[0].identity.number:
        warnings.append(f"Both orbits are of {chiefs[0].identity}.")
    if len(everyone := first | last) > 2 and not (chief and deputy):
        names = ", ".join(str(t[0].identity) for t in list(everyone.values())[:_MOST_NAMED])
        warnings.append(
            f"There are {len(everyone)} spacecraft, among them {names}. "
            "Name the chief and the deputy to choose another pair."
        )
    return chiefs, deputies


def _distance(track: Track, time: datetime) -> timedelta:
    """How far `time` lies from the epoch of an element set, or outside an ephemeris."""
    end = track.end if isinstance(track, Ephemeris) else track.epoch
    return max(track.epoch - time, time - end, timedelta(0))


def _start(chief: Track, deputy: Track) -> datetime:
    starts = [track.epoch for track in (chief, deputy) if isinstance(track, Ephemeris)]
    return max(starts, default=chief.epoch)


def _closest_in_time(chiefs: list[Track], deputies: list[Track]) -> tuple[Track, Track]:
    """The two that need the least extrapolation, to the minute; of equals, the latest."""

    def cost(tracks: tuple[Track, Track]) -> tuple[int, timedelta]:
        start = _start(*tracks)
        gap = max(_distance(track, start) for track in tracks)
        return gap // timedelta(minutes=1), datetime.max - start

    return min(product(chiefs, deputies), key=cost)


def _state(track: Track, epoch: datetime, warnings: list[str]) -> Array:
    gap = _distance(track, epoch)
    if isinstance(track, Ephemeris) and (gap or epoch == track.end):
        raise InputError(
            f"The ephemeris of {track.identity} runs from {track.epoch} to {track.end}, "
            f"which does not cover a start at {epoch}."
        )
    if isinstance(track, ElementSet) and gap > _STALE:
        warnings.append(
            f"The epochs are far apart: the elements of {track.identity} are "
            f"{gap / timedelta(days=1):.1f} days from the start, so it may be kilometres out."
        )
    try:
        state = track.states(epoch, np.zeros(1))[0]
        a, e = state_to_elements(state)[:2]
        EARTH.above_surface("its perigee", a * (1 - e))
    except InputError:
        raise
    except ValueError as error:
        raise InputError(
            f"{track.identity} is not on an orbit about the Earth ({error}). "
            "Note that an OEM is in km and km/s."
        ) from None
    return np.asarray(state)


def load_pair(
    paths: Sequence[Path],
    chief: str | None = None,
    deputy: str | None = None,
    epoch: datetime | None = None,
) -> Pair:
    """Read a chief and a deputy from one or two TLE, OMM or OEM files.

    Parameters
    ----------
    paths : the files.
    chief, deputy : a name or a catalogue number; by default the first two spacecraft.
    epoch : the start. By default, that of the two element sets that are closest in time, or the
        first time that both ephemerides cover.

    Raises
    ------
    InputError
        If a file is unreadable, or the two are in different frames or time systems.
    """
    if not 1 <= len(paths) <= 2:
        raise InputError(f"A pair comes from one or two files, not {len(paths)}.")
    warnings: list[str] = []
    chiefs, deputies = _choose(paths, chief, deputy, warnings)
    if epoch is None:
        first, second = _closest_in_time(chiefs, deputies)
        start = _start(first, second)
    else:
        start = naive(epoch)
        first, second = (min(t, key=lambda one: _distance(one, start)) for t in (chiefs, deputies))
    for what in ("frame", "time_system"):
        ours, theirs = getattr(first.identity, what), getattr(second.identity, what)
        if ours != theirs:
            raise InputError(
                f"The {what.replace('_', ' ')}s differ: {first.identity} is in {ours} and "
                f"{second.identity} in {theirs}. Convert one of them first."
            )
    states = _state(first, start, warnings), _state(second, start, warnings)
    return Pair(first, second, start, *states, tuple(warnings))

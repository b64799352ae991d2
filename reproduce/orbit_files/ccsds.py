"""CCSDS orbit messages, as keys and values or as XML: mean elements (OMM), ephemerides (OEM)."""

import math
import re
from datetime import datetime
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np
from ccsds_ndm.ndm_io import NdmIo
from sgp4.api import WGS72, Satrec

from reproduce.base.arguments import Array
from reproduce.base.errors import InputError
from reproduce.base.quiet import quiet
from reproduce.base.text import printable
from reproduce.orbit_files.tracks import (
    J2000,
    ElementSet,
    Ephemeris,
    Identity,
    Track,
    parse_time,
)

_INERTIAL = ("EME2000", "GCRF", "ICRF", "TEME", "TOD", "MOD")
_EARTH_FIXED = ("ITRF", "GTOD", "EFG", "TDR")
_SYNONYMS = {"J2000": "EME2000"}
_EARTH_RATE = 7.292115146706979e-5  # rad/s, of the Earth rotation angle
_ANGLE_AT_J2000 = math.tau * 0.7790572732640


def _identity(metadata: Any, number: Any = None) -> Identity:
    for key in ("object_name", "center_name", "ref_frame", "time_system"):
        if not getattr(metadata, key):
            raise InputError(f"{key.upper()} is missing.")
    if metadata.center_name.upper() != "EARTH":
        raise InputError(f"CENTER_NAME must be EARTH, not {printable(metadata.center_name)}.")
    frame = printable(metadata.ref_frame).upper()
    frame = _SYNONYMS.get(frame, frame)
    if frame not in _INERTIAL and not frame.startswith(_EARTH_FIXED):
        raise InputError(f"REF_FRAME {frame} is none of {', '.join(_INERTIAL + _EARTH_FIXED)}.")
    name = printable(metadata.object_name)
    label = printable(str(number or metadata.object_id or name))
    return Identity(name, label, frame, printable(metadata.time_system).upper())


def _value(holder: Any, key: str) -> float:
    """A number, in the one unit that the standard allows for its key."""
    found = getattr(holder, key, None)
    found = getattr(found, "value", found)
    if not isinstance(found, int | float) or not math.isfinite(found):
        raise InputError(f"{key.upper()} is missing, or is not a number.")
    return float(found)


def _element_set(segment: Any) -> ElementSet:
    theory = printable(segment.metadata.mean_element_theory or "missing")
    if theory.upper() not in ("SGP4", "SGP/SGP4", "TLE"):
        raise InputError(f"MEAN_ELEMENT_THEORY is {theory}; only SGP4 elements can be propagated.")
    mean, extra = segment.data.mean_elements, segment.data.tle_parameters
    identity = _identity(segment.metadata, getattr(extra, "norad_cat_id", None))
    if identity.frame != "TEME":
        raise InputError(f"REF_FRAME must be TEME for SGP4 elements, not {identity.frame}.")
    angles = ("arg_of_pericenter", "inclination", "mean_anomaly", "ra_of_asc_node")
    perigee, inclination, anomaly, node = (math.radians(_value(mean, key)) for key in angles)
    days = (parse_time(mean.epoch or "") - datetime(1949, 12, 31)).total_seconds() / 86400
    rate = _value(mean, "mean_motion") * math.tau / 1440  # rad/min
    drag, e = _value(extra, "bstar"), _value(mean, "eccentricity")
    if not 0 <= e < 1 or rate <= 0:
        raise InputError("ECCENTRICITY must lie from 0 to below 1, and MEAN_MOTION above 0.")
    satellite = Satrec()
    # SGP4 uses neither the catalogue number nor the derivatives of the mean motion.
    satellite.sgp4init(
        WGS72, "i", 0, days, drag, 0, 0, e, perigee, inclination, anomaly, rate, node
    )
    return ElementSet(identity, satellite)


def earth_fixed_to_inertial(states: Array, seconds: Array) -> Array:
    """Earth-fixed states, at `seconds` from J2000, in a frame that does not turn with the Earth.

    Polar motion is neglected. It tilts both spacecraft alike, by a few millionths of a radian.
    """
    turn = np.exp(1j * (_ANGLE_AT_J2000 + _EARTH_RATE * seconds))
    position = (states[:, 0] + 1j * states[:, 1]) * turn
    velocity = (states[:, 3] + 1j * states[:, 4]) * turn + 1j * _EARTH_RATE * position
    columns = [position.real, position.imag, states[:, 2], velocity.real, velocity.imag]
    return np.column_stack([*columns, states[:, 5]])


def _ephemeris(identity: Identity, segments: list[Any]) -> Ephemeris:
    vectors = [vector for segment in segments for vector in segment.data.state_vector]
    if len(vectors) < 2:
        raise InputError(f"the ephemeris of {identity} needs at least two states.")
    epochs = [parse_time(vector.epoch or "") for vector in vectors]
    times = np.array([(epoch - epochs[0]).total_seconds() for epoch in epochs])
    if (backward := np.flatnonzero(np.diff(times) < 0)).size:
        raise InputError(f"the state at {epochs[backward[0] + 1]} is out of order.")
    keys = ("x", "y", "z", "x_dot", "y_dot", "z_dot")
    nodes = 1e3 * np.array([[_value(vector, key) for key in keys] for vector in vectors])
    if identity.frame not in _INERTIAL:
        nodes = earth_fixed_to_inertial(nodes, times + (epochs[0] - J2000).total_seconds())
    return Ephemeris(identity, epochs[0], times, nodes)


def _check_state_lines(path: Path, text: str) -> None:
    """The library does not say where a row of numbers is broken, and may pass over it."""
    for number, line in enumerate(text.split("\n"), 1):
        if re.match(r"\s*\d{4}-\d", line):
            fields = line.split()[1:]
            numeric = all(re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", f) for f in fields)
            if len(fields) not in (6, 9) or not numeric:
                raise InputError(f"{path}, line {number}: expected a time and six numbers.")


def _messages(path: Path, text: str) -> list[Any]:
    """Catalogues serve several OMMs in one file: one after another, or inside one XML root."""
    if text.lstrip().startswith("<"):
        parts = [re.sub(r"^\s*<\?xml[^>]*>", "", text)]  # the text is decoded already
    else:
        _check_state_lines(path, text)
        parts = re.split(r"^(?=[ \t\ufeff]*CCSDS_\w+_VERS)", text, flags=re.MULTILINE)[1:]
    try:
        with quiet():  # `_value` names what it could not convert
            roots = [NdmIo().from_string(part.lstrip("\ufeff").strip()) for part in parts]
    except Exception as error:  # the library raises whatever its parsers happen to
        cause = printable(str(error))[:200]
        raise InputError(f"{path}: not a readable CCSDS message ({cause}).") from None
    return [m for r in roots for m in (r.omm + r.oem if hasattr(r, "omm") else [r])]


def read_ccsds(path: Path, text: str) -> list[Track]:
    """Every element set and ephemeris of a file."""
    tracks: list[Track] = []
    for message in _messages(path, text):
        kind = type(message).__name__[:3].upper()
        try:
            if kind == "OMM":
                tracks.append(_element_set(message.body.segment))
            elif kind == "OEM":
                groups = groupby(message.body.segment, lambda segment: _identity(segment.metadata))
                tracks += [_ephemeris(identity, list(segments)) for identity, segments in groups]
            else:
                raise InputError(f"this is an {kind}; only OMM and OEM messages can be read.")
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
        except AttributeError:
            raise InputError(f"{path}: this {kind} lacks its metadata or its data.") from None
    return tracks

"""Two-line element sets, with or without a line that names the spacecraft."""

import re
from pathlib import Path

from sgp4.api import Satrec
from sgp4.earth_gravity import wgs72
from sgp4.io import compute_checksum, twoline2rv

from reproduce.base.errors import InputError
from reproduce.base.text import printable
from reproduce.orbit_files.tracks import ElementSet, Identity

_LENGTH = 69
_ELEMENT_LINE = re.compile(r"[12]\s+[A-Z\d]\d{0,4}[A-Z]?\s.{20}")


def _checked(path: Path, number: int, line: str) -> str:
    if len(line) != _LENGTH:
        cause = f"a TLE line has {_LENGTH} characters in fixed columns, and this has {len(line)}"
    elif not line.isascii():
        cause = "a TLE line holds only ASCII characters"
    elif line[-1] != str(compute_checksum(line)):
        cause = f"bad checksum: the line ends in {line[-1]} but sums to {compute_checksum(line)}"
    else:
        return line
    raise InputError(f"{path}, line {number}: {cause}.")


def _element_set(place: str, name: str, first: str, second: str) -> ElementSet:
    if first[2:7] != second[2:7]:
        raise InputError(f"{place}: lines 1 and 2 of this TLE are for different spacecraft.")
    try:
        twoline2rv(first, second, wgs72)  # the fast reader below does not check the columns
    except (ValueError, ArithmeticError, TypeError):
        raise InputError(f"{place}: a field of this TLE is out of its columns or range.") from None
    number = first[2:7].strip().lstrip("0")
    identity = Identity(printable(name.removeprefix("0 ")) or number, number, "TEME", "UTC")
    return ElementSet(identity, Satrec.twoline2rv(first, second))


def read_tle(path: Path, text: str) -> list[ElementSet]:
    """Every element set of a file. Blank lines and lines that start with # are passed over."""
    sets, name, first = [], "", ""
    for number, raw in enumerate(text.split("\n"), 1):
        line = raw.replace("\N{NO-BREAK SPACE}", " ").strip().lstrip("\ufeff")
        if not line or line.startswith("#"):
            continue
        kind = line[0] if _ELEMENT_LINE.match(line) else "name"
        if (kind == "2") != bool(first):
            missing = "line 2 of the TLE above" if first else "line 1 of a TLE before this line 2"
            raise InputError(f"{path}, line {number}: expected {missing}.")
        if kind == "name":
            name = line
        elif kind == "1":
            first = _checked(path, number, line)
        else:
            second = _checked(path, number, line)
            sets.append(_element_set(f"{path}, line {number}", name, first, second))
            name = first = ""
    if first:
        raise InputError(f"{path}: the file ends before line 2 of its last TLE.")
    return sets

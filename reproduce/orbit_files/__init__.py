"""A real pair of spacecraft from TLE, CCSDS OMM or CCSDS OEM files."""

from reproduce.orbit_files.motion import RelativeMotion, relative_motion
from reproduce.orbit_files.pair import Pair, load_pair

__all__ = ["Pair", "RelativeMotion", "load_pair", "relative_motion"]

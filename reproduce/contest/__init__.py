"""The fly-off: tune each law by one procedure, fly its campaign, and rank them."""

from reproduce.contest.laws import LAWS
from reproduce.contest.ranking import Entry, Spread, fly_off, ranked
from reproduce.contest.tuning import Contender, Trial, Tuning, tune

__all__ = ["LAWS", "Contender", "Entry", "Spread", "Trial", "Tuning", "fly_off", "ranked", "tune"]

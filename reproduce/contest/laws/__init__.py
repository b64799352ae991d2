"""The contenders. Each module connects a law's own code to a scenario, as its `CONTENDER`.

A law joins the contest by having a module here. The module's name is the law's in a scenario file.
"""

from importlib import import_module

from reproduce.contest.tuning import Contender
from reproduce.flight.scenario import known_laws

#: Each contender, by the name that a scenario gives it.
LAWS: dict[str, Contender] = {
    name: import_module(f"{__name__}.{name}").CONTENDER for name in known_laws()
}

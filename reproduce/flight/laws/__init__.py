"""The five laws as contenders. Each module only connects a chapter's own code to a scenario."""

from reproduce.flight.laws import bando, fang, grotli, lim, wang
from reproduce.flight.scenario import LAW_NAMES

_MODULES = (bando, wang, lim, fang, grotli)

LAWS = {name: module.CONTENDER for name, module in zip(LAW_NAMES, _MODULES, strict=True)}

"""Whatever has moved since a release can still be imported from where it was.

An old path gives the very same object as the new one. To move a module or a name, add its line
below; `reproduce.base.imports` reads the same tables, so both caches follow it.
"""

import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import find_spec
from types import ModuleType
from typing import Any

# Modules and packages, old and new, below `reproduce`. A package takes its modules along.
_MODULES = {
    "arguments": "base.arguments",
    "compiled": "base.compiled",
    "errors": "base.errors",
    "imports": "base.imports",
    "source": "base.source",
    "textfile": "base.textfile",
    "cli.fly_report": "reports.flyoff",
    "contest.laws.assumptions": "contest.assumptions",  # by way of flight.laws
    "contest.laws.frame": "contest.frame",
    "control.limits": "base.arguments",
    "control.quickest": "control.time_optimal",
    "flight.contest": "contest.ranking",
    "flight.direct": "flight.crosscheck",
    "flight.laws": "contest.laws",
    "flight.orbit_files": "orbit_files",
    "flight.standings": "contest.standings",
    "flight.tuning": "contest.tuning",
    "flight.yardsticks": "contest.yardsticks",
    "papers.bando.direct": "papers.bando.crosscheck",
    "papers.grotli.direct": "papers.grotli.crosscheck",
    "papers.grotli.errors": "papers.grotli.error_dynamics",
    "papers.wang.direct": "papers.wang.crosscheck",
    "publish.cache": "runner.cache",
    "publish.catalog": "runner.catalog",
    "publish.checking": "runner.checking",
    "publish.execution": "runner.execution",
    "publish.folder": "runner.folder",
    "publish.lab": "runner.lab",
    "publish.outcome": "runner.outcome",
    "publish.worker": "runner.worker",
}

# For a module, by today's path: the names that have left it, and where each is now.
_NAMES = {
    "base.arguments": {"number": "base.arguments.finite"},
    "base.textfile": {"Model": "base.tomlfile.Model", "read_toml": "base.tomlfile.read_toml"},
    "figures.flyoff": {"show_standings": "reports.standings.show_standings"},
    "flight.law": {"ask": "flight.law.call_law"},
    "orbit.nonlinear": {"pull_excess": "orbit.nonlinear.gravity_excess"},
    "orbit_files.ccsds": {"unturned": "orbit_files.ccsds.earth_fixed_to_inertial"},
    "orbit_files.tracks": {"printable": "base.text.printable"},
    "page.markdown": {"number": "base.text.number"},
    "publish.pages": {
        "without_links": "page.markdown.without_links",
        "verdict_badge": "publish.checks.verdict_badge",
        "with_measure": "publish.checks.with_measure",
    },
    "runner.checking": {
        "ledger_json": "runner.ledger_file.ledger_json",
        "write_ledger": "runner.ledger_file.write_ledger",
    },
    "runner.folder": {
        "files_in": "runner.files.files_in",
        "write_whole": "runner.files.write_whole",
    },
}

_ROOT = "reproduce."


def new_path(name: str) -> str:
    """Today's path for a dotted name inside the package."""
    head, tail = name.removeprefix(_ROOT), ""
    while head and head not in _MODULES:
        head, _, last = head.rpartition(".")
        tail = f".{last}{tail}"
    return f"{_ROOT}{_MODULES[head]}{tail}" if head else name


def moved_names(module: str) -> dict[str, str]:
    """The names that have left `module`, each with its path today."""
    return {old: _ROOT + new for old, new in _NAMES.get(module.removeprefix(_ROOT), {}).items()}


def _old_attribute(module: str, name: str) -> Any:
    if path := moved_names(module).get(name):
        home, _, attribute = path.rpartition(".")
        return getattr(import_module(home), attribute)
    # A submodule that something has imported is an attribute of its package.
    if (path := new_path(f"{module}.{name}")) != f"{module}.{name}" and path in sys.modules:
        return sys.modules[path]
    raise AttributeError(f"module {module!r} has no attribute {name!r}")


class _Alias:
    """Loads an old path by putting today's module in its place."""

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(new_path(module.__name__))


class _WithOldNames:
    """Loads a module in the ordinary way, and lets it answer to the names that have left it."""

    def __init__(self, loader: Any) -> None:
        self._loader = loader

    def __getattr__(self, name: str) -> Any:
        return getattr(self._loader, name)

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = partial(_old_attribute, module.__name__)
        self._loader.exec_module(module)


class _Finder:
    """Stands first in `sys.meta_path`, and passes over every module that the tables do not name."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if not name.startswith(_ROOT):
            return None
        loader: Any = _Alias()
        if new_path(name) != name:
            return ModuleSpec(name, loader) if find_spec(new_path(name)) else None
        short = name.removeprefix(_ROOT)
        if short not in _NAMES and not any(old.rpartition(".")[0] == short for old in _MODULES):
            return None
        if spec := PathFinder.find_spec(name, path):
            loader = _WithOldNames(spec.loader)
            spec.loader = loader
        return spec


def keep_old_paths() -> None:
    """Teach Python's imports the old paths."""
    sys.meta_path.insert(0, _Finder())
    vars(sys.modules["reproduce"])["__getattr__"] = partial(_old_attribute, "reproduce")
